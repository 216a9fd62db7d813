/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WANDER_MONITOR_H
#define VACATION_WANDER_MONITOR_H

#include "model/prediction/meter/measurement.h"
#include "model/statistics/wander-budget.h"
#include "model/statistics/wander-meter.h"

#include "ns3/tdm-pseudowire.h"

namespace ns3::vacation
{

/// Follows the clock of a pseudowire's sink, and holds its wander against the budget.
class WanderMonitor
{
  public:
    /// Follow @p wire.
    explicit WanderMonitor(Ptr<TdmPseudowire> wire);

    /// Sink of the wire's TimeError.
    void OnBeat(Time due, double timeError);

    /// @return whether the sink steers its clock
    bool Recovers() const;
    /// @return whether the settings let the sink's clock differ from the source's
    bool HasTwoClocks() const;
    /**
     * Add the clock's metrics, its curves and their notes.
     * @param measurement gets them
     * @param hasChanged whether the source's clock was changed in the run
     * @param hiddenDrift the seconds by which it can drift with no change in the least delay
     */
    void Measure(Measurement& measurement, bool hasChanged, double hiddenDrift) const;

  private:
    /// @return whether the sink's oscillator has no offset, no drift and no noise
    bool HasPerfectOscillator() const;
    /// @return the seconds at the start that MTIE and TDEV leave out
    double GetSettling() const;
    /// @return the budget of the attribute WanderBudget, if the line has one
    std::optional<WanderBudget> FindBudget() const;
    /// Add @p values to @p curve, with keys that start with @p key.
    void AddPoints(const std::string& key,
                   const std::vector<std::pair<double, double>>& values,
                   Report::Subject& curve) const;
    /// Give the MTIE @p curve its budget and its notes, and @p measurement the margin.
    void ApplyBudget(Report::Subject& curve, Measurement& measurement) const;

    Ptr<TdmPseudowire> m_wire;          //!< The pseudowire
    std::optional<WanderMeter> m_meter; //!< From the first beat on
};

} // namespace ns3::vacation

#endif // VACATION_WANDER_MONITOR_H

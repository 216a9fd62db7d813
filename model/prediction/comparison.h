/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_COMPARISON_H
#define VACATION_COMPARISON_H

#include "model/prediction/forecast.h"
#include "model/prediction/traffic.h"

namespace ns3::vacation
{

/// Which halves of a report are wanted.
struct Halves
{
    bool simulated{true}; //!< The run's values
    bool predicted{true}; //!< The model's values
};

/// @return whether the start of a run is left out, to come nearer to the steady state of @p
/// forecast
Transient ChooseTransient(const Flow& flow, const Forecast& forecast);

/// Sets one subject's measurement beside its forecast.
class Comparison
{
  public:
    /// Check the length of the run. @p flow must outlive this object.
    Comparison(const Flow& flow, Measurement measurement, Forecast forecast, Halves halves);

    /// @return the simulated curves
    const std::vector<Report::Subject>& GetCurves() const;

    /// @return the number of metrics whose verdict chance has a part in
    std::size_t CountVerdicts() const;

    /// Add the subject's part of the report to @p subject, with each verdict at @p risk.
    void Conclude(double risk, Report::Subject& subject) const;

  private:
    /// Set the verdict on a metric that was simulated, and what it allows.
    void Compare(const Measurement::Entry& entry,
                 const std::vector<Forecast>& extremes,
                 double risk,
                 Report::Metric& metric) const;

    /// @return whether the recursion delivers or drops other packets than the run did
    bool DepartsFromRule() const;

    /// @return what a reader must know
    std::vector<std::string> ListWarnings() const;

    const Flow& m_flow;        //!< The traffic
    Measurement m_measurement; //!< The run's values
    Forecast m_forecast;       //!< The predicted ones
    Halves m_halves;           //!< What is reported
};

} // namespace ns3::vacation

#endif // VACATION_COMPARISON_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RUN_MONITOR_H
#define VACATION_RUN_MONITOR_H

#include "helper/probe/probe-set.h"
#include "helper/study/progress-line.h"

namespace ns3::vacation
{

/// Follows a simulation by its packets: shows its progress, and stops it at a precision.
class RunMonitor
{
  public:
    /**
     * @param probes the run's probes

     * @param packets the most packets that the run offers
     * @param precision the share of its value that each first metric's half-width must come down to

     * @param showsProgress whether a terminal gets a line
     */
    RunMonitor(ProbeSet& probes,
               uint64_t packets,
               std::optional<double> precision,
               bool showsProgress = true);

    /// Call @p simulate, which offers the packets; at the precision, it stops the simulator.
    void Run(const std::function<void()>& simulate);

    /// @return whether it has stopped the simulator
    bool HasStopped() const;

    /// Warn each subject of @p point that the run left short of the precision.
    void AddWarnings(Report::Point& point) const;

  private:
    /// Called after each so many packets. @return how many more until the next call
    uint64_t Check();

    /// @return the half-width of a subject's first metric over its value; infinite if unsettled
    static double GetPrecision(const Estimate& estimate);

    ProbeSet& m_probes;                //!< The run's probes
    uint64_t m_cap;                    //!< Most packets
    std::optional<double> m_precision; //!< The target
    ProgressLine m_progress;           //!< On a terminal
    double m_expected;                 //!< Packets that the run is likely to take
    uint64_t m_nextTest;               //!< Packets at which the precision is tested next
    bool m_metBefore{false};           //!< Whether the last test met it
    bool m_reached{false};             //!< Whether the run stopped for that
    bool m_overloaded{false};          //!< Whether it stopped for a growing queue
};

} // namespace ns3::vacation

#endif // VACATION_RUN_MONITOR_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_TRACE_FIT_H
#define VACATION_SLEEP_TRACE_FIT_H

#include "model/analysis/recursion/recursion.h"

#include "ns3/sleep-design.h"

namespace ns3::vacation
{

/// What a choice of sleep windows gives a list of packets.
struct SleepReplay
{
    double gain;      //!< The share of the energy that is saved
    double power;     //!< The mean watts
    double meanDelay; //!< The mean sojourn, in seconds
    double late;      //!< The share of sojourns above a limit
};

/// @return the result of @p choice for @p packets, with those late that stay over @p limit seconds
SleepReplay ReplaySleep(const SleepDesign& design,
                        const SleepDesign::Choice& choice,
                        const std::vector<TracedPacket>& packets,
                        double limit);

/// Judges a choice of sleep windows on recorded traffic.
class SleepTraceFit
{
  public:
    /// @param design the design, with a trace; it must outlive this
    explicit SleepTraceFit(const SleepDesign& design);

    /// @return the result of @p choice, or nothing if it breaks a limit
    std::optional<SleepDesign::Result> Evaluate(const SleepDesign::Choice& choice) const;

    /// @return the limit that the shortest windows break, with what they reach
    std::string DescribeFloor() const;

  private:
    const SleepDesign& m_design;         //!< The limits
    std::vector<TracedPacket> m_packets; //!< The traffic
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_TRACE_FIT_H

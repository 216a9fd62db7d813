/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef SLEEP_CELL_FIT_H
#define SLEEP_CELL_FIT_H

#include "model/analysis/recursion/recursion.h"
#include "model/analysis/sleep/sleep-trace-fit.h"
#include "model/policy/cell-description.h"

namespace ns3::vacation
{

/// Judges a choice of sleep windows on the frames of a cell, for one station's two directions.
class SleepCellFit
{
  public:
    /// @param design the design, with a cell; it must outlive this @param rate the downlink's, if
    /// it has no trace
    SleepCellFit(const SleepDesign& design, double rate);

    /// @return the result of @p choice in the slower direction, with those late that take over @p
    /// limit seconds
    SleepReplay Replay(const SleepDesign::Choice& choice, double limit) const;

    /// @return whether the traffic is a sample of a law
    bool IsSampled() const;

  private:
    const SleepDesign& m_design; //!< The settings
    std::vector<std::pair<TracedPacket, uint32_t>>
        m_packets; //!< The packets, each with its direction
};

} // namespace ns3::vacation

#endif // SLEEP_CELL_FIT_H

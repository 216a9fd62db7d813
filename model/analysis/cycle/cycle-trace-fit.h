/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_TRACE_FIT_H
#define VACATION_CYCLE_TRACE_FIT_H

#include "model/analysis/cycle/cycle-recursion.h"

#include "ns3/cycle-design.h"

namespace ns3::vacation
{

/// Finds the window and the buffer that a class with recorded traffic needs.
class CycleTraceFit
{
  public:
    /// @param demand the class, with a trace @param maxBuffer the largest buffer to use
    CycleTraceFit(const CycleDesign::Demand& demand, uint32_t maxBuffer);

    /// @return the shortest window that keeps the limits in @p period, if that is at most @p
    /// longest
    std::optional<Ticks> FindWindow(Ticks period, Ticks longest) const;

    /// @return whether @p window keeps the limits in @p period
    bool Allows(Ticks window, Ticks period) const;

    /// @return the buffer for a window that keeps the limits
    uint32_t FindBuffer(Ticks window, Ticks period) const;

    /// @return the limits that no window can keep, with the best within reach; empty if there is
    /// none
    std::string DescribeFloor() const;

  private:
    /// @return whether @p rule keeps the loss limit at each of a few offsets
    bool KeepsLoss(CycleRule rule) const;

    CycleDesign::Demand m_demand;        //!< The limits
    uint32_t m_maxBuffer;                //!< The largest buffer
    std::vector<TracedPacket> m_packets; //!< The traffic
    Ticks m_longest{0};                  //!< Its longest service
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_TRACE_FIT_H

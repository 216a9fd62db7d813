/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_SCHEDULE_H
#define VACATION_CYCLE_SCHEDULE_H

#include "ns3/nstime.h"

#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/**
 * The timetable of a cycle: a window for each class in turn, each followed by an idle gap.
 *
 * The cycle repeats in both directions from its offset. A window holds its first instant and
 * not its last.
 */
class CycleSchedule
{
  public:
    CycleSchedule() = default;

    /**
     * @param windows each class's window
     * @param gaps the idle time after each window
     * @param offset an instant at which the first window opens
     * @throws std::invalid_argument for an empty, zero or negative window, or a negative gap
     */
    CycleSchedule(std::vector<Time> windows, const std::vector<Time>& gaps, Time offset);

    /// @return the number of classes
    uint32_t GetNClasses() const;
    /// @return the length of the cycle
    Time GetPeriod() const;
    /// @return the length of a class's window
    Time GetWindow(uint32_t classIndex) const;
    /// @return whether one window fills the cycle, and so never closes
    bool IsAlwaysOpen() const;

    /// @return the class whose window, or the gap after it, holds @p time
    uint32_t GetClassAt(Time time) const;
    /// @return the last opening of a class's window at or before @p time
    Time GetLastOpening(uint32_t classIndex, Time time) const;
    /// @return the first opening of a class's window after @p time
    Time GetNextOpening(uint32_t classIndex, Time time) const;
    /// @return whether a transmission that starts at @p start ends inside the class's window
    bool Fits(uint32_t classIndex, Time start, Time duration) const;
    /// @return whether a transmission fits the class's window when it starts at the opening
    bool CanEverFit(uint32_t classIndex, Time duration) const;

  private:
    /// @return the time since the last instant that lies @p shift into a cycle
    Time GetPhase(Time time, Time shift) const;

    std::vector<Time> m_windows;  //!< Length of each window
    std::vector<Time> m_openings; //!< Start of each window within the cycle
    Time m_period;                //!< Length of the cycle
    Time m_offset;                //!< Start of one cycle
};
} // namespace ns3::vacation

#endif // VACATION_CYCLE_SCHEDULE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_SCHEDULE_H
#define VACATION_CYCLE_SCHEDULE_H

#include "ns3/gate-list.h"
#include "ns3/nstime.h"

#include <memory>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/**
 * The timetable of a cycle: for each class, the windows in which its gate is open.
 *
 * The cycle repeats in both directions from its offset. A window holds its first instant and not
 * its last, and a class's windows that touch are one, also round the cycle's end.
 */
class CycleSchedule
{
  public:
    /// A window, in the ticks of Time. The last of a class may reach into the next cycle.
    struct Window
    {
        int64_t open;  //!< From the cycle's start
        int64_t close; //!< The same
    };

    CycleSchedule() = default;

    /**
     * One window for each class in turn.
     * @param windows each class's window
     * @param gaps the idle time after each window
     * @param offset an instant at which the first window opens
     * @throws std::invalid_argument for an empty, zero or negative window, or a negative gap
     */
    CycleSchedule(std::vector<Time> windows, const std::vector<Time>& gaps, Time offset);

    /// The windows of @p gates, @p offset after its base time. @throws std::invalid_argument
    CycleSchedule(const GateList& gates, Time offset);

    /// @return the number of classes
    uint32_t GetNClasses() const;
    /// @return the length of the cycle
    Time GetPeriod() const;
    /// @return an instant at which a cycle starts
    Time GetOffset() const;
    /// @return a class's windows, in order
    const std::vector<Window>& GetWindows(uint32_t classIndex) const;
    /// @return the length of a class's longest window; zero if its gate never opens
    Time GetWindow(uint32_t classIndex) const;
    /// @return whether no gate ever closes
    bool IsAlwaysOpen() const;
    /// @return whether the gates of two classes are ever open together
    bool Overlaps(uint32_t classIndex, uint32_t other) const;
    /// @return the schedule as a list @throws std::invalid_argument for over 16 classes
    GateList ToGateList() const;

    /// @return the highest class that is open at @p time, or else the one that closed last
    uint32_t GetClassAt(Time time) const;
    /// @return the last opening of a class that has a window, at or before @p time
    Time GetLastOpening(uint32_t classIndex, Time time) const;
    /// @return its first opening after @p time
    Time GetNextOpening(uint32_t classIndex, Time time) const;
    /// @return the end of its window that opened last by @p time; Time::Max() if that has none
    Time GetClosing(uint32_t classIndex, Time time) const;
    /// @return whether a transmission that starts at @p start ends inside a window of the class
    bool Fits(uint32_t classIndex, Time start, Time duration) const;
    /// @return whether a transmission fits the class's longest window
    bool CanEverFit(uint32_t classIndex, Time duration) const;
    /// @return the first opening after @p time whose window holds @p duration, which CanEverFit
    Time FindOpening(uint32_t classIndex, Time time, Time duration) const;

  private:
    /// The windows of one class.
    struct Gate
    {
        std::vector<Window> windows{}; //!< In order
        int64_t longest{0};            //!< The length of the longest
        uint32_t overlaps{0};          //!< A bit for each other class that is open with it
    };

    /// @return the start of the cycle, and the window of a class, that opened last by @p time
    std::pair<int64_t, std::size_t> Locate(uint32_t classIndex, Time time) const;

    std::shared_ptr<const std::vector<Gate>> m_gates{
        std::make_shared<std::vector<Gate>>()}; //!< By class; copies share them
    int64_t m_period{0};                        //!< Length of the cycle
    int64_t m_offset{0};                        //!< Start of one cycle
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_SCHEDULE_H

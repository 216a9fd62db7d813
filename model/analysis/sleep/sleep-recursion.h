/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_RECURSION_H
#define VACATION_SLEEP_RECURSION_H

#include "model/analysis/recursion/link-recursion.h"

#include "ns3/radio-profile.h"
#include "ns3/sleep-windows.h"

#include <deque>

namespace ns3::vacation
{

/// A sleeping receiver in continuous or slotted time, for any arrivals.
struct SleepRule
{
    SleepWindows windows;           //!< In seconds
    std::optional<double> scale{1}; //!< Multiplies each window; nothing if it is drawn for each
    Ticks listen{0};                //!< The listening window, in continuous time
    Ticks warmUp{0};                //!< The warm-up, in continuous time
    Ticks slot{0};                  //!< The slot, or zero for continuous time
    double ticksPerSecond{1e9};     //!< The unit
    Ticks idleTimer{0};             //!< The time awake after the queue empties
    RadioProfile radio{};           //!< Chooses the depth of each window

    /// @return @p time rounded up to whole slots, if time is slotted
    Ticks RoundUp(Ticks time) const
    {
        return slot == 0 ? time : (time + slot - 1) / slot * slot;
    }

    /// @return the window that follows @p earlier others, with the scale @p factor
    Ticks GetWindow(uint64_t earlier, double factor) const;

    /// @return the time from one window to the next
    Ticks GetPause() const
    {
        return slot == 0 ? listen : 0;
    }

    /// @return the time from the last window to service
    Ticks GetLead() const
    {
        return slot == 0 ? warmUp : 0;
    }
};

/// A sleeping receiver's idle period and the busy period after it. Times are in seconds.
struct SleepPeriods
{
    uint64_t vacations{0};   //!< Sleep windows
    double idle{0};          //!< Time that is neither warm-up nor service
    double windowSquares{0}; //!< Sum of the squares of the sleep windows
    ByRadioState timeIn;     //!< Time in each state
    RadioTally tally{};      //!< What else the radio's energy depends on
    double warmUp{0};        //!< The warm-up of a policy that led to service
};

/// Hears of a receiver's periods. A QueueListener that is one too is told of them.
class SleepListener
{
  public:
    virtual ~SleepListener() = default;

    /// A busy period ends.
    virtual void OnSleepCycle(const SleepPeriods& periods) = 0;

    /// The receiver is so far into its unfinished cycle.
    virtual void OnOpenCycle(const SleepPeriods& periods) = 0;
};

/// A receiver of any sleep class.
class SleepRecursion : public LinkRecursion
{
  public:
    /**
     * @param rule the settings
     * @param start when the receiver first falls asleep
     * @param listener hears the results
     * @param draws the windows' scales, if the rule has none
     */
    SleepRecursion(SleepRule rule, Ticks start, QueueListener& listener, DrawSource* draws);

    bool Advance(Ticks time) override;
    bool Queue(uint32_t subject, const TracedPacket& packet) override;

    void Resume(const ServerState& state) override;
    void ShowOpen(Ticks end) const override;

  private:
    /// @return the current cycle up to @p time
    SleepPeriods GetOpenCycle(Ticks time) const;
    /// Add one window or more from @p begin, knowing that nothing arrives before @p quietUntil.
    bool AddWindows(Ticks begin, Ticks quietUntil);

    SleepRule m_rule;            //!< The settings
    std::vector<Ticks> m_stages; //!< The windows, if they are fixed
    QueueListener& m_listener;   //!< Hears the results
    SleepListener* m_periods{dynamic_cast<SleepListener*>(&m_listener)}; //!< Or null
    DrawSource* m_draws;                                                 //!< The windows' scales
    std::deque<TracedPacket> m_queue;                                    //!< The packets that wait
    Ticks m_idleStart;                                                   //!< Start of the cycle
    Ticks m_sleepStart;               //!< When its first window is due
    RadioTally m_tally;               //!< Of its windows, each to its end
    int m_depth{0};                   //!< That of the last
    uint64_t m_windows{0};            //!< Its windows so far
    Ticks m_windowSum{0};             //!< Their length
    double m_windowSquares{0};        //!< Their squares
    Ticks m_windowEnd{0};             //!< End of the last
    std::optional<Ticks> m_busyStart; //!< Start of its busy period
    Ticks m_free{0};                  //!< End of the last service
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_RECURSION_H

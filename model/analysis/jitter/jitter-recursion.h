/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_RECURSION_H
#define VACATION_JITTER_RECURSION_H

#include "model/analysis/recursion/link-recursion.h"

#include <deque>

namespace ns3::vacation
{

/// A jitter buffer, for any arrivals.
struct JitterRule
{
    std::vector<double> intervals;  //!< Seconds for 1, 2, ... packets, up to the capacity
    uint32_t limit{1};              //!< R1
    std::optional<double> vacation; //!< Its seconds; nothing if each is drawn
    uint32_t preFill{1};            //!< Packets to gather after an underrun
    Ticks fillTime{0};              //!< The longest that they are waited for
    uint32_t backgroundLimit{0};    //!< Packets of class 1 that may wait
    double ticksPerSecond{1e9};     //!< The unit
};

/// Hears of a jitter buffer's gaps. A QueueListener that is one too is told of them.
class ReleaseListener
{
  public:
    virtual ~ReleaseListener() = default;

    /// A packet leaves, @p gap after the last, and @p late if it waited for the link.
    virtual void OnRelease(Ticks gap, Ticks late) = 0;
};

/// A jitter buffer, and the class that has the link in its vacations.
class JitterRecursion : public LinkRecursion
{
  public:
    /**
     * @param rule the settings
     * @param start the start of the first vacation
     * @param listener hears the results of class 0
     * @param background hears those of class 1
     * @param draws the vacations, if the rule has none
     */
    JitterRecursion(JitterRule rule,
                    Ticks start,
                    QueueListener& listener,
                    QueueListener& background,
                    DrawSource* draws);

    bool Advance(Ticks time) override;
    bool Queue(uint32_t subject, const TracedPacket& packet) override;

    void Resume(const ServerState& state) override;

  private:
    /// What comes at m_next.
    enum Event
    {
        LEAVE,  //!< A vacation starts
        RETURN, //!< It ends, or the pre-fill is looked at
        RELEASE //!< An interval ends
    };

    /// Start a vacation, or all that end by @p quietUntil. @return false if a draw is missing
    bool Leave(Ticks quietUntil);

    /// Start an interval, a vacation or the wait for the pre-fill.
    void Return();

    /// Send the head packet, at @p now.
    void Release(Ticks now);

    /// Send the packets of class 1 that start by @p time in the current vacation.
    void SendBackground(Ticks time);

    JitterRule m_rule;               //!< The settings
    std::vector<Ticks> m_intervals;  //!< By packets, less one
    std::optional<Ticks> m_vacation; //!< The vacation, if it is fixed
    QueueListener& m_listener;       //!< Hears class 0
    ReleaseListener* m_gaps{dynamic_cast<ReleaseListener*>(&m_listener)}; //!< Or null
    QueueListener& m_backgroundListener;                                  //!< Hears class 1
    DrawSource* m_draws;                                                  //!< The vacations
    std::deque<TracedPacket> m_queue;      //!< Class 0, with the packet in its interval
    std::deque<TracedPacket> m_background; //!< Class 1
    Event m_event{LEAVE};                  //!< The next event
    Ticks m_next;                          //!< Its time
    std::optional<Ticks> m_awaySince;      //!< The start of the vacation, during one
    Ticks m_linkFree{0};                   //!< End of the last transmission
    uint32_t m_served{0};                  //!< Packets since the last vacation
    bool m_filled{false};                  //!< Whether the pre-fill is done
    std::optional<Ticks> m_lastRelease;    //!< Of class 0
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_RECURSION_H

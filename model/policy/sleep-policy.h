/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_POLICY_H
#define VACATION_SLEEP_POLICY_H

#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Decides what a receiver's radio does while its queue is not being served.
 *
 * From the instant when the queue empties, the policy is asked for one period after another, until
 * one leads to service. Service then goes on until the queue is empty again.
 *
 * A SleepQueueDisc, a WiMAX station and each prediction run copies of their own, which may be asked
 * long after the time that they are told. So a policy never calls the Simulator, and its copies
 * share nothing that changes.
 */
class SleepPolicy : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// What the radio does next. A packet that comes just as a period ends belongs to the next.
    struct Period
    {
        /// What becomes of packets in it.
        enum Kind
        {
            SLEEP,   //!< They wait, and the radio is asleep
            LISTEN,  //!< They wait, and the radio draws its listening power
            WARM_UP, //!< The same, and those that wait at its end are served
            AWAKE    //!< They are served at once, and till then the radio is idle
        };

        /**
         * @param packets so many waiting packets end the period; zero for no such number
         * @param wait if above zero, it also ends when a packet has waited for so long
         * @return this period, with those early ends
         */
        Period Until(uint32_t packets, Time wait = Time(0)) const
        {
            return {kind, length, packets, wait};
        }

        Kind kind{AWAKE};      //!< Its kind
        Time length{};         //!< How long it lasts at most; Time::Max() for no limit
        uint32_t wakeCount{0}; //!< The waiting packets that end it, or zero
        Time timeout{};        //!< The wait that ends it, or zero
    };

    /// What the policy is told.
    struct Situation
    {
        Time now;                //!< When the next period starts
        Time idleSince;          //!< When the queue emptied, or the receiver started
        uint64_t periods{0};     //!< The periods since then
        Period last;             //!< The latest of them, as it was given, if there is one
        uint32_t waiting{0};     //!< The packets that wait
        Time firstArrival;       //!< When the oldest of them came
        Time lastIdle;           //!< The time without service before the last busy period
        Time lastBusy;           //!< That busy period
        uint64_t lastPackets{0}; //!< Its packets; zero if there has been none
    };

    /// @return a period in which the radio sleeps
    static Period Sleep(Time length)
    {
        return {Period::SLEEP, length};
    }

    /// @return a period in which it draws its listening power and serves nothing
    static Period Listen(Time length)
    {
        return {Period::LISTEN, length};
    }

    /// @return the same, followed by service if any packet waits
    static Period WarmUp(Time length)
    {
        return {Period::WARM_UP, length};
    }

    /// @return a period in which it idles, and serves at once any packet that waits or comes
    static Period Awake(Time length = Time::Max())
    {
        return {Period::AWAKE, length};
    }

    /// @return the next period
    virtual Period Next(const Situation& situation) = 0;

    /// @return a copy with the same settings and state, as CopyObject gives
    virtual Ptr<SleepPolicy> Fork() const = 0;

    /**
     * Let a silence of years pass in one step. This is asked only in long silences.
     * @return the time after which, from now on and for as long as no packet comes, the periods and
     * the policy's state repeat; zero, the default, if they do not or not yet
     */
    virtual Time GetQuietCycle(const Situation& situation) const;
};

} // namespace ns3

#endif // VACATION_SLEEP_POLICY_H

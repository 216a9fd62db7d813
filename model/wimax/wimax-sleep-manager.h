/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_SLEEP_MANAGER_H
#define VACATION_WIMAX_SLEEP_MANAGER_H

#include "ns3/error-model.h"
#include "ns3/object.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"
#include "ns3/wimax-sleep-headers.h"

#include <functional>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * What the sleep managers of both ends share: their messages, and each class's timetable.
 *
 * No packet is lost to a disagreement, because the base station takes a class to be asleep from
 * the moment it sends an approval until the station shows that it is awake.
 */
class WimaxSleepManager : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the number of messages that MessageErrorModel has dropped
    uint64_t GetNLostMessages() const;

    /// Signature of Message. The packet starts with its ManagementMessageType.
    using MessageTracedCallback = void (*)(Ptr<const Packet> message, bool sent);

  protected:
    /// One class of one station, as one end sees it.
    struct ClassState
    {
        /// Where the class is in its timetable.
        enum Phase
        {
            INACTIVE,
            PENDING,
            SLEEPING,
            LISTENING
        };

        /// Start the timetable, with the first window at the frame that entry.startFrame names.
        void Start(uint64_t now);

        /// Go on to @p frame. @return whether a sleep window starts in it
        bool Step(uint64_t frame);

        /// Start the idle timer in @p frame.
        void RestartTimer(uint64_t frame);
        /// @return whether the class covers a connection
        bool Covers(uint16_t cid) const;

        vacation::SleepClassEntry entry; //!< Its definition
        vacation::SleepWindows windows;  //!< Its windows
        Phase phase{INACTIVE};           //!< Its phase
        uint64_t phaseEnd{0};            //!< The first frame after the phase
        uint64_t windowsBegun{0};        //!< Since it was started
        bool wanted{true};               //!< Whether it is to start when nothing waits
        uint64_t retryAt{0};             //!< The station's: first frame for another request
        uint64_t refusedUntil{0};        //!< The station's: the same, after a refusal
        uint32_t idleFrames{0};          //!< Its idle timer, at the end that starts each sleep
        uint64_t awakeUntil{0};          //!< The frame before which that lets no window start
        bool owesReport{false};          //!< The station's: whether it is to say that it is awake
    };

    /// @return a traced message of @p type with @p body
    Ptr<Packet> Wrap(const Header& body, uint8_t type);

    /// Read a received @p message into @p body. @return false if it is lost
    bool Unwrap(Ptr<const Packet> message, Header& body);

  private:
    Ptr<ErrorModel> m_errorModel;                           //!< Drops received messages
    uint64_t m_lost{0};                                     //!< Messages dropped
    TracedCallback<Ptr<const Packet>, bool> m_messageTrace; //!< Message
};

} // namespace ns3

#endif // VACATION_WIMAX_SLEEP_MANAGER_H

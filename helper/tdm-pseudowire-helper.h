/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TDM_PSEUDOWIRE_HELPER_H
#define VACATION_TDM_PSEUDOWIRE_HELPER_H

#include "ns3/ipv4-address.h"
#include "ns3/jitter-buffer-helper.h"
#include "ns3/tdm-pseudowire.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Wires up an E1 or T1 pseudowire. Queue discs act on egress only, so the jitter buffer goes on
 * the outgoing device of the last router. SetAttribute sets the buffer's attributes.
 */
class TdmPseudowireHelper : private JitterBufferHelper
{
  public:
    /// @param line E1 or T1; it sets the buffer's MeanInterval @param port the sink's UDP port
    explicit TdmPseudowireHelper(std::string line = "E1", uint16_t port = 2142);

    using JitterBufferHelper::SetAttribute;

    /// Put @p bytes of the line into each packet; this sets the buffer's MeanInterval too.
    void SetPayloadSize(uint32_t bytes);

    /// Leave the queue disc out, so that the sink's store is the only buffer, as in RFC 4553.
    void SetDirect();

    /**
     * @param sender the node at which the line enters
     * @param gateway the last router's device towards the receiver
     * @param receiver the node at which the line leaves
     * @param address the receiver's address
     * @return the pseudowire
     */
    Ptr<TdmPseudowire> Install(Ptr<Node> sender,
                               Ptr<NetDevice> gateway,
                               Ptr<Node> receiver,
                               Ipv4Address address) const;

    /**
     * Let packets with the EF mark, as a line's are, go before all others on @p devices.
     *
     * Stock discs give that mark no priority, and feed the device's own FIFO. These discs replace
     * them, and release one packet at a time. Do not give them the gateway of a jitter buffer.
     *
     * @param devices the outgoing devices on the lines' way
     * @param buffer the packets of each kind that may wait
     * @return the discs, which are of the type CycleQueueDisc with both gates always open
     */
    static QueueDiscContainer GivePriority(const NetDeviceContainer& devices,
                                           uint32_t buffer = 1000);

    /// Fix the random streams of @p wire, starting at @p stream. @return the number of streams used
    static int64_t AssignStreams(Ptr<TdmPseudowire> wire, int64_t stream);

  private:
    std::string m_line;                    //!< The line
    uint16_t m_port;                       //!< The UDP port
    std::optional<uint32_t> m_payloadSize; //!< If it is set
    bool m_isDirect{false};                //!< Whether there is no queue disc
};

} // namespace ns3

#endif // VACATION_TDM_PSEUDOWIRE_HELPER_H

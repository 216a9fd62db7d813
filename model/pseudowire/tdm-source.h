/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TDM_SOURCE_H
#define VACATION_TDM_SOURCE_H

#include "ns3/random-variable-stream.h"
#include "ns3/satop-header.h"
#include "ns3/tdm-sink.h"
#include "ns3/udp-frame-source.h"

namespace ns3
{

class Ipv4Header;

/**
 * @ingroup vacation-queues
 * Frames an E1 or T1 bit stream into UDP packets with a SAToP control word.
 */
class TdmSource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    TdmSource();

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

    /// @return the line, with its payload size
    vacation::TdmLine GetLine() const;

    /// @return whether @p packet, or a copy of it further on, was sent by this source
    bool HasSent(const Packet& packet) const;

    /// @return the seconds between packets, by the line's own clock
    double GetPeriod() const;

  protected:
    void DoDispose() override;

  private:
    friend class TdmPseudowire;

    /// Sink of the node's SendOutgoing. ns-3's IPv4 has no other way to set Don't Fragment.
    void MarkOutgoing(const Ipv4Header& header, Ptr<const Packet> packet, uint32_t interface);

    uint8_t GetDefaultDscp() const override;
    void NotifyFinished() override;
    std::optional<Frame> GetNextFrame() override;
    Ptr<Packet> MakePayload(uint32_t bytes) override;

    vacation::TdmLine::Type m_lineType;  //!< The Line attribute
    double m_clockOffset;                //!< Parts per million
    uint32_t m_payloadSize;              //!< The bytes of a payload, or 0
    int32_t m_firstSequence;             //!< The FirstSequence attribute
    bool m_circuitFault;                 //!< Whether to set the L bit
    Ptr<TdmSink> m_localSink;            //!< The sink whose state gives the R bit, or null
    Ptr<UniformRandomVariable> m_random; //!< Draws the first sequence number

    uint32_t m_id;                           //!< Tells its packets from those of other sources
    uint16_t m_sequence{0};                  //!< That of the next packet
    bool m_isUp{false};                      //!< Whether a packet has been sent, and more follow
    bool m_isMarking{false};                 //!< Whether a packet is on its way to IP
    Callback<void> m_setUp;                  //!< Tells the far end that packets come
    Callback<void, uint16_t> m_tearDown;     //!< Tells it the last sequence number
    std::optional<vacation::TdmLine> m_line; //!< The line, once it has started
    double m_usedOffset{0};                  //!< The clock's offset for the last packet
    uint64_t m_sentBefore{0};                //!< Packets sent before it took that value
    Time m_elapsed;                          //!< From the start to the last packet
};

} // namespace ns3

#endif // VACATION_TDM_SOURCE_H

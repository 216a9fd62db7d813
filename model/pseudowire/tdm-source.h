/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TDM_SOURCE_H
#define VACATION_TDM_SOURCE_H

#include "ns3/satop-header.h"
#include "ns3/udp-frame-source.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Frames an E1 or T1 bit stream into UDP packets with a SAToP control word, from sequence number 0.
 */
class TdmSource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

  private:
    std::optional<Frame> GetNextFrame() override;
    Ptr<Packet> MakePayload(uint32_t bytes) override;

    vacation::TdmLine::Type m_lineType;      //!< The Line attribute
    double m_clockOffset;                    //!< Parts per million
    std::optional<vacation::TdmLine> m_line; //!< The line, once it has started
    double m_usedOffset{0};                  //!< The clock's offset for the last packet
    uint64_t m_sentBefore{0};                //!< Packets sent before it took that value
    Time m_elapsed;                          //!< From the start to the last packet
};

} // namespace ns3

#endif // VACATION_TDM_SOURCE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SATOP_HEADER_H
#define VACATION_SATOP_HEADER_H

#include "ns3/header.h"
#include "ns3/nstime.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The SAToP control word of RFC 4553. Its reserved and fragmentation bits are 0.
 */
class SatopHeader : public Header
{
  public:
    static constexpr uint32_t SIZE = 4; //!< Its bytes

    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    uint16_t sequence{0};     //!< The sequence number
    bool circuitFault{false}; //!< L: the payload is invalid, as the sender's line has failed
    bool remoteLoss{false};   //!< R: the sink at the sender's end is in the loss-of-packet state
    uint8_t length{0}; //!< LEN: the bytes of this header and the payload if under 64, and else 0
};

namespace vacation
{

/// A TDM line, and the test pattern that it carries.
struct TdmLine
{
    /// The kinds of line.
    enum Type
    {
        E1, //!< 2.048 Mbit/s
        T1  //!< 1.544 Mbit/s
    };

    static constexpr uint32_t MAX_PAYLOAD = 1448; //!< It fits an MTU of 1500, over IPv6 too

    /// @return the line of @p type
    static TdmLine Of(Type type);

    /// @return the line called E1 or T1 @throws std::invalid_argument for another name
    static TdmLine Named(const std::string& name);

    /// @return this line with @p bytes in each packet; zero keeps its own
    TdmLine WithPayload(uint32_t bytes) const;

    /// @return the seconds of the bit stream in one packet
    double GetPeriod() const;

    /// @return the payload of the packet @p index: a piece of the 2^15 - 1 pseudo-random sequence
    std::vector<uint8_t> GetPattern(uint64_t index) const;

    uint32_t payloadBytes; //!< Bytes of a packet's payload
    double bitRate;        //!< Bits a second
};

} // namespace vacation

} // namespace ns3

#endif // VACATION_SATOP_HEADER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TDM_SINK_H
#define VACATION_TDM_SINK_H

#include "ns3/application.h"
#include "ns3/satop-header.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"

#include <bitset>
#include <map>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Rebuilds a TdmSource's bit stream, and checks it against the source's pattern.
 *
 * A missing packet is given up, and replaced by all ones, when one arrives that is ReorderDepth
 * ahead of it or when the application stops. The stream goes into an elastic store that the line
 * drains at its nominal rate.
 */
class TdmSink : public Application
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// What the sink has seen.
    struct Counts
    {
        uint64_t played{0};     //!< Packets of the stream, with the lost ones
        uint64_t lost{0};       //!< Those that were replaced by all ones
        uint64_t reordered{0};  //!< Packets that came after a later one, but in time
        uint64_t duplicates{0}; //!< Packets that had come before
        uint64_t late{0};       //!< Packets that came after they were given up
        uint64_t malformed{0};  //!< Packets of the wrong size
        uint64_t underruns{0};  //!< Times that the elastic store ran empty
        uint64_t bitErrors{0};  //!< Bits that differ from the pattern, in lost packets too
    };

    /// @return the counts so far
    const Counts& GetCounts() const;

    /// Signature of Play: the packet @p index of the stream is played, or filled in if @p lost.
    using PlayTracedCallback = void (*)(uint64_t index, bool lost);

  protected:
    void DoDispose() override;

  private:
    void StartApplication() override;
    void StopApplication() override;

    /// The socket's receive callback.
    void Receive(Ptr<Socket> socket);

    /// Hold or discard a packet.
    void Accept(Ptr<Packet> packet);

    /// Play the next packet of the stream, or all ones.
    void PlayNext();

    vacation::TdmLine::Type m_lineType; //!< The Line attribute
    uint16_t m_port;                    //!< The UDP port
    uint32_t m_reorderDepth;            //!< How long a gap is left open
    Time m_playoutDelay;                //!< The elastic store's fill at its start

    vacation::TdmLine m_line{};             //!< The line
    std::vector<Ptr<Socket>> m_sockets;     //!< For IPv4 and IPv6
    std::map<uint64_t, Ptr<Packet>> m_held; //!< Packets behind a gap, by index
    std::bitset<65536> m_givenUp;           //!< By sequence number
    double m_playedUntil{0};                //!< The second at which the store runs empty
    Counts m_counts;                        //!< The counts

    TracedCallback<uint64_t, bool> m_playTrace; //!< Play
};

} // namespace ns3

#endif // VACATION_TDM_SINK_H

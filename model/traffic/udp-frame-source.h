/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_UDP_FRAME_SOURCE_H
#define VACATION_UDP_FRAME_SOURCE_H

#include "ns3/address.h"
#include "ns3/application.h"
#include "ns3/event-id.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"
#include "ns3/vacation-queues-compat.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Base of the applications that send UDP packets of a given size on the wire.
 *
 * A size includes the UDP and IP headers and the link's framing. A size that no UDP packet can
 * have becomes the nearest one that it can, and GetWarnings says so.
 */
class UdpFrameSource : public Application
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    VACATION_APPLICATION_VIRTUAL int64_t AssignStreams(int64_t stream)
        VACATION_APPLICATION_OVERRIDE;

    /// Before the start: open no socket, and give each UDP payload to @p outlet.
    void SetOutlet(Callback<void, Ptr<Packet>> outlet);

    /// @return the number of packets sent so far
    uint64_t GetNSent() const;
    /// @return whether it has sent its last packet
    bool IsFinished() const;

    /// @return the size of the IP packet that is sent for a frame of @p wireBytes
    uint32_t GetIpSize(uint32_t wireBytes) const;

    /// @return the size on the wire of a UDP payload of @p bytes
    uint32_t GetWireSize(uint32_t bytes) const;

    /// @return each way in which the traffic so far differs from what was asked for
    virtual std::vector<std::string> GetWarnings() const;

  protected:
    /// A packet that is yet to be sent.
    struct Frame
    {
        Time gap;           //!< Time since the previous packet, or since the start
        uint32_t wireBytes; //!< Size on the wire
    };

    void DoDispose() override;

    /// @return whether the application has started and not stopped
    bool IsSending() const;

    /// Forget the packet that is due next, and ask for another.
    void Reschedule();

    /// @return the share of all bytes that resizing may change without a warning
    virtual double GetResizeTolerance() const;

    /// @return the UDP payload of the next packet; by default, @p bytes zeros
    virtual Ptr<Packet> MakePayload(uint32_t bytes);

    /// @return the DSCP that packets get unless Dscp is set
    virtual uint8_t GetDefaultDscp() const;

    /// Called when no packet follows.
    virtual void NotifyFinished();

    /// Send a packet of @p wireBytes outside the sequence, if the application is running.
    void SendNow(uint32_t wireBytes);

    /// @return the next packet, or nothing at the end; a std::exception aborts the simulation
    virtual std::optional<Frame> GetNextFrame() = 0;

  private:
    void StartApplication() override;
    void StopApplication() override;

    /// Open a socket to the destination, in place of any that is open.
    void Connect();

    /// @return the DSCP of the packets
    uint8_t GetDscp() const;
    /// Set the Dscp attribute.
    void SetDscp(uint8_t dscp);
    /// @return the bytes of UDP and IP header
    uint32_t GetHeaderSize() const;
    /// Schedule the next packet, if there is one.
    void ScheduleNext();
    /// Send a packet of @p wireBytes, and schedule the next.
    void Send(uint32_t wireBytes);

    Address m_remote;      //!< Destination
    uint32_t m_framing;    //!< Bytes that the link adds
    int32_t m_class;       //!< Class to tag packets with, or -1
    uint8_t m_dscp;        //!< DSCP of the packets
    uint64_t m_maxPackets; //!< Packets to send, or 0

    Ptr<Socket> m_socket;                        //!< The sending socket
    Callback<void, Ptr<Packet>> m_outlet;        //!< Takes its place, unless it is null
    bool m_sending{false};                       //!< Whether it has started and not stopped
    EventId m_sendEvent;                         //!< The next packet
    bool m_finished{false};                      //!< Whether no packet follows
    uint64_t m_sent{0};                          //!< Packets sent
    uint64_t m_resized{0};                       //!< Packets whose size had to change
    double m_bytes{0};                           //!< Bytes asked for
    double m_changedBytes{0};                    //!< Bytes that resizing added or removed
    uint64_t m_refused{0};                       //!< Packets that the socket refused
    TracedCallback<Ptr<const Packet>> m_txTrace; //!< Tx
};
} // namespace ns3

#endif // VACATION_UDP_FRAME_SOURCE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_RIG_H
#define VACATION_WIMAX_RIG_H

#include "test/vacation-test.h"

#include "ns3/ipv4-interface-container.h"
#include "ns3/socket.h"
#include "ns3/wimax-cell-helper.h"

#include <map>
#include <tuple>

namespace ns3::vacation::test
{

/// A cell with an internet stack, whose packets are numbered and checked at their sockets.
class WimaxRig
{
  public:
    /// @return an ideal cell's helper
    static WimaxCellHelper Ideal();

    /// @return a cell of @p stations on new nodes
    static Ptr<WimaxCell> Build(uint32_t stations, const WimaxCellHelper& helper = Ideal());

    explicit WimaxRig(Ptr<WimaxCell> built);

    /// Send @p count packets of @p wireBytes at @p time, to or from a station.
    void Send(Time time,
              uint32_t station,
              bool downlink,
              uint32_t count = 1,
              uint32_t wireBytes = 200,
              uint16_t port = 9);

    /// Send such packets at Poisson instants from @p from until @p until. @return the instants
    std::vector<Time> SendPoisson(double rate,
                                  Time from,
                                  Time until,
                                  uint32_t station,
                                  bool downlink,
                                  uint16_t port = 9,
                                  uint32_t wireBytes = 200);

    /// Run until @p time.
    void RunUntil(Time time);

    /// @return the start of a frame, counted from 1, plus a share of a frame
    Time AtFrame(double number) const;

    /// @return the frame that holds @p time
    int64_t GetFrame(Time time) const;

    /// @return whether every packet that was sent has arrived, in order and intact
    bool AllArrived() const;

    /// @return the packets that have reached their sockets
    uint64_t CountArrivals() const;

    /// @return the instants at which a flow's packets reached their socket
    std::vector<Time>& GetArrivals(uint32_t station, bool downlink, uint16_t port = 9);

    /// @return a classifier for the UDP packets to @p port
    static IpcsClassifierRecord ToPort(uint16_t port);

    Ptr<WimaxCell> cell;
    Ipv4InterfaceContainer interfaces;
    std::vector<std::string> drops; //!< The reason of each drop

  private:
    struct Stream
    {
        Ptr<Socket> sender;
        Ptr<Socket> receiver;
        uint32_t sent{0};
        std::vector<Time> arrivals;
        bool intact{true};
    };

    static void Transmit(Stream* stream, uint32_t wireBytes);
    static void Receive(Stream* stream, Ptr<Socket> socket);
    void NoteDrop(const WimaxCell::PacketEvent& event);

    std::map<std::tuple<uint32_t, bool, uint16_t>, Stream> m_streams;
    int64_t m_nextStream{5000};
};

} // namespace ns3::vacation::test

#endif // VACATION_WIMAX_RIG_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-rig.h"

#include "ns3/cell-uplink-scheduler.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/udp-socket-factory.h"

#include <algorithm>

namespace ns3::vacation::test
{

WimaxCellHelper
WimaxRig::Ideal()
{
    WimaxCellHelper helper;
    helper.SetPhy(WimaxCellHelper::IDEAL);
    return helper;
}

Ptr<WimaxCell>
WimaxRig::Build(uint32_t stations, const WimaxCellHelper& helper)
{
    const auto base = CreateObject<Node>();
    NodeContainer nodes;
    nodes.Create(stations);
    return helper.Install(base, nodes);
}

WimaxRig::WimaxRig(Ptr<WimaxCell> built)
    : cell(built)
{
    const auto devices = cell->GetDevices();
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        internet.Install((*device)->GetNode());
    }
    interfaces =
        Ipv4AddressHelper(Ipv4Address(0x0a000000 + (devices.Get(0)->GetNode()->GetId() << 16)),
                          "255.255.0.0")
            .Assign(devices);
    cell->AssignStreams(0);
    cell->TraceConnectWithoutContext("Drop", MakeCallback(&WimaxRig::NoteDrop, this));
}

void
WimaxRig::NoteDrop(const WimaxCell::PacketEvent& event)
{
    drops.emplace_back(event.dropped);
}

void
WimaxRig::Send(Time time,
               uint32_t station,
               bool downlink,
               uint32_t count,
               uint32_t wireBytes,
               uint16_t port)
{
    Stream& stream = m_streams[{station, downlink, port}];
    if (!stream.sender)
    {
        // The base station has a socket for each station, which takes only that station's packets.
        const auto open = [&](uint32_t own, uint32_t peer, uint16_t ownPort, uint16_t peerPort) {
            const auto socket = Socket::CreateSocket(cell->GetDevices().Get(own)->GetNode(),
                                                     UdpSocketFactory::GetTypeId());
            socket->Bind(InetSocketAddress(interfaces.GetAddress(own), ownPort));
            socket->Connect(InetSocketAddress(interfaces.GetAddress(peer), peerPort));
            return socket;
        };
        const uint32_t from = downlink ? 0 : station + 1;
        const uint32_t to = downlink ? station + 1 : 0;
        const uint16_t sink = port * 1000 + station;
        stream.sender = open(from, to, 60000 + m_streams.size(), sink);
        stream.receiver = open(to, from, sink, 60000 + m_streams.size());
        stream.receiver->SetRecvCallback(MakeBoundCallback(&WimaxRig::Receive, &stream));
    }
    for (uint32_t i = 0; i < count; ++i)
    {
        Simulator::Schedule(time - Simulator::Now(), &WimaxRig::Transmit, &stream, wireBytes);
    }
}

IpcsClassifierRecord
WimaxRig::ToPort(uint16_t port)
{
    return {Ipv4Address::GetAny(),
            Ipv4Mask::GetZero(),
            Ipv4Address::GetAny(),
            Ipv4Mask::GetZero(),
            0,
            65535,
            static_cast<uint16_t>(port * 1000),
            static_cast<uint16_t>(port * 1000 + 999),
            17,
            1};
}

std::vector<Time>
WimaxRig::SendPoisson(double rate,
                      Time from,
                      Time until,
                      uint32_t station,
                      bool downlink,
                      uint16_t port,
                      uint32_t wireBytes)
{
    const auto gap = CreateObject<ExponentialRandomVariable>();
    gap->SetStream(m_nextStream++);
    std::vector<Time> times;
    for (Time time = from + Seconds(gap->GetValue() / rate); time < until;
         time += Seconds(gap->GetValue() / rate))
    {
        Send(time, station, downlink, 1, wireBytes, port);
        times.push_back(time);
    }
    return times;
}

void
WimaxRig::Transmit(Stream* stream, uint32_t wireBytes)
{
    const std::vector<uint8_t> payload(wireBytes - FrameLayout::FRAMING - 28, stream->sent++);
    stream->sender->Send(payload.data(), payload.size(), 0);
}

void
WimaxRig::Receive(Stream* stream, Ptr<Socket> socket)
{
    const auto packet = socket->Recv();
    std::vector<uint8_t> payload(packet->GetSize());
    packet->CopyData(payload.data(), payload.size());
    stream->intact =
        stream->intact && payload == std::vector<uint8_t>(payload.size(), stream->arrivals.size());
    stream->arrivals.push_back(Simulator::Now());
}

void
WimaxRig::RunUntil(Time time)
{
    Simulator::Stop(time - Simulator::Now());
    Simulator::Run();
}

Time
WimaxRig::AtFrame(double number) const
{
    return Time(
        std::llround((number - 1) * cell->GetUplinkScheduler()->Prepare().GetPeriod().GetDouble()));
}

int64_t
WimaxRig::GetFrame(Time time) const
{
    return 1 + Div(time, AtFrame(2));
}

bool
WimaxRig::AllArrived() const
{
    return !m_streams.empty() &&
           std::all_of(m_streams.begin(), m_streams.end(), [](const auto& entry) {
               return entry.second.intact && entry.second.sent > 0 &&
                      entry.second.arrivals.size() == entry.second.sent;
           });
}

uint64_t
WimaxRig::CountArrivals() const
{
    uint64_t count = 0;
    for (const auto& entry : m_streams)
    {
        count += entry.second.arrivals.size();
    }
    return count;
}

std::vector<Time>&
WimaxRig::GetArrivals(uint32_t station, bool downlink, uint16_t port)
{
    return m_streams.at({station, downlink, port}).arrivals;
}

} // namespace ns3::vacation::test

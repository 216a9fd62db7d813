/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/channel.h"
#include "ns3/inet-socket-address.h"
#include "ns3/string.h"
#include "ns3/tdm-pseudowire-helper.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <bitset>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("pseudowire");

Ptr<Node>
GetReceiver(const SingleLinkHelper& link)
{
    return link.GetDevice()->GetChannel()->GetDevice(1)->GetNode();
}

Ipv4Address
GetAddress(const SingleLinkHelper& link)
{
    return InetSocketAddress::ConvertFrom(link.GetSinkAddress()).GetIpv4();
}

VACATION_TEST(LosslessPathHasNoBitErrorsAcrossTheWrap)
{
    for (const std::string line : {"E1", "T1"})
    {
        const SingleLinkHelper link(DataRate("1Gbps"));
        const auto wire = TdmPseudowireHelper(line).Install(link.GetDevice()->GetNode(),
                                                            link.GetDevice(),
                                                            GetReceiver(link),
                                                            GetAddress(link));
        wire->source->SetAttribute("MaxPackets", UintegerValue(66000));
        AnalyticPredictorHelper predictor;
        predictor.Install(wire);
        Simulator::Run();
        const auto& counts = wire->sink->GetCounts();
        EXPECT_EQ(counts.played, 66000);
        EXPECT_EQ(counts.bitErrors + counts.lost + counts.underruns + counts.duplicates, 0);
        EXPECT_HAS(GetWarnings(predictor.GetReport().points[0].subjects[0]),
                   "the arrivals are not Poisson");
        Simulator::Destroy();
    }
}

VACATION_TEST(ClockOffsetShortensThePeriod)
{
    LinkRig rig{JitterBufferHelper()};
    const auto source = CreateObjectWithAttributes<TdmSource>("ClockOffset",
                                                              StringValue("50"),
                                                              "MaxPackets",
                                                              UintegerValue(1000));
    rig.Add(source);
    Simulator::Stop(NanoSeconds(999950002));
    Simulator::Run();
    EXPECT_EQ(source->GetNSent(), 999);
    Simulator::Stop(NanoSeconds(1));
    Simulator::Run();
    EXPECT_EQ(source->GetNSent(), 1000);
}

void
SendIndex(Ptr<Socket> socket, uint64_t index, uint8_t flipped)
{
    auto payload = TdmLine::Named("E1").GetPattern(index);
    payload[7] ^= flipped;
    const auto packet = Create<Packet>(payload.data(), payload.size());
    SatopHeader header;
    header.sequence = index % 65536;
    packet->AddHeader(header);
    socket->Send(packet);
}

VACATION_TEST(InjectedFaultsGiveExactCounts)
{
    const SingleLinkHelper link(DataRate("1Gbps"));
    const auto sink = CreateObject<TdmSink>();
    GetReceiver(link)->AddApplication(sink);
    sink->SetStopTime(Seconds(70));
    const auto socket =
        Socket::CreateSocket(link.GetDevice()->GetNode(), UdpSocketFactory::GetTypeId());
    socket->Connect(InetSocketAddress(GetAddress(link), 2142));

    // Around the wrap: 65534 is lost, 65535 and 65536 swap, 65540 is late, and 65550 is the last
    // gap.
    std::vector<uint64_t> order;
    for (uint64_t index = 0; index < 65534; ++index)
    {
        order.push_back(index);
    }
    order.insert(order.end(),
                 {65536,
                  65535,
                  65536,
                  65537,
                  65538,
                  65539,
                  65539,
                  65541,
                  65542,
                  65543,
                  65544,
                  65540,
                  65545,
                  65546,
                  65547,
                  65548,
                  65549,
                  65551});
    for (std::size_t i = 0; i < order.size(); ++i)
    {
        Simulator::Schedule(MilliSeconds(1 + i + (i >= 1000 ? 30 : 0)),
                            &SendIndex,
                            socket,
                            order[i],
                            i == 5 ? 0x13 : 0);
    }
    Simulator::Run();

    uint64_t zeros = 0;
    for (const uint64_t index : {65534, 65540, 65550})
    {
        for (const uint8_t byte : TdmLine::Named("E1").GetPattern(index))
        {
            zeros += 8 - std::bitset<8>(byte).count();
        }
    }
    const auto& counts = sink->GetCounts();
    EXPECT_EQ(counts.played, 65552);
    EXPECT_EQ(counts.lost, 3);
    EXPECT_EQ(counts.reordered, 1);
    EXPECT_EQ(counts.duplicates, 2);
    EXPECT_EQ(counts.late, 1);
    EXPECT_EQ(counts.underruns, 1);
    EXPECT_EQ(counts.bitErrors, zeros + 3);
}

} // namespace

} // namespace ns3::vacation::test

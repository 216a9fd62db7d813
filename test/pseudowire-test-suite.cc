/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wire-rig.h"

#include "ns3/boolean.h"
#include "ns3/channel.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/pointer.h"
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

VACATION_LONG_TEST(LosslessPathHasNoBitErrorsAcrossTheWrap)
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
    // The last payload is due at 65.562 s and a few microseconds.
    sink->SetStopTime(MicroSeconds(65562500));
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
        Simulator::Schedule(MilliSeconds(1 + i), &SendIndex, socket, order[i], i == 5 ? 0x13 : 0);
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
    EXPECT_EQ(counts.underruns, 0);
    EXPECT_EQ(counts.bitErrors, zeros + 3);
}

VACATION_TEST(PayloadsArePlayedOnTheBeatFromAnyFirstSequence)
{
    for (const std::string first : {"0", "32768", "65534", "-1"})
    {
        const Wire rig;
        rig.wire->source->SetAttribute("FirstSequence", StringValue(first));
        static std::vector<Time> played;
        played.clear();
        rig.wire->sink->TraceConnectWithoutContext("Play", MakeCallback(+[](uint64_t, bool) {
                                                       played.push_back(Simulator::Now());
                                                   }));
        const auto subject = rig.Run(4);
        // 290 bytes take 23.2 us on the first link and 2.32 us on the second.
        EXPECT_EQ(played, Milliseconds({11.02552, 12.02552, 13.02552, 14.02552}));
        EXPECT_CLOSE(GetValue(subject, "mean_latency"), 11.02552e-3, 1e-9);
        EXPECT_CLOSE(GetValue(subject, "mean_delay"), 25.52e-6, 1e-9);
        EXPECT_CLOSE(GetValue(subject, "mean_network_delay"), 23.2e-6, 1e-9);
        EXPECT_EQ(rig.GetCounts().lost + rig.GetCounts().bitErrors + rig.GetCounts().underruns, 0);
        Simulator::Destroy();
    }
}

VACATION_LONG_TEST(OutageLongerThanTheSequenceSpaceIsCountedWhole)
{
    const Wire rig;
    rig.Cut(2000, 72000);
    const auto subject = rig.Run(85000);
    EXPECT_EQ(subject.GetCount("lost"), 70000);
    EXPECT_CLOSE(GetValue(subject, "loss"), 70.0 / 85, 1e-12);
    EXPECT_EQ(rig.GetCounts().lost, 70000);
    EXPECT_EQ(rig.GetCounts().underruns, 1);
    EXPECT_EQ(rig.GetCounts().relocks, 0);
    // The loss-of-packet state lasts one payload into the 73rd second.
    EXPECT_EQ(rig.GetCounts().unavailableSeconds, 71);
    EXPECT_EQ(rig.GetCounts().erroredSeconds, 0);
}

VACATION_TEST(DeadPathLosesAllThatFollows)
{
    for (const double from : {0, 3000})
    {
        const Wire rig;
        rig.Cut(from, 1e6);
        const auto subject = rig.Run(8000);
        EXPECT_EQ(subject.GetCount("lost"), 8000 - from);
        EXPECT_EQ(rig.GetCounts().lossStates, 1);
        EXPECT_EQ(rig.GetCounts().severelyErroredSeconds, from == 0 ? 3 : 5);
        Simulator::Destroy();
    }
}

VACATION_TEST(EachOutageIsAnUnderrunAndLeavesTheLatency)
{
    const Wire rig;
    for (int i = 0; i < 10; ++i)
    {
        rig.Cut(100 + 1000 * i, 150 + 1000 * i);
    }
    rig.Cut(10100, 10109);
    static std::vector<Time> changes;
    changes.clear();
    rig.wire->sink->TraceConnectWithoutContext("LossState", MakeCallback(+[](bool) {
                                                   changes.push_back(MilliSeconds(
                                                       Simulator::Now().GetMilliSeconds()));
                                               }));
    const auto subject = rig.Run(11000);
    EXPECT_EQ(rig.GetCounts().underruns, 10);
    // The store has ten payloads to give, so it is empty for 40 of each outage's 50.
    EXPECT_EQ(GetValue(subject, "underrun_payloads"), 400);
    EXPECT_EQ(rig.GetCounts().lost, 509);
    EXPECT_EQ(rig.GetCounts().lossStates, 10);
    changes.resize(2);
    EXPECT_EQ(changes,
              Milliseconds({120, 162})); // At the tenth missing one, and the second good one
    EXPECT_CLOSE(GetValue(subject, "mean_latency"), 11.02552e-3, 1e-9);
    EXPECT_EQ(rig.GetCounts().unavailableSeconds, 11);
}

VACATION_TEST(ErroredSecondsFollowTheShareOfFiller)
{
    const Wire rig;
    rig.Cut(500, 501);
    for (int i = 0; i < 60; ++i)
    {
        rig.Cut(1010 + 10 * i, 1015 + 10 * i);
        rig.Cut(2010 + 10 * i, 2014 + 10 * i);
    }
    rig.Run(5000);
    EXPECT_EQ(rig.GetCounts().erroredSeconds, 3);
    EXPECT_EQ(rig.GetCounts().severelyErroredSeconds, 1);
    EXPECT_EQ(rig.GetCounts().lossStates + rig.GetCounts().unavailableSeconds, 0);
}

VACATION_LONG_TEST(DriftSlipsTheStoreBothWays)
{
    for (const double offset : {1000, -1000})
    {
        const Wire rig;
        rig.wire->source->SetAttribute("ClockOffset", DoubleValue(offset));
        const auto subject = rig.Run(25000);
        // The store gains or loses a millisecond each second, and has ten to give.
        EXPECT_EQ(rig.GetCounts().overruns, offset > 0 ? 2 : 0);
        EXPECT_EQ(rig.GetCounts().underruns, offset > 0 ? 0 : 2);
        EXPECT_EQ(rig.GetCounts().relocks, 2);
        EXPECT_EQ(GetValue(subject, "slips"), 2);
        EXPECT_CLOSE(GetValue(subject, "frequency_error"), 1 / (1 + offset * 1e-6) - 1, 1e-2);
        const auto wander = rig.predictor.GetReport().points[0].subjects.at(1);
        EXPECT_CLOSE(GetValue(wander, "mtie_10s"),
                     10 * std::abs(1 / (1 + offset * 1e-6) - 1),
                     1e-6);
        Simulator::Destroy();
    }
}

VACATION_TEST(SinkLocksToASourceThatRestarts)
{
    for (const bool signalled : {true, false})
    {
        const Wire rig;
        const auto second =
            CreateObjectWithAttributes<TdmSource>("Remote",
                                                  AddressValue(InetSocketAddress(rig.far, 2142)),
                                                  "FirstSequence",
                                                  StringValue("0"),
                                                  "MaxPackets",
                                                  UintegerValue(2000));
        second->SetStartTime(MilliSeconds(5000));
        rig.wire->source->SetAttribute("FirstSequence", StringValue("0"));
        rig.wire->sink->SetStopTime(MilliSeconds(7001));
        rig.nodes.Get(0)->AddApplication(second);
        if (signalled)
        {
            rig.wire->source->SetStopTime(MicroSeconds(4000500));
        }
        else
        {
            At(4000.5, [&rig] {
                rig.wire->source->SetAttribute("Remote",
                                               AddressValue(InetSocketAddress(rig.router, 9)));
            });
        }
        const auto subject = rig.Run(8000);
        EXPECT_EQ(rig.GetCounts().played - rig.GetCounts().lost, signalled ? 6000 : 5999);
        EXPECT_EQ(rig.GetCounts().strays, signalled ? 0 : 1);
        EXPECT_EQ(rig.GetCounts().duplicates, 0);
        EXPECT_CLOSE(GetValue(subject, "mean_delay"), 25.52e-6, 1e-9);
        EXPECT(signalled ? rig.GetCounts().bitErrors == 0 : rig.GetCounts().relocks == 1);
        Simulator::Destroy();
    }
}

VACATION_TEST(FaultsTravelInTheControlWord)
{
    const Wire rig("100Mbps", 32);
    At(10.01, [&rig] { rig.wire->source->SetAttribute("CircuitFault", BooleanValue(true)); });
    At(15.01, [&rig] { rig.wire->source->SetAttribute("CircuitFault", BooleanValue(false)); });
    // The source reports on the sink of its own wire here, as it would on the opposite one's.
    rig.wire->source->SetAttribute("LocalSink", PointerValue(rig.wire->sink));
    rig.Cut(50, 60);
    rig.Run(1000);
    EXPECT_EQ(rig.GetCounts().circuitFaults, 40);
    EXPECT_EQ(rig.GetCounts().lost, 80);
    // The state lasts from the tenth missing payload to the second good one.
    EXPECT_EQ(rig.GetCounts().remoteLosses, 72);
    EXPECT_EQ(rig.GetCounts().erroredSeconds, 1);
}

VACATION_TEST(FillerIsWhatTheBitErrorsAreCountedAgainst)
{
    const Wire rig;
    rig.wire->sink->SetAttribute("Filler", UintegerValue(0x55));
    rig.Cut(5, 6);
    rig.Run(10);
    uint64_t wrong = 0;
    for (const uint8_t byte : TdmLine::Named("E1").GetPattern(5))
    {
        wrong += std::bitset<8>(byte ^ 0x55U).count();
    }
    EXPECT_EQ(rig.GetCounts().bitErrors, wrong);
}

} // namespace

} // namespace ns3::vacation::test

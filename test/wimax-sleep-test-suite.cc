/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wimax-rig.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/basic-energy-source.h"
#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/double.h"
#include "ns3/icmpv4.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-raw-socket-factory.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/pointer.h"
#include "ns3/simple-ofdm-wimax-phy.h"
#include "ns3/sleep-energy-model.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::test
{

namespace
{

using namespace ns3::energy;

Suite g_suite("wimax-sleep");

SleepClass
Class(uint32_t type, uint32_t initial, uint32_t final = 64, std::vector<uint32_t> flows = {})
{
    return {type, initial, final, 1, std::move(flows), false};
}

/// Notes, a letter for each frame, what a station's radio does in the middle of the frame.
std::string
Watch(WimaxRig& rig, uint32_t from, uint32_t until, uint32_t station = 0)
{
    std::string letters;
    for (uint32_t frame = from; frame < until; ++frame)
    {
        rig.RunUntil(rig.AtFrame(frame + 0.49));
        letters +=
            "BLIzx"[static_cast<int>(rig.cell->GetSsSleepManager(station)->GetRadio()->GetState())];
    }
    return letters;
}

/// Run until the station falls asleep after a delivery. @return the frame of that delivery
uint32_t
Settle(WimaxRig& rig)
{
    rig.Send(Seconds(1), 0, true);
    while (rig.GetArrivals(0, true).empty())
    {
        rig.RunUntil(Simulator::Now() + MilliSeconds(1));
    }
    return rig.GetFrame(Simulator::Now());
}

VACATION_TEST(MessagesSurviveEncoding)
{
    MobSlpRsp response;
    response.entries = {{5, true, 63, Class(1, 255, 130944), {7, 65000}, true, 1023, 0},
                        {6, true, 0, Class(3, 2000), {}, true, 3, 0},
                        {7, true, 0, {}, {}, false, 0, 200}};
    Packet packet;
    packet.AddHeader(response);
    EXPECT_EQ(packet.GetSize(), 1 + 14 + 10 + 3);
    MobSlpRsp read;
    packet.RemoveHeader(read);
    EXPECT_EQ(read.entries.at(0).definition.finalWindow, 130944);
    EXPECT_EQ(read.entries[0].cids, response.entries[0].cids);
    EXPECT_EQ(read.entries[0].sleepId, 1023);
    EXPECT_EQ(read.entries.at(1).definition.initialWindow, 2000);
    EXPECT_EQ(read.entries.at(2).retryDelay, 200);
}

VACATION_TEST(StartFrameComesWithTheOperationBit)
{
    // Class 5 starts in frame 9 with no definition, and class 6 is defined but does not start.
    const std::vector<uint8_t> request{2, 0x45, 9 << 2, 0x86, 0x80, 3, 1, 0, 0xc0};
    const std::vector<uint8_t>
        response{2, 3 << 1 | 1, 0x45, 9 << 2, 9 << 1 | 1, 0x86, 0x80, 3, 1, 0, 0xc0, 1, 0};
    const auto check = [this](const std::vector<uint8_t>& bytes, MobSlpReq&& message) {
        Packet packet(bytes.data(), bytes.size());
        EXPECT_EQ(packet.RemoveHeader(message), bytes.size());
        EXPECT(message.entries.at(0).activate && !message.entries.at(1).activate);
        EXPECT_EQ(message.entries[0].startFrame, 9);
        EXPECT_EQ(message.entries[1].classId, 6);
        EXPECT_EQ(message.entries[1].definition.type, 2);
        EXPECT_EQ(message.entries[1].definition.initialWindow, 3);
        packet.AddHeader(message);
        std::vector<uint8_t> written(packet.GetSize());
        packet.CopyData(written.data(), written.size());
        EXPECT(written == bytes);
    };
    check(request, MobSlpReq());
    check(response, MobSlpRsp());
}

VACATION_TEST(ClassOneDoublesUntilDataIsIndicated)
{
    for (const bool baseStationStarts : {false, true})
    {
        WimaxRig rig(WimaxRig::Build(1, {}));
        rig.cell->AddSleepClass(0, {1, 2, 8, 1, {}, baseStationStarts});
        const uint32_t start = Settle(rig);
        rig.Send(rig.AtFrame(start + 18.5), 0, true);
        EXPECT_EQ(Watch(rig, start + 1, start + 33), "IzzLzzzzLzzzzzzzzLzzzzzzzzLIzzLz");
        EXPECT_EQ(rig.GetFrame(rig.GetArrivals(0, true).at(1)), start + 27);
        Simulator::Destroy();
    }
}

VACATION_TEST(UplinkDataEndsClassOne)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->AddSleepClass(0, Class(1, 32));
    const uint32_t start = Settle(rig);
    rig.Send(rig.AtFrame(start + 4.5), 0, false);
    EXPECT_EQ(Watch(rig, start + 1, start + 11), "IzzzIIIIzz");
    EXPECT_EQ(rig.GetFrame(rig.GetArrivals(0, false).at(0)), start + 6);
}

VACATION_TEST(ClassTwoMovesDataWithoutWaking)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->AddSleepClass(0, Class(2, 3));
    const uint32_t start = Settle(rig);
    rig.Send(rig.AtFrame(start + 1.5), 0, true, 3);
    rig.Send(rig.AtFrame(start + 1.5), 0, false, 3);
    EXPECT_EQ(Watch(rig, start + 1, start + 13), "zzzLzzzLzzzL");
    EXPECT(rig.AllArrived());
}

VACATION_TEST(ClassThreeSleepsOnce)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->AddSleepClass(0, Class(3, 4));
    const uint32_t start = Settle(rig);
    rig.Send(rig.AtFrame(start + 9.5), 0, true);
    EXPECT_EQ(Watch(rig, start + 1, start + 18), "IzzzzIIIIIIzzzzII");
}

VACATION_TEST(RadioIsOffOnlyWhileAllClassesSleep)
{
    WimaxRig rig(WimaxRig::Build(3));
    rig.cell->AddSleepClass(0, Class(2, 3, 0, {0}));
    rig.cell->AddSleepClass(0, Class(2, 5, 0, {1}));
    rig.cell->AddSleepClass(1, Class(2, 3, 0, {0}));
    EXPECT_EQ(Watch(rig, 120, 132), "zzzLzLzLzzzL");
    EXPECT_EQ(Watch(rig, 140, 144, 1), "IIII");
    for (uint32_t i = 0; i < 3; ++i)
    {
        for (const bool downlink : {false, true})
        {
            rig.SendPoisson(40, Seconds(2), Seconds(4), i, downlink);
        }
    }
    rig.RunUntil(Seconds(5));
    EXPECT(rig.AllArrived());
}

void
CountBurst(uint32_t* bursts, Ptr<PacketBurst> /* burst */)
{
    ++*bursts;
}

VACATION_TEST(TwentySecondWindowHearsNothingAndKeepsItsBacklog)
{
    WimaxRig rig(WimaxRig::Build(1, {}));
    rig.cell->AddSleepClass(0, Class(3, 2000));
    rig.RunUntil(Seconds(1));
    uint32_t bursts = 0;
    DynamicCast<WimaxNetDevice>(rig.cell->GetDevices().Get(1))
        ->GetPhy()
        ->TraceConnectWithoutContext("PhyRxBegin", MakeBoundCallback(&CountBurst, &bursts));
    rig.Send(Seconds(2), 0, true, 1000, 1000);
    rig.RunUntil(Seconds(20));
    EXPECT_EQ(bursts, 0);
    rig.RunUntil(Seconds(23));
    EXPECT(bursts > 0 && rig.AllArrived());
}

VACATION_TEST(RefusedStationStaysAwake)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->AddSleepClass(0, {});
    rig.cell->GetBsSleepManager()->SetAttribute("Approve", BooleanValue(false));
    EXPECT_EQ(Watch(rig, 100, 110), "IIIIIIIIII");
    rig.cell->GetBsSleepManager()->SetAttribute("Approve", BooleanValue(true));
    EXPECT_HAS(Watch(rig, 220, 230), "zzzz");
}

VACATION_TEST(LostMessagesLoseNoData)
{
    for (const double share : {0.1, 0.5})
    {
        WimaxRig rig(WimaxRig::Build(6));
        const auto loss = CreateObject<RateErrorModel>();
        loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        loss->SetRate(share);
        loss->AssignStreams(99);
        rig.cell->GetBsSleepManager()->SetAttribute("MessageErrorModel", PointerValue(loss));
        for (uint32_t i = 0; i < 6; ++i)
        {
            rig.cell->AddSleepClass(i, {1 + i % 3, 3, 16, 1 + i % 2, {}, i >= 3});
            rig.cell->GetSsSleepManager(i)->SetAttribute("MessageErrorModel", PointerValue(loss));
            rig.SendPoisson(8, Time(0), Seconds(60), i, true, 9, 1300);
            rig.SendPoisson(2, Time(0), Seconds(60), i, false);
            rig.Send(Seconds(30), i, true, 50, 1300);
        }
        rig.RunUntil(Seconds(65));
        EXPECT(rig.cell->GetBsSleepManager()->GetNLostMessages() > 50);
        EXPECT(rig.AllArrived());
        EXPECT_HAS(Watch(rig, 6600, 6620, 3), "zzz");
        Simulator::Destroy();
    }
}

VACATION_TEST(TcpAndPingReachASleeper)
{
    WimaxRig rig(WimaxRig::Build(1, {}));
    rig.cell->AddSleepClass(0, {});
    const auto base = rig.cell->GetDevices().Get(0)->GetNode();
    const InetSocketAddress station(rig.interfaces.GetAddress(1), 80);
    const auto sink = PacketSinkHelper("ns3::TcpSocketFactory", station)
                          .Install(rig.cell->GetDevices().Get(1)->GetNode())
                          .Get(0);
    BulkSendHelper bulk("ns3::TcpSocketFactory", station);
    bulk.SetAttribute("MaxBytes", UintegerValue(300000));
    bulk.Install(base).Start(Seconds(5));

    rig.RunUntil(Seconds(3));
    const auto ping = Socket::CreateSocket(base, Ipv4RawSocketFactory::GetTypeId());
    ping->SetAttribute("Protocol", UintegerValue(1));
    const auto request = Create<Packet>();
    request->AddHeader(Icmpv4Echo());
    Icmpv4Header echo;
    echo.SetType(Icmpv4Header::ICMPV4_ECHO);
    request->AddHeader(echo);
    ping->SendTo(request, 0, station);
    rig.RunUntil(Seconds(4));
    EXPECT(ping->GetRxAvailable() > 0);
    rig.RunUntil(Seconds(9));
    EXPECT_EQ(DynamicCast<PacketSink>(sink)->GetTotalRx(), 300000);
}

VACATION_TEST(EnergyModelFollowsTheRadio)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->AddSleepClass(0, Class(2, 3));
    const auto battery =
        CreateObjectWithAttributes<BasicEnergySource>("BasicEnergySourceInitialEnergyJ",
                                                      DoubleValue(0.5));
    const auto model =
        SleepEnergyModel::Install(rig.cell->GetSsSleepManager(0)->GetRadio(), battery);
    rig.RunUntil(rig.AtFrame(101));
    const double before = battery->GetRemainingEnergy();
    rig.RunUntil(rig.AtFrame(201));
    EXPECT_NEAR(before - battery->GetRemainingEnergy(), 25 * 0.01 * 0.2, 1e-6);
    rig.Send(Seconds(20), 0, true);
    EXPECT_EQ(Watch(rig, 2100, 2104), "xxxx");
    EXPECT_EQ(rig.drops, {WimaxCell::LOST_DROP});
}

VACATION_TEST(FrameModelAgreesForEachClass)
{
    WimaxRig rig(WimaxRig::Build(4));
    AnalyticPredictorHelper predictor;
    predictor.Install(rig.cell);
    for (uint32_t i = 0; i < 4; ++i)
    {
        if (i < 3)
        {
            rig.cell->AddSleepClass(i, {1 + i, 3, 12, 2, {}, false});
        }
        rig.SendPoisson(20, Seconds(1), Seconds(300), i, true);
    }
    rig.RunUntil(Seconds(301));
    EXPECT(rig.AllArrived());
    const auto report = predictor.GetReport();
    for (const auto& subject : report.points[0].subjects)
    {
        EXPECT_AGREES(subject,
                      "mean_delay",
                      "p95_delay",
                      "asleep_fraction",
                      "energy_gain",
                      "energy_rate");
    }
}

} // namespace

} // namespace ns3::vacation::test

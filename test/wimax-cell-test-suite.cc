/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wimax-rig.h"

#include "ns3/cell-uplink-scheduler.h"
#include "ns3/config.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/inet-socket-address.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/wimax-helper.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wimax-cell");

VACATION_TEST(IdleStationsWithManyFlowsSurvive)
{
    WimaxRig rig(WimaxRig::Build(2, {}));
    rig.cell->AddFlow(0,
                      ServiceFlow::SF_DIRECTION_UP,
                      ServiceFlow::SF_TYPE_NRTPS,
                      WimaxRig::ToPort(10));
    rig.Send(Seconds(60), 0, false, 1, 200, 10);
    rig.RunUntil(Seconds(61));
    EXPECT(rig.AllArrived());
}

VACATION_TEST(TwoHundredStationsEnterAndGetWhatWasHeld)
{
    WimaxRig rig(WimaxRig::Build(200));
    for (uint32_t i = 0; i < 200; ++i)
    {
        rig.Send(Time(0), i, true);
        rig.Send(Time(0), i, false);
    }
    rig.RunUntil(Seconds(7));
    EXPECT(rig.cell->HasEntered(199));
    EXPECT(rig.AllArrived());
}

VACATION_TEST(BacklogsOfEveryFrameAndModulationArriveIntact)
{
    int modulation = 0;
    for (const Time& frame : Milliseconds({2.5, 4, 5, 8, 10, 12.5, 20}))
    {
        WimaxCellHelper helper;
        helper.SetFrame(frame);
        helper.SetModulation(static_cast<WimaxPhy::ModulationType>(modulation++));
        WimaxRig rig(WimaxRig::Build(3, helper));
        for (uint32_t i = 0; i < 3; ++i)
        {
            for (const bool downlink : {false, true})
            {
                rig.Send(MilliSeconds(900), i, downlink, 20, 1400 - 333 * i);
            }
        }
        rig.RunUntil(Seconds(2.5));
        EXPECT(rig.AllArrived());
        EXPECT_NEAR(rig.AtFrame(2).GetSeconds(), frame.GetSeconds(), 1e-7);
        Simulator::Destroy();
    }
}

VACATION_TEST(LongQueueIsHeldUpToItsLimit)
{
    WimaxRig rig(WimaxRig::Build(1));
    rig.cell->SetAttribute("BufferLimit", UintegerValue(2000));
    rig.Send(Seconds(1), 0, false, 2000, 300);
    rig.Send(Seconds(1), 0, true, 2003, 300);
    rig.RunUntil(Seconds(2));
    EXPECT_EQ(rig.GetArrivals(0, false).size(), 2000);
    EXPECT_EQ(rig.GetArrivals(0, true).size(), 2000);
    EXPECT_EQ(rig.drops, std::vector<std::string>(3, WimaxCell::BUFFER_FULL_DROP));
}

VACATION_TEST(RealTimeDownlinkLeavesInTheNextFrame)
{
    WimaxRig rig(WimaxRig::Build(2));
    rig.cell->AddFlow(1,
                      ServiceFlow::SF_DIRECTION_DOWN,
                      ServiceFlow::SF_TYPE_RTPS,
                      WimaxRig::ToPort(10));
    rig.Send(rig.AtFrame(100.2), 0, true, 500);
    rig.Send(rig.AtFrame(100.5), 1, true, 1, 200, 10);
    rig.RunUntil(Seconds(2));
    EXPECT_EQ(rig.GetFrame(rig.GetArrivals(1, true, 10).at(0)), 101);
}

VACATION_TEST(DistanceLosesNothing)
{
    WimaxRig rig(WimaxRig::Build(1, {}));
    for (const uint32_t i : {0, 1})
    {
        const auto position = CreateObject<ConstantPositionMobilityModel>();
        position->SetPosition({5000.0 * i, 0, 0});
        rig.cell->GetDevices().Get(i)->GetNode()->AggregateObject(position);
    }
    rig.Send(Seconds(1), 0, true, 100);
    rig.RunUntil(Seconds(1.2));
    EXPECT(rig.AllArrived());
}

VACATION_TEST(TwoCellsKeepTheirOwnFrames)
{
    auto helper = WimaxRig::Ideal();
    helper.SetFrame(MilliSeconds(4));
    WimaxRig first(WimaxRig::Build(3));
    WimaxRig second(WimaxRig::Build(3, helper));
    first.cell->AddSleepClass(2, {});
    second.cell->AddSleepClass(2, {});
    for (auto* rig : {&first, &second})
    {
        for (const bool downlink : {false, true})
        {
            rig->SendPoisson(10, Time(0), Seconds(3), 2, downlink);
        }
    }
    first.RunUntil(Seconds(5));
    EXPECT(first.AllArrived() && second.AllArrived());
}

VACATION_TEST(SecondRunGivesTheSameBytes)
{
    std::vector<std::string> captures;
    for (const std::string name : {"first", "second"})
    {
        {
            WimaxRig rig(WimaxRig::Build(4, {}));
            WimaxCellHelper::EnablePcap(CreateTempDirFilename(name), rig.cell);
            rig.cell->AddSleepClass(1, {});
            rig.SendPoisson(20, Time(0), Seconds(2), 1, false);
            rig.RunUntil(Seconds(2));
            Simulator::Destroy();
        }
        captures.push_back(ReadFile(CreateTempDirFilename(name + "-0-0.pcap")));
    }
    EXPECT(captures[0].size() > 20000);
    EXPECT(captures[0] == captures[1]);
}

VACATION_TEST(PacketToNoStationIsCounted)
{
    WimaxRig rig(WimaxRig::Build(1));
    const auto socket = Socket::CreateSocket(rig.cell->GetDevices().Get(0)->GetNode(),
                                             UdpSocketFactory::GetTypeId());
    rig.RunUntil(Seconds(1));
    socket->SendTo(Create<Packet>(10), 0, InetSocketAddress("10.0.0.77", 9));
    EXPECT_EQ(rig.drops, {WimaxCell::NO_STATION_DROP});
}

VACATION_TEST(StockDevicesTakeTheManagers)
{
    NodeContainer nodes;
    nodes.Create(3);
    WimaxHelper stock;
    const auto install = [&](const NodeContainer& some, WimaxHelper::NetDeviceType type) {
        return stock.Install(some,
                             type,
                             WimaxHelper::SIMPLE_PHY_TYPE_OFDM,
                             WimaxHelper::SCHED_TYPE_SIMPLE);
    };
    const auto base = install(nodes.Get(0), WimaxHelper::DEVICE_TYPE_BASE_STATION);
    const auto stations =
        install({nodes.Get(1), nodes.Get(2)}, WimaxHelper::DEVICE_TYPE_SUBSCRIBER_STATION);
    DynamicCast<SubscriberStationNetDevice>(stations.Get(0))
        ->AddServiceFlow(stock.CreateServiceFlow(ServiceFlow::SF_DIRECTION_UP,
                                                 ServiceFlow::SF_TYPE_RTPS,
                                                 WimaxRig::ToPort(9)));
    EXPECT_THROWS(WimaxCellHelper::Adopt(stations), "one WiMAX base station");
    EXPECT_THROWS(WimaxCellHelper::Adopt({base, stations.Get(0)}),
                  "all the devices of one channel");

    WimaxRig rig(WimaxCellHelper::Adopt({base, stations}));
    for (const uint32_t i : {0, 1})
    {
        rig.cell->AddSleepClass(i, {});
        for (const Time& time : {Time(0), Seconds(2)})
        {
            for (const bool downlink : {false, true})
            {
                rig.Send(time, i, downlink, 30, 700);
            }
        }
    }
    rig.RunUntil(Seconds(4));
    EXPECT(rig.AllArrived());
    EXPECT(rig.cell->GetSsSleepManager(0)->GetRadio()->GetState() != RadioState::IDLE);
}

VACATION_TEST(BadFramesAndWindowsAreRefusedWithTheAllowedValues)
{
    EXPECT_THROWS(WimaxCellHelper().SetFrame(MilliSeconds(7)),
                  "2.5ms,4ms,5ms,8ms,10ms,12.5ms,20ms");
    EXPECT_THROWS((SleepClass{1, 256, 512, 1, {}, false}.Check()), "1 to 255");
    EXPECT_THROWS((SleepClass{1, 2, 1025, 1, {}, false}.Check()), "nearest are 1024 and 1026");
    EXPECT_ABORTS(WimaxRig::Build(1)->AddSleepClass(0, {1, 2, 64, 1, {0, 0}, false}),
                  "two sleep classes");
}

VACATION_TEST(ConfigPathsReachTheCellAndItsParts)
{
    const auto cell = WimaxRig::Build(3);
    const std::string path = "/NodeList/*/DeviceList/*/$ns3::WimaxCell";
    for (const auto& [part, object] : std::vector<std::pair<std::string, Ptr<Object>>>{
             {"", cell},
             {"/BsSleepManager", cell->GetBsSleepManager()},
             {"/UplinkScheduler", cell->GetUplinkScheduler()},
             {"/SsSleepManagerList/2", cell->GetSsSleepManager(2)},
             {"/SsSleepManagerList/1/Radio", cell->GetSsSleepManager(1)->GetRadio()}})
    {
        const auto matches = Config::LookupMatches(path + part);
        NS_TEST_ASSERT_MSG_EQ(matches.GetN(), 1, part);
        NS_TEST_EXPECT_MSG_EQ(matches.Get(0), object, part);
    }
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wimax-rig.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/gated-uplink-scheduler.h"
#include "ns3/inet-socket-address.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/reservation-source.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wimax-gated");

constexpr uint16_t BEST_EFFORT = 9;
constexpr uint16_t POLLED = 10;
constexpr uint16_t REAL_TIME = 11;

/// A cell whose stations each have an nrtPS and a real-time flow.
struct GatedRig : WimaxRig
{
    GatedRig(Ptr<WimaxCell> built,
             const std::string& slots,
             const std::string& reserved,
             ServiceFlow::SchedulingType type = ServiceFlow::SF_TYPE_RTPS)
        : WimaxRig(built),
          scheduler(CreateObjectWithAttributes<GatedUplinkScheduler>("Slots",
                                                                     StringValue(slots),
                                                                     "Reserved",
                                                                     StringValue(reserved)))
    {
        for (uint32_t i = 0; i < cell->GetNStations(); ++i)
        {
            cell->AddFlow(i,
                          ServiceFlow::SF_DIRECTION_UP,
                          ServiceFlow::SF_TYPE_NRTPS,
                          ToPort(POLLED));
            cell->AddFlow(i, ServiceFlow::SF_DIRECTION_UP, type, ToPort(REAL_TIME), 160000);
        }
        cell->SetUplinkScheduler(scheduler);
        scheduler->AssignStreams(900);
        scheduler->TraceConnectWithoutContext("Gate", MakeCallback(&GatedRig::NoteGate, this));
        cell->TraceConnectWithoutContext("Delivery", MakeCallback(&GatedRig::NoteDelivery, this));
    }

    /// Fill each station's reserved slots from @p start on.
    void FollowChains(Time start)
    {
        const InetSocketAddress sink(interfaces.GetAddress(0), REAL_TIME * 1000);
        PacketSinkHelper("ns3::UdpSocketFactory", sink)
            .Install(cell->GetDevices().Get(0)->GetNode());
        for (uint32_t i = 0; i < cell->GetNStations(); ++i)
        {
            const auto source =
                CreateObjectWithAttributes<ReservationSource>("Remote",
                                                              AddressValue(sink),
                                                              "Framing",
                                                              UintegerValue(FrameLayout::FRAMING));
            source->Follow(scheduler, i, 200);
            source->SetStartTime(start);
            cell->GetDevices().Get(i + 1)->GetNode()->AddApplication(source);
        }
    }

    void NoteGate(const GatedCycle& cycle)
    {
        reserved.resize(GetFrame(cycle.gate) + 1);
        reserved.back() += cycle.reserved;
    }

    void NoteDelivery(const WimaxCell::PacketEvent& event)
    {
        if (event.type == ServiceFlow::SF_TYPE_RTPS)
        {
            realTimeDelays.push_back(Simulator::Now() - event.arrival);
        }
    }

    Ptr<GatedUplinkScheduler> scheduler;
    std::vector<uint32_t> reserved; //!< By frame, over all stations
    std::vector<Time> realTimeDelays;
};

const std::string CHAIN = "1,3:0.9,0.1,0.2,0.8";

VACATION_TEST(EachPacketArrivesInTheFrameOfADirectRecursion)
{
    for (const double bestEffort : {0, 700})
    {
        GatedRig rig(WimaxRig::Build(3, {}), "18", CHAIN);
        rig.FollowChains(Seconds(1));
        std::vector<std::vector<Time>> arrivals;
        for (uint32_t i = 0; i < 3; ++i)
        {
            arrivals.push_back(rig.SendPoisson(330, Seconds(1), Seconds(7), i, false, POLLED));
            if (bestEffort > 0)
            {
                rig.SendPoisson(bestEffort, Seconds(1), Seconds(7), i, false, BEST_EFFORT);
            }
        }
        rig.RunUntil(Seconds(8));
        const Time gate = rig.scheduler->Prepare().GetUplinkTime(0);
        for (uint32_t i = 0; i < 3; ++i)
        {
            std::vector<int64_t> expected;
            for (std::size_t frame = 2; frame < rig.reserved.size(); ++frame)
            {
                for (uint32_t left = (18 - rig.reserved[frame]) / 3;
                     left > 0 && expected.size() < arrivals[i].size() &&
                     arrivals[i][expected.size()] < rig.AtFrame(frame - 1) + gate;
                     --left)
                {
                    expected.push_back(frame);
                }
            }
            std::vector<int64_t> frames;
            for (const Time& time : rig.GetArrivals(i, false, POLLED))
            {
                frames.push_back(rig.GetFrame(time));
            }
            EXPECT_EQ(frames.size(), arrivals[i].size());
            EXPECT_EQ(frames, expected);
            EXPECT(bestEffort == 0 || rig.GetArrivals(i, false, BEST_EFFORT).size() > 400);
        }
        Simulator::Destroy();
    }
}

VACATION_TEST(SaturationChangesNoOtherDelay)
{
    std::vector<std::vector<Time>> outcomes;
    for (const uint16_t saturated : {REAL_TIME, POLLED, BEST_EFFORT})
    {
        GatedRig rig(WimaxRig::Build(3, {}), "18", CHAIN);
        rig.FollowChains(Seconds(1));
        for (const uint32_t i : {1, 2})
        {
            rig.SendPoisson(300, Seconds(1), Seconds(3), i, false, POLLED);
        }
        if (saturated != REAL_TIME)
        {
            rig.Send(Seconds(1), 0, false, 3000, 200, saturated);
        }
        rig.RunUntil(Seconds(3.5));
        outcomes.push_back(rig.realTimeDelays);
        for (const uint32_t i : {1, 2})
        {
            for (const Time& time : rig.GetArrivals(i, false, POLLED))
            {
                outcomes.back().push_back(time);
            }
        }
        Simulator::Destroy();
    }
    EXPECT(outcomes[0].size() > 2000);
    EXPECT_EQ(outcomes[1], outcomes[0]);
    EXPECT_EQ(outcomes[2], outcomes[0]);
}

VACATION_LONG_TEST(ModelAgreesForThreeAndTwentyStations)
{
    for (const uint32_t stations : {3, 20})
    {
        auto helper = WimaxRig::Ideal();
        helper.SetFrame(MilliSeconds(stations == 3 ? 10 : 20));
        GatedRig rig(WimaxRig::Build(stations, helper),
                     stations == 3 ? "18" : "90",
                     stations == 3 ? CHAIN : "0,1:0.9,0.1,0.2,0.8");
        rig.FollowChains(Seconds(4));
        AnalyticPredictorHelper predictor;
        predictor.Install(rig.cell);
        const Time end = Seconds(stations == 3 ? 150 : 115); // Over 5,000 frames, for the chains
        for (uint32_t i = 0; i < stations; ++i)
        {
            rig.SendPoisson(stations == 3 ? 250 : 90, Seconds(4), end, i, false, POLLED);
        }
        rig.RunUntil(end);
        const auto report = predictor.GetReport();
        const auto& subjects = report.points[0].subjects;
        EXPECT_EQ(subjects.size(), 2 * stations);
        for (uint32_t i = 0; i < stations; ++i)
        {
            EXPECT_AGREES(subjects[i], "mean_delay", "p95_delay", "real_time_delay", "mean_limit");
            EXPECT(subjects[i].GetMetric("energy_rate").simulated);
            EXPECT_AGREES(subjects.at(stations + i), "mean_delay");
        }
        Simulator::Destroy();
    }
}

VACATION_TEST(DemandReservesForRealTimeFlows)
{
    for (const auto type : {ServiceFlow::SF_TYPE_UGS, ServiceFlow::SF_TYPE_RTPS})
    {
        // UGS has a slot in each frame, and rtPS gets what it asked for in the last one.
        const bool unasked = type == ServiceFlow::SF_TYPE_UGS;
        GatedRig rig(WimaxRig::Build(2), "12", "demand", type);
        rig.Send(rig.AtFrame(100.1), 1, false, 3, 200, REAL_TIME);
        rig.RunUntil(Seconds(1.1));
        EXPECT_EQ(rig.reserved.at(101), unasked ? 2 : 3);
        EXPECT_EQ(rig.reserved.at(105), unasked ? 2 : 0);
        EXPECT_EQ(rig.GetFrame(rig.GetArrivals(1, false, REAL_TIME).at(0)), unasked ? 100 : 101);
        EXPECT_EQ(rig.GetFrame(rig.GetArrivals(1, false, REAL_TIME).at(2)), unasked ? 102 : 101);
        Simulator::Destroy();
    }
}

VACATION_TEST(LateJoinersSleepersModulationsAndSizesMix)
{
    GatedRig rig(WimaxRig::Build(4, {}), "26", "demand");
    DynamicCast<SubscriberStationNetDevice>(rig.cell->GetDevices().Get(1))
        ->SetModulationType(WimaxPhy::MODULATION_TYPE_QPSK_12);
    DynamicCast<SubscriberStationNetDevice>(rig.cell->GetDevices().Get(2))
        ->SetModulationType(WimaxPhy::MODULATION_TYPE_QAM64_34);
    rig.cell->AddSleepClass(2, {});
    rig.cell->SetJoinTime(3, Seconds(3));
    for (uint32_t i = 0; i < 4; ++i)
    {
        for (const uint32_t bytes : {60, 200, 201, 1300})
        {
            rig.SendPoisson(i == 2 ? 1 : 15, Time(0), Seconds(6), i, false, POLLED, bytes);
        }
        rig.SendPoisson(3, Time(0), Seconds(6), i, false, REAL_TIME, 500);
        rig.SendPoisson(3, Time(0), Seconds(6), i, true);
    }
    rig.RunUntil(Seconds(3));
    EXPECT(rig.cell->HasEntered(2) && !rig.cell->HasEntered(3));
    rig.RunUntil(Seconds(8));
    EXPECT(rig.AllArrived());
}

/// Send 150 voice packets of 74 bytes from the first station, which is 29.6 kbit/s.
void
SendVoice(WimaxRig& rig, uint16_t port)
{
    for (int i = 0; i < 150; ++i)
    {
        rig.Send(MilliSeconds(1001 + 20 * i), 0, false, 1, 74, port);
    }
}

VACATION_TEST(VoiceWithinItsReservedRateKeepsUpInEachClass)
{
    for (const auto type : {ServiceFlow::SF_TYPE_UGS, ServiceFlow::SF_TYPE_RTPS})
    {
        for (const SleepClass& sleep : {SleepClass{2, 1, 1, 1, {}},
                                        {2, 3, 3, 1, {}},
                                        {2, 7, 7, 2, {2}},
                                        {2, 20, 20, 1, {}},
                                        {1, 2, 8, 1, {}},
                                        {1, 2, 8, 1, {}, false, false},
                                        {3, 12, 12, 1, {}}})
        {
            for (const uint32_t slotBytes : {80, 200})
            {
                WimaxRig rig(WimaxRig::Build(1));
                const auto up = ServiceFlow::SF_DIRECTION_UP;
                rig.cell->AddFlow(0, up, type, WimaxRig::ToPort(REAL_TIME), 30000);
                rig.cell->AddFlow(0, up, ServiceFlow::SF_TYPE_RTPS, WimaxRig::ToPort(12));
                rig.cell->AddFlow(0, up, ServiceFlow::SF_TYPE_NRTPS, WimaxRig::ToPort(POLLED));
                rig.cell->AddSleepClass(0, sleep);
                rig.cell->SetUplinkScheduler(
                    CreateObjectWithAttributes<GatedUplinkScheduler>("PacketSize",
                                                                     UintegerValue(slotBytes)));
                SendVoice(rig, REAL_TIME);
                rig.Send(Seconds(2), 0, false, 3, 74, POLLED);
                rig.Send(Seconds(2), 0, false, 2, 74, 12);
                AnalyticPredictorHelper predictor;
                predictor.Install(rig.cell);
                // A request waits out one sleep, and its grant another.
                rig.RunUntil(MilliSeconds(4020 + 20 * (sleep.finalWindow + sleep.listen)));
                EXPECT(rig.AllArrived());
                const auto subjects = predictor.GetReport().points[0].subjects;
                EXPECT_AGREES(subjects.at(0), "mean_delay", "energy_rate");
                EXPECT_EQ(subjects.at(1).name, "station 0 real-time uplink");
                EXPECT_EQ(subjects[1].GetCount("delivered"), 152);
                EXPECT_AGREES(subjects[1], "mean_delay");
                Simulator::Destroy();
            }
        }
    }
}

VACATION_TEST(UgsLeavesInTheFirstListeningFrame)
{
    // The reserved rate is one slot in each frame.
    GatedRig rig(WimaxRig::Build(1), "18", "demand", ServiceFlow::SF_TYPE_UGS);
    rig.cell->AddSleepClass(0, {2, 4, 4, 1, {}});
    for (int frame = 100; frame < 150; ++frame)
    {
        rig.Send(rig.AtFrame(frame + 0.1), 0, false, 1, 200, REAL_TIME);
    }
    rig.RunUntil(Seconds(2));
    EXPECT(rig.AllArrived());
    int64_t frame = 100;
    for (const Time& arrival : rig.GetArrivals(0, false, REAL_TIME))
    {
        EXPECT_EQ(rig.GetFrame(arrival), frame + (9 - frame % 5) % 5);
        ++frame;
    }
}

VACATION_TEST(EveryFlowIsCountedAndABacklogIsNamed)
{
    // One slot in each listening frame is half of what the voice needs.
    GatedRig rig(WimaxRig::Build(1), "18", "1", ServiceFlow::SF_TYPE_UGS);
    rig.cell->AddSleepClass(0, {2, 3, 3, 1, {}});
    SendVoice(rig, REAL_TIME);
    rig.Send(Seconds(2), 0, false, 7);
    AnalyticPredictorHelper predictor;
    predictor.Install(rig.cell);
    rig.RunUntil(Seconds(4));
    const auto subjects = predictor.GetReport().points[0].subjects;
    EXPECT_EQ(subjects.at(1).GetCount("offered"), 150);
    EXPECT_HAS(GetWarnings(subjects[1]), "of 150 packets still wait");
    EXPECT_NEAR(subjects[1].GetMetric("asleep_fraction").simulated->value, 0.75, 0.01);
    EXPECT_EQ(subjects.at(2).name, "station 0 best-effort uplink");
    EXPECT_EQ(subjects[2].GetCount("delivered"), 7);
}

VACATION_TEST(SettingsWithWhichNoDataCouldMoveAreRefused)
{
    const auto prepare = [](uint32_t stations,
                            const char* slots,
                            const char* reserved,
                            ServiceFlow::SchedulingType type) {
        Simulator::Destroy();
        GatedRig(WimaxRig::Build(stations), slots, reserved, type).scheduler->Prepare();
    };
    EXPECT_THROWS(prepare(19, "18", "demand", ServiceFlow::SF_TYPE_RTPS),
                  "Slots must be at least 19");
    EXPECT_THROWS(prepare(10, "18", "demand", ServiceFlow::SF_TYPE_UGS),
                  "Slots must be at least 20");
    EXPECT_THROWS(prepare(5, "18", "3", ServiceFlow::SF_TYPE_RTPS), "Slots must be at least 20");
    Simulator::Destroy();

    GatedRig sleeper(WimaxRig::Build(1), "18", "demand", ServiceFlow::SF_TYPE_UGS);
    sleeper.cell->AddSleepClass(0, {2, 30, 30, 1, {}});
    EXPECT_THROWS(sleeper.scheduler->Prepare(), "fills 31 slots from one listening window");
    Simulator::Destroy();

    GatedRig enough(WimaxRig::Build(19), "19", "demand");
    enough.Send(Seconds(1), 18, false, 5, 200, POLLED);
    enough.RunUntil(Seconds(2));
    EXPECT(enough.AllArrived());
    Simulator::Destroy();

    // Voice alone may take every slot, until there is other data.
    WimaxRig voice(WimaxRig::Build(1));
    voice.cell->AddFlow(0,
                        ServiceFlow::SF_DIRECTION_UP,
                        ServiceFlow::SF_TYPE_UGS,
                        WimaxRig::ToPort(REAL_TIME),
                        30000);
    voice.cell->SetUplinkScheduler(
        CreateObjectWithAttributes<GatedUplinkScheduler>("Slots", UintegerValue(1)));
    SendVoice(voice, REAL_TIME);
    voice.RunUntil(Seconds(4.1));
    EXPECT(voice.AllArrived());
    voice.Send(Seconds(4.2), 0, false);
    EXPECT_ABORTS(voice.RunUntil(Seconds(5)), "Slots must be at least 2");
}

VACATION_TEST(MostSlotsThatFitAreNamedAndWork)
{
    EXPECT_THROWS(GatedRig(WimaxRig::Build(3), "60", CHAIN).scheduler->Prepare(),
                  "60 slots do not fit the uplink subframe; 59 would");
    Simulator::Destroy();
    GatedRig rig(WimaxRig::Build(3, {}), "59", CHAIN);
    rig.cell->SetJoinTime(2, Seconds(1));
    for (uint32_t i = 0; i < 3; ++i)
    {
        rig.Send(Time(0), i, false, 1500, 200, POLLED);
    }
    rig.RunUntil(Seconds(3));
    EXPECT(rig.AllArrived());
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/sleep-energy-model.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"

namespace ns3::vacation::test
{

namespace
{

using namespace ns3::energy;

Suite g_suite("sleep-disc");

/// @return windows of 2, 4 and then 8 ms, with 1 ms to listen and to warm up, changed by @p
/// settings
SleepLinkHelper
Sleep(const std::map<std::string, std::string>& settings = {})
{
    SleepLinkHelper sleep;
    sleep.SetAttribute("MaxExponent", StringValue("2"));
    for (const auto& [name, value] : settings)
    {
        sleep.SetAttribute(name, StringValue(value));
    }
    return sleep;
}

void
NoteState(std::string* log, RadioState /* from */, RadioState to)
{
    *log += Say(Simulator::Now().GetMicroSeconds() / 1e3, " ", to, ", ");
}

void
NoteWindow(std::string* log, uint64_t earlier, Time length)
{
    *log +=
        Say(Simulator::Now().GetMilliSeconds(), ":", earlier, ":", length.GetMilliSeconds(), " ");
}

/// Runs a script with the states and windows logged.
struct Script
{
    Script(const SleepLinkHelper& sleep,
           const std::vector<double>& arrivals,
           int milliseconds,
           Ptr<RandomVariableStream> scale = nullptr)
    {
        LinkRig rig(sleep);
        if (scale)
        {
            rig.disc->SetAttribute("WindowScale", PointerValue(scale));
        }
        rig.disc->TraceConnectWithoutContext("State", MakeBoundCallback(&NoteState, &states));
        rig.disc->TraceConnectWithoutContext("Window", MakeBoundCallback(&NoteWindow, &windows));
        rig.Send(arrivals);
        rig.Run(MilliSeconds(milliseconds));
        starts = rig.starts[0];
    }

    std::string states;
    std::string windows;
    std::vector<Time> starts;
};

VACATION_TEST(ClassOneGrowsAndStartsOver)
{
    const Script script(Sleep(), {20, 21, 26.5}, 30);
    EXPECT_EQ(script.windows, "0:0:2 3:1:4 8:2:8 17:3:8 29:0:2 ");
    EXPECT_EQ(script.states,
              "0 asleep, 2 listening, 3 asleep, 7 listening, 8 asleep, 16 listening, 17 asleep, 25 "
              "listening, 26 busy, 29 asleep, ");
    EXPECT_EQ(script.starts, Milliseconds({26, 27, 28}));
}

VACATION_TEST(ArrivalWhileListeningWaitsForTheNextWindow)
{
    EXPECT_EQ(Script(Sleep(), {2.5}, 20).starts, Milliseconds({8}));
}

VACATION_TEST(ArrivalOnABoundaryBelongsToTheNextPeriod)
{
    EXPECT_EQ(Script(Sleep(), {1.999999}, 20).starts, Milliseconds({3}));
    EXPECT_EQ(Script(Sleep(), {2}, 20).starts, Milliseconds({8}));
    EXPECT_EQ(Script(Sleep(), {0, 4}, 20).starts, Milliseconds({3, 7}));
}

VACATION_TEST(ClassTwoKeepsItsWindow)
{
    const Script script(Sleep({{"Class", "2"}}), {6.5}, 13);
    EXPECT_EQ(script.windows, "0:0:2 3:1:2 6:2:2 10:0:2 ");
    EXPECT_EQ(script.starts, Milliseconds({9}));
}

VACATION_TEST(ClassThreeStaysAwake)
{
    const Script script(Sleep({{"Class", "3"}}), {10, 12}, 16);
    EXPECT_EQ(
        script.states,
        "0 asleep, 2 listening, 3 idle, 10 busy, 11 asleep, 13 listening, 14 busy, 15 asleep, ");
    EXPECT_EQ(script.starts, Milliseconds({10, 14}));
}

VACATION_TEST(ListedFinalAndRandomWindows)
{
    EXPECT_EQ(Script(Sleep({{"Windows", "5ms,1ms"}}), {}, 11).windows, "0:0:5 6:1:1 8:2:1 10:3:1 ");
    EXPECT_EQ(Script(Sleep({{"FinalWindow", "5ms"}}), {}, 15).windows, "0:0:2 3:1:4 8:2:5 14:3:5 ");
    EXPECT_EQ(Script(Sleep(), {}, 11, InTurn({3, 0.5})).windows, "0:0:6 7:1:2 10:2:24 ");
}

VACATION_TEST(SlottedWindowListensInItsLastSlot)
{
    const auto sleep = Sleep({{"Slot", "2ms"}, {"Windows", "4ms,6ms"}});
    const Script script(sleep, {9.9, 11, 14}, 21);
    EXPECT_EQ(script.states,
              "0 asleep, 2 listening, 4 asleep, 8 listening, 10 busy, 14 asleep, 16 listening, 18 "
              "busy, 20 asleep, ");
    EXPECT_EQ(script.starts, Milliseconds({10, 12, 18}));
}

VACATION_TEST(ListenersChangeNoDeparture)
{
    for (const auto& settings : std::vector<std::map<std::string, std::string>>{
             {},
             {{"Class", "3"}},
             {{"Slot", "0.7ms"}},
             {{"WindowScale", "ns3::ExponentialRandomVariable[Mean=1|Stream=7]"}}})
    {
        std::vector<std::vector<Time>> starts;
        std::vector<double> energy;
        for (const bool watched : {false, true})
        {
            LinkRig rig(Sleep(settings));
            std::string log;
            if (watched)
            {
                rig.disc->TraceConnectWithoutContext("State", MakeBoundCallback(&NoteState, &log));
            }
            rig.AddPoisson(30, 300);
            rig.Send({19000});
            const auto subject = rig.Run(Seconds(19))[0];
            energy.push_back(
                subject.GetMetric(settings.count("Slot") > 0 ? "antenna_on" : "energy_rate")
                    .simulated->value);
            starts.push_back(rig.starts[0]);
        }
        EXPECT(starts[0].size() >= 300);
        EXPECT_EQ(starts[0], starts[1]);
        EXPECT_CLOSE(energy[0], energy[1], 1e-9);
    }
}

Ptr<BasicEnergySource>
Battery(double joules, double threshold)
{
    return CreateObjectWithAttributes<BasicEnergySource>("BasicEnergySourceInitialEnergyJ",
                                                         DoubleValue(joules),
                                                         "BasicEnergyLowBatteryThreshold",
                                                         DoubleValue(threshold),
                                                         "BasicEnergyHighBatteryThreshold",
                                                         DoubleValue(0.9));
}

VACATION_TEST(DrainIsTimeInEachStateTimesItsPower)
{
    LinkRig rig(Sleep({{"Class", "3"}}));
    const auto radio = DynamicCast<SleepQueueDisc>(rig.disc)->GetRadio();
    radio->SetAttribute("Power", StringValue("1,0.3,0.2,0.05"));
    const auto battery = Battery(10, 0.1);
    const auto model = SleepEnergyModel::Install(radio, battery);
    rig.Send({10, 12});
    Simulator::Stop(MilliSeconds(16));
    Simulator::Run();
    const double joules = (2 * 1 + 2 * 0.3 + 7 * 0.2 + 5 * 0.05) / 1000;
    EXPECT_NEAR(10 - battery->GetRemainingEnergy(), joules, 1e-8);
    EXPECT_NEAR(model->GetTotalEnergyConsumption(), joules, 1e-12);
    EXPECT_EQ(model->GetTimeIn(RadioState::IDLE), MilliSeconds(7));
}

VACATION_TEST(EmptyBatteryStopsTheRadio)
{
    for (const double threshold : {0.0, 0.5})
    {
        // The warm-up takes 0.2 mJ, and each packet 1 mJ.
        LinkRig rig(Sleep());
        const auto radio = DynamicCast<SleepQueueDisc>(rig.disc)->GetRadio();
        const auto battery = Battery(0.0017 / (1 - threshold), threshold);
        const auto model = SleepEnergyModel::Install(radio, battery);
        rig.Send({0, 0, 0, 50});
        Simulator::Stop(Seconds(3));
        Simulator::Run();
        EXPECT_EQ(radio->GetState(), RadioState::OFF);
        EXPECT_EQ(rig.starts[0], Milliseconds({3, 4}));
        EXPECT_EQ(rig.drops, {SleepQueueDisc::RADIO_OFF_DROP});
        EXPECT_NEAR(model->GetTotalEnergyConsumption(), 0.0017, 1e-8);
        EXPECT(battery->GetRemainingEnergy() >= 0);
        Simulator::Destroy();
    }
}

VACATION_TEST(RadioThatStartsAgainDeliversWhatWasHeld)
{
    LinkRig rig(Sleep());
    const auto radio = DynamicCast<SleepQueueDisc>(rig.disc)->GetRadio();
    rig.Send({0});
    Simulator::Schedule(MilliSeconds(1), &SleepRadio::SetPowered, radio, false);
    Simulator::Schedule(MilliSeconds(50), &SleepRadio::SetPowered, radio, true);
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({53}));
}

VACATION_TEST(BadSleepAttributesAreRefusedByName)
{
    for (const auto& setting : {std::pair{"Factor", "0.5"},
                                {"InitialWindow", "0ms"},
                                {"Windows", "1ms,0ms"},
                                {"Class", "4"},
                                {"MaxExponent", "90"}})
    {
        EXPECT_ABORTS(LinkRig(Sleep({{setting.first, setting.second}})).Run(), setting.first);
    }
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Scripts that change things during a run, and discs among ns-3's other parts.

#include "test/link-rig.h"

#include "ns3/basic-energy-harvester.h"
#include "ns3/basic-energy-source.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/double.h"
#include "ns3/jitter-buffer-helper.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/polling-link-helper.h"
#include "ns3/sleep-energy-model.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("live");

void
SetAt(double milliseconds, Ptr<Object> object, const std::string& name, const std::string& value)
{
    At(milliseconds, [=] { object->SetAttribute(name, StringValue(value)); });
}

VACATION_TEST(NewWindowsHoldFromTheirInstant)
{
    LinkRig rig{CycleLinkHelper()};
    rig.Send({12, 13});
    rig.Send({14}, 0, 4000); // It no longer fits.
    SetAt(15, rig.disc, "Windows", "2ms,6ms");
    const auto subject = rig.Run()[0];
    EXPECT_EQ(rig.starts[0], Milliseconds({16, 17}));
    EXPECT_EQ(subject.GetCount("dropped"), 1);
    EXPECT_HAS(GetWarnings(subject), "Windows changed from '10ms,20ms' to '2ms,6ms' by 0.015 s");
    EXPECT(subject.GetMetric("mean_wait").verdict == Verdict::NOT_APPLICABLE);
    EXPECT(subject.GetMetric("mean_wait").predicted.count(PredictionKind::EXACT) == 0);
}

VACATION_TEST(ChangesBeforeAnyPacketKeepTheVerdict)
{
    LinkRig rig{SleepLinkHelper()};
    SetAt(100, rig.disc, "Class", "2");
    SetAt(100, rig.disc, "Listen", "1ms"); // As it was
    rig.Send({2000, 2100, 2105});
    const auto subject = rig.Run()[0];
    EXPECT_AGREES(subject, "mean_sojourn", "energy_rate");
    EXPECT(subject.GetMetric("max_wait").simulated->value <= 0.004);
    EXPECT_HAS(GetWarnings(subject), "Class changed");
    EXPECT(GetWarnings(subject).find("Listen") == std::string::npos);
}

VACATION_TEST(EveryAttributeOfADiscActsOrIsRefused)
{
    // Each must change the starts of this traffic, unless it is refused.
    const std::string vacations = "ns3::ConstantRandomVariable[Constant=0.003]";
    const std::vector<std::pair<RootDiscHelper, std::map<std::string, std::string>>> cases{
        {CycleLinkHelper(),
         {{"Windows", "5ms,5ms"},
          {"Gaps", "1ms"},
          {"Buffers", "1"},
          {"Offset", "3ms"},
          {"DefaultClass", "1"},
          {"LinkRate", "4Mbps"},
          {"Framing", "100"}}},
        {SleepLinkHelper(),
         {{"Class", "3"},
          {"InitialWindow", "5ms"},
          {"Factor", "3"},
          {"MaxExponent", "0"},
          {"FinalWindow", "3ms"},
          {"Windows", "7ms"},
          {"WindowScale", "ns3::UniformRandomVariable"},
          {"Listen", "0.3ms"},
          {"WarmUp", "2ms"}}},
        {PollingLinkHelper(),
         {{"Slot", "2ms"},
          {"Slots", "8"},
          {"Weights", "0,1"},
          {"Reserved", "1,3:0.5,0.5,0.5,0.5"},
          {"DefaultClass", "1"}}},
        {JitterBufferHelper(),
         {{"Capacity", "8"},
          {"Rule", "constant"},
          {"Margin", "4"},
          {"MeanInterval", "2ms"},
          {"MinInterval", "3ms"},
          {"PreFill", "9"},
          {"Vacation", vacations}}}};
    for (const auto& entry : cases)
    {
        const auto run = [&entry](const std::string& name, const std::string& value) {
            LinkRig rig(entry.first);
            rig.Send({1, 2, 3, 41, 42, 43, 44, 90, 90, 90, 91, 200}, 7);
            if (!name.empty())
            {
                SetAt(20, rig.disc, name, value);
            }
            const std::string warnings = GetWarnings(rig.Run()[0]);
            return std::pair{rig.starts[7], warnings};
        };
        const auto plain = run("", "").first;
        for (const auto& [name, value] : entry.second)
        {
            const auto [starts, warnings] = run(name, value);
            Expect(starts != plain, name, "no effect", "other starts", __FILE__, __LINE__);
            EXPECT_HAS(warnings, name + " changed");
        }
    }

    const auto change = [](const RootDiscHelper& helper, const char* name, const char* value) {
        LinkRig rig(helper);
        SetAt(1, rig.disc, name, value);
        rig.Run();
    };
    EXPECT_ABORTS(change(PollingLinkHelper(), "Stations", "40"), "Stations cannot change");
    EXPECT_ABORTS(change(SleepLinkHelper(), "Slot", "1ms"), "Slot cannot change");
    EXPECT_ABORTS(change(CycleLinkHelper(), "Windows", "1ms"), "the number of Windows");
    EXPECT_ABORTS(change(CycleLinkHelper(), "DefaultClass", "2"), "DefaultClass must be below");
    EXPECT_ABORTS(change(JitterBufferHelper(), "Capacity", "19"), "Capacity cannot change");
}

VACATION_TEST(DiscFollowsItsDevice)
{
    LinkRig rig{CycleLinkHelper()};
    rig.Send(std::vector(8, 20.0));
    SetAt(31.5, rig.link.GetDevice(), "DataRate", "4Mbps");
    const auto subject = rig.Run()[0];
    EXPECT_EQ(rig.starts[0], Milliseconds({30, 31, 32, 34, 36, 38, 60, 62}));
    EXPECT_HAS(GetWarnings(subject), "DataRate changed from 8000000bps to 4000000bps");
}

VACATION_TEST(DiscCanBeReplacedDuringTheRun)
{
    LinkRig rig{SleepLinkHelper()};
    rig.Send({1, 15});
    AnalyticPredictorHelper second;
    At(12, [&] { second.Install(CycleLinkHelper().Install(rig.link.GetDevice())); });
    rig.Run();
    EXPECT_EQ(rig.starts[0], Milliseconds({3, 30}));
    EXPECT_AGREES(second.GetReport().points[0].subjects[0], "mean_wait");
}

VACATION_TEST(SourceTakesANewRateAtOnce)
{
    LinkRig rig{CycleLinkHelper()};
    const auto source = rig.AddPoisson(1e-6, 0);
    SetAt(1000, source, "Rate", "200");
    SetAt(3000, source, "Rate", "0");
    const auto subject = rig.Run(Seconds(9))[0];
    EXPECT_NEAR(subject.GetCount("offered"), 400, 4 * std::sqrt(400));
    EXPECT_HAS(GetWarnings(subject), "the source's Rate changed");
    EXPECT_AGREES(subject, "mean_wait");
}

VACATION_TEST(FramesThatPassTheDiscByAreNamed)
{
    LinkRig rig{CycleLinkHelper()};
    rig.Send({1});
    At(0.5, [device = rig.link.GetDevice()] {
        device->Send(Create<Packet>(998), device->GetBroadcast(), 0x86dd);
    });
    const std::string warnings = GetWarnings(rig.Run()[0]);
    EXPECT_HAS(warnings, "1 of the device's 2 frames passed the disc by");
    EXPECT_HAS(warnings, "held 1 of 2 frames back by up to 0.5ms");
}

/// Put @p root, with children of the type @p child, in place of the rig's disc.
void
Nest(LinkRig& rig, const std::string& root, const std::string& child)
{
    TrafficControlHelper control;
    control.Uninstall(rig.link.GetDevice());
    const auto handle = control.SetRootQueueDisc(root);
    if (!child.empty())
    {
        control.AddChildQueueDiscs(handle,
                                   control.AddQueueDiscClasses(handle,
                                                               root == "ns3::TbfQueueDisc" ? 1 : 2,
                                                               "ns3::QueueDiscClass"),
                                   child);
    }
    control.Install(rig.link.GetDevice());
}

VACATION_TEST(StockChildrenAndTagsWorkUnderTrafficControlHelper)
{
    for (const std::string child :
         {"", "FqCoDel", "FqPie", "FqCobalt", "CoDel", "Red", "PfifoFast", "Prio"})
    {
        LinkRig rig{CycleLinkHelper()};
        Nest(rig, "ns3::CycleQueueDisc", child.empty() ? "" : "ns3::" + child + "QueueDisc");
        rig.Send({9.5, 9.5}, 0);
        rig.Send({1}, 1);
        Simulator::Stop(Seconds(1));
        Simulator::Run();
        Simulator::Destroy();
        EXPECT_EQ(rig.starts[0], Milliseconds({30, 31}));
        EXPECT_EQ(rig.starts[1], Milliseconds({10}));
    }
}

VACATION_TEST(DiscsWithTimersAreRefusedAsChildren)
{
    const auto nest = [](const char* root, const char* child) {
        LinkRig rig{CycleLinkHelper()};
        Nest(rig, root, child);
        rig.Run(Seconds(1));
    };
    EXPECT_ABORTS(nest("ns3::CycleQueueDisc", "ns3::TbfQueueDisc"),
                  "ns3::TbfQueueDisc cannot be its child");
    EXPECT_ABORTS(nest("ns3::CycleQueueDisc", "ns3::SleepQueueDisc"),
                  "ns3::SleepQueueDisc cannot be its child");
    EXPECT_ABORTS(nest("ns3::PrioQueueDisc", "ns3::SleepQueueDisc"),
                  "is a child of ns3::PrioQueueDisc");
    EXPECT_ABORTS(nest("ns3::TbfQueueDisc", "ns3::CycleQueueDisc"),
                  "is a child of ns3::TbfQueueDisc");
}

VACATION_TEST(DiscThatIsReplacedWithPacketsWaitingSaysSo)
{
    for (const auto& helper : {RootDiscHelper(CycleLinkHelper()),
                               RootDiscHelper(SleepLinkHelper()),
                               RootDiscHelper(PollingLinkHelper())})
    {
        LinkRig rig(helper);
        rig.Send({15, 15, 15, 15});
        At(15.1, [&] { CycleLinkHelper().Install(rig.link.GetDevice()); });
        rig.Send({61});
        const auto subject = rig.Run(Seconds(1))[0];
        EXPECT_EQ(rig.starts[0].back(), MilliSeconds(61));
        EXPECT_HAS(GetWarnings(subject), "from installed to removed");
        EXPECT(subject.metrics[0].verdict != Verdict::DIFFERS);
    }
}

VACATION_TEST(DeviceQueueBelowTheMtuIsRefused)
{
    const auto run = [] {
        LinkRig rig{CycleLinkHelper()};
        PointerValue queue;
        rig.link.GetDevice()->GetAttribute("TxQueue", queue);
        queue.Get<Object>()->SetAttribute("MaxSize", StringValue("1200B"));
        rig.Run(Seconds(1));
    };
    EXPECT_ABORTS(run(), "fewer bytes than the MTU");
}

VACATION_TEST(NewLimitOfAFifoChildTakesEffect)
{
    LinkRig rig{CycleLinkHelper()};
    const auto limit = [&rig](const char* size) {
        rig.disc->GetQueueDiscClass(0)->GetQueueDisc()->SetMaxSize(QueueSize(size));
    };
    At(1, [&] { limit("1p"); });
    rig.Send({12, 13});
    At(14, [&] { limit("3p"); });
    rig.Send({15, 16, 17});
    EXPECT_HAS(GetWarnings(rig.Run()[0]), "the MaxSize of class 0 changed from 1 to 3");
    EXPECT_EQ(rig.starts[0], Milliseconds({30, 31, 32}));
}

/// A sleeping receiver with a battery that is drained to the last joule.
struct BatteryRig : LinkRig
{
    explicit BatteryRig(double joules)
        : LinkRig(SleepLinkHelper()),
          radio(DynamicCast<SleepQueueDisc>(disc)->GetRadio()),
          battery(CreateObjectWithAttributes<either::BasicEnergySource>(
              "BasicEnergySourceInitialEnergyJ",
              DoubleValue(joules),
              "BasicEnergyLowBatteryThreshold",
              DoubleValue(0)))
    {
        battery->SetNode(link.GetDevice()->GetNode());
        model = SleepEnergyModel::Install(radio, battery);
    }

    Ptr<SleepRadio> radio;
    Ptr<either::BasicEnergySource> battery;
    Ptr<SleepEnergyModel> model;
};

VACATION_TEST(EnergyRateCoversTheWholeRun)
{
    // A busy period that never ends, a silence to the end, a new power and an empty battery
    for (int story = 0; story < 4; ++story)
    {
        BatteryRig rig(story == 3 ? 0.2 : 100);
        rig.AddPoisson(story == 1 ? 500 : 1500,
                       story == 1 ? 300 : 0,
                       0,
                       "ns3::ConstantRandomVariable[Constant=1000]",
                       false);
        if (story == 2)
        {
            SetAt(500, rig.radio, "Power", "3,0.2,0.2,0");
        }
        Simulator::Stop(Seconds(2));
        Simulator::Run();
        const auto subject = rig.predictor.GetReport().points[0].subjects[0];
        // A Poisson run leaves its first batch out.
        EXPECT_CLOSE(2 * subject.GetMetric("energy_rate").simulated->value,
                     rig.model->GetTotalEnergyConsumption(),
                     story % 2 == 0 ? 0.01 : 1e-6);
        EXPECT_CLOSE(rig.model->GetTotalEnergyConsumption(),
                     rig.battery->GetInitialEnergy() - rig.battery->GetRemainingEnergy(),
                     1e-4);
        Simulator::Destroy();
    }
}

VACATION_TEST(RechargeStartsTheRadioAgain)
{
    for (const bool harvests : {false, true})
    {
        BatteryRig rig(0.1);
        rig.AddPoisson(200, 0);
        const auto harvester = CreateObjectWithAttributes<either::BasicEnergyHarvester>(
            "HarvestablePower",
            StringValue("ns3::ConstantRandomVariable[Constant=0.01]"));
        if (harvests)
        {
            harvester->SetNode(rig.battery->GetNode());
            harvester->SetEnergySource(rig.battery);
            rig.battery->ConnectEnergyHarvester(harvester);
            harvester->Initialize();
        }
        else
        {
            At(1500, [&rig] { rig.battery->SetInitialEnergy(0.1); });
        }
        const auto subject = rig.Run(Seconds(4))[0];
        EXPECT(rig.starts[0].back() > Seconds(1.5));
        EXPECT_HAS(GetWarnings(subject), "the radio's supply changed from off to on");
        rig.battery->Dispose(); // The two hold each other.
    }
}

VACATION_TEST(RoundedAndClampedValuesAreNamed)
{
    LinkRig fast(CycleLinkHelper(), DataRate("100Gbps"));
    fast.Send({1, 2}, 0, 64);
    EXPECT_HAS(GetWarnings(fast.Run()[0]), "5.12 ns is rounded");

    // The mean of max(30, X) for an exponential X of mean 100 is 30 + 100 exp(-0.3).
    LinkRig small{SleepLinkHelper()};
    small.AddPoisson(1000, 1, 0, "ns3::ExponentialRandomVariable[Mean=100]");
    const auto subject = small.predictor.GetReport().points[0].subjects[0];
    const double cycle = GetExact(subject, "mean_idle") + GetExact(subject, "mean_busy") + 0.001;
    EXPECT_CLOSE(GetExact(subject, "mean_busy") / cycle, 1e-3 * (30 + 100 * std::exp(-0.3)), 1e-5);
    EXPECT_HAS(GetWarnings(subject), "clamped");
    Simulator::Destroy();

    SleepLinkHelper tiny;
    tiny.SetAttribute("Windows", StringValue("1ns"));
    tiny.SetAttribute("WindowScale", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
    LinkRig rounded(tiny);
    rounded.AddPoisson(500, 100);
    EXPECT_HAS(GetWarnings(rounded.Run()[0]), "to which they are rounded");
}

} // namespace

} // namespace ns3::vacation::test

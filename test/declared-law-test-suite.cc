/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/cycle-link-helper.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/jitter-buffer-helper.h"
#include "ns3/object-factory.h"
#include "ns3/pattern-source.h"
#include "ns3/polling-link-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("declared-law");

CycleLinkHelper
MakeCycle()
{
    CycleLinkHelper cycle;
    cycle.SetWindows(Milliseconds({10, 20}));
    return cycle;
}

void
AddPattern(LinkRig& rig,
           const std::string& law,
           double rate,
           uint64_t packets,
           const std::string& sizes = "")
{
    const auto source = CreateObjectWithAttributes<PatternSource>("Rate",
                                                                  DoubleValue(rate),
                                                                  "Arrivals",
                                                                  StringValue(law),
                                                                  "Sizes",
                                                                  StringValue(sizes),
                                                                  "MaxPackets",
                                                                  UintegerValue(packets));
    source->AssignStreams(200);
    rig.Add(source);
}

/// Add and declare one of ns-3's own applications, with 1000 bytes on the wire.
void
AddStock(LinkRig& rig,
         const std::string& type,
         const std::vector<std::pair<std::string, std::string>>& attributes)
{
    ObjectFactory factory(type);
    factory.Set("PacketSize", UintegerValue(970));
    TypeId::AttributeInformation information;
    factory.Set(factory.GetTypeId().LookupAttributeByName("Remote", &information) ? "Remote"
                                                                                  : "RemoteAddress",
                AddressValue(rig.link.GetSinkAddress()));
    for (const auto& [name, value] : attributes)
    {
        factory.Set(name, StringValue(value));
    }
    const auto source = factory.Create<Application>();
    rig.link.GetDevice()->GetNode()->AddApplication(source);
    rig.predictor.DeclareTraffic(rig.disc, 0, source);
}

double
GetApproximate(const Report::Subject& subject, const std::string& metric)
{
    return subject.GetMetric(metric).predicted.at(PredictionKind::APPROXIMATE);
}

VACATION_TEST(PeriodicSourceSendsAtExactTimes)
{
    LinkRig rig(MakeCycle());
    AddPattern(rig, "periodic", 250, 4);
    const auto subject = rig.Run()[0];
    EXPECT_EQ(rig.starts[0], Milliseconds({4, 8, 30, 31}));
    EXPECT_EQ(subject.basis, "sampled");
    EXPECT_CLOSE(GetApproximate(subject, "mean_wait"), (18e-3 + 15e-3) / 4, 1e-9);
}

VACATION_LONG_TEST(MarkovianLawsAgreeWithEachMechanism)
{
    // The last law has gaps that are correlated, and arrivals that change the phase.
    for (const std::string law : {"bursts:4ms,4ms", "map:-3,0.1,0.05,-0.6:2.7,0.2,0.05,0.5"})
    {
        for (const auto& [helper, rate, metric] :
             {std::tuple<RootDiscHelper, double, std::string>{MakeCycle(), 120, "mean_wait"},
              {SleepLinkHelper(), 150, "mean_sojourn"},
              {PollingLinkHelper(), 120, "mean_wait"},
              {JitterBufferHelper(), 900, "idt_variance"}})
        {
            LinkRig rig(helper, DataRate(metric == "idt_variance" ? "1Gbps" : "8Mbps"));
            AddPattern(rig, law, rate, metric == "mean_wait" ? 50000 : 100000);
            const auto subject = rig.Run()[0];
            EXPECT_EQ(subject.basis, "markov");
            EXPECT_AGREES(subject, metric);
            for (const auto& each : subject.metrics)
            {
                EXPECT(each.verdict != Verdict::DIFFERS);
                EXPECT(!each.simulated || !each.predicted.empty());
            }
            Simulator::Destroy();
        }
    }
}

VACATION_LONG_TEST(OtherLawsAreSampledAndAgree)
{
    for (const auto& [law, sizes] :
         {std::pair{"on-off:5ms,5ms", ""}, {"poisson", "imix"}, {"erlang:40", "100:1,1400:1"}})
    {
        LinkRig rig(MakeCycle());
        AddPattern(rig, law, 150, 60000, sizes);
        const auto subject = rig.Run()[0];
        EXPECT_EQ(subject.basis, "sampled");
        EXPECT_AGREES(subject, "mean_wait", "p95_wait", "mean_queue");
        EXPECT_HAS(GetWarnings(subject), "which gives mean_wait to 0.");
        Simulator::Destroy();
    }
}

VACATION_TEST(SampleOwesNothingToTheRunsStreams)
{
    std::vector<double> predicted;
    std::vector<double> simulated;
    for (const uint64_t run : {1, 2})
    {
        RngSeedManager::SetRun(run);
        LinkRig rig(MakeCycle());
        AddPattern(rig, "on-off:5ms,5ms", 100, 2000);
        const auto subject = rig.Run()[0];
        predicted.push_back(GetApproximate(subject, "mean_wait"));
        simulated.push_back(subject.GetMetric("mean_wait").simulated->value);
        Simulator::Destroy();
    }
    EXPECT_EQ(predicted[0], predicted[1]);
    EXPECT(simulated[0] != simulated[1]);
}

VACATION_TEST(ControlledSampleKeepsItsErrorInHeavyTraffic)
{
    // Sizes a byte apart force a sample of what the exact model solves for one size.
    std::vector<Report::Subject> subjects;
    for (const std::string sizes : {"1000:1", "999:1e-9,1000:1"})
    {
        LinkRig rig(MakeCycle());
        AddPattern(rig, "bursts:10ms,30ms", 280, 0, sizes);
        subjects.push_back(rig.predictor.GetReport().points[0].subjects[0]);
        Simulator::Destroy();
    }
    EXPECT_EQ(subjects[1].basis, "sampled");
    EXPECT_HAS(GetWarnings(subjects[1]), "which gives mean_wait to 0.");
    EXPECT_CLOSE(GetApproximate(subjects[1], "mean_wait"),
                 GetExact(subjects[0], "mean_wait"),
                 0.01);
}

VACATION_LONG_TEST(StockOnOffIsPredictedWhateverItsVariables)
{
    for (const auto& [on, off] : {std::pair{"ns3::ExponentialRandomVariable[Mean=0.02]",
                                            "ns3::ExponentialRandomVariable[Mean=0.03]"},
                                  {"ns3::UniformRandomVariable[Min=0.001|Max=0.05]",
                                   "ns3::WeibullRandomVariable[Scale=0.03|Shape=0.8]"},
                                  {"ns3::ConstantRandomVariable[Constant=0.0213]",
                                   "ns3::ConstantRandomVariable[Constant=0.0377]"}})
    {
        LinkRig rig(MakeCycle());
        AddStock(
            rig,
            "ns3::OnOffApplication",
            {{"OnTime", on}, {"OffTime", off}, {"DataRate", "3Mbps"}, {"MaxBytes", "58200000"}});
        const auto subject = rig.Run(Seconds(1000))[0];
        EXPECT_EQ(subject.GetCount("offered"), 60000);
        EXPECT_EQ(subject.basis, "sampled");
        EXPECT_AGREES(subject, "mean_wait", "mean_queue");
        Simulator::Destroy();
    }
}

VACATION_TEST(StockUdpClientIsPredictedWithNoRun)
{
    LinkRig rig(MakeCycle());
    AddStock(rig, "ns3::UdpClient", {{"Interval", "7ms"}, {"MaxPackets", "3000"}});
    const double foreseen =
        GetApproximate(rig.predictor.GetReport().points[0].subjects[0], "mean_wait");
    const auto subject = rig.Run()[0];
    EXPECT_CLOSE(subject.GetMetric("mean_wait").simulated->value, foreseen, 1e-6);
    EXPECT(subject.GetMetric("mean_wait").verdict != Verdict::DIFFERS);
}

VACATION_TEST(StockSourceThatCannotBeReadIsTraced)
{
    LinkRig rig(MakeCycle());
    rig.link.GetDevice()->SetMtu(1500);
    AddStock(rig, "ns3::OnOffApplication", {{"PacketSize", "2000"}, {"DataRate", "1Mbps"}});
    const auto subject = rig.Run(Seconds(10))[0];
    EXPECT_EQ(subject.basis, "trace");
    EXPECT_HAS(GetWarnings(subject), "IP fragments its packets");
}

Report::Subject
GetFirstSubject(const LinkRig& rig)
{
    return rig.predictor.GetReport().points[0].subjects[0];
}

VACATION_TEST(PoissonSourcesOfAClassAreAddedUp)
{
    LinkRig one(MakeCycle());
    one.AddPoisson(300, 0);
    LinkRig two(MakeCycle());
    two.AddPoisson(100, 0);
    two.predictor.DeclareTraffic(two.disc, 0, two.AddPoisson(200, 0)); // Twice counts once.
    EXPECT_CLOSE(GetExact(GetFirstSubject(two), "mean_wait"),
                 GetExact(GetFirstSubject(one), "mean_wait"),
                 1e-12);
}

VACATION_LONG_TEST(SourcesOfOtherShapesAreSampledTogether)
{
    LinkRig rig(MakeCycle());
    rig.AddPoisson(50, 20000, 0, "ns3::ConstantRandomVariable[Constant=400]");
    AddPattern(rig, "bursts:10ms,30ms", 100, 40000);
    EXPECT_EQ(GetFirstSubject(rig).basis, "sampled");
    const auto subject = rig.Run()[0];
    EXPECT_EQ(subject.basis, "sampled");
    EXPECT_AGREES(subject, "mean_wait");
}

VACATION_TEST(SourcesThatTakeTurnsAreNotAddedUp)
{
    LinkRig rig(MakeCycle());
    rig.AddPoisson(150, 0)->SetStopTime(Seconds(10));
    rig.AddPoisson(150, 0)->SetStartTime(Seconds(10));
    EXPECT(GetFirstSubject(rig).metrics.empty());
    EXPECT_HAS(GetWarnings(GetFirstSubject(rig)), "start or stop at different times");
}

VACATION_TEST(SourceOnAnotherNodeIsNoPredictionBeforeTheRun)
{
    for (const char* law : {"poisson", "erlang:2", "periodic"})
    {
        LinkRig rig(MakeCycle());
        const auto source = CreateObjectWithAttributes<PatternSource>("Arrivals",
                                                                      StringValue(law),
                                                                      "Rate",
                                                                      DoubleValue(100));
        CreateObject<Node>()->AddApplication(source);
        rig.predictor.DeclareTraffic(rig.disc, 0, source);
        const auto subject = GetFirstSubject(rig);
        EXPECT(subject.GetMetric("mean_wait").predicted.begin()->first == PredictionKind::POISSON);
        EXPECT_HAS(GetWarnings(subject), "on another node");
    }
}

VACATION_TEST(ClientWithNoLimitIsPredictedAsItSends)
{
    LinkRig rig(MakeCycle());
    AddStock(rig, "ns3::UdpClient", {{"MaxPackets", "0"}, {"Interval", "7ms"}});
    const bool isPredicted = !GetFirstSubject(rig).metrics.empty();
    EXPECT_EQ(rig.Run(Seconds(1))[0].GetCount("offered") > 1, isPredicted);
}

VACATION_TEST(OverloadedRunIsMeasuredWhole)
{
    LinkRig rig(MakeCycle());
    rig.AddPoisson(500, 3000);
    double waits = 0;
    rig.disc->TraceConnectWithoutContext(
        "Wait",
        MakeBoundCallback(
            +[](double* sum, uint32_t, Ptr<const QueueDiscItem>, Time wait, Time) {
                *sum += wait.GetSeconds();
            },
            &waits));
    const auto wait = rig.Run()[0].GetMetric("mean_wait");
    EXPECT(wait.verdict == Verdict::NOT_APPLICABLE);
    EXPECT_CLOSE(wait.simulated->value, waits / 3000, 1e-9);
}

VACATION_TEST(ChildThatDropsIsNoQueueThatGrows)
{
    const SingleLinkHelper link(DataRate("8Mbps"));
    TrafficControlHelper control;
    control.Uninstall(link.GetDevice());
    const auto root =
        control.SetRootQueueDisc("ns3::CycleQueueDisc", "Windows", StringValue("10ms,20ms"));
    control.AddChildQueueDiscs(root,
                               control.AddQueueDiscClasses(root, 2, "ns3::QueueDiscClass"),
                               "ns3::CoDelQueueDisc");
    const auto disc = control.Install(link.GetDevice()).Get(0);
    AnalyticPredictorHelper predictor;
    predictor.Install(disc);
    predictor.DeclareTraffic(disc,
                             0,
                             CreateObjectWithAttributes<PoissonSource>("Rate", DoubleValue(500)));
    const std::string warnings = GetWarnings(predictor.GetReport().points[0].subjects[0]);
    EXPECT_HAS(warnings, "decides what is dropped");
    EXPECT(warnings.find("grows") == std::string::npos);
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/probe/cycle-probe.h"
#include "helper/probe/probe-set.h"
#include "helper/report/report-writers.h"
#include "model/prediction/mechanism/cycle-mechanism.h"
#include "test/link-rig.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/channel.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/fifo-queue-disc.h"
#include "ns3/inet-socket-address.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/string.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("predictor");

CycleLinkHelper
WatchedCycle()
{
    CycleLinkHelper cycle;
    cycle.SetWindows(Milliseconds({4, 4}));
    return cycle;
}

struct WrongCycle : CycleMechanism
{
    explicit WrongCycle(const CycleMechanism& right)
        : CycleMechanism(right)
    {
    }

    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override
    {
        CycleMechanism::Solve(subject, law, traffic, questions, forecast);
        forecast.values[metric::MEAN_WAIT][PredictionKind::EXACT].number *= 1.15;
    }
};

struct WrongProbe : CycleProbe
{
    using CycleProbe::CycleProbe;

    std::shared_ptr<LinkMechanism> ReadSettings() const override
    {
        return std::make_shared<WrongCycle>(
            dynamic_cast<CycleMechanism&>(*CycleProbe::ReadSettings()));
    }
};

VACATION_TEST(WrongPredictionDiffers)
{
    LinkRig rig(WatchedCycle());
    ProbeSet wrong;
    wrong.Add(rig.disc, std::make_unique<WrongProbe>(DynamicCast<CycleQueueDisc>(rig.disc)));
    rig.AddPoisson(250, 50000);
    EXPECT_AGREES(rig.Run()[0], "mean_wait");
    const auto subject = wrong.GetReport({}, 1e-3).points[0].subjects[0];
    EXPECT(subject.GetMetric("mean_wait").verdict == Verdict::DIFFERS);
    EXPECT_AGREES(subject, "mean_queue");
}

VACATION_TEST(MeasuredTrafficAgrees)
{
    LinkRig rig(WatchedCycle());
    rig.AddPoisson(350, 50000, 0, "ns3::ConstantRandomVariable[Constant=1000]", false);
    const auto subjects = rig.Run();
    EXPECT_AGREES(subjects[0], "mean_wait", "p95_wait", "mean_queue");
    EXPECT_EQ(GetWarnings(subjects[0]), "");
    EXPECT_HAS(GetWarnings(subjects[1]), "too few packets");
}

VACATION_TEST(ConstantRateAndBurstyTrafficAreNamed)
{
    for (const bool bursty : {false, true})
    {
        LinkRig rig(WatchedCycle());
        OnOffHelper source("ns3::UdpSocketFactory", rig.link.GetSinkAddress());
        source.SetConstantRate(DataRate("2Mbps"), 970);
        if (bursty)
        {
            source.SetAttribute("OnTime",
                                StringValue("ns3::ExponentialRandomVariable[Mean=0.1|Stream=1]"));
            source.SetAttribute("OffTime",
                                StringValue("ns3::ExponentialRandomVariable[Mean=0.3|Stream=2]"));
        }
        source.Install(rig.link.GetDevice()->GetNode());
        const auto subject = rig.Run(Seconds(30))[0];
        EXPECT_HAS(GetWarnings(subject), bursty ? "come in bursts" : "coefficient of variation 0 ");
        EXPECT_EQ(subject.basis, "trace");
        EXPECT_AGREES(subject, "mean_wait", "p99_wait", "mean_queue", "max_wait", "max_queue");
        EXPECT(subject.GetMetric("mean_wait").predicted.at(PredictionKind::POISSON) > 0);
    }
}

VACATION_TEST(TcpIsNamed)
{
    LinkRig rig(WatchedCycle());
    const InetSocketAddress sink(
        InetSocketAddress::ConvertFrom(rig.link.GetSinkAddress()).GetIpv4(),
        80);
    const auto device = rig.link.GetDevice();
    PacketSinkHelper("ns3::TcpSocketFactory", sink)
        .Install(device->GetChannel()->GetDevice(1)->GetNode());
    BulkSendHelper("ns3::TcpSocketFactory", sink).Install(device->GetNode());
    const auto subject = rig.Run(Seconds(5))[0];
    EXPECT_HAS(GetWarnings(subject), "not Poisson");
    EXPECT_HAS(GetWarnings(subject), "TCP's arrivals would change with the settings");
    EXPECT_AGREES(subject, "mean_wait", "mean_queue");
    EXPECT(subject.GetCount("queued") > 0);
    EXPECT_EQ(subject.GetCount("delivered"), rig.starts[0].size());
}

VACATION_TEST(OverloadHasNoSteadyState)
{
    LinkRig rig(WatchedCycle());
    rig.AddPoisson(600, 3000);
    const auto subject = rig.Run()[0];
    EXPECT_HAS(GetWarnings(subject), "no steady state");
    EXPECT(subject.GetMetric("mean_wait").predicted.empty());
    EXPECT(subject.GetMetric("mean_wait").verdict == Verdict::NOT_APPLICABLE);
}

VACATION_TEST(DeclarationIsCheckedAgainstTheTrace)
{
    LinkRig rig(WatchedCycle());
    rig.AddPoisson(100, 3000);
    rig.AddPoisson(100, 3000, 0, "ns3::ConstantRandomVariable[Constant=1000]", false);
    EXPECT_HAS(GetWarnings(rig.Run()[0]), "declares 100 packets a second");
}

VACATION_TEST(ShortRunCannotTell)
{
    LinkRig rig(WatchedCycle());
    rig.AddPoisson(450, 300);
    EXPECT(rig.Run()[0].GetMetric("mean_wait").verdict == Verdict::TOO_SHORT);
}

VACATION_TEST(NoLossGivesAnUpperBound)
{
    LinkRig rig(WatchedCycle());
    rig.AddPoisson(100, 3000);
    const auto loss = *rig.Run()[0].GetMetric("loss").simulated;
    EXPECT_EQ(loss.value, 0);
    EXPECT_CLOSE(*loss.high, 3.0 / loss.samples, 0.01);
}

VACATION_TEST(WatchingChangesNoTiming)
{
    std::vector<std::vector<Time>> starts;
    for (const bool watched : {true, false})
    {
        LinkRig rig(WatchedCycle());
        // The rig's predictor stays with the disc that this one replaces.
        if (!watched)
        {
            WatchedCycle().Install(rig.link.GetDevice());
        }
        rig.AddPoisson(400, 2000);
        Simulator::Run();
        starts.push_back(rig.starts[0]);
        Simulator::Destroy();
    }
    EXPECT_EQ(starts[0].size(), 2000);
    EXPECT_EQ(starts[0], starts[1]);
}

VACATION_TEST(PacketTraceHasARowForEachPacket)
{
    auto cycle = WatchedCycle();
    cycle.SetAttribute("Buffers", StringValue("1"));
    LinkRig rig(cycle);
    const std::string path = CreateTempDirFilename("packets.csv");
    rig.predictor.EnablePacketTrace(path);
    rig.Send({1, 2}, 1);
    rig.Run();
    EXPECT_EQ(ReadFile(path),
              "subject,bytes,arrival,start,end,wait,dropped\n"
              "class 1,1000,0.002000000,,,,Buffer full\n"
              "class 1,1000,0.001000000,0.004000000,0.005000000,0.003000000,\n");
    EXPECT_THROWS(rig.predictor.EnablePacketTrace(path + "/x"), path + "/x");
}

VACATION_TEST(ForeignDiscIsRefused)
{
    EXPECT_ABORTS(AnalyticPredictorHelper().Install(CreateObject<FifoQueueDisc>()),
                  "ns3::FifoQueueDisc");
}

VACATION_TEST(WritersKeepValuesAndText)
{
    const Report::Metric metric{"mean_wait",
                                "s",
                                Report::Simulated{0.02071, 0.02034, 0.02108, 998, true},
                                {{PredictionKind::EXACT, 0.0206867}},
                                Verdict::AGREES};
    const Report report{"demo",
                        {{{{"traffic", "=a,\"b\"\xff"}, {"RngRun", "3"}},
                          {{"class 0", {{"offered", 5}}, {}, {metric}, {}}}}}};
    EXPECT_HAS(ToText(report), "mean_wait   20.71 ms  20.34 to 21.08  20.69 ms  agrees\n");
    EXPECT_HAS(ToCsv(report),
               "0,class "
               "0,mean_wait,s,0.02071,0.02034,0.02108,998,0.0206867,,,,agrees,5,,,,,\"'=a,"
               "\"\"b\"\"\xff\",3,,,,,true,,,\n");
#ifdef VACATION_HAVE_JSON
    EXPECT_HAS(ToJson(report), "\"RngRun\": 3");
    EXPECT_HAS(ToJson(report), "\"exact\": 0.0206867");
    EXPECT_HAS(ToJson(report), R"("traffic": "=a,\"b\")");
#else
    EXPECT_THROWS(ToJson(report), "nlohmann-json3-dev");
#endif
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// A user's script as release 0.1.0 took it. It must compile and run unchanged, so it is not edited.

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/vacation-queues-module.h"

#include <iostream>

using namespace ns3;

static void
Print(const std::string& name, double value)
{
    std::cout << name << ' ' << value << '\n';
}

static void
Solve()
{
    const vacation::CycleQueue cycle{0.01, 0.03, 0.001, 200, std::nullopt};
    Print("cycle", vacation::CycleModel(cycle).GetMeanWait());
    Print("paper", vacation::sosnowski::MeanWait(cycle));
    Print("buffer", *vacation::CycleModel::FindSmallestBuffer(cycle, 1e-3));

    const vacation::SleepQueue sleep{100,
                                     vacation::DurationLaw::Exponential(0.001),
                                     vacation::SleepWindows::ClassI(0.002, 2, 9),
                                     false,
                                     0.001,
                                     0.001,
                                     SleepRadio::ReadPower({"power", "1,0.2,0.2,0"})};
    Print("sleep", vacation::SleepModel(sleep).GetMeanSojourn());

    const auto limits = vacation::ReadGatedLimits(2,
                                                  {"slots", "12"},
                                                  {"weights", ""},
                                                  {"reserved", "1,3:0.9,0.1,0.2,0.8"});
    Print("polling", vacation::PollingModel(limits, 0.001, 0.012).Solve(0, 200).GetMeanWait());
    Print("chains", vacation::ReadReservations({"reserved", "1"}, 3).size());
    Print("phases",
          DbmapSource::ReadProcess({"onOff", "0.1,0.02,0.6"}, {"matrices", ""})
              .GetChain()
              .GetNPhases());
    Print("line", vacation::TdmLine::Named("T1").payloadBytes);
}

static void
Simulate(const std::string& name, const RootDiscHelper& helper)
{
    const SingleLinkHelper link(DataRate("8Mbps"));
    const QueueDiscContainer discs = helper.Install(link.GetDevice());
    const auto source = CreateObjectWithAttributes<PoissonSource>("MaxPackets", UintegerValue(50));
    source->AssignStreams(1);
    link.AddSources(ApplicationContainer(source));

    AnalyticPredictorHelper predictor;
    predictor.Install(discs);
    predictor.DeclareTraffic(discs.Get(0), 0, source);
    predictor.SetQuantiles({0.9});
    Simulator::Run();
    const vacation::Report::Subject subject = predictor.GetReport().points[0].subjects[0];
    Print(name, subject.GetCount("delivered"));
    Print(subject.metrics[0].name,
          subject.metrics[0].predicted.at(vacation::PredictionKind::EXACT));
    Simulator::Destroy();
}

int
main()
{
    Solve();

    CycleLinkHelper cycle;
    cycle.SetWindows({MilliSeconds(10), MilliSeconds(20)});
    cycle.SetDscpClasses("46:0");
    cycle.SetAttribute("Buffers", StringValue("none,8"));
    Simulate("cycle-link", cycle);

    SleepLinkHelper sleep;
    sleep.SetAttribute("Windows", StringValue("2ms,4ms"));
    Simulate("sleep-link", sleep);

    PollingLinkHelper polling;
    polling.SetAttribute("Weights", StringValue("0.5,0.5"));
    Simulate("polling-link", polling);

    JitterBufferHelper jitter;
    jitter.SetAttribute("Rule", StringValue("constant"));
    Simulate("jitter-buffer", jitter);

    StringValue windows;
    CreateObject<CycleQueueDisc>()->GetAttribute("Windows", windows);
    std::cout << windows.Get() << '\n';
    return 0;
}

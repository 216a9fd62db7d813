/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// A user's script as release 0.2.0 took it. It must compile and run unchanged, so it is not edited.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <iostream>

using namespace ns3;

static void
Print(const std::string& name, double value)
{
    std::cout << name << ' ' << value << '\n';
}

static void
DesignForLaws()
{
    const auto bursts = vacation::ArrivalLaw::Bursts(0.01, 0.03);
    vacation::CycleDesign cycle;
    cycle.demands = {{100, 0.001, 0.01, 1e-3, nullptr, HUGE_VAL, bursts, std::nullopt}};
    cycle.period = {0.001, 0.012, 0.001};
    const vacation::CycleDesign::Result windows = cycle.Solve();
    Print("share", windows.share + windows.sampled);

    vacation::SleepDesign sleep;
    sleep.queue =
        {0, vacation::DurationLaw::Constant(0.001), {}, false, 0.01, 0.001, {{1, 0.2, 0.2, 0}}};
    sleep.rates = {10};
    sleep.maxDelay = 0.08;
    sleep.initialWindow = {0.002, 0.1, 0.002};
    sleep.law = bursts;
    Print("window", sleep.Solve().choice.initialWindow);
    sleep.law = {};
    sleep.frame = 0.01;
    sleep.initialWindow = {1, 20, 1};
    sleep.maxExponent = {0, 3, 1};
    Print("frames", sleep.Solve().choice.initialWindow);

    vacation::JitterDesign jitter{1000,
                                  0.001,
                                  2,
                                  0,
                                  {},
                                  false,
                                  {0, 0.002, 0.00025},
                                  60,
                                  1e-7,
                                  0.008,
                                  1e-4,
                                  nullptr,
                                  vacation::ArrivalLaw::Erlang(2)};
    bool sampled = true;
    Print("capacity", jitter.Solve(sampled).intervals.size() + sampled);
}

static void
DesignForTrace()
{
    const auto trace = std::make_shared<vacation::ArrivalTrace>();
    trace->bitRate = 8000000;
    for (int64_t i = 0; i < 300; ++i)
    {
        trace->frames.push_back({i * 20000000 + i % 3 * 1000000, 200});
    }
    vacation::CycleDesign cycle;
    cycle.demands = {{0, 0, HUGE_VAL, 1e-3, trace, 0.01}};
    cycle.period = {0.001, 0.02, 0.001};
    Print("cycle", cycle.Solve().classes[0].period);

    vacation::PollingDesign polling;
    polling.limits =
        vacation::ReadGatedLimits(2, {"", "16"}, {"", ""}, {"", "0,1:0.9,0.1,0.2,0.8"});
    polling.slot = 0.001;
    polling.rates = {50, 50};
    polling.trace = trace;
    polling.worstWait = 0.05;
    polling.limitsTraceDelay = false;
    const auto result = polling.FindLargest(0.06);
    Print("peak", result.peak);
    Print("worst", result.worstWait);
}

static void
Simulate()
{
    const SingleLinkHelper link(DataRate("8Mbps"));
    const auto disc = CycleLinkHelper().Install(link.GetDevice()).Get(0);
    const auto source = CreateObjectWithAttributes<PatternSource>("Arrivals",
                                                                  StringValue("erlang:2"),
                                                                  "MaxPackets",
                                                                  UintegerValue(500));
    link.AddSources(ApplicationContainer(source));
    AnalyticPredictorHelper predictor;
    predictor.Install(disc);
    predictor.SetName(disc, "link");
    predictor.DeclareTraffic(disc, 0, source);
    Simulator::Run();
    const auto subject = predictor.GetReport().points[0].subjects[0];
    Print(subject.name + " " + subject.basis,
          subject.GetMetric("mean_wait").predicted.at(vacation::PredictionKind::EXACT));
    Simulator::Destroy();
}

int
main()
{
    DesignForLaws();
    DesignForTrace();
    Simulate();
    const vacation::PathModel path(0.001,
                                   {{2e-5, 0.001, 5000, vacation::DurationLaw::Constant(8e-5)}});
    Print("path", path.GetLeastDelay() + path.GetMeanWait());
}

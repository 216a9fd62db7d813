/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// E1 or T1 lines cross routers that also carry Poisson traffic, and are played out at the end.
//
//   sender --- router --- ... --- gateway [buffer] --- receiver [store]
//        cross      cross    cross

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

namespace path = vacation::pseudowire_path;

/// Give @p helper the jitter buffer of the flags.
static void
SetBuffer(const StudyRun& run, uint32_t capacity, bool constant, TdmPseudowireHelper& helper)
{
    if (!constant && !run.IsOverridden("ns3::JitterBufferQueueDisc::Margin"))
    {
        run.Get("capacity").Explain([&] { vacation::GetAlgorithmBIntervals(capacity, 2, 1, 0); });
    }
    helper.SetAttribute("Capacity", UintegerValue(capacity));
    helper.SetAttribute("Rule", StringValue(constant ? "constant" : "algorithm-b"));
    if (constant && !run.IsOverridden("ns3::JitterBufferQueueDisc::PreFill"))
    {
        helper.SetAttribute("PreFill", UintegerValue((capacity + 1) / 2));
    }
    if (run.IsOverridden("ns3::JitterBufferQueueDisc::MeanInterval"))
    {
        // The helper would take the line's period.
        TypeId::AttributeInformation interval;
        JitterBufferQueueDisc::GetTypeId().LookupAttributeByName("MeanInterval", &interval);
        helper.SetAttribute("MeanInterval", *interval.initialValue);
    }
}

static void
Build(StudyRun& run)
{
    const auto playout = run.Get("playout").AsChoice({"algorithm-b", "constant", "direct"});
    const bool adaptive = run.Get("clockRecovery").AsChoice({"none", "adaptive"}) == 1;
    const Time delay = path::ReadPlayoutDelay(run, run.Get("playoutDelay"));
    const auto capacity = run.Get("capacity").AsCount(1, 1e6);
    path::Use use{run.Get("clockOffset").AsNumberIn(-1e4, 1e4),
                  playout == 2,
                  2 * delay + MilliSeconds(16 * capacity)};
    if (run.Get("stepLoad").IsSet())
    {
        use.step = {run.Get("stepTime").AsTime(), run.Get("stepLoad").AsNumberIn(1e-6, 2)};
        run.Get("crossLoad").AsNumberIn(1e-6, 2);
        if (!run.Simulates())
        {
            run.Get("stepLoad").Remark("with no run, the prediction is for the time before it");
        }
    }

    TdmPseudowireHelper helper = path::MakeHelper(run);
    if (use.isDirect)
    {
        helper.SetDirect();
        run.MarkUnused({"capacity"});
    }
    else
    {
        SetBuffer(run, capacity, playout == 1, helper);
    }
    const auto budget = run.Get("budget");
    if (budget.AsChoice({"case1", "case2a"}) == 1 && run.Get("line").AsChoice({"E1", "T1"}) == 1)
    {
        budget.Refuse("case1 for a T1 line, as case 2A has a budget only for E1");
    }
    const double offset = run.Get("sinkOffset").AsNumberIn(-1e4, 1e4);
    const double drift = run.Get("sinkDrift").AsNumberIn(-100, 100);
    const double noise = run.Get("sinkNoise").AsNumberIn(0, 100);
    const bool hasOneClock =
        !adaptive && use.clockOffset == 0 && offset == 0 && drift == 0 && noise == 0;
    if (hasOneClock && budget.AsChoice({"case1", "case2a"}) == 1)
    {
        budget.Remark("with one perfect clock at both ends there is no wander to hold against it");
    }
    run.MarkUnused({hasOneClock ? "budget" : "", use.step ? "" : "stepTime"});
    for (const auto& wire : path::BuildLines(run, helper, use))
    {
        wire->SetAttribute("WanderBudget", StringValue(budget.GetText()));
        const auto sink = wire->sink;
        sink->SetAttribute("PlayoutDelay", TimeValue(delay));
        sink->SetAttribute("ClockRecovery", StringValue(adaptive ? "adaptive" : "none"));
        sink->SetAttribute("OscillatorOffset", DoubleValue(offset));
        sink->SetAttribute("OscillatorDrift", DoubleValue(drift));
        sink->SetAttribute("OscillatorNoise", DoubleValue(noise));
        // With one clock at both ends, lateness is only congestion, and the latency can stay fixed.
        if (use.isDirect && hasOneClock && !run.IsOverridden("ns3::TdmSink::SlipPackets"))
        {
            sink->SetAttribute("SlipPackets", UintegerValue(0));
        }
    }
}

int
main(int argc, char* argv[])
{
    StudyHelper study("tdm-pseudowire",
                      "Carries an E1 or T1 line over routers with cross traffic.");
    path::AddFlags(study);
    path::AddSharingFlags(study);
    study.AddFlag("stepLoad", "", "The cross load from --stepTime on");
    study.AddFlag("stepTime", "60s", "When --stepLoad begins");
    study.AddFlag("clockOffset", "0", "How fast the line's clock runs, in parts per million");
    study.AddFlag("clockRecovery",
                  "none",
                  "none, or adaptive to steer the sink's clock by the arrivals");
    study.AddFlag("sinkOffset", "0", "How fast the sink's oscillator runs, in parts per million");
    study.AddFlag("sinkDrift", "0", "The parts per million that it gains in each second");
    study.AddFlag("sinkNoise", "0", "Its Allan deviation over a second, in parts per million");
    study.AddFlag("budget", "case1", "The wander budget of ITU-T G.8261: case1 or case2a");
    study.AddFlag("playout",
                  "algorithm-b",
                  "The gateway's buffer: algorithm-b, constant after half of it has filled, or "
                  "direct for none");
    study.AddFlag("capacity", "100", "That buffer's packets");
    study.AddFlag("playoutDelay",
                  "60ms",
                  "The starting depth of the sink's store, which holds twice that");
    study.LinkFlag("capacity", "ns3::JitterBufferQueueDisc::Capacity");
    study.LinkFlag("playout", "ns3::JitterBufferQueueDisc::Rule");
    study.LinkFlag("clockOffset", "ns3::TdmSource::ClockOffset");
    study.LinkFlag("clockRecovery", "ns3::TdmSink::ClockRecovery");
    study.LinkFlag("sinkOffset", "ns3::TdmSink::OscillatorOffset");
    study.LinkFlag("sinkDrift", "ns3::TdmSink::OscillatorDrift");
    study.LinkFlag("sinkNoise", "ns3::TdmSink::OscillatorNoise");
    study.LinkFlag("budget", "ns3::TdmPseudowire::WanderBudget");
    study.LinkFlag("playoutDelay", "ns3::TdmSink::PlayoutDelay");
    return study.Run(argc, argv, Build);
}

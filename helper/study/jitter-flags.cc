/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-flags.h"

#include "model/policy/message-text.h"
#include "model/trace/trace-file.h"

#include "ns3/double.h"
#include "ns3/jitter-buffer-helper.h"
#include "ns3/playout-intervals.h"
#include "ns3/poisson-source.h"
#include "ns3/single-link-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iomanip>

namespace ns3::vacation::jitter_link
{

void
AddFlags(StudyHelper& study)
{
    study.AddLawFlags();
    study.AddFramingFlag();
    study.AddFlag("arrivalRate", "1000", "Packets a second");
    study.AddFlag("margin", "2", "Algorithm B's h");
    study.AddFlag("meanInterval", "", "Algorithm B's X_a; by default the traffic's mean gap");
    study.AddFlag("minInterval", "0ms", "Algorithm B's I_min");
    study.AddFlag("vacationLaw", "deterministic", "deterministic or exponential");
    study.AddFlag("linkRate", "1000Gbps", "The link's rate");
    study.AddFlag("backgroundRate",
                  "0",
                  "Packets a second of a low-priority class, of 1000 bytes each; they come on top "
                  "of --packets");

    study.LinkFlag("margin", "ns3::JitterBufferQueueDisc::Margin");
    study.LinkFlag("meanInterval", "ns3::JitterBufferQueueDisc::MeanInterval");
    study.LinkFlag("minInterval", "ns3::JitterBufferQueueDisc::MinInterval");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
}

Time
ReadMeanInterval(const StudyRun& run)
{
    const double rate = run.Get("arrivalRate").AsNumberIn(1e-6, 1e7);
    if (run.Get("meanInterval").IsSet())
    {
        return run.Get("meanInterval").AsTime();
    }
    const auto replay = run.IsGiven("arrivalRate") ? nullptr : run.CreateReplay();
    const auto trace = replay ? replay->GetTrace() : nullptr;
    return trace && trace->GetSpan() > 0
               ? std::max(Time(1), NanoSeconds(trace->GetSpan() / (trace->GetNFrames() - 1)))
               : Seconds(1 / rate);
}

std::string
DescribeVacation(const StudyRun& run, double seconds)
{
    const bool exponential =
        run.Get("vacationLaw").AsChoice({"deterministic", "exponential"}) == 1 && seconds > 0;
    return Say(exponential ? "ns3::ExponentialRandomVariable[Mean="
                           : "ns3::ConstantRandomVariable[Constant=",
               std::setprecision(15),
               seconds,
               "]");
}

void
Build(StudyRun& run, uint32_t capacity, uint32_t limit, double vacation)
{
    const auto margin = run.Get("margin").AsCount(1, 100000);
    const double rate = run.Get("arrivalRate").AsNumberIn(1e-6, 1e7);
    if (!run.IsOverridden("ns3::JitterBufferQueueDisc::Rule"))
    {
        SettingText("--capacity", "").Explain([&] {
            GetAlgorithmBIntervals(capacity, margin, 1, 0);
        });
    }

    const SingleLinkHelper link(run.Get("linkRate").AsRate());
    JitterBufferHelper buffer;
    buffer.SetAttribute("Capacity", UintegerValue(capacity));
    buffer.SetAttribute("Margin", UintegerValue(margin));
    buffer.SetAttribute("MeanInterval", TimeValue(ReadMeanInterval(run)));
    buffer.SetAttribute("MinInterval",
                        TimeValue(run.Get("minInterval").AsTime(SettingText::NON_NEGATIVE)));
    buffer.SetAttribute("Limit", UintegerValue(limit));
    if (vacation >= 0)
    {
        buffer.SetAttribute("Vacation", StringValue(DescribeVacation(run, vacation)));
    }
    const auto disc = DynamicCast<JitterBufferQueueDisc>(buffer.Install(link.GetDevice()).Get(0));
    disc->AssignStreams(0);

    if (run.Get("traffic").IsSet() && !run.IsGiven("arrivalRate"))
    {
        run.MarkUnused({"arrivalRate"});
    }
    if (vacation == 0)
    {
        run.MarkUnused({"vacationLaw"});
    }
    auto sources = run.Offer(disc, {rate}, PACKET_BYTES);
    if (const double background = run.Get("backgroundRate").AsNumberIn(0, 1e7); background > 0)
    {
        if (vacation >= 0 &&
            vacation <
                1e-3 * run.Get("linkRate").AsRate().CalculateBytesTxTime(1000000).GetSeconds())
        {
            run.Get("backgroundRate")
                .Refuse("0 unless a vacation is long enough for 1000 bytes at --linkRate");
        }
        const auto source = CreateObjectWithAttributes<PoissonSource>(
            "Rate",
            DoubleValue(background),
            "MaxPackets",
            UintegerValue(1 + run.GetPackets(rate) * background / rate));
        source->AssignStreams(1);
        sources.Add(source);
    }
    link.AddSources(sources);
    link.EnablePcap(run.Get("pcap").GetText());
}

} // namespace ns3::vacation::jitter_link

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the windows and buffers that need the least of a link, and then simulates them.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <algorithm>
#include <cmath>

using namespace ns3;
using vacation::CycleDesign;
using vacation::DurationLaw;
using vacation::SettingText;
using vacation::ToSettingText;

/// @return a flag's value for each of @p classes; a lone capture takes the first of a default list
static std::vector<SettingText>
ReadList(const StudyRun& run, const std::string& flag, std::size_t classes)
{
    return classes == 1 && !run.IsGiven(flag) ? std::vector{run.Get(flag).Split()[0]}
                                              : run.GetEach(flag, classes);
}

/// @return the design that the flags describe, and in @p sizes the bytes of each class's packets
static CycleDesign
ReadDesign(const StudyRun& run, DataRate linkRate, std::vector<uint32_t>& sizes)
{
    const auto trace = run.ReadTrace(linkRate);
    auto rates = trace && !run.IsGiven("arrivalRate")
                     ? std::vector<double>{}
                     : run.Get("arrivalRate").AsNumbersIn(1e-9, 1e9);
    rates.insert(rates.begin(), trace ? 1 : 0, 0.0);
    const auto waits = ReadList(run, "maxWait", rates.size());
    const auto losses = ReadList(run, "maxLoss", rates.size());
    const vacation::ArrivalTrace link{{}, linkRate.GetBitRate()};

    const auto laws = run.GetLaws(rates.size());
    const auto mixes = run.Prefers("sizes", "packetSize") ? run.GetSizes(rates.size())
                                                          : std::vector<DurationLaw>{};

    CycleDesign design;
    for (const auto& size : ReadList(run, "packetSize", rates.size()))
    {
        const std::size_t i = sizes.size();
        sizes.push_back(size.AsCount(30, 65537));
        auto atoms = (mixes.empty() ? DurationLaw::Constant(sizes[i]) : mixes[i]).GetAtoms();
        for (auto& atom : atoms)
        {
            atom.value = link.GetService(run.GetWireBytes(atom.value)) / 1e9;
        }
        const auto services = DurationLaw::Discrete(atoms);
        design.demands.push_back({rates[i],
                                  services.GetMean(),
                                  waits[i].AsTime().GetSeconds(),
                                  losses[i].AsNumberIn(1e-20, 0.5)});
        design.demands[i].law = laws[i];
        design.demands[i].services = services;
    }
    design.demands[0].trace = trace;
    const double worstWait = run.ReadWorstWait();
    const std::size_t typedWaits = run.IsGiven("maxWait") ? run.Get("maxWait").Split().size() : 0;
    for (auto& demand : design.demands)
    {
        if (std::isfinite(worstWait) &&
            (trace ? demand.trace != nullptr
                   : demand.law.GetShape() == vacation::ArrivalLaw::PERIODIC))
        {
            demand.worstWait = worstWait;
            demand.maxWait =
                typedWaits == 1 || typedWaits == rates.size() ? demand.maxWait : HUGE_VAL;
        }
    }

    const bool alone = trace && rates.size() == 1;
    if (alone)
    {
        run.MarkUnused({"arrivalRate", "packetSize", run.IsGiven("maxBuffer") ? "" : "maxBuffer"});
    }
    if (design.demands.size() == 1 && std::isinf(design.demands[0].maxWait))
    {
        run.MarkUnused({"maxWait"});
    }
    design.maxBuffer =
        alone && !run.IsGiven("maxBuffer")
            ? 1e9
            : run.Get("maxBuffer").AsCount(1, alone ? 1e9 : vacation::CycleModel::MAX_BUFFER);
    return design;
}

/// @return the cycles to try
static vacation::SearchRange
ReadCycles(const StudyRun& run, const CycleDesign& design)
{
    const auto& first = design.demands[0];
    Time step = Time::Max();
    Time longest;
    for (auto demand = design.demands.begin() + (first.trace ? 1 : 0);
         demand != design.demands.end();
         ++demand)
    {
        step = std::min(step, Seconds(demand->service));
        longest = std::max(longest, Seconds(demand->services->GetGreatest()) * 100);
    }
    if (first.trace)
    {
        // A trace's window is not whole packets, so its limit sets the scale. Cycles of over ten
        // times the limit could only give shares of over a half.
        const Time limit = Seconds(std::min(first.worstWait, first.maxWait));
        step =
            longest.IsZero() ? std::max(NanoSeconds(1), limit / 200) : std::min(step, limit / 20);
        longest = longest.IsZero() ? step * 2000 : std::min(longest, limit * 10);
    }

    longest = run.IsGiven("maxCycle") ? run.Get("maxCycle").AsTime() : longest;
    step = run.IsGiven("cycleStep") ? run.Get("cycleStep").AsTime()
           : first.trace            ? std::max(step, longest / 2000)
                         : std::max(step, longest / 10000 + NanoSeconds(longest > step * 10000));
    if (longest < step || longest > step * 10000)
    {
        run.Get("maxCycle").Refuse("from 1 to 10000 times the step of " + ToSettingText(step));
    }
    return {step.GetSeconds(), longest.GetSeconds(), step.GetSeconds(), !run.IsGiven("maxCycle")};
}

static void
Build(StudyRun& run)
{
    const DataRate linkRate = run.Get("linkRate").AsRate();
    std::vector<uint32_t> sizes;
    CycleDesign design = ReadDesign(run, linkRate, sizes);
    design.period = ReadCycles(run, design);
    auto result = design.Solve();
    if (const double step = design.period.step;
        design.demands[0].trace && !run.IsGiven("cycleStep") && step >= 1e-7)
    {
        // A hundred times finer, up to the next cycle; the best so far is the first of these.
        const double best = result.classes[0].period;
        design.period = {best,
                         std::max(best,
                                  design.period.widens ? best + step
                                                       : std::min(best + step, design.period.high)),
                         step / 100};
        const auto finer = design.Solve();
        result = finer.share < result.share ? finer : result;
    }

    const auto toTime = [](double seconds) { return NanoSeconds(std::llround(seconds * 1e9)); };
    std::vector<Time> windows;
    std::vector<Time> gaps(sizes.size());
    std::vector<double> rates;
    std::string buffers;
    gaps.back() = toTime(result.classes[0].period);
    for (std::size_t i = 0; i < sizes.size(); ++i)
    {
        windows.push_back(toTime(result.classes[i].window));
        gaps.back() -= windows.back();
        rates.push_back(design.demands[i].arrivalRate);
        buffers += (i > 0 ? "," : "") + std::to_string(*result.classes[i].buffer);
        const auto& demand = design.demands[i];
        run.AddTarget("mean_wait", demand.maxWait, i);
        run.AddTarget("max_wait", demand.worstWait, i);
        run.AddTarget("loss", demand.maxLoss, i);
        if (*result.classes[i].buffer > 0.9 * design.maxBuffer && !run.IsGiven("maxBuffer"))
        {
            run.Get("maxBuffer")
                .Remark("a buffer is near it, so a higher one may give a lower share");
        }
        run.AddChoice("window", "s", result.classes[i].window, i);
        run.AddChoice("buffer", "packets", *result.classes[i].buffer, i);
    }
    run.AddChoice("cycle", "s", result.classes[0].period);
    run.AddChoice("link_share", "1", result.share);
    run.MarkSampled(result.sampled);

    CycleLinkHelper cycle;
    for (const auto& [name, value] : {std::pair{"Windows", ToSettingText(windows)},
                                      {"Gaps", ToSettingText(gaps)},
                                      {"Buffers", buffers}})
    {
        run.AddSetting(std::string("ns3::CycleQueueDisc::") + name, value);
        cycle.SetAttribute(name, StringValue(value));
    }

    const SingleLinkHelper link(linkRate);
    const auto disc = DynamicCast<CycleQueueDisc>(cycle.Install(link.GetDevice()).Get(0));
    link.AddSources(run.OfferEach(disc, rates, sizes));
    vacation::cycle_link::ShowTaprio(run, *disc);
    link.EnablePcap(run.Get("pcap").GetText());
}

int
main(int argc, char* argv[])
{
    StudyHelper study("cycle-design",
                      "Finds the windows and buffers that need the least of a link.");
    study.SetDefault("packets", "200000");
    study.AddLawFlags();
    study.AddFramingFlag();
    study.AddFlag("linkRate", "8Mbps", "The link's rate");
    study.AddFlag("arrivalRate",
                  "100,250",
                  "Packets a second of each Parallel Internet; with --traffic, of any others");
    study.AddFlag("packetSize", "1000", "The bytes on the wire of each");
    study.AddFlag("maxWait", "10ms,25ms", "The limit on the mean wait of each");
    study.AddFlag("maxLoss", "1e-3", "The limit on the loss of each");
    study.AddFlag("worstWait",
                  "",
                  "The limit on every wait of --traffic or of periodic --arrivals");
    study.AddFlag("cycleStep",
                  "",
                  "The cycles tried are its multiples; by default the shortest packet's time");
    study.AddFlag(
        "maxCycle",
        "",
        "The longest cycle tried; by default 100 of the longest packets, and more while that pays");
    vacation::cycle_link::AddTaprioFlag(study);
    study.AddFlag("maxBuffer", "200", "The largest buffer to use");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
    return study.Run(argc, argv, Build);
}

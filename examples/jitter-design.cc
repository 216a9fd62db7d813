/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the smallest jitter buffer and its longest vacation, and then simulates them.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <cmath>

using namespace ns3;
using vacation::SettingText;
using vacation::ToSettingText;
namespace jitter = vacation::jitter_link;

static void
Build(StudyRun& run)
{
    vacation::JitterDesign design;
    design.arrivalRate = run.Get("arrivalRate").AsNumberIn(1e-6, 1e7);
    const Time meanInterval = jitter::ReadMeanInterval(run);
    design.trace = run.ReadTrace(run.Get("linkRate").AsRate());
    if (design.trace)
    {
        design.arrivalRate = 1 / meanInterval.GetSeconds();
    }
    design.meanGap = meanInterval.GetSeconds();
    design.margin = run.Get("margin").AsCount(1, 300);
    design.minInterval = run.Get("minInterval").AsTime(SettingText::NON_NEGATIVE).GetSeconds();
    if (run.IsGiven("limit"))
    {
        design.limit = run.Get("limit").AsCount(1, 1e9);
    }
    design.exponentialVacation =
        run.Get("vacationLaw").AsChoice({"deterministic", "exponential"}) == 1;
    design.maxCapacity = run.Get("maxCapacity")
                             .AsCount(vacation::GetSmallestCapacity(design.margin),
                                      vacation::JitterModel::MAX_CAPACITY);
    if (!run.IsGiven("maxCapacity"))
    {
        design.maxCapacity = vacation::JitterModel::MAX_CAPACITY;
    }
    design.maxVariance = run.Get("maxVariance").AsNumber();
    design.maxWait = run.Get("maxWait").AsTime().GetSeconds();
    design.maxLoss = run.Get("maxLoss").AsNumberIn(1e-30, 1);
    design.vacation.low = run.Get("minVacation").AsTime(SettingText::NON_NEGATIVE).GetSeconds();
    design.vacation.high =
        std::max(design.vacation.low, std::min(2 * design.maxWait, 1000 / design.arrivalRate));
    design.law = run.GetLaws(1)[0];
    design.bitRate = run.Get("linkRate").AsRate().GetBitRate();
    const auto sizes = run.GetSizes(1);
    design.sizes = run.GetWireBytes(
        sizes.empty() ? vacation::DurationLaw::Constant(jitter::PACKET_BYTES) : sizes[0]);
    run.AddTarget("idt_variance", design.maxVariance);
    run.AddTarget("mean_wait", design.maxWait);
    run.AddTarget("loss", design.maxLoss);
    bool sampled = false;
    const auto queue = design.Solve(sampled);
    run.MarkSampled(sampled);

    const uint32_t capacity = queue.intervals.size();
    const double seconds = std::floor(queue.vacation * 1e9 + 1e-3) / 1e9;
    run.AddChoice("capacity", "packets", capacity);
    run.AddChoice("limit", "packets", queue.limit);
    run.AddChoice("vacation", "s", seconds);
    for (const auto& [name, value] : {std::pair{"Capacity", std::to_string(capacity)},
                                      {"Margin", std::to_string(design.margin)},
                                      {"MeanInterval", ToSettingText(meanInterval)},
                                      {"MinInterval", ToSettingText(Seconds(design.minInterval))},
                                      {"Limit", std::to_string(queue.limit)},
                                      {"Vacation", jitter::DescribeVacation(run, seconds)}})
    {
        run.AddSetting(std::string("ns3::JitterBufferQueueDisc::") + name, value);
    }
    jitter::Build(run, capacity, queue.limit, seconds);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("jitter-design",
                      "Finds the smallest jitter buffer, and then its longest vacation.");
    jitter::AddFlags(study);

    study.SetDefault("packets", "200000");
    study.AddFlag("maxVariance",
                  "1e-7",
                  "The limit on the variance between departures, in square seconds");
    study.AddFlag("maxWait", "8ms", "The limit on the mean wait");
    study.AddFlag("maxLoss", "1e-6", "The limit on the loss");
    study.AddFlag("minVacation", "0ms", "The shortest vacation that will do");
    study.AddFlag("maxCapacity",
                  "200",
                  "The largest buffer to use; unless given, up to 1000 if need be");
    study.AddFlag("limit", "", "The most packets R1 in a busy period; by default B + h");
    return study.Run(argc, argv, Build);
}

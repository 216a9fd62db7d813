/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the windows and buffers that need the least of a link, and then simulates them.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <algorithm>
#include <cmath>

using namespace ns3;
using vacation::ToSettingText;

static void
Build(StudyRun& run)
{
    const auto rates = run.Get("arrivalRate").AsNumbersIn(1e-9, 1e9);
    const auto waits = run.Get("maxWait").SplitInto(rates.size());
    const auto losses = run.Get("maxLoss").SplitInto(rates.size());
    const auto sizes = run.Get("packetSize").SplitInto(rates.size());
    const DataRate linkRate = run.Get("linkRate").AsRate();
    vacation::CycleDesign design;
    std::vector<Time> services;
    for (std::size_t i = 0; i < rates.size(); ++i)
    {
        // Rounded down, as the disc does
        services.push_back(NanoSeconds(
            std::max<uint64_t>(1,
                               sizes[i].AsCount(30, 65537) * 8000000000 / linkRate.GetBitRate())));
        design.demands.push_back({rates[i],
                                  services[i].GetSeconds(),
                                  waits[i].AsTime().GetSeconds(),
                                  losses[i].AsNumberIn(1e-20, 0.5)});
    }
    const Time step = run.IsGiven("cycleStep")
                          ? run.Get("cycleStep").AsTime()
                          : *std::min_element(services.begin(), services.end());
    const Time longest = run.IsGiven("maxCycle")
                             ? run.Get("maxCycle").AsTime()
                             : *std::max_element(services.begin(), services.end()) * 100;
    if (longest < step || longest > step * 10000)
    {
        run.Get("maxCycle").Refuse("from 1 to 10000 times the step of " + ToSettingText(step));
    }
    design.period = {step.GetSeconds(), longest.GetSeconds(), step.GetSeconds()};
    design.maxBuffer = run.Get("maxBuffer").AsCount(1, vacation::CycleModel::MAX_BUFFER);
    const auto result = design.Solve();

    std::vector<Time> windows;
    std::vector<Time> gaps(rates.size());
    std::string buffers;
    gaps.back() = step * std::llround(result.classes[0].period / step.GetSeconds());
    for (std::size_t i = 0; i < rates.size(); ++i)
    {
        windows.push_back(services[i] * result.classes[i].GetPacketsPerWindow());
        gaps.back() -= windows.back();
        buffers += (i > 0 ? "," : "") + std::to_string(*result.classes[i].buffer);
        run.AddChoice("window", "s", result.classes[i].window, i);
        run.AddChoice("buffer", "packets", *result.classes[i].buffer, i);
    }
    run.AddChoice("cycle", "s", result.classes[0].period);
    run.AddChoice("link_share", "1", result.share);
    CycleLinkHelper cycle;
    for (const auto& [name, value] : {std::pair{"Windows", ToSettingText(windows)},
                                      {"Gaps", ToSettingText(gaps)},
                                      {"Buffers", buffers}})
    {
        run.AddSetting(std::string("ns3::CycleQueueDisc::") + name, value);
        cycle.SetAttribute(name, StringValue(value));
    }

    const SingleLinkHelper link(linkRate);
    const auto sources = run.Offer(cycle.Install(link.GetDevice()).Get(0), rates, 1000);
    for (std::size_t i = 0; i < rates.size(); ++i)
    {
        sources.Get(i)->SetAttribute("PacketSize",
                                     StringValue("ns3::ConstantRandomVariable[Constant=" +
                                                 std::to_string(sizes[i].AsCount(30, 65537)) +
                                                 "]"));
    }
    link.AddSources(sources);
    link.EnablePcap(run.Get("pcap").GetText());
}

int
main(int argc, char* argv[])
{
    StudyHelper study("cycle-design",
                      "Finds the windows and buffers that need the least of a link.");
    study.RemoveFlag("traffic");
    study.SetDefault("packets", "200000");
    study.AddFlag("linkRate", "8Mbps", "The link's rate");
    study.AddFlag("arrivalRate", "100,250", "Packets a second of each Parallel Internet");
    study.AddFlag("packetSize", "1000", "The bytes on the wire of each");
    study.AddFlag("maxWait", "10ms,25ms", "The limit on the mean wait of each");
    study.AddFlag("maxLoss", "1e-3", "The limit on the loss of each");
    study.AddFlag("cycleStep",
                  "",
                  "The cycles tried are its multiples; by default the shortest packet's time");
    study.AddFlag("maxCycle", "", "The longest cycle tried; by default 100 of the longest packets");
    study.AddFlag("maxBuffer", "200", "The largest buffer to use");
    return study.Run(argc, argv, Build);
}

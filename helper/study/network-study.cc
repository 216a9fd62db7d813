/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network-study.h"

#include "helper/network/file-flow-probe.h"
#include "helper/report/report-tables.h"
#include "helper/study/atomic-file.h"
#include "helper/study/run-access.h"
#include "model/design/network-design.h"
#include "model/policy/message-text.h"

#include "ns3/gate-text.h"

#include <filesystem>

namespace ns3::vacation::cycle_network
{

namespace
{

/// Refuse an output that would overwrite a file that @p input is read from.
void
ProtectInput(const SettingText& output, const std::string& input)
{
    for (const std::string& file :
         output.IsSet() && !input.empty() ? ListNetworkFiles(input) : std::vector<std::string>{})
    {
        if (std::error_code ignored; std::filesystem::equivalent(file, output.GetText(), ignored))
        {
            output.Refuse("another file than those of the network");
        }
    }
}

NetworkFile
Load(const StudyRun& run, const std::string& path, const std::string& moreFlows)
{
    if (path.empty())
    {
        run.Get("network").Refuse("a JSON file, or a folder of tsnkit's files");
    }
    for (const char* flag : {"trace", "html"})
    {
        ProtectInput(run.Get(flag), path);
        ProtectInput(run.Get(flag), moreFlows);
    }
    return ReadNetwork(path, moreFlows);
}

std::unique_ptr<FileFlowProbe>
MakeProbe(const StudyRun& run, const NetworkFile& file)
{
    // A capture is replayed whole, unless the flows beside it would send many times --packets.
    constexpr double MAX_STRETCH = 20;
    auto probe = std::make_unique<FileFlowProbe>(file);
    const double seconds = std::min(1e9, run.GetPackets(probe->GetRate()) / probe->GetRate());
    const Time captureEnd = probe->GetCaptureEnd();
    const Time longest =
        Seconds(std::min(1e9, seconds * (run.IsGiven("packets") ? 1 : MAX_STRETCH)));
    probe->SetEnd(captureEnd.IsZero() ? Seconds(seconds) : std::min(captureEnd + Time(1), longest));
    return probe;
}

void
Install(StudyRun& run, const NetworkFile& file)
{
    auto probe = MakeProbe(run, file);
    probe->CheckLoads();
    if (run.Simulates())
    {
        probe->Build(run.Get("pcap").GetText());
    }
    RunAccess::GetProbes(run).Add(nullptr, std::move(probe));
}

} // namespace

void
AddFlags(StudyHelper& study)
{
    study.RemoveFlag("traffic");
    study.RemoveFlag("reduceVariance");
    study.AddFlag("network",
                  "",
                  "A JSON file of links and flows, or a folder of tsnkit's CSV files");
}

void
Build(StudyRun& run, const std::string& path, const std::string& moreFlows)
{
    Install(run, Load(run, path, moreFlows));
}

void
Design(StudyRun& run, bool offsets, bool windows, const std::string& output)
{
    const std::string path = run.Get("network").GetText();
    NetworkFile file = Load(run, path, "");
    if (file.opensGaps)
    {
        run.Get("network").Refuse(
            "a JSON file; tsnkit's own schedulers place the frames of its files");
    }
    ProtectInput({"--output", output}, path);
    if (!output.empty())
    {
        CheckWritable(output);
    }
    const auto probe = MakeProbe(run, file);
    if (!windows)
    {
        probe->CheckLoads();
    }
    if (RunAccess::OnlyChecks(run))
    {
        return;
    }

    std::vector<NetworkDesign::Schedule> schedules;
    schedules.reserve(file.links.size());
    for (const auto& link : file.links)
    {
        schedules.push_back({link.gates, link.offset});
    }
    const auto [traffic, limits] = probe->DescribeLaws();
    NetworkDesign design(probe->GetNetwork(), schedules, traffic, limits);
    schedules = design.Search(offsets, windows);
    for (std::size_t i = 0; i < schedules.size(); ++i)
    {
        NetworkFile::Link& link = file.links[i];
        link.gates = schedules[i].gates;
        link.offset = schedules[i].offset;
        if (link.gates.entries.size() > 1)
        {
            run.AddSetting("offset " + link.GetName(), ToSettingText(link.offset));
        }
        if (link.gates.entries.size() > 1 && windows)
        {
            run.AddSetting("gates " + link.GetName(), ToSettingText(std::vector{link.gates}));
        }
    }
    const auto worst = design.Check();
    for (std::size_t i = 0; i < worst.size(); ++i)
    {
        const auto [time, isBound] = worst[i];
        if (const Ticks deadline = file.flows[i].route.deadline; deadline > 0 && time > deadline)
        {
            RunAccess::AddMiss(run,
                               Say("the deadline of ",
                                   file.flows[i].name,
                                   ", ",
                                   ToTimeText(ToSeconds(deadline)),
                                   ", is not met: ",
                                   isBound ? "its bound is "
                                           : "a thousandth of its packets are lost or take over ",
                                   ToTimeText(ToSeconds(time))));
        }
    }
    Install(run, file);
    if (!output.empty())
    {
        WriteAtomically(output, RewriteNetworkJson(path, file, output));
    }
}

} // namespace ns3::vacation::cycle_network

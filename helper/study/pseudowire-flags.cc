/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pseudowire-flags.h"

#include "helper/study/line-path.h"
#include "model/policy/message-text.h"

#include "ns3/traffic-lists.h"

#include <cmath>
#include <numeric>

namespace ns3::vacation::pseudowire_path
{

namespace
{

constexpr uint32_t HEADERS = 34; // SAToP, UDP, IPv4 and PPP

std::string
ReadLineName(const StudyRun& run)
{
    return run.Get("line").AsChoice({"E1", "T1"}) == 0 ? "E1" : "T1";
}

TdmLine
ReadLine(const StudyRun& run)
{
    const auto payload = run.Get("payloadSize");
    return TdmLine::Named(ReadLineName(run))
        .WithPayload(payload.IsSet() ? payload.AsCount(1, TdmLine::MAX_PAYLOAD) : 0);
}

/// @return one line on FIFO hops, by the flags of AddFlags
LinePath
ReadPath(const StudyRun& run)
{
    constexpr double USUAL_PROPAGATION = 1e-3;
    const DataRate rate = run.Get("linkRate").AsRate();
    const double byteTime = 8.0 / rate.GetBitRate();
    std::vector<DurationLaw::Atom> atoms;
    for (const auto& [bytes, probability] : ReadSizeMix(run.Get("crossSizes"), 30, PATH_MTU))
    {
        atoms.push_back({bytes * byteTime, probability});
    }
    const auto service = DurationLaw::Discrete(atoms);
    const TdmLine line = ReadLine(run);
    return {line,
            static_cast<uint32_t>(run.Get("hops").AsCount(1, 60)),
            rate,
            {(line.payloadBytes + HEADERS) * byteTime,
             USUAL_PROPAGATION,
             run.Get("crossLoad").AsNumberIn(0, 2) / service.GetMean(),
             service}};
}

/// @return the windows of the shortest cycle of whole periods that carries all of @p path
std::vector<Time>
ChooseWindows(const LinePath& path, const SettingText& flag)
{
    constexpr int MAX_PERIODS = 1000;
    const double longest = path.hop.crossService.GetGreatest();
    const double load = path.hop.crossRate * path.hop.crossService.GetMean();
    for (int periods = 1; periods <= MAX_PERIODS; ++periods)
    {
        // The lines get room for one more packet, as a clock may run fast.
        const Time cycle = Seconds(periods * path.line.GetPeriod());
        const Time window = MicroSeconds(
            std::llround(std::ceil(1e6 * (periods * path.lines + 1) * path.hop.service)));
        if (window.GetSeconds() + longest < (1 - load) * cycle.GetSeconds())
        {
            flag.Remark(
                Say("the cycle is ", ToSettingText(window), ",", ToSettingText(cycle - window)));
            return {window, cycle - window};
        }
    }
    flag.Refuse("given, as no cycle carries both the lines and --crossLoad");
}

/// @return the windows of --windows, or those that are chosen if it is not set
std::vector<Time>
ReadWindows(const LinePath& path, const SettingText& flag)
{
    if (!flag.IsSet())
    {
        return ChooseWindows(path, flag);
    }
    const auto windows = flag.AsTimes();
    if (windows.size() < 2)
    {
        flag.Refuse("the lines' window and then that of the cross traffic, as in 200us,800us");
    }
    const double cycle = std::accumulate(windows.begin(), windows.end(), Time(0)).GetSeconds();
    const double needed = path.lines * cycle / path.line.GetPeriod();
    constexpr double ROUNDING = 1e-9;
    if (const double room = std::floor(windows[0].GetSeconds() / path.hop.service + ROUNDING);
        room < needed - ROUNDING)
    {
        flag.Refuse(Say("a list whose first window holds the lines' ",
                        needed,
                        " packets of a cycle, and not just ",
                        room));
    }
    if (path.hop.crossRate > 0 &&
        windows[1].GetSeconds() < path.hop.crossService.GetGreatest() * (1 - ROUNDING))
    {
        flag.Refuse("a list whose second window holds the longest packet of --crossSizes");
    }
    return windows;
}

} // namespace

void
AddFlags(StudyHelper& study)
{
    study.RemoveFlag("traffic");
    study.SetDefault("packets", "100000");
    study.AddFlag("line", "E1", "E1 or T1");
    study.AddFlag("payloadSize",
                  "",
                  "Bytes of the line in a packet; by default 256 for E1 and 192 for T1");
    study.AddFlag("hops", "3", "The links that carry cross traffic");
    study.AddFlag("linkRate", "10Mbps", "Their rate");
    study.AddFlag("crossLoad", "0.7", "The share of each that the cross traffic takes");
    study.AddFlag("crossSizes",
                  "1000",
                  "Its bytes on the wire: one size, imix, or a list of bytes:weight");
    study.AddFlag("lossRate", "0", "The share of packets lost before the gateway");
    study.AddFlag("udpPort", "2142", "The pseudowire's UDP port");
    study.LinkFlag("line", "ns3::TdmSource::Line");
    study.LinkFlag("payloadSize", "ns3::TdmSource::PayloadSize");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
}

void
AddSharingFlags(StudyHelper& study)
{
    study.AddFlag("lines", "1", "The pseudowires on the path; they share --packets");
    study.AddFlag("queue",
                  "fifo",
                  "How each hop serves them against the cross traffic: fifo, priority or cycle");
    study.AddFlag("windows",
                  "",
                  "A cycle's window for the lines, that for the cross traffic, and any others; by "
                  "default the shortest cycle that carries both");
    study.AddFlag("hopDelay", "1ms", "The propagation of each link");
    study.LinkFlag("hopDelay", "ns3::PointToPointChannel::Delay");
}

TdmPseudowireHelper
MakeHelper(const StudyRun& run)
{
    TdmPseudowireHelper helper(ReadLineName(run), run.Get("udpPort").AsCount(1, 65535));
    if (run.Get("payloadSize").IsSet())
    {
        helper.SetPayloadSize(ReadLine(run).payloadBytes);
    }
    return helper;
}

PathModel
SolvePath(const StudyRun& run)
{
    const LinePath path = ReadPath(run);
    std::vector hops(path.hops, path.hop);
    // The last link, which has no cross traffic
    hops.push_back({path.hop.service * std::min(1.0, path.rate.GetBitRate() / 1e9),
                    path.hop.propagation,
                    0,
                    path.hop.crossService});
    return run.Get("crossLoad").Explain([&] { return PathModel(path.line.GetPeriod(), hops); });
}

Time
ReadPlayoutDelay(const StudyRun& run, const SettingText& text)
{
    const Time longest = Seconds(14999 * ReadLine(run).GetPeriod());
    const Time delay = text.AsTime(SettingText::NON_NEGATIVE);
    if (delay > longest)
    {
        text.Refuse("at most " + ToSettingText(longest));
    }
    return delay;
}

Ptr<TdmPseudowire>
Build(StudyRun& run, const TdmPseudowireHelper& helper, const Use& use)
{
    return BuildPath(run, ReadPath(run), helper, use).front();
}

std::vector<Ptr<TdmPseudowire>>
BuildLines(StudyRun& run, const TdmPseudowireHelper& helper, const Use& use)
{
    constexpr uint64_t MAX_LINES = 252; // Those of an STM-4
    LinePath path = ReadPath(run);
    path.lines = run.Get("lines").AsCount(1, MAX_LINES);
    path.queue =
        static_cast<LinePath::Queue>(run.Get("queue").AsChoice({"fifo", "priority", "cycle"}));
    const auto hopDelay = run.Get("hopDelay");
    path.hop.propagation = hopDelay.AsTime(SettingText::NON_NEGATIVE).GetSeconds();
    if (path.hop.propagation > 1)
    {
        hopDelay.Refuse("at most 1s");
    }
    if (path.lines > 1 && path.lines * path.hop.service >= path.line.GetPeriod())
    {
        run.Get("lines").Refuse(Say("at most the ",
                                    std::ceil(path.line.GetPeriod() / path.hop.service) - 1,
                                    " lines that --linkRate carries"));
    }
    if (path.queue == LinePath::CYCLE)
    {
        path.windows = ReadWindows(path, run.Get("windows"));
    }
    else if (run.Get("windows").IsSet())
    {
        run.MarkUnused({"windows"});
        run.Get("windows").Remark("only --queue=cycle has windows");
    }
    return BuildPath(run, path, helper, use);
}

} // namespace ns3::vacation::pseudowire_path

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-flags.h"

#include "model/trace/trace-file.h"

#include "ns3/polling-link-helper.h"
#include "ns3/single-link-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::vacation::polling_link
{

namespace
{

/// @return the bytes of each station's largest packets
std::vector<uint32_t>
ReadSizes(const StudyRun& run)
{
    std::vector<uint32_t> sizes;
    const auto laws = run.GetSizes(run.Get("stations").AsCount(1, GatedLimits::MAX_STATIONS));
    if (!laws.empty() && run.Prefers("sizes", "packetSize"))
    {
        for (const auto& law : laws)
        {
            sizes.push_back(law.GetGreatest());
        }
        return sizes;
    }
    for (const auto& size :
         run.Get("packetSize").SplitInto(run.Get("stations").AsCount(1, GatedLimits::MAX_STATIONS)))
    {
        sizes.push_back(size.AsCount(30, 65537));
    }
    return sizes;
}

} // namespace

void
AddRuleFlags(StudyHelper& study, const std::string& slots, const std::string& rates)
{
    study.AddFlag("slots", slots, "The slots of a cycle");
    study.AddFlag("arrivalRate", rates, "Packets a second at each station");
    study.AddFlag("weights",
                  "",
                  "Each station's share of the slots that are not reserved; equal by default");
    study.AddFlag("reserved",
                  "1,3:0.9,0.1,0.2,0.8",
                  "Each station's reserved slots: its chain's values, a colon and its matrix, with "
                  "/ between stations");
}

void
AddFlags(StudyHelper& study)
{
    study.AddLawFlags();
    study.AddFramingFlag();
    study.AddFlag("stations", "2", "The number of stations");
    study.AddFlag("slot", "1ms", "The length of a slot");
    study.AddFlag("packetSize",
                  "1500",
                  "Bytes on the wire at each station. The largest fills a slot, as by default the "
                  "longest frame of --traffic may");
    AddRuleFlags(study, "12", "200");
    for (const auto& [flag, attribute] : {std::pair{"stations", "Stations"},
                                          {"slot", "Slot"},
                                          {"slots", "Slots"},
                                          {"weights", "Weights"},
                                          {"reserved", "Reserved"}})
    {
        study.LinkFlag(flag, std::string("ns3::GatedPollingQueueDisc::") + attribute);
    }
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
}

GatedLimits
ReadLimits(const StudyRun& run, const SettingText& reserved)
{
    return ReadGatedLimits(run.Get("stations").AsCount(1, GatedLimits::MAX_STATIONS),
                           run.Get("slots"),
                           run.Get("weights"),
                           reserved);
}

DataRate
ReadLinkRate(const StudyRun& run)
{
    const Time slot = run.Get("slot").AsTime();
    if (slot < MicroSeconds(1) || slot > Seconds(100))
    {
        run.Get("slot").Refuse("a time from 1us to 100s");
    }
    const auto sizes = ReadSizes(run);
    uint64_t size = *std::max_element(sizes.begin(), sizes.end());
    if (const auto replay = run.IsGiven("packetSize") ? nullptr : run.CreateReplay())
    {
        size = std::clamp<uint64_t>(replay->GetTrace()->GetLargest(), size, 65537);
    }
    size = run.GetWireBytes(size);
    return {static_cast<uint64_t>(Div(Seconds(8 * size) + slot - Time(1), slot))};
}

std::vector<double>
ReadRates(const StudyRun& run)
{
    std::vector<double> rates;
    for (const auto& rate :
         run.GetEach("arrivalRate", run.Get("stations").AsCount(1, GatedLimits::MAX_STATIONS)))
    {
        rates.push_back(rate.AsNumberIn(1e-9, 1e9));
    }
    return rates;
}

void
Build(StudyRun& run, const SettingText& reserved, const std::vector<double>& rates)
{
    const GatedLimits limits = ReadLimits(run, reserved);
    if (rates.size() == 1 && run.Get("traffic").IsSet())
    {
        run.MarkUnused({"arrivalRate"});
    }
    const Time slot = run.Get("slot").AsTime();

    const SingleLinkHelper link(ReadLinkRate(run));
    PollingLinkHelper polling;
    polling.SetAttribute("Stations", UintegerValue(limits.GetNStations()));
    polling.SetAttribute("Slot", TimeValue(slot));
    polling.SetAttribute("Slots", UintegerValue(limits.GetSlots()));
    polling.SetAttribute("Weights", StringValue(run.Get("weights").GetText()));
    polling.SetAttribute("Reserved", StringValue(reserved.GetText()));
    const auto disc = DynamicCast<GatedPollingQueueDisc>(polling.Install(link.GetDevice()).Get(0));
    disc->AssignStreams(0);
    link.AddSources(run.OfferEach(disc, rates, ReadSizes(run)));
    link.EnablePcap(run.Get("pcap").GetText());
}

} // namespace ns3::vacation::polling_link

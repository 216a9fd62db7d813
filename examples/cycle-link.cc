/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic by a law, or a capture, through a cycle scheduler on one link.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;
using vacation::DurationLaw;
using vacation::SettingText;

constexpr uint32_t ETHERNET_HEADER = 14;
constexpr uint32_t PPP_HEADER = 2;

/// @return the helper with the schedule of --gates, or else of --windows and --gaps
static CycleLinkHelper
ReadSchedule(const StudyRun& run, std::size_t& classes)
{
    CycleLinkHelper cycle;
    if (run.Prefers("gates", "windows") && run.Prefers("gates", "gaps"))
    {
        const auto gates = vacation::ReadGateList(run.Get("gates"));
        classes = gates.GetNClasses();
        cycle.SetGates(gates);
        if (gates.isTaprio && !gates.overhead)
        {
            cycle.SetAttribute("Framing", IntegerValue(ETHERNET_HEADER));
        }
    }
    else
    {
        const auto windows = run.Get("windows").AsTimes();
        const auto gaps = run.Get("gaps");
        classes = windows.size();
        cycle.SetWindows(windows);
        cycle.SetAttribute(
            "Gaps",
            vacation::TimeListValue(gaps.Spread(gaps.AsTimes(SettingText::NON_NEGATIVE), classes)));
    }
    const auto buffers = run.Get("buffer");
    cycle.SetAttribute("Buffers",
                       vacation::LimitListValue(buffers.Spread(buffers.AsLimits(1e9), classes)));
    cycle.SetAttribute("Offset", TimeValue(run.Get("offset").AsTime(SettingText::NON_NEGATIVE)));
    return cycle;
}

static void
Build(StudyRun& run)
{
    std::size_t classes = 0;
    const CycleLinkHelper cycle = ReadSchedule(run, classes);
    const auto sizes = run.GetEach("packetSize", classes);
    const bool byRate = run.Prefers("arrivalRate", "load");
    const auto amounts = run.GetEach(byRate ? "arrivalRate" : "load", classes);

    if (classes == 1 && run.Get("traffic").IsSet())
    {
        run.MarkUnused({"packetSize", "load", "arrivalRate"});
    }

    const SingleLinkHelper link(run.Get("linkRate").AsRate());
    const auto disc = DynamicCast<CycleQueueDisc>(cycle.Install(link.GetDevice()).Get(0));
    run.ApplyFraming(disc, {});
    disc->Initialize();
    // A size has the link's header, which a max-sdu and an overhead leave out.
    const auto* gates = disc->GetGates();
    const uint32_t header =
        run.HasEthernetFraming() || (gates && gates->isTaprio) ? ETHERNET_HEADER : PPP_HEADER;

    const auto mixes =
        run.Prefers("sizes", "packetSize") ? run.GetSizes(classes) : std::vector<DurationLaw>{};
    std::vector<uint32_t> bytes;
    std::vector<double> rates;
    for (std::size_t i = 0; i < classes; ++i)
    {
        bytes.push_back(sizes[i].AsCount(30, 65537));
        auto frames = (mixes.empty() ? DurationLaw::Constant(bytes[i]) : mixes[i]).GetAtoms();
        for (auto& frame : frames)
        {
            frame.value = disc->GetWireBytes(std::max<double>(frame.value, header) - header);
        }
        const double amount = amounts[i].AsNumberIn(0, byRate ? 1e9 : 1000);
        const double full =
            vacation::cycle_link::GetFullRate(*disc, i, DurationLaw::Discrete(frames));
        const bool isUnused = !byRate && disc->GetSchedule().GetWindows(i).empty();
        if (full == 0 && amount > 0 && !isUnused && !(i == 0 && run.IsGiven("traffic")))
        {
            run.Get(gates ? "gates" : "windows")
                .Refuse("long enough for a packet of class " + std::to_string(i) +
                        ", which takes " +
                        vacation::ToSettingText(disc->GetTransmissionTime(frames[0].value)));
        }
        rates.push_back(byRate ? amount : amount * full);
    }
    if (!run.IsGiven("traffic") && *std::max_element(rates.begin(), rates.end()) < 1e-9)
    {
        run.Get(byRate ? "arrivalRate" : "load").Refuse("above 0 for some class");
    }

    const auto sources = run.OfferEach(disc, rates, bytes);
    for (uint32_t i = 0; header == ETHERNET_HEADER && i < sources.GetN(); ++i)
    {
        sources.Get(i)->SetAttribute("Framing", UintegerValue(header));
    }
    link.AddSources(sources);
    link.EnablePcap(run.Get("pcap").GetText());
    run.GetPredictor().SetLossTarget(run.Get("lossTarget").AsNumberIn(1e-30, 0.999));
    vacation::cycle_link::ShowTaprio(run, *disc);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("cycle-link",
                      "Splits a link among Parallel Internets with a cycle scheduler.");
    study.AddLawFlags();
    study.AddFramingFlag();
    study.AddFlag("linkRate", "8Mbps", "The link's rate");
    study.AddFlag("packetSize", "1000", "Bytes on the wire of each Parallel Internet");
    study.AddFlag("windows", "10ms,20ms", "The window of each Parallel Internet");
    study.AddFlag("gaps", "0ms", "The idle time after each window");
    study.AddFlag(
        "gates",
        "",
        "In place of those: masks with lengths, as in 04:100us,03:400us; a tc command for "
        "taprio; or a file that holds either");
    vacation::cycle_link::AddTaprioFlag(study);
    study.LinkFlag("gates", "ns3::CycleQueueDisc::Gates");
    study.AddFlag("offset", "0ms", "When the first window opens");
    study.AddFlag("load", "0.8", "The load of each, as a share of what its window can carry");
    study.AddFlag("arrivalRate", "", "Packets a second of each, in place of the load");
    study.AddFlag("buffer", "none", "The packets of each that may wait");
    study.AddFlag("lossTarget", "1e-3", "The loss for which the smallest buffer is found");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
    study.LinkFlag("windows", "ns3::CycleQueueDisc::Windows");
    study.LinkFlag("gaps", "ns3::CycleQueueDisc::Gaps");
    study.LinkFlag("offset", "ns3::CycleQueueDisc::Offset");
    study.LinkFlag("buffer", "ns3::CycleQueueDisc::Buffers");
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
    return study.Run(argc, argv, Build);
}

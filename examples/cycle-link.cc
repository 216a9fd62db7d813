/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic by a law, or a capture, through a cycle scheduler on one link.

#include "ns3/vacation-queues-module.h"

using namespace ns3;
using vacation::DurationLaw;
using vacation::SettingText;

/// Time::GetSeconds has too few digits to count the packets in a window.
static double
ToSeconds(Time time)
{
    return time.GetDouble() / Seconds(1).GetDouble();
}

static void
Build(StudyRun& run)
{
    const auto windows = run.Get("windows").AsTimes();
    const auto sizes = run.GetEach("packetSize", windows.size());
    const bool byRate = run.Prefers("arrivalRate", "load");
    const auto amounts = run.GetEach(byRate ? "arrivalRate" : "load", windows.size());
    const auto gaps = run.Get("gaps");
    const auto buffers = run.Get("buffer");

    const SingleLinkHelper link(run.Get("linkRate").AsRate());
    CycleLinkHelper cycle;
    cycle.SetWindows(windows);
    cycle.SetAttribute("Gaps",
                       vacation::TimeListValue(
                           gaps.Spread(gaps.AsTimes(SettingText::NON_NEGATIVE), windows.size())));
    cycle.SetAttribute(
        "Buffers",
        vacation::LimitListValue(buffers.Spread(buffers.AsLimits(1e9), windows.size())));
    cycle.SetAttribute("Offset", TimeValue(run.Get("offset").AsTime(SettingText::NON_NEGATIVE)));
    const auto disc = DynamicCast<CycleQueueDisc>(cycle.Install(link.GetDevice()).Get(0));
    const Time period = disc->GetSchedule().GetPeriod();
    disc->Initialize();

    // A load is a share of the packets that fit in the class's window.
    const auto mixes = run.Prefers("sizes", "packetSize") ? run.GetSizes(windows.size())
                                                          : std::vector<DurationLaw>{};
    std::vector<uint32_t> bytes;
    std::vector<double> rates;
    for (std::size_t i = 0; i < windows.size(); ++i)
    {
        bytes.push_back(sizes[i].AsCount(30, 65537));
        auto services = (mixes.empty() ? DurationLaw::Constant(bytes[i]) : mixes[i]).GetAtoms();
        for (auto& service : services)
        {
            service.value = ToSeconds(disc->GetTransmissionTime(service.value));
        }
        const double capacity = vacation::GetCycleCapacity(ToSeconds(windows[i]),
                                                           ToSeconds(period),
                                                           DurationLaw::Discrete(services));
        if (capacity == 0 && !(i == 0 && run.IsGiven("traffic")))
        {
            run.Get("windows").Refuse("long enough for a packet, which takes " +
                                      vacation::ToSettingText(Seconds(services[0].value)));
        }
        rates.push_back(byRate ? amounts[i].AsNumberIn(1e-9, 1e9)
                               : amounts[i].AsNumberIn(1e-12, 1000) * capacity);
    }
    link.AddSources(run.OfferEach(disc, rates, bytes));
    link.EnablePcap(run.Get("pcap").GetText());
    run.GetPredictor().SetLossTarget(run.Get("lossTarget").AsNumberIn(1e-30, 0.999));
}

int
main(int argc, char* argv[])
{
    StudyHelper study("cycle-link",
                      "Splits a link among Parallel Internets with a cycle scheduler.");
    study.AddLawFlags();
    study.AddFlag("linkRate", "8Mbps", "The link's rate");
    study.AddFlag("packetSize", "1000", "Bytes on the wire of each Parallel Internet");
    study.AddFlag("windows", "10ms,20ms", "The window of each Parallel Internet");
    study.AddFlag("gaps", "0ms", "The idle time after each window");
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

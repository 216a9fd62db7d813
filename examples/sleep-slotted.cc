/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Correlated traffic to a receiver that sleeps, in slotted time.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

static void
Build(StudyRun& run)
{
    constexpr uint32_t BYTES_IN_A_SLOT = 100;
    const Time slot = run.Get("slot").AsTime();
    if (slot < MicroSeconds(1) || slot > Seconds(1))
    {
        run.Get("slot").Refuse("a time from 1us to 1s");
    }
    const bool byMatrices = run.Prefers("dbmap", "onOff");
    const auto process = DbmapSource::ReadProcess(run.Get("onOff"), run.Get("dbmap"));
    if (process.GetChain().GetPeriod() > 1)
    {
        run.Get(byMatrices ? "dbmap" : "onOff").Refuse("a chain of phases that is not periodic");
    }
    auto sizes = run.Get("serviceSlots").AsCountLaw(1, 655);
    for (auto& size : sizes)
    {
        size.first *= BYTES_IN_A_SLOT;
    }
    std::vector<Time> windows;
    for (const auto& window : run.Get("windows").Split())
    {
        windows.push_back(slot * window.AsCount(1, 1e6));
    }

    const SingleLinkHelper link(DataRate(Div(Seconds(8 * BYTES_IN_A_SLOT) + slot - Time(1), slot)));
    SleepLinkHelper sleep;
    sleep.SetAttribute("Slot", TimeValue(slot));
    if (!run.IsOverridden("ns3::SleepQueueDisc::Windows"))
    {
        sleep.SetAttribute("Windows", vacation::TimeListValue(windows));
    }
    const auto disc = sleep.Install(link.GetDevice()).Get(0);
    link.EnablePcap(run.Get("pcap").GetText());
    if (run.IsGiven("traffic"))
    {
        run.MarkUnused({"onOff", "dbmap", "serviceSlots", "thinning"});
        link.AddSources(run.Offer(disc, {0}, 0));
        return;
    }

    const double thinning = run.Get("thinning").AsNumberIn(1e-12, 1);
    const double perSlot = thinning * vacation::SlottedSleepQueue{process, {}, {}}.GetArrivalRate();
    if (run.Prefers("sizes", "serviceSlots"))
    {
        sizes = vacation::ReadSizeMix(run.Get("sizes"), 30, 65537);
    }
    const double rate = perSlot / slot.GetSeconds();
    Ptr<UdpFrameSource> source;
    if (const auto arrivals = run.Get("arrivals"); arrivals.IsSet())
    {
        // The D-BMAP then gives only the mean rate.
        const auto law = run.GetLaws(1);
        run.CheckWork(10 * arrivals.Explain([&] { return law[0].CountSteps(rate); }), "steps");
        source = CreateObject<PatternSource>();
        source->SetAttribute("Arrivals", vacation::ArrivalLawValue(law));
        source->SetAttribute("Rate", DoubleValue(rate));
    }
    else
    {
        run.CheckWork(1 / perSlot, "slots");
        source = CreateObject<DbmapSource>();
        source->SetAttribute("Slot", TimeValue(slot));
        source->SetAttribute("OnOff", StringValue(run.Get("onOff").GetText()));
        source->SetAttribute("Matrices", StringValue(run.Get("dbmap").GetText()));
        source->SetAttribute("Thinning", DoubleValue(thinning));
    }
    source->SetAttribute("Sizes", vacation::PairListValue(sizes));
    source->SetAttribute("MaxPackets", UintegerValue(run.GetPackets(rate)));
    source->AssignStreams(0);
    run.ApplyFraming(disc, ApplicationContainer(source));
    link.AddSources(ApplicationContainer(source));
    run.GetPredictor().Install(disc);
    run.GetPredictor().DeclareTraffic(disc, 0, source);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("sleep-slotted",
                      "Holds D-BMAP traffic while the receiver sleeps, in slotted time.");
    study.AddLawFlags();
    study.AddFramingFlag();
    study.AddFlag("slot", "1ms", "The length of a slot, which carries 100 bytes");
    study.AddFlag("onOff",
                  "0.1,0.02,0.6",
                  "Probabilities: leave on, leave off, arrival in an on slot");
    study.AddFlag("dbmap", "", "Matrices A0/A1/..., each row after row, in place of --onOff");
    study.AddFlag("serviceSlots", "2:1", "The service times, as a list of slots:probability");
    study.AddFlag("windows", "4,8,16,32,64", "The sleep windows in slots; the last repeats");
    study.AddFlag("thinning", "1", "The probability that an arrival is kept");
    study.LinkFlag("slot", "ns3::SleepQueueDisc::Slot");
    study.LinkFlag("windows", "ns3::SleepQueueDisc::Windows", false);
    study.LinkFlag("onOff", "ns3::DbmapSource::OnOff");
    study.LinkFlag("dbmap", "ns3::DbmapSource::Matrices");
    study.LinkFlag("thinning", "ns3::DbmapSource::Thinning");
    return study.Run(argc, argv, Build);
}

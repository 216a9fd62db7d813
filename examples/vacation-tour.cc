/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The four mechanisms side by side, each on a link of its own at a load of about 0.7.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

/// Put the disc of @p helper on a new link, with Poisson traffic at @p rates.
template <typename Disc>
static Ptr<Disc>
Visit(StudyRun& run,
      const std::string& name,
      const RootDiscHelper& helper,
      DataRate rate,
      const std::vector<double>& rates)
{
    const SingleLinkHelper link(rate);
    const auto disc = DynamicCast<Disc>(helper.Install(link.GetDevice()).Get(0));
    link.AddSources(run.Offer(disc, rates, 1000));
    link.EnablePcap(run.Get("pcap").GetText());
    run.GetPredictor().SetName(disc, name);
    return disc;
}

static void
Build(StudyRun& run)
{
    const DataRate rate("8Mbps");
    run.SplitPackets(4);
    Visit<CycleQueueDisc>(run, "Cycle scheduler", CycleLinkHelper(), rate, {230, 460});

    SleepLinkHelper sleep;
    sleep.SetAttribute("InitialWindow", StringValue("8ms"));
    Visit<SleepQueueDisc>(run, "Sleep class I", sleep, rate, {100});

    JitterBufferHelper jitter;
    jitter.SetAttribute("Vacation", StringValue("ns3::ConstantRandomVariable[Constant=0.001]"));
    Visit<JitterBufferQueueDisc>(run, "Jitter buffer", jitter, DataRate("1Gbps"), {1000});

    PollingLinkHelper polling;
    polling.SetAttribute("Reserved", StringValue("1,3:0.9,0.1,0.2,0.8"));
    Visit<GatedPollingQueueDisc>(run, "Gated polling", polling, rate, {250, 250})->AssignStreams(0);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("vacation-tour", "Runs each of the four mechanisms beside its model.");
    study.RemoveFlag("traffic");
    study.SetDefault("packets", "800000");
    return study.Run(argc, argv, Build);
}

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Traffic to and from subscriber stations that sleep, on ns-3's WiMAX devices.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

static vacation::SleepClass
ReadClass(const StudyRun& run)
{
    vacation::SleepClass sleep;
    sleep.type = run.Get("class").AsCount(1, 3);
    sleep.initialWindow = run.Get("initialWindow").AsCount(1, sleep.type == 3 ? 130944 : 255);
    sleep.finalWindow = run.Get("finalWindow").AsCount(1, 1e9);
    sleep.listen = run.Get("listen").AsCount(1, 255);
    sleep.trafficTriggeredWakening = run.Get("wakening").AsSwitch();
    sleep.baseStationStarts = run.Get("starter").AsChoice({"station", "base"}) == 1;
    run.Get(sleep.type == 1 ? "finalWindow" : "initialWindow").Explain([&] { sleep.Check(); });
    if (sleep.type != 1)
    {
        run.MarkUnused({"finalWindow", "wakening"});
    }
    if (sleep.type == 3)
    {
        run.MarkUnused({"listen"});
    }
    sleep.idleFrames = WimaxStudyCell::ReadIdleFrames(run);
    run.Get("idleTimer").Explain([&] { sleep.Check(); });
    return sleep;
}

static void
Build(StudyRun& run)
{
    const auto sleep = ReadClass(run);
    WimaxStudyCell network(run);
    const auto cell = network.GetCell();

    const auto loss = CreateObject<RateErrorModel>();
    loss->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    loss->SetRate(run.Get("messageLoss").AsNumberIn(0, 0.9));
    loss->AssignStreams(0);
    cell->GetBsSleepManager()->SetAttribute("MessageErrorModel", PointerValue(loss));
    cell->AssignStreams(10000);

    for (uint32_t i = 0; i < cell->GetNStations(); ++i)
    {
        cell->AddSleepClass(i, sleep);
        cell->GetSsSleepManager(i)->SetAttribute("MessageErrorModel", PointerValue(loss));
    }
    network.AddSleepTraffic(run);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("wimax-sleep", "Runs 802.16e sleep mode on a WiMAX cell.");
    study.SetDefault("packets", "5000");
    WimaxStudyCell::AddFlags(study, "5");
    study.AddFlag("class", "1", "The power saving class: 1, 2 or 3");
    study.AddFlag("arrivalRate", "2", "Downlink packets a second to each station");
    WimaxStudyCell::AddSleepTrafficFlags(study);
    study.AddFlag("initialWindow",
                  "2",
                  "The first sleep window in frames; the only one of classes 2 and 3");
    study.AddFlag("finalWindow", "64", "The longest window of class 1, in frames");
    study.AddFlag("listen", "1", "The listening window in frames");
    study.AddFlag("idleTimer",
                  "0",
                  "The time awake after data, such as 30ms; it is rounded to frames");
    study.AddFlag("wakening", "true", "Whether traffic ends a sleep of class 1");
    study.AddFlag("starter", "station", "Who starts each sleep: station or base");
    study.AddFlag("messageLoss", "0", "The share of sleep messages that are lost");
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
    return study.Run(argc, argv, Build);
}

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The globally gated uplink scheduler on ns-3's WiMAX devices, with three kinds of uplink traffic:
// real-time packets that fill the reserved slots, Poisson nrtPS, and best effort.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

using namespace ns3;

static IpcsClassifierRecord
ToPort(uint16_t port)
{
    return {Ipv4Address::GetAny(),
            Ipv4Mask::GetZero(),
            Ipv4Address::GetAny(),
            Ipv4Mask::GetZero(),
            0,
            65535,
            port,
            port,
            17,
            1};
}

static void
Build(StudyRun& run)
{
    constexpr uint16_t POLLED_PORT = 5001;
    constexpr uint16_t REAL_TIME_PORT = 5002;
    WimaxStudyCell network(run);
    const auto cell = network.GetCell();
    for (uint32_t i = 0; i < cell->GetNStations(); ++i)
    {
        cell->AddFlow(i,
                      ServiceFlow::SF_DIRECTION_UP,
                      ServiceFlow::SF_TYPE_NRTPS,
                      ToPort(POLLED_PORT));
        cell->AddFlow(i,
                      ServiceFlow::SF_DIRECTION_UP,
                      ServiceFlow::SF_TYPE_RTPS,
                      ToPort(REAL_TIME_PORT));
    }

    const auto limits = vacation::polling_link::ReadLimits(run, run.Get("reserved"));
    const auto scheduler = CreateObject<GatedUplinkScheduler>();
    scheduler->SetAttribute("Slots", UintegerValue(limits.GetSlots()));
    scheduler->SetAttribute("PacketSize", UintegerValue(network.GetPacketSize()));
    scheduler->SetAttribute("Weights", StringValue(run.Get("weights").GetText()));
    scheduler->SetAttribute("Reserved", StringValue(run.Get("reserved").GetText()));
    cell->SetUplinkScheduler(scheduler);
    cell->AssignStreams(10000);
    run.Get("slots").Explain([&] { scheduler->Prepare(); });

    const auto rates = vacation::polling_link::ReadRates(run);
    const auto sources = run.Offer(cell, rates, network.GetPacketSize());
    for (uint32_t i = 0; i < cell->GetNStations(); ++i)
    {
        const auto realTime = CreateObject<ReservationSource>();
        realTime->Follow(scheduler, i, network.GetPacketSize());
        network.AddSource(realTime, i, false, REAL_TIME_PORT, false);
        network.AddSource(sources.Get(i), i, false, POLLED_PORT, true);
    }
    network.AddBackgroundUplink(run.Get("bestEffortRate"));
    WimaxStudyCell::CheckWork(run, rates);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("wimax-gated-uplink",
                      "Runs globally gated polling on the uplink of a WiMAX cell.");
    study.SetDefault("packets", "100000");
    WimaxStudyCell::AddFlags(study, "3");
    vacation::polling_link::AddRuleFlags(study, "18", "200");
    study.AddFlag("bestEffortRate", "50", "Best-effort packets a second from each station");
    study.LinkFlag("slots", "ns3::GatedUplinkScheduler::Slots");
    study.LinkFlag("packetSize", "ns3::GatedUplinkScheduler::PacketSize");
    study.LinkFlag("weights", "ns3::GatedUplinkScheduler::Weights");
    study.LinkFlag("reserved", "ns3::GatedUplinkScheduler::Reserved");
    study.LinkFlag("reserved", "ns3::GatedPollingQueueDisc::Reserved"); // polling-design's advice
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
    return study.Run(argc, argv, Build);
}

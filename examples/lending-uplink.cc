/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// An uplink rule of your own, to copy. Each station has an equal share of the slots, as under the
// gated rule, and lends those that it does not need. Station 0 is hot. To compare the two rules:
//
//     lending-uplink --sweep=rule:gated/lending

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <algorithm>

using namespace ns3;

constexpr uint32_t SHARE = 5; //!< The slots of each station in a frame

/// Grants each station its share, and lends what is left to those that ask for more.
class LendingRule : public UplinkRule
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("LendingRule")
                                .SetParent<UplinkRule>()
                                .AddConstructor<LendingRule>()
                                .AddAttribute("SlotBytes",
                                              "The bytes of a slot.",
                                              UintegerValue(200),
                                              MakeUintegerAccessor(&LendingRule::m_slotBytes),
                                              MakeUintegerChecker<uint32_t>(1))
                                .AddAttribute("MaxLoan",
                                              "The most slots that a station borrows in a frame.",
                                              UintegerValue(15),
                                              MakeUintegerAccessor(&LendingRule::m_maxLoan),
                                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    std::vector<Grant> Allocate(const Frame& frame) override
    {
        uint32_t unused = 0;
        for (const Station& station : frame.stations)
        {
            unused += SHARE - std::min(SHARE, CountWanted(station));
        }
        std::vector<Grant> grants;
        uint32_t start = frame.start;
        for (uint32_t turn = 0; turn < frame.stations.size(); ++turn)
        {
            // The stations take turns to borrow first.
            const uint32_t index = (frame.number + turn) % frame.stations.size();
            const Station& station = frame.stations[index];
            const uint32_t wanted = CountWanted(station);
            const uint32_t own = std::min(SHARE, wanted);
            const uint32_t loan = std::min({wanted - own, unused, m_maxLoan});
            if (wanted > 0 && start + GUARD < frame.end && grants.size() < frame.maxGrants)
            {
                const uint32_t symbols = std::min(station.CountSymbols((own + loan) * m_slotBytes),
                                                  frame.end - start - GUARD);
                grants.push_back({index, station.flows.back().number, start, symbols});
                start = grants.back().GetEnd();
                unused -= loan;
            }
        }
        return grants;
    }

    Ptr<UplinkRule> Fork() const override
    {
        return CopyObject<LendingRule>(this);
    }

  private:
    /// @return the slots that the flow which was added last asks for; here it has all the traffic
    uint32_t CountWanted(const Station& station) const
    {
        return (station.flows.back().requested + m_slotBytes - 1) / m_slotBytes;
    }

    uint32_t m_slotBytes; //!< The bytes of a slot
    uint32_t m_maxLoan;   //!< The most slots that a station borrows in a frame
};

NS_OBJECT_ENSURE_REGISTERED(LendingRule);

static void
Build(StudyRun& run)
{
    constexpr uint16_t PORT = 5001;
    const Ipv4Address any = Ipv4Address::GetAny();
    const Ipv4Mask all = Ipv4Mask::GetZero();
    WimaxStudyCell network(run);
    const auto cell = network.GetCell();
    const uint32_t stations = cell->GetNStations();
    for (uint32_t i = 0; i < stations; ++i)
    {
        cell->AddFlow(i,
                      ServiceFlow::SF_DIRECTION_UP,
                      ServiceFlow::SF_TYPE_NRTPS,
                      {any, all, any, all, 0, 65535, PORT, PORT, 17, 1});
    }

    if (run.Get("rule").AsChoice({"lending", "gated"}) == 0)
    {
        const auto rule = CreateObject<LendingRule>();
        rule->SetAttribute("SlotBytes", UintegerValue(network.GetPacketSize()));
        rule->SetAttribute("MaxLoan", UintegerValue(run.Get("maxLoan").AsCount(0, 1000)));
        cell->GetUplinkScheduler()->SetRule(rule);
    }
    else
    {
        const auto gated = CreateObject<GatedUplinkScheduler>();
        gated->SetAttribute("Slots", UintegerValue(SHARE * stations));
        gated->SetAttribute("PacketSize", UintegerValue(network.GetPacketSize()));
        cell->SetUplinkScheduler(gated);
        run.MarkUnused({"maxLoan"});
    }

    std::vector<double> rates(stations, run.Get("arrivalRate").AsNumberIn(0.001, 1e6));
    rates[0] = run.Get("hotRate").AsNumberIn(0.001, 1e6);
    const auto sources = run.Offer(cell, rates, network.GetPacketSize());
    for (uint32_t i = 0; i < stations; ++i)
    {
        network.AddSource(sources.Get(i), i, false, PORT, true);
    }
    WimaxStudyCell::CheckWork(run, rates);
}

int
main(int argc, char* argv[])
{
    StudyHelper study("lending-uplink", "Runs an uplink rule that lends unused slots.");
    study.SetDefault("packets", "100000");
    WimaxStudyCell::AddFlags(study, "4");
    study.AddFlag("rule", "lending", "lending, or gated for the built-in rule");
    study.AddFlag("maxLoan", "15", "The most slots that a station borrows in a frame");
    study.AddFlag("hotRate", "450", "Packets a second from station 0");
    study.AddFlag("arrivalRate", "100", "Packets a second from each other station");
    study.LinkFlag("maxLoan", "LendingRule::MaxLoan");
    study.LinkFlag("packetSize", "LendingRule::SlotBytes");
    return study.Run(argc, argv, Build);
}

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-downlink-scheduler.h"

#include "ns3/bs-uplink-scheduler.h"
#include "ns3/log.h"
#include "ns3/ss-manager.h"
#include "ns3/ss-record.h"

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("WimaxDownlinkScheduler");

namespace
{

constexpr auto BPSK = WimaxPhy::MODULATION_TYPE_BPSK_12;

} // namespace

CellDownlinkScheduler::CellDownlinkScheduler(CellCore& core)
    : m_core(core),
      m_extra(core.GetBaseStation()->GetPhy()->GetNrSymbols(1200, BPSK) - 100)
{
}

std::list<std::pair<OfdmDlMapIe*, Ptr<PacketBurst>>>*
CellDownlinkScheduler::GetDownlinkBursts() const
{
    return &m_bursts;
}

void
CellDownlinkScheduler::AddDownlinkBurst(Ptr<const WimaxConnection> connection,
                                        uint8_t /* diuc */,
                                        WimaxPhy::ModulationType modulation,
                                        Ptr<PacketBurst> burst)
{
    Finish({modulation, burst}, connection->GetCid());
}

void
CellDownlinkScheduler::Finish(const Draft& draft, Cid cid)
{
    if (!draft.burst)
    {
        return;
    }
    auto* entry = new OfdmDlMapIe;
    entry->SetCid(cid);
    entry->SetDiuc(OfdmDlBurstProfile::DIUC_BURST_PROFILE_1 +
                   static_cast<uint8_t>(draft.modulation));
    m_bursts.emplace_back(entry, draft.burst);
}

uint32_t
CellDownlinkScheduler::GetRoom(const Draft& draft) const
{
    const uint32_t symbols = draft.burst
                                 ? m_free + FrameLayout::CountSymbols(draft.bytes, draft.modulation)
                                 : m_free - std::min(m_free, m_extra);
    return symbols * FrameLayout::GetSymbolBytes(draft.modulation) - draft.bytes;
}

void
CellDownlinkScheduler::Add(Draft& draft, Ptr<Packet> pdu)
{
    if (!draft.burst)
    {
        draft.burst = CreateObject<PacketBurst>();
        m_free -= m_extra;
    }
    m_free += FrameLayout::CountSymbols(draft.bytes, draft.modulation);
    draft.bytes += pdu->GetSize();
    m_free -= FrameLayout::CountSymbols(draft.bytes, draft.modulation);
    draft.burst->AddPacket(pdu);
}

void
CellDownlinkScheduler::Drain(Draft& draft, Ptr<WimaxConnection> connection)
{
    while (connection->HasPackets() && connection->GetQueue()->GetFirstPacketRequiredByte(
                                           MacHeaderType::HEADER_TYPE_GENERIC) <= GetRoom(draft))
    {
        Add(draft, connection->Dequeue());
    }
}

void
CellDownlinkScheduler::AddData(std::vector<Draft>& drafts, bool realTime, uint32_t spare)
{
    spare = std::min(spare, m_free);
    m_free -= spare;
    m_core.ServeFairly(true, realTime, [&](CellStation& station, WimaxFlow& flow) {
        const uint32_t before = m_free;
        auto& draft = drafts[station.GetIndex()];
        while (const auto pdu = flow.Take(GetRoom(draft)))
        {
            Add(draft, pdu);
        }
        m_core.NoteDownlinkData(station, flow);
        return before - m_free;
    });
    m_free += spare;
}

void
CellDownlinkScheduler::Schedule()
{
    NS_LOG_FUNCTION(this);
    const auto base = m_core.GetBaseStation();
    const auto& stations = m_core.GetStations();
    const auto addIfItFits = [this](Draft& draft, Ptr<Packet> message, uint16_t cid) {
        if (message && message->GetSize() + FrameLayout::MAC_HEADER <= GetRoom(draft))
        {
            Add(draft, AddMacHeader(message, cid));
        }
    };
    m_free = m_core.GetLayout().downlinkSymbols;
    Draft broadcast{BPSK};
    Drain(broadcast, base->GetBroadcastConnection());
    Drain(broadcast, base->GetInitialRangingConnection());
    FrameRecord& frame = m_core.GetRecord();
    // The last entry of the uplink map only ends it.
    frame.descriptorBytes =
        broadcast.bytes -
        std::min<double>(broadcast.bytes,
                         FrameLayout::GetMapBytes(
                             base->GetUplinkScheduler()->GetUplinkAllocations().size() - 1));
    addIfItFits(broadcast, m_core.GetIndication(), Cid::Broadcast().GetIdentifier());
    Finish(broadcast, Cid::Broadcast());

    std::vector<Draft> drafts;
    for (const auto& station : stations)
    {
        drafts.push_back({station->GetModulation()});
        const auto* record =
            station->HasEntered() || station->GetAdmittedAt() == 0
                ? nullptr
                : base->GetSSManager()->GetSSRecord(station->GetDevice()->GetMacAddress());
        if (record)
        {
            Drain(drafts.back(), base->GetConnection(record->GetBasicCid()));
            Drain(drafts.back(), base->GetConnection(record->GetPrimaryCid()));
            frame.entryBytes.emplace_back(station->GetIndex(), drafts.back().bytes);
        }
    }
    for (const auto& [index, response] : m_core.GetResponses())
    {
        addIfItFits(drafts[index], response, stations[index]->GetBasicCid());
    }

    const uint32_t spare = m_core.GetLayout().downlinkSymbols / FairShare::FLOOR;
    AddData(drafts, true, spare);
    const bool isCutShort = m_free <= spare;
    AddData(drafts, false, 0);
    if (isCutShort)
    {
        AddData(drafts, true, 0);
    }
    frame.isScheduled = true;
    for (uint32_t i = 0; i < stations.size(); ++i)
    {
        const uint32_t index = (m_core.GetFrame() + i) % stations.size();
        Finish(drafts[index], Cid::Padding()); // Any CID but a broadcast one keeps the modulation.
    }
}

} // namespace ns3::vacation

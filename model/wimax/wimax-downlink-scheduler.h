/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_DOWNLINK_SCHEDULER_H
#define VACATION_WIMAX_DOWNLINK_SCHEDULER_H

#include "model/wimax/wimax-cell-core.h"

#include "ns3/bs-scheduler.h"

namespace ns3::vacation
{

/**
 * Fills a downlink subframe: the broadcast messages, then one burst for each station.
 *
 * Management messages come first, then real-time flows, and then the others, which keep a
 * tenth of the subframe if they need it. Within each kind, the stations get equal shares.
 */
class CellDownlinkScheduler : public BSScheduler
{
  public:
    /// @param core the cell
    explicit CellDownlinkScheduler(CellCore& core);

    void Schedule() override;
    std::list<std::pair<OfdmDlMapIe*, Ptr<PacketBurst>>>* GetDownlinkBursts() const override;
    void AddDownlinkBurst(Ptr<const WimaxConnection> connection,
                          uint8_t diuc,
                          WimaxPhy::ModulationType modulation,
                          Ptr<PacketBurst> burst) override;

    // The stock base station calls neither of these.
    bool SelectConnection(Ptr<WimaxConnection>&) override
    {
        return false;
    }

    Ptr<PacketBurst> CreateUgsBurst(ServiceFlow*, WimaxPhy::ModulationType, uint32_t) override
    {
        return nullptr;
    }

  private:
    /// A burst that is being filled.
    struct Draft
    {
        FrameLayout::Modulation modulation; //!< Its modulation
        Ptr<PacketBurst> burst{};           //!< Its PDUs, or null
        uint32_t bytes{0};                  //!< Their size
    };

    /// @return the bytes that still fit in @p draft
    uint32_t GetRoom(const Draft& draft) const;

    /// Add @p pdu to @p draft, and charge the symbols.
    void Add(Draft& draft, Ptr<Packet> pdu);

    /// Move the messages of a stock connection to @p draft, while they fit.
    void Drain(Draft& draft, Ptr<WimaxConnection> connection);

    /// Add the data of the real-time flows or the others to @p drafts, and leave @p spare symbols.
    void AddData(std::vector<Draft>& drafts, bool realTime, uint32_t spare);

    /// Queue @p draft for sending, unless it is empty.
    void Finish(const Draft& draft, Cid cid);

    CellCore& m_core;   //!< The cell
    uint32_t m_free{0}; //!< Symbols left in this subframe
    uint32_t m_extra;   //!< Symbols that a burst costs beyond its bytes, with the stock PHY
    mutable std::list<std::pair<OfdmDlMapIe*, Ptr<PacketBurst>>>
        m_bursts; //!< For the device, which frees the entries
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_DOWNLINK_SCHEDULER_H

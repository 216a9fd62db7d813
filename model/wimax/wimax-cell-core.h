/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_CELL_CORE_H
#define VACATION_WIMAX_CELL_CORE_H

#include "model/policy/cell-description.h"
#include "model/policy/fair-share.h"
#include "model/wimax/wimax-cell-station.h"

#include "ns3/bs-net-device.h"
#include "ns3/bs-sleep-manager.h"
#include "ns3/wimax-cell.h"

#include <array>
#include <memory>

namespace ns3::vacation
{

/// The working parts of a WimaxCell: its frame clock, its stations and the base station's intake.
class CellCore
{
  public:
    /// Take over the traffic and the reception of a base station and its stations.
    CellCore(WimaxCell& cell,
             Ptr<BaseStationNetDevice> base,
             const std::vector<Ptr<SubscriberStationNetDevice>>& devices);

    /// Abort if a script has put a scheduler of its own on the base station's device.
    void CheckSchedulers() const;

    /// Go on to a new frame. The uplink scheduler calls this first.
    void StartFrame();

    /// @return whether the base station may use @p flow of @p station in this frame
    bool IsAvailable(const CellStation& station, const WimaxFlow& flow) const;

    /// @return whether @p station has entered and is sure to be awake in this frame
    bool IsReachable(const CellStation& station) const;

    /// The base station has sent data on @p flow.
    void NoteDownlinkData(const CellStation& station, const WimaxFlow& flow) const;

    /// Either end has received a data PDU, which @p pass gives to its device.
    void ReceiveData(CellStation& station,
                     WimaxFlow& flow,
                     Ptr<const Packet> pdu,
                     uint32_t burstBytes,
                     const std::function<void()>& pass);

    /**
     * Call @p serve with each backlogged flow of a direction and kind that can be served, in the
     * order of a fair share. It returns the symbols that it gave the flow.
     */
    void ServeFairly(bool downlink,
                     bool realTime,
                     const std::function<uint32_t(CellStation&, WimaxFlow&)>& serve);

    /// @return the record of the current frame, which the schedulers fill in
    FrameRecord& GetRecord();

    /// @return the record of the frame @p number, if that is the current one or the one before
    const FrameRecord* FindRecord(uint64_t number) const;

    /// Fill in @p cell.
    void Describe(CellDescription& cell, bool stockPhy) const;

    /// Let go of the devices.
    void Dispose();

    /// Lay the frames out anew.
    void SetLayout(const FrameLayout& layout);

    /// Give each uplink PDU a slot of @p symbols, for up to @p bytes.
    void SetSlot(uint32_t bytes, uint32_t symbols);

    /// @return the base station
    const Ptr<BaseStationNetDevice>& GetBaseStation() const
    {
        return m_baseStation;
    }

    /// @return its sleep manager
    const Ptr<BsSleepManager>& GetSleepManager() const
    {
        return m_sleep;
    }

    /// @return the stations
    const std::vector<std::unique_ptr<CellStation>>& GetStations() const
    {
        return m_stations;
    }

    /// @return the frames
    const FrameLayout& GetLayout() const
    {
        return m_layout;
    }

    /// @return the current frame, from 1
    uint64_t GetFrame() const
    {
        return m_frame;
    }

    /// @return the start of the current frame
    Time GetFrameStart() const
    {
        return m_frameStart;
    }

    /// @return whether a station ranges in this frame
    bool IsRanging() const
    {
        return m_ranging;
    }

    /// @return this frame's sleep responses, by station
    const std::map<uint32_t, Ptr<Packet>>& GetResponses() const
    {
        return m_responses;
    }

    /// @return this frame's traffic indication, or null
    const Ptr<Packet>& GetIndication() const
    {
        return m_indication;
    }

    /// @return the bytes of an uplink slot, which takes one PDU; zero if there are no slots
    uint32_t GetSlotBytes() const
    {
        return m_slotBytes;
    }

    /// @return the length of an uplink slot
    uint32_t GetSlotSymbols() const
    {
        return m_slotSymbols;
    }

  private:
    /// Let the next station start to enter, and complete the entry of others.
    void Admit();
    /// Sink of the base station's Tx.
    void OfferDownlink(Ptr<const Packet> packet, const Mac48Address& to);
    /// Sink of a station's Tx.
    static void OfferUplink(CellCore* core,
                            CellStation* station,
                            Ptr<const Packet> packet,
                            const Mac48Address& to);
    /// Queue a packet on its flow.
    void Offer(CellStation& station, Ptr<const Packet> packet, bool downlink);
    /// @return a packet's event for the cell's trace sources
    WimaxCell::PacketEvent Describe(const CellStation& station,
                                    const WimaxFlow& flow,
                                    const WimaxFlow::Sdu& sdu) const;
    /// Trace the oldest packet in flight as lost.
    void Lose(const CellStation& station, WimaxFlow& flow);
    /// The receive callback of the base station's PHY.
    void Receive(Ptr<const PacketBurst> burst);

    Ptr<BaseStationNetDevice> m_baseStation;              //!< The base station
    Ptr<BsSleepManager> m_sleep;                          //!< Its sleep manager
    std::vector<std::unique_ptr<CellStation>> m_stations; //!< The stations
    FrameLayout m_layout;                                 //!< The frames
    uint64_t m_frame{0};                                  //!< The current frame, from 1
    Time m_frameStart;                                    //!< Its start
    bool m_ranging{false};                                //!< Whether a station ranges in it
    std::map<uint32_t, Ptr<Packet>> m_responses;          //!< Its sleep responses, by station
    Ptr<Packet> m_indication;                             //!< Its traffic indication, or null
    uint32_t m_slotBytes{0};   //!< If not zero, each uplink PDU takes a slot of up to these bytes
    uint32_t m_slotSymbols{0}; //!< The length of such a slot

    WimaxCell& m_cell;                                 //!< The owner of the trace sources
    Callback<void, Ptr<const PacketBurst>> m_stockMac; //!< The base station's own reception
    std::map<uint16_t, CellStation*> m_byCid;          //!< Stations by their connections
    std::map<Address, std::vector<uint32_t>> m_routes; //!< Stations by IP destination
    uint32_t m_entered{0};                             //!< Stations that have entered
    std::array<FairShare, 4> m_shares;                 //!< By direction and kind of flow
    std::array<FrameRecord, 2> m_records;              //!< The current frame's and the one before
    std::vector<uint32_t> m_heard; //!< The stations whose contention has got through in this frame
    std::array<Time, 7> m_blocks;  //!< How long a symbol takes on the air, by modulation
    Time m_pause;                  //!< The time between two downlink bursts
    bool m_hasPositions{false};    //!< Whether the base station had one in the first frame
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_CELL_CORE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_CELL_H
#define VACATION_WIMAX_CELL_H

#include "ns3/bs-net-device.h"
#include "ns3/bs-sleep-manager.h"
#include "ns3/ipcs-classifier-record.h"
#include "ns3/net-device-container.h"
#include "ns3/service-flow.h"
#include "ns3/ss-net-device.h"
#include "ns3/ss-sleep-manager.h"
#include "ns3/wimax-flow-classifier.h"
#include "ns3/wimax-frame-layout.h"

#include <memory>

namespace ns3
{

class CellUplinkScheduler;

namespace vacation
{
struct CellDescription;
struct FrameRecord;
} // namespace vacation

/**
 * @ingroup vacation-queues
 * A base station and its subscriber stations, with sleep mode. WimaxCellHelper makes one.
 *
 * A station starts with flow 0, best effort downlink, and flow 1, best effort uplink. Flows and
 * sleep classes are added before the simulation starts. Packets wait in their flow until the
 * station has entered the network and is awake. The cell is aggregated to the base station's
 * device.
 *
 * The stock devices range, set up their flows, build the maps, reassemble and deliver. The cell
 * takes over the rest, and its grants name a flow's connection. These are the faults of ns-3's
 * model, each with what a cell does instead:
 * - Entry stalls at 15 to 29 stations. They enter in turn, about 40 a second.
 * - An idle station with two flows crashes. Its set-up messages always get a grant.
 * - Data before entry is refused, or crashes. It is held.
 * - A backlog above one subframe is never granted. It is granted piece by piece.
 * - Conversions are off by one, so bursts collide. They are corrected, with a guard symbol.
 * - Downlink fragments are corrupted under backlog. They arrive intact.
 * - The downlink scheduler loops if the maps do not fit. Polls and grants are capped.
 * - Real-time downlink data waits about 40 ms. It leaves in the next frame.
 * - A queue holds 1,024 packets and drops its requests. ``BufferLimit``; requests are not queued.
 * - Requests above 65,535 bytes decode wrongly. They are capped there.
 * - A frame is 0.111 ms too long. It is within 0.1 µs of its length.
 * - A station without maps for 0.6 s crashes. Its timeouts are stopped after entry.
 * - Entry draws from the C library's ``rand()``. Only ``RngRun`` decides.
 * - All base stations share one frame counter. Each cell keeps its own.
 * - Positions turn on losses. They do not.
 */
class WimaxCell : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    WimaxCell();
    ~WimaxCell() override;

    /// @return the number of subscriber stations
    uint32_t GetNStations() const;

    /// @return the base station's device, and then the stations'
    NetDeviceContainer GetDevices() const;

    /**
     * Give a station another flow; it may have four uplink flows. A packet takes the first added
     * flow whose classifier matches, or else the station's first flow in that direction.
     * @param station the station
     * @param direction the flow's direction
     * @param type its scheduling type
     * @param classifier the IPv4 packets that it takes; if it takes every address, IPv6 ones too
     * @param reservedRate the bits a second that a gated scheduler reserves for a UGS flow; an
     * UplinkRule is told of it
     * @return the flow's number
     */
    uint32_t AddFlow(uint32_t station,
                     ServiceFlow::Direction direction,
                     ServiceFlow::SchedulingType type,
                     const IpcsClassifierRecord& classifier,
                     uint32_t reservedRate = 0);

    /// The same as AddFlow, for the IPv6 packets that @p classifier picks.
    uint32_t AddIpv6Flow(uint32_t station,
                         ServiceFlow::Direction direction,
                         ServiceFlow::SchedulingType type,
                         const vacation::Ipv6Classifier& classifier,
                         uint32_t reservedRate = 0);

    /// Give a station a sleep class. No flow may be in two.
    void AddSleepClass(uint32_t station, const vacation::SleepClass& sleepClass);

    /// Let a station sleep by a copy of @p policy, which it takes as it enters, and by no class.
    void SetSleepPolicy(uint32_t station, Ptr<const SleepPolicy> policy);
    /// Keep a station from entering before @p time.
    void SetJoinTime(uint32_t station, Time time);

    /// @return whether a station has ranged and set up its flows
    bool HasEntered(uint32_t station) const;

    /// @return a station's sleep manager
    Ptr<SsSleepManager> GetSsSleepManager(uint32_t station) const;

    /// @return the base station's sleep manager
    Ptr<BsSleepManager> GetBsSleepManager() const;

    /// Replace the uplink scheduler. A run aborts if one is set on the base station's device
    /// instead.
    void SetUplinkScheduler(Ptr<CellUplinkScheduler> scheduler);

    /// @return the uplink scheduler
    Ptr<CellUplinkScheduler> GetUplinkScheduler() const;

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// @return when the current frame started
    Time GetFrameStart() const;

    /// @return the packets that wait in all flows of @p direction and @p type
    uint64_t GetNQueued(ServiceFlow::Direction direction,
                        ServiceFlow::SchedulingType type = ServiceFlow::SF_TYPE_ALL) const;

    /// Fill in @p cell, for a predictor; valid once the uplink scheduler is prepared.
    void Describe(vacation::CellDescription& cell) const;

    /// @return for a predictor, the frame @p number; null unless it is the current or the last one
    const vacation::FrameRecord* FindFrame(uint64_t number) const;

    /// The station of a downlink packet that is addressed to none.
    static constexpr uint32_t NO_STATION = UINT32_MAX;

    /// What happens to a packet.
    struct PacketEvent
    {
        uint32_t station;                 //!< The station that it comes from or goes to
        bool downlink;                    //!< Its direction
        ServiceFlow::SchedulingType type; //!< The type of its flow
        uint32_t bytes;                   //!< Its size with the MAC and LLC headers
        Time arrival;                     //!< When it was offered
        Time start;                       //!< When its last burst began, if it is delivered
        const char* dropped;              //!< The reason, if it is dropped
        uint32_t flow{0};                 //!< The number of its flow at the station
    };

    /// Signature of Arrival, Delivery and Drop.
    using PacketTracedCallback = void (*)(const PacketEvent& event);

    /// Signature of Entry.
    using EntryTracedCallback = void (*)(uint32_t station);

    /// Signature of Frame.
    using FrameTracedCallback = void (*)(uint64_t number);

    static constexpr const char* BUFFER_FULL_DROP = "Buffer full";    //!< Drop reason
    static constexpr const char* LOST_DROP = "Lost on the air";       //!< Drop reason
    static constexpr const char* NO_STATION_DROP = "No such station"; //!< Drop reason

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    friend class vacation::CellCore;
    friend class WimaxCellHelper;

    /// Take over started devices; @p stockQueues says that they queue packets themselves too.
    void Attach(Ptr<BaseStationNetDevice> base,
                const std::vector<Ptr<SubscriberStationNetDevice>>& stations,
                bool stockQueues);

    /// @return a station; with @p toChange, one that has not begun to enter
    vacation::CellStation& Find(uint32_t station, bool toChange = false) const;

    std::unique_ptr<vacation::CellCore> m_core; //!< The working parts
    Ptr<CellUplinkScheduler> m_uplinkScheduler; //!< The uplink scheduler
    Ptr<UplinkScheduler> m_stockScheduler; //!< The one that it replaced, whose timers may still run
    std::string m_stockName;               //!< Its type, if the devices were adopted
    uint32_t m_bufferLimit;                //!< Packets that a flow holds
    bool m_stockQueues{false};             //!< Whether the devices queue packets too

    TracedCallback<const PacketEvent&> m_arrivalTrace;  //!< Arrival
    TracedCallback<const PacketEvent&> m_deliveryTrace; //!< Delivery
    TracedCallback<const PacketEvent&> m_dropTrace;     //!< Drop
    TracedCallback<uint32_t> m_entryTrace;              //!< Entry
    TracedCallback<uint64_t> m_frameTrace;              //!< Frame
};

} // namespace ns3

#endif // VACATION_WIMAX_CELL_H

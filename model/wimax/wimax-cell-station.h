/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_CELL_STATION_H
#define VACATION_WIMAX_CELL_STATION_H

#include "model/wimax/wimax-flow.h"
#include "model/wimax/wimax-station-entry.h"

#include "ns3/packet-burst.h"
#include "ns3/random-variable-stream.h"
#include "ns3/ss-sleep-manager.h"

namespace ns3::vacation
{

class CellCore;

/// A subscriber station of a cell: it reads the maps, answers polls and switches its radio.
class CellStation
{
  public:
    /// Take over the reception of @p stationDevice, the station @p stationIndex of @p core.
    CellStation(CellCore& core,
                uint32_t stationIndex,
                Ptr<SubscriberStationNetDevice> stationDevice);

    /// Add a flow to the device and to flows.
    void AddFlow(ServiceFlow::Direction direction,
                 ServiceFlow::SchedulingType type,
                 const IpcsClassifierRecord& classifier,
                 uint32_t reservedRate);

    /// @return the flow of a direction for a packet with an LLC header
    uint32_t Classify(Ptr<const Packet> packet, bool downlink) const;

    /// Note the connections after entry, and start the sleep classes. @return these, with CIDs
    std::vector<SleepClassEntry> CompleteEntry();

    /// @return the sleep class that covers @p flow, or null
    const SleepClass* FindClass(const WimaxFlow& flow) const;

    /// @return a new account of the slots that @p flow reserves; empty unless it is UGS in a gated
    /// uplink
    UgsAccount OpenAccount(const WimaxFlow& flow) const;

    /// @return whether every flow is in a sleep class
    bool AreAllFlowsCovered() const;

    /// @return the frames by which it may fall behind its fair share: a little more than it sleeps
    /// with a backlog
    uint32_t GetCreditFrames() const;

    /// @return whether its last request was in contention
    bool HasContended() const
    {
        return m_contended;
    }

    /// Go on to a new frame.
    void StartFrame();

    /// An uplink packet has joined @p flow.
    void NoteUplinkData(const WimaxFlow& flow);

    /// @return the flow with the connection @p cid, or null
    WimaxFlow* FindFlow(uint16_t cid);

    /// Let go of the device.
    void Dispose();

    /// Give it a sleep class.
    void AddSleepClass(const SleepClass& sleepClass);

    /// Keep it from entering before @p time.
    void SetJoinTime(Time time);

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream);

    /// Take up the modulation that its device has now.
    void ReadModulation();

    /// Let it start to enter in @p frame.
    void Admit(uint64_t frame);

    /// Take up its basic connection, if it has ranged.
    void NoteRanging();

    /// @return its place in the cell
    uint32_t GetIndex() const
    {
        return m_index;
    }

    /// @return its device
    const Ptr<SubscriberStationNetDevice>& GetDevice() const
    {
        return m_device;
    }

    /// @return its sleep manager
    const Ptr<SsSleepManager>& GetSleepManager() const
    {
        return m_sleep;
    }

    /// @return its flows
    const std::deque<WimaxFlow>& GetFlows() const
    {
        return m_flows;
    }

    /// @return its flows, to queue and to serve
    std::deque<WimaxFlow>& GetFlows()
    {
        return m_flows;
    }

    /// @return its sleep classes
    const std::vector<SleepClass>& GetClasses() const
    {
        return m_classes;
    }

    /// @return the modulation of its bursts
    FrameLayout::Modulation GetModulation() const
    {
        return m_modulation;
    }

    /// @return when it may start to enter
    Time GetJoinTime() const
    {
        return m_joinTime;
    }

    /// @return the frame in which it began to enter, or zero
    uint64_t GetAdmittedAt() const
    {
        return m_admittedAt;
    }

    /// @return whether its flows are set up
    bool HasEntered() const
    {
        return m_entered;
    }

    /// @return its basic connection, once it has ranged
    uint16_t GetBasicCid() const
    {
        return m_basicCid;
    }

  private:
    /// The PHY's receive callback.
    void Receive(Ptr<const PacketBurst> burst);
    /// Sink of the PHY's PhyRxBegin.
    void NoteRxBegin(Ptr<PacketBurst> burst);
    /// Schedule the bursts that an uplink map allows.
    void ReadUplinkMap(Ptr<const Packet> pdu);
    /// Send a sleep request and the bandwidth requests.
    void AnswerPoll();
    /// Ask for bandwidth without a poll.
    void Contend();
    /// Fill a grant of @p symbols.
    void SendData(WimaxFlow* flow, uint32_t symbols);
    /// Send the messages that set up the flows.
    void SendEntryMessages(uint32_t symbols);
    /// @return the bandwidth request for what @p flow held at the gate, or null
    Ptr<Packet> MakeRequest(const WimaxFlow& flow) const;
    /// Send @p burst, unless it is empty or the radio is off.
    void Send(Ptr<PacketBurst> burst, FrameLayout::Modulation burstModulation) const;
    /// Show the radio as busy, or else in the frame's state.
    void SetBusy(bool busy);
    /// Stop or restart the radio.
    void SetPowered(bool on);

    const uint32_t m_index;                   //!< Its place in the cell
    Ptr<SubscriberStationNetDevice> m_device; //!< Its device
    Ptr<SsSleepManager> m_sleep;              //!< Its sleep manager
    Ptr<UniformRandomVariable> m_backoff;     //!< Chooses its contention slots
    std::deque<WimaxFlow> m_flows;            //!< Its flows
    std::vector<SleepClass> m_classes;        //!< Its sleep classes
    FrameLayout::Modulation m_modulation;     //!< Of its bursts in both directions
    Time m_joinTime;                          //!< When it may start to enter
    uint64_t m_admittedAt{0};                 //!< The frame in which it did, or zero
    bool m_entered{false};                    //!< Whether its flows are set up
    bool m_powered{true};                     //!< False with an empty battery
    uint16_t m_basicCid{0};                   //!< Its basic connection, once it has ranged

    CellCore& m_core;                     //!< The cell
    StationEntry m_entry;                 //!< The way to the device's own MAC
    RadioState m_state{RadioState::IDLE}; //!< The radio's state in this frame, bursts aside
    bool m_contended{false};              //!< Whether its last request was in contention
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_CELL_STATION_H

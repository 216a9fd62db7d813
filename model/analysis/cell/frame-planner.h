/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef FRAME_PLANNER_H
#define FRAME_PLANNER_H

#include "model/analysis/cell/flow-queue.h"
#include "model/analysis/cell/station-sleep.h"
#include "model/policy/fair-share.h"

#include <array>

namespace ns3::vacation
{

/// A station in the recursion of a cell.
struct StationState
{
    StationSleep sleep;                 //!< Its classes
    std::vector<FlowQueue> flows;       //!< Its flows
    bool entered{false};                //!< Whether it has entered
    RadioState radio{RadioState::IDLE}; //!< Its radio in this frame, bursts aside
    bool polled{false};                 //!< Whether it is polled in this frame
    bool contends{false};               //!< Whether it asks for bandwidth unpolled in this frame
    bool contended{false};              //!< Whether its last request went that way
    bool getsResponse{false};           //!< Whether its downlink burst holds a sleep response
    uint32_t burstBytes{0};             //!< The size of that burst
    StationSleep::Flows served{0};      //!< The flows that have data in it
    StationSleep::Flows away{0}; //!< The flows that the base station leaves alone in this frame
};

/// Decides what goes where in a frame, as the base station's schedulers do.
class FramePlanner
{
  public:
    /// A poll, or a grant.
    struct Allocation
    {
        uint32_t station; //!< Its station
        uint32_t flow;    //!< The flow of a grant
        uint32_t start;   //!< Its first uplink symbol
        uint32_t symbols; //!< The length of a grant, and zero for a poll
    };

    /// @param cell the cell @param stations their state; both must outlive this
    FramePlanner(const CellDescription& cell, std::vector<StationState>& stations);

    /// Plan the frame @p record. The stations get their radio and their downlink burst.
    void Plan(const FrameRecord& record);

    std::vector<Allocation> uplink; //!< The polls and grants
    uint32_t broadcastSymbols{0};   //!< The length of the first burst
    bool indicates{false};          //!< Whether it holds a traffic indication

  private:
    /// @return whether @p flow of @p station has a backlog that the base station knows of
    bool Waits(uint32_t station, uint32_t flow) const;

    /// Call @p serve with each flow that can be served, in fair order; it returns the symbols used.
    template <typename Serve>
    void TakeTurns(bool downlink, bool realTime, const Serve& serve);

    /// Poll the stations before the symbol @p end. @return the symbols used
    uint32_t PlanPolls(uint32_t end);
    /// Grant what was requested.
    void PlanGrants(const FrameRecord& record);
    /// The same in a gated uplink.
    void PlanGated(const FrameRecord& record);
    /// Grant what the user's rule says.
    void PlanByRule(const FrameRecord& record);
    /// Share @p slots from the symbol @p start among a station's real-time or other flows.
    void ShareSlots(uint32_t station, bool realTime, uint32_t start, uint32_t slots);
    /// Grant @p symbols for @p bytes of a request.
    void Grant(uint32_t station, uint32_t flow, uint32_t start, uint32_t symbols, uint32_t bytes);
    /// Add @p bytes to the burst of @p station, if they fit. @return whether they do
    bool AddToBurst(uint32_t station, uint32_t bytes);
    /// @return the bytes that still fit the burst of @p station
    uint32_t GetRoom(uint32_t station) const;
    /// Fill the downlink with real-time or other data, but for @p spare symbols.
    void PlanData(bool realTime, uint32_t spare);

    const CellDescription& m_cell;         //!< The cell
    std::vector<StationState>& m_stations; //!< The stations
    std::array<FairShare, 4> m_shares;     //!< By direction and kind of flow
    std::vector<uint32_t> m_responses;     //!< The bytes of each station's sleep response
    uint64_t m_frame{0};                   //!< The frame
    uint32_t m_nextPolled{0};              //!< The station whose turn it is to be polled
    uint32_t m_free{0};                    //!< Downlink symbols that are left
    Ptr<UplinkRule> m_rule;                //!< Its own copy of the user's rule, or null
    UplinkRule::Frame m_ruleFrame;         //!< What that is told
};

} // namespace ns3::vacation

#endif // FRAME_PLANNER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CELL_RECURSION_H
#define CELL_RECURSION_H

#include "model/analysis/cell/frame-planner.h"

#include "ns3/radio-state.h"

#include <random>

namespace ns3::vacation
{

/// Hears of a station's radio. A QueueListener that is one too is told of it.
class RadioListener
{
  public:
    virtual ~RadioListener() = default;

    /// The radio enters @p state, in which it is @p sending or not. A sleep has @p depth.
    virtual void OnRadio(Ticks now, RadioState state, bool sending, int depth) = 0;
};

/**
 * A WiMAX cell's frames, stated a second time: sleep, polls, grants and bursts, in both directions.
 *
 * Of n stations, the subjects 0 to n - 1 are their downlinks and the next n their uplinks. In a
 * gated cell the nrtPS uplinks come first, then the downlinks, the real-time uplinks and the
 * best-effort ones. A packet's bytes include the MAC and LLC headers, one with no flow takes its
 * subject's first, and a listener's OnStart says that it has been delivered. A cell with a user's
 * rule has the subjects of a gated one.
 */
class CellRecursion : public Recursion
{
  public:
    static constexpr std::size_t MAX_FLOWS = 63; //!< The most flows of a station

    /// Gives the record of a frame, or null if that has not begun.
    using Frames = std::function<const FrameRecord*(uint64_t number)>;

    /**
     * @param cell the cell
     * @param listeners those of the first subjects
     * @param frames the frames of a run; if it is empty, all stations have entered by the time zero
     * @param draws the reserved slots of a gated cell that has no run, or null for none
     */
    CellRecursion(CellDescription cell,
                  std::vector<QueueListener*> listeners,
                  Frames frames,
                  DrawSource* draws);

    /// The groups of subjects in a gated cell, each with one for every station.
    enum GatedGroup
    {
        POLLED,
        DOWNLINK,
        REAL_TIME,
        BEST_EFFORT
    };

    /// @return the subjects of each station, in a cell that is @p gated or not
    static uint32_t CountGroups(bool gated);

    /// @return the group of subjects that @p flow belongs to, in a cell that is @p gated or not
    static uint32_t FindGroup(bool gated, const CellDescription::Flow& flow);

    bool Advance(Ticks time) override;
    bool Offer(uint32_t subject, const FlowPacket& packet) override;
    void Resume(const ServerState& state) override;
    uint64_t GetNSteps() const override;

  private:
    /// Something that a station does within a frame.
    struct Step
    {
        /// What it is.
        enum Kind
        {
            READ_MAPS,
            BURST_BEGINS,
            BURST_ENDS,
            POLL,
            GRANT,
            GRANT_ENDS
        };

        Ticks time;          //!< When
        Kind kind;           //!< What
        uint32_t station;    //!< Who
        uint32_t flow{0};    //!< The flow of a grant
        uint32_t symbols{0}; //!< Its length
    };

    /// @return the next frame, if it begins before @p time
    const FrameRecord* FindNextFrame(Ticks time);
    /// Let the requests of the contention region through, of which @p heard are known to have come.
    void EndFrame(const std::vector<uint32_t>& heard);
    /// Plan a frame, and list its steps.
    void BeginFrame(const FrameRecord& record);
    /// Take a step.
    void Take(const Step& step);
    /// Send the requests of up to @p most flows of @p station, which the base station gets if @p
    /// heard.
    /// @return whether there was any
    bool Request(uint32_t station, uint32_t most, bool heard);
    /// Fill a grant.
    void SendData(const Step& step);
    /// Deliver what @p flow of @p station has on the air.
    void Deliver(uint32_t station, uint32_t flow, Ticks now);
    /// Tell the listeners of @p station of its radio.
    void SetRadio(uint32_t station, Ticks now, RadioState state, bool sending = false);
    /// @return the uplink flows of @p station that hold packets
    StationSleep::Flows GetBacklog(uint32_t station) const;
    /// @return the subject of @p flow of @p station
    uint32_t FindSubject(uint32_t station, uint32_t flow) const;
    /// @return the listener of @p subject, which may be one that does nothing
    QueueListener& GetListener(uint32_t subject);

    const CellDescription m_cell;            //!< The settings
    std::vector<QueueListener*> m_listeners; //!< By subject
    std::vector<RadioListener*> m_radios;    //!< The same, or null
    QueueListener m_nobody;                  //!< For the others
    Frames m_frames;                         //!< The run's frames, if there is one
    DrawSource* m_draws;                     //!< The reservations otherwise, or null
    std::mt19937 m_backoff{1};               //!< And the contention slots
    FrameRecord m_own;                       //!< And the next frame

    std::vector<StationState> m_stations; //!< The stations
    std::vector<RadioState> m_shown;      //!< The state that each one's listeners know
    FramePlanner m_planner;               //!< The schedulers
    uint64_t m_frame{0};                  //!< The current frame
    Ticks m_start{0};                     //!< Its start
    bool m_hasContention{false};          //!< Whether it has a contention region
    std::vector<Step> m_steps;            //!< Its steps, in order of time
    std::size_t m_taken{0};               //!< Those that are done
    uint64_t m_queued{0};                 //!< The packets in the cell
    uint64_t m_lastDelivery{0};           //!< The frame of the last delivery or arrival
    uint64_t m_planned{0};                //!< The frames that were planned
};

} // namespace ns3::vacation

#endif // CELL_RECURSION_H

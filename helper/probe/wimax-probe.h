/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WIMAX_PROBE_H
#define WIMAX_PROBE_H

#include "helper/probe/cell-replay.h"
#include "helper/probe/probe.h"
#include "model/analysis/run-length/memory-sketch.h"

#include <array>

namespace ns3::vacation
{

/**
 * The part of a probe that the mechanisms of a WimaxCell share.
 *
 * Its subjects are those of CellRecursion. A station's first is always reported, and its others
 * if they have traffic or a declared source.
 */
class WimaxProbe : public Probe
{
  public:
    ~WimaxProbe() override;

    uint32_t GetNSubjects() const override;
    bool IsReported(uint32_t subject) override;
    std::string GetName(uint32_t subject) const override;
    void Start() override;
    void Prepare() override;
    bool CanReplay(uint32_t subject, const TrafficSurvey& survey) const override;
    Forecast Replay(uint32_t subject,
                    const TrafficSurvey& survey,
                    const Questions& questions) override;
    bool CanSample(uint32_t subject) const override;
    Forecast Sample(uint32_t subject, const Questions& questions) override;

  protected:
    /// Listen to @p cell, whose uplink is @p gated or not.
    WimaxProbe(Ptr<WimaxCell> cell, bool gated);

    QueueMemory Sketch(uint32_t subject, const Arrivals& traffic) override;

    /// A packet of any flow is offered.
    virtual void NoteArrival(const WimaxCell::PacketEvent& event);

    /// A packet of any flow is delivered.
    virtual void NoteDelivery(const WimaxCell::PacketEvent& event);

    /// @return the delays of @p subject, with the changes and the drops of the run, and the
    /// station's energy if it is the first of its subjects that has traffic
    Measurement MeasurePackets(uint32_t subject, const Questions& questions, Transient transient);

    /// @return what no recursion covers in the cell; empty if there is nothing
    std::string FindObstacle() const;

    /// @return @p lacking, which the steady-state model does, and why the recursion is no help if
    /// it is not
    std::invalid_argument Refuse(const std::string& lacking) const;

    /// @return the start of the latest frame
    Ticks GetEnd() const;

    /// @return the mechanism
    const WimaxCell& GetCell() const;

    /// @return its frames and stations, as of the last Prepare
    const CellDescription& GetDescription();

    /// @return the traffic of each subject, as of the last Prepare
    const std::vector<TrafficSurvey>& GetSurveys() const;

  private:
    /// @return the subject of the packet of @p event
    uint32_t FindSubject(const WimaxCell::PacketEvent& event) const;

    /// @return whether @p subject is a downlink
    bool IsDownlink(uint32_t subject) const;

    /// @return the symbols of the subframe that carries @p subject
    uint32_t CountSymbols(uint32_t subject) const;

    /// @return the values of all subjects that have a capture, before a run
    std::map<uint32_t, Forecast> ForeseeCaptures(const Questions& questions) const;

    /// @return whether the packet of @p event came before the probe did
    bool IsEarly(const WimaxCell::PacketEvent& event) const;

    /// @return whether the recursion can predict @p subject from what is declared, with no run
    bool CanForesee(uint32_t subject) const;

    /// Sink of the cell's Frame.
    void OnFrame(uint64_t frame);
    /// Sink of the cell's Arrival.
    void OnArrival(const WimaxCell::PacketEvent& event);
    /// Sink of the cell's Delivery and Drop.
    void OnDeparture(const WimaxCell::PacketEvent& event);
    /// Sink of the State of the radio of @p station.
    static void OnState(WimaxProbe* probe, uint32_t station, RadioState from, RadioState to);
    /// Bring the recursion up to now, for the last time if the simulation is being destroyed.
    void Settle(bool isLast);

    Ptr<WimaxCell> m_cell;  //!< The mechanism
    bool m_isGated;         //!< Whether its uplink is
    Time m_start;           //!< Packets from before this are left out
    bool m_isLate;          //!< Whether the cell ran before the probe came
    Ticks m_end{0};         //!< The start of the latest frame
    ChangeList m_changes;   //!< Of the cell's parts
    bool m_hasBegun{false}; //!< Whether a frame has been seen
    std::vector<WimaxCell::PacketEvent> m_beforeStart; //!< The arrivals until then
    bool m_lostPower{false};                           //!< Whether a radio has been off
    bool m_lostPackets{false};                         //!< Whether a packet was lost on the air
    EventId m_freezeEvent;                             //!< Settles at the simulation's end
    bool m_frozen{false};                              //!< Whether that has come
    std::vector<std::unique_ptr<LinkMeter>> m_meters;  //!< By subject
    std::optional<CellDescription> m_description;      //!< Once it is asked for
    std::vector<TrafficSurvey> m_surveys;              //!< By subject, as of the last Prepare
    std::optional<CellReplay> m_run;                   //!< The recursion on the run's arrivals
    std::array<CellTraffic, 2> m_offered;    //!< The sums of the surveys: uplink, then downlink
    std::map<uint32_t, Forecast> m_captures; //!< The values from captures before a run, by subject
    std::map<uint32_t, Forecast> m_sampled;  //!< The values from a sample, by subject
};

} // namespace ns3::vacation

#endif // WIMAX_PROBE_H

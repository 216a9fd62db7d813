/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WIMAX_PROBE_H
#define WIMAX_PROBE_H

#include "helper/probe/probe.h"
#include "model/prediction/mechanism/cell-mechanism.h"
#include "model/prediction/meter/cell-meter.h"
#include "model/prediction/replay.h"

#include "ns3/wimax-cell.h"

namespace ns3::vacation
{

/**
 * Listens to a WimaxCell.
 *
 * Its subjects are those of CellRecursion. A station's first is always reported, and its others
 * if they have traffic or a declared source.
 */
class WimaxProbe : public Probe
{
  public:
    /// Listen to @p cell.
    explicit WimaxProbe(Ptr<WimaxCell> cell);
    ~WimaxProbe() override;

    uint32_t GetNSubjects() const override;
    bool IsReported(uint32_t subject) override;
    std::string GetName(uint32_t subject) const override;
    void Start() override;
    void Prepare() override;
    Description Describe() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;

  protected:
    /// A packet of any flow is offered.
    virtual void NoteArrival(const WimaxCell::PacketEvent& event);

    /// A packet of any flow is delivered.
    virtual void NoteDelivery(const WimaxCell::PacketEvent& event);

    /// @return the mechanism
    const WimaxCell& GetCell() const;

    /// @return its frames and stations, as of the last Prepare
    const CellDescription& GetDescription();

    /// Tell @p measurement of an uplink that ends the run with a long backlog, for this @p cause.
    void CheckBacklog(uint32_t subject, const std::string& cause, Measurement& measurement);

  private:
    /// @return the subject of the packet of @p event
    uint32_t FindSubject(const WimaxCell::PacketEvent& event) const;

    /// @return the settings as they are now, with what no recursion covers
    std::shared_ptr<CellMechanism> ReadSettings() const;

    /// @return what no recursion covers in the cell of @p description; empty if there is nothing
    std::string FindObstacle(const CellDescription& description) const;

    /// Tell @p measurement of what the model of sleep does not know.
    void CheckSleep(uint32_t subject, Measurement& measurement);

    /// Give the recursion the packet of @p event.
    void Follow(const WimaxCell::PacketEvent& event);

    /// @return whether the packet of @p event came before the probe did
    bool IsEarly(const WimaxCell::PacketEvent& event) const;

    /// Sink of the cell's Frame.
    void OnFrame(uint64_t frame);
    /// Sink of the cell's Arrival.
    void OnArrival(const WimaxCell::PacketEvent& event);
    /// Sink of the cell's Delivery and Drop.
    void OnDeparture(const WimaxCell::PacketEvent& event);
    /// Sink of the State of the radio of @p station.
    static void OnState(WimaxProbe* probe, uint32_t station, RadioState from, RadioState to);
    /// Bring the recursion up to now, for the last time if the simulation is being destroyed.
    void CatchUp(bool isLast);

    Ptr<WimaxCell> m_cell;  //!< The mechanism
    bool m_isGated;         //!< Whether its uplink is
    bool m_hasRule;         //!< Whether a user's rule gives its grants
    Time m_start;           //!< Packets from before this are left out
    bool m_isLate;          //!< Whether the cell ran before the probe came
    Ticks m_end{0};         //!< The start of the latest frame
    ChangeList m_changes;   //!< Of the cell's parts
    bool m_hasBegun{false}; //!< Whether a frame has been seen
    std::vector<WimaxCell::PacketEvent> m_beforeStart; //!< The arrivals until then
    bool m_lostPower{false};                           //!< Whether a radio has been off
    bool m_lostPackets{false};                         //!< Whether a packet was lost on the air
    EventId m_freezeEvent;                             //!< CatchUps at the simulation's end
    bool m_frozen{false};                              //!< Whether that has come
    std::vector<std::unique_ptr<CellMeter>> m_meters;  //!< By subject
    std::shared_ptr<CellMechanism> m_mechanism;        //!< The settings, once they are asked for
    std::optional<Replay> m_run;                       //!< The recursion on the run's arrivals
};

} // namespace ns3::vacation

#endif // WIMAX_PROBE_H

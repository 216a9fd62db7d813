/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_PROBE_H
#define VACATION_WIMAX_PROBE_H

#include "helper/probe/probe.h"
#include "helper/probe/traffic-survey.h"
#include "model/policy/cell-description.h"

#include "ns3/wimax-cell.h"

namespace ns3::vacation
{

/// The part of a probe that the mechanisms of a WimaxCell share.
class WimaxProbe : public Probe
{
  public:
    uint32_t GetNSubjects() const override;
    std::string GetName(uint32_t subject) const override;
    void Start() override;
    void Prepare() override;

  protected:
    /// The error of a frame-level model, which takes the other stations at their mean.
    static constexpr double MODEL_TOLERANCE = 0.02;

    /// Listen to @p cell.
    explicit WimaxProbe(Ptr<WimaxCell> cell);

    /// @return whether the model is about the packet of @p event
    virtual bool IsMeasured(const WimaxCell::PacketEvent& event) const = 0;

    /// A packet of any flow is offered.
    virtual void NoteArrival(const WimaxCell::PacketEvent& event) = 0;

    /// A packet of any flow is delivered.
    virtual void NoteDelivery(const WimaxCell::PacketEvent& event) = 0;

    /// @return the start of the latest frame
    Ticks GetEnd() const;

    /// Tell @p measurement of the settings that changed during the run, and of drops.
    void CheckRun(uint32_t subject, Measurement& measurement);

    /// @return the mechanism
    const WimaxCell& GetCell() const;

    /// @return its frames and stations, as of the last Prepare
    const CellDescription& GetDescription();

    /// @return the measured traffic of each station, as of the last Prepare
    const std::vector<std::optional<Arrivals>>& GetAllTraffic();

  private:
    /// @return whether the packet of @p event came before the probe did
    bool IsEarly(const WimaxCell::PacketEvent& event) const;

    /// Sink of the cell's Frame.
    void OnFrame(uint64_t frame);

    /// Sink of the cell's Arrival.
    void OnArrival(const WimaxCell::PacketEvent& event);
    /// Sink of the cell's Delivery and Drop.
    void OnDeparture(const WimaxCell::PacketEvent& event);

    Time m_start;                                   //!< Packets from before this are left out
    Ticks m_end{0};                                 //!< The start of the latest frame
    ChangeList m_changes;                           //!< Of the cell's parts
    std::optional<CellDescription> m_description;   //!< Once it is asked for
    Ptr<WimaxCell> m_cell;                          //!< The mechanism
    std::vector<std::optional<Arrivals>> m_traffic; //!< By station; empty until it is asked for
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_PROBE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CELL_REPLAY_H
#define CELL_REPLAY_H

#include "helper/probe/sampled-forecast.h"
#include "helper/probe/traffic-survey.h"
#include "model/analysis/cell/cell-recursion.h"

#include "ns3/wimax-cell.h"

namespace ns3::vacation
{

/// Predicts a WimaxCell by its recursion: on the arrivals of a run, on captures, or on a sample.
class CellReplay : public ReplayParts
{
  public:
    /// @param cell the mechanism @param description its settings @param followsRun whether to take
    /// the run's frames
    CellReplay(Ptr<WimaxCell> cell, CellDescription description, bool followsRun);

    std::unique_ptr<LinkMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject) const override;
    std::unique_ptr<DrawSource> CreateOwnDraws(uint64_t seed) const override;

    /// A packet of the run is offered.
    void Offer(const WimaxCell::PacketEvent& event);

    /// Do what is due by @p now.
    void Advance(Ticks now);

    /// The packets of captures in order of time, each with its subject.
    using Packets = std::vector<std::pair<TracedPacket, uint32_t>>;

    /// @return the packets of @p sources, by subject, as IP cuts them to @p mtu
    static Packets ReadCaptures(const std::map<uint32_t, Ptr<CaptureReplaySource>>& sources,
                                uint32_t mtu);

    /// Replay @p packets, with no run.
    void ReplayCaptures(const Packets& packets);

    /// @return the values of @p subject, each with its error
    Forecast Predict(uint32_t subject, const Questions& questions, const Coverage& coverage) const;

  private:
    /// @return the replay, which the first call starts
    TraceReplay& GetReplay();

    Ptr<WimaxCell> m_cell;                 //!< The mechanism
    CellDescription m_description;         //!< Its settings
    bool m_followsRun;                     //!< Whether the frames are those of the run
    std::unique_ptr<TraceReplay> m_replay; //!< The recursion with its meters
    Ticks m_end{0};                        //!< The last instant that it was given
};

} // namespace ns3::vacation

#endif // CELL_REPLAY_H

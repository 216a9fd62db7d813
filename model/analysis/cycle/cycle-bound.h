/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_BOUND_H
#define VACATION_CYCLE_BOUND_H

#include "model/analysis/cycle/cycle-recursion.h"
#include "model/analysis/recursion/worst-case.h"

namespace ns3::vacation
{

/**
 * Follows a trace through a cycle at every offset at once.
 *
 * The window that serves a packet opens somewhere in a span of one period, whatever the offset.
 * That span is kept in pieces, one for each packet that can be first in the window, so the memory
 * is that of a window's packets. Without drops, some offset reaches each bound.
 */
class CycleWorstCase : public WorstCase
{
  public:
    /// @param rule the class; its opening does not matter @param averages whether GetAnyOffset is
    /// wanted
    explicit CycleWorstCase(const CycleRule& rule, bool averages = false);
    ~CycleWorstCase() override;

    Ticks GetWait() const override;
    uint64_t GetQueue() const override;

    std::optional<AnyOffset> GetAnyOffset() const override;

  private:
    std::optional<Ticks> FindLatestStart(const TracedPacket& packet) override;

    /// Move the openings whose window cannot hold a packet a period on.
    void MovePieces(Ticks fifoEnd, Ticks service);

    /// The openings, up to this one's end, at which the same packet is first.
    struct Piece
    {
        Ticks end;        //!< The first opening past it
        Ticks workBefore; //!< The service of all packets before that first one
    };

    class ExcessIntegral;
    struct Averages;

    CycleRule m_rule;                     //!< The class
    std::deque<Piece> m_pieces;           //!< They cover a period
    Ticks m_earliest{0};                  //!< The first piece's first opening
    SlidingMaximum m_lags;                //!< By piece, its last opening less its work before
    Ticks m_work{0};                      //!< The service of all packets so far
    Ticks m_fifoEnd{0};                   //!< When a link with no windows would have sent them
    Ticks m_longest{0};                   //!< The longest service
    std::unique_ptr<Averages> m_averages; //!< Null unless they are wanted
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_BOUND_H

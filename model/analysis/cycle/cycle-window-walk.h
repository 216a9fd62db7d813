/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_WINDOW_WALK_H
#define VACATION_CYCLE_WINDOW_WALK_H

#include "model/analysis/numerics/count-law.h"

#include "ns3/cycle-queue.h"

namespace ns3::vacation
{

/// A CycleQueue with the service time as the unit of time.
struct CycleUnits
{
    /// An always-open window becomes a cycle of one service, whose chain is that of M/D/1.
    explicit CycleUnits(const CycleQueue& queue);

    std::size_t starts; //!< Packets n that fit in a window
    double slack;       //!< What is left of the window after them, below 1
    double period;      //!< Length of the cycle
    double rate;        //!< Arrivals in one service
    std::size_t buffer; //!< Packets that may wait, or NO_CAP
};

/**
 * Follows the service starts of one window, from a given queue at its opening.
 *
 * Round k holds the starts in (k + slack - 1, k + slack]; at most one can happen in a round.
 * The busy period that opens the window starts its services at whole times. A busy period begun
 * by an arrival may start at any time, and its density is carried at the nodes of a Gauss rule.
 * Each such offset is a lane.
 */
class CycleWindowWalk
{
  public:
    static constexpr std::size_t SHORT_WINDOW =
        50; //!< The most packets for which the rules are fine

    /// The starts at one offset in the current round.
    struct Lane
    {
        double offset;    //!< The start's time, less the round's number
        double weight;    //!< Quadrature weight; zero for the lane of whole times
        CountLaw waiting; //!< Probability of the start, by the packets that it leaves waiting
    };

    /// @return empty lanes at the nodes of the Gauss rules; @p fine rules have 30 nodes, and others
    /// 7
    static std::vector<Lane> ListGaussLanes(double slack, bool fine);

    /// Begin in round 0, with @p opening packets waiting just before the window opens.
    CycleWindowWalk(const CycleUnits& cycle, const CountLaw& opening);

    /// Go to the next round.
    void Advance();

    /// @return the starts of the current round
    const std::vector<Lane>& GetLanes() const;
    /// @return the expected time so far with the server free and nothing waiting
    double GetIdleTime() const;
    /// @return the probability of that state at the end of the current round
    double GetIdleAtEnd() const;
    /// @return the queue at the window's end, if the current round were its last
    CountLaw GetQueueAtClosing() const;

  private:
    /// Serve one packet. @return the probability that none was left to serve
    double Serve(CountLaw& waiting) const;
    /// Add the unit of time that begins at the current round's number, to m_idleTerms.
    void ExtendIdle(double emptied);
    /// Add the services that arrivals to an idle server start in the current round.
    void StartByArrivals();
    /// @return the probability of an idle server at @p offset from the current round's number
    double GetIdle(double offset) const;

    CycleUnits m_cycle;             //!< The settings
    CountLaw m_arrivals;            //!< Arrivals in one service
    double m_negligible;            //!< Weight below which a queue length is dropped
    std::vector<Lane> m_lanes;      //!< The first is that of whole times
    double m_idleTime{0};           //!< Idle time so far
    CountLaw m_loneWaiting{1};      //!< A busy period that one packet begins, so far
    std::vector<double> m_loneEnds; //!< Probability that it ends after 1, 2, ... services
    /// P(idle at k + s) is the sum over j of m_idleTerms[k][j] times P(j arrivals in s).
    std::vector<std::vector<double>> m_idleTerms;
};
} // namespace ns3::vacation

#endif // VACATION_CYCLE_WINDOW_WALK_H

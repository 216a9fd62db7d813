/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_WAITS_H
#define VACATION_CYCLE_WAITS_H

#include "model/analysis/cycle/cycle-window-walk.h"

#include <functional>

namespace ns3::vacation
{

/// The waits of a cycle, which is cut into stretches in which packets arrive and none starts.
/// Times are in services, and a law with phases lists the phases of each count in turn.
class CycleWaits
{
  public:
    /// Gives, for each count from first to before end, the expected arrivals within a length of
    /// time that find so many new ones before them. It may stop early where the rest is zero.
    using Arrivals = std::function<CountLaw(double length, std::size_t first, std::size_t end)>;

    /// @param cycle the settings @param phases those of the arrivals @param arrivals as above
    CycleWaits(const CycleUnits& cycle, std::size_t phases, Arrivals arrivals);

    /**
     * Add a stretch.
     * @param start its time since the window opened
     * @param length how long it lasts
     * @param startsLeft the services that can still start in this window, a unit apart
     * @param waiting its probability, by the packets that wait at its start
     */
    void Add(double start, double length, std::size_t startsLeft, CountLaw waiting);

    /// @return the expected arrivals in all stretches that are accepted and wait at most @p wait
    double CountWithin(double wait) const;

  private:
    /// The arguments of Add.
    struct Stretch
    {
        double start;           //!< Its start
        double length;          //!< Its length
        std::size_t startsLeft; //!< The starts that follow
        CountLaw atMost;        //!< Its probability with at most 0, 1, ... waiting
    };

    /// @return when a packet starts that finds @p ahead others waiting during @p stretch
    double GetStart(const Stretch& stretch, std::size_t ahead) const;

    /// @return how many of the packets waiting during @p stretch have started by @p time
    std::size_t CountStarts(const Stretch& stretch, double time) const;

    CycleUnits m_cycle;               //!< The settings
    std::size_t m_phases;             //!< Those of the arrivals
    Arrivals m_arrivals;              //!< The arrivals within a stretch
    std::vector<Stretch> m_stretches; //!< All time but the idle time
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_WAITS_H

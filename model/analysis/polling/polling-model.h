/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_MODEL_H
#define VACATION_POLLING_MODEL_H

#include "ns3/arrival-law.h"
#include "ns3/gated-limits.h"

#include <memory>

namespace ns3::vacation
{

/**
 * The steady state of one station under globally gated polling, with Poisson or Markovian
 * arrivals.
 *
 * Times are in seconds. A wait ends at the start of the packet's slot.
 */
class PollingStation
{
  public:
    /// @return the mean wait
    double GetMeanWait() const;

    /// @return the probability that a wait is longer than @p wait
    double GetWaitTail(double wait) const;

    /// @return the probability of each queue length at the gate
    const std::vector<double>& GetGateQueueLaw() const;

    /// @return the probability of each number of packets sent in a cycle
    const std::vector<double>& GetServedLaw() const;

  private:
    friend class PollingModel;

    struct Queue;

    std::shared_ptr<const Queue> m_queue; //!< What stations that are alike share
    std::vector<uint32_t> m_offsets;      //!< The slots before the station's, by reserved sum
    double m_meanWait{0};                 //!< The mean wait
};

/// Solves the stations of a GatedLimits rule, and shares the work between those that are alike.
class PollingModel
{
  public:
    /// Most states of the stations' chains together, after lumping, that are solved exactly.
    static constexpr std::size_t MAX_STATES = 8192;

    /**
     * @param limits the rule
     * @param slot the length b of a slot
     * @param cycle the time between gates; on a link it is all the slots, in a cell the frame
     * @param maxStates past these states, the reserved sum is taken as Markov
     * @throws ModelTooLarge past a limit, which the message states
     */
    PollingModel(const GatedLimits& limits,
                 double slot,
                 double cycle,
                 std::size_t maxStates = MAX_STATES);

    /// @return whether the reserved sum is taken as Markov; the mean limits are exact even then
    bool IsApproximate() const;

    /// @return a station's mean limit; the station is stable if fewer packets arrive in a cycle
    double GetMeanLimit(uint32_t station) const;

    /**
     * @param station the station
     * @param rate its packets a second
     * @param withTail false to skip the work that only GetWaitTail needs
     * @return its steady state
     * @throws std::invalid_argument if it is unstable, or ModelTooLarge
     */
    PollingStation Solve(uint32_t station, double rate, bool withTail = true) const;

    /// The same, for arrivals by the Markovian @p law.
    PollingStation Solve(uint32_t station,
                         double rate,
                         const ArrivalLaw& law,
                         bool withTail = true) const;

  private:
    struct Shared;

    std::shared_ptr<Shared> m_shared; //!< The chains, and the last queue solved
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_MODEL_H

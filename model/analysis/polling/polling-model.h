/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POLLING_MODEL_H
#define VACATION_POLLING_MODEL_H

#include "ns3/gated-limits.h"

#include <memory>

namespace ns3::vacation
{

/**
 * The steady state of one station under globally gated polling, with Poisson arrivals.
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

    double m_cycle{0};               //!< Time between gates
    double m_slot{0};                //!< Length of a slot
    double m_arrivals{0};            //!< Mean arrivals in a cycle
    double m_meanWait{0};            //!< The mean wait
    std::vector<double> m_gateQueue; //!< Law of the queue at the gate
    std::vector<double> m_served;    //!< Law of the packets sent in a cycle
    uint32_t m_firstSlot{0};         //!< The earliest slot that the station can have

    /// [m][s][k]: the probability that, m cycles after a gate, slot s carries one of the packets
    /// that were left over before that gate, or of the first k that joined them
    std::vector<std::vector<std::vector<double>>> m_carrying;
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

  private:
    struct Shared;

    std::shared_ptr<Shared> m_shared; //!< The chains, and the last queue solved
};

} // namespace ns3::vacation

#endif // VACATION_POLLING_MODEL_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_DESIGN_H
#define VACATION_NETWORK_DESIGN_H

#include "model/analysis/network/network-bound.h"
#include "model/prediction/mechanism/network-mechanism.h"

#include "ns3/gate-list.h"

namespace ns3::vacation
{

/// Chooses the offsets of a network's ports, and perhaps the lengths of their windows.
class NetworkDesign
{
  public:
    /// What may be chosen at a port.
    struct Schedule
    {
        GateList gates; //!< Its entries
        Time offset;    //!< After the list's base time
    };

    /**
     * @param network its ports all have gates
     * @param schedules by port, those that gave the gates
     * @param traffic the flows, as laws or captures
     * @param limits by flow, what its source never exceeds
     */
    NetworkDesign(const Network& network,
                  std::vector<Schedule> schedules,
                  const Traffic& traffic,
                  std::vector<FlowLimits> limits);

    /// Meet the deadlines as nearly as it can, and then lower the mean delay over all packets.
    /// @return the schedules
    std::vector<Schedule> Search(bool movesOffsets, bool movesWindows);

    /// The share of a flow with no bound that may miss its deadline.
    static constexpr double MAX_MISSES = 1e-3;

    /// @return by flow, the time that is held against its deadline: its bound, or else what all
    /// but MAX_MISSES of a fresh and longer sample keep. The second value says whether it is a
    /// bound.
    std::vector<std::pair<Ticks, bool>> Check();

  private:
    /// What is minimised: how far the deadlines are missed, and then the mean delay.
    using Cost = std::pair<double, double>;

    /// Draw about @p packets releases, in stretches that each have other unknown starts.
    void DrawSample(double packets, uint64_t seed);
    /// Give the network @p schedule at @p port.
    void Apply(uint32_t port, const Schedule& schedule);
    /// @return the mean delay of the sample; @p worst gets what Check gives
    double Try(const BoundMethod& method, std::vector<std::pair<Ticks, bool>>& worst);
    /// @return the cost of the schedules as they are
    Cost GetCost();
    /// @return whether each class of @p port has room for its packets, with a margin
    bool Carries(uint32_t port) const;
    /// Change the schedule of each of @p ports, and keep that if it costs less. @return whether so
    bool TryMove(const std::vector<uint32_t>& ports, const std::function<void(Schedule&)>& change);

    /// Open each port's window as the first packet from the one before arrives, for @p flows in
    /// that order.
    void MakeWave(const std::vector<uint32_t>& flows);
    /// Try the waves of a few orders of the flows, and keep the best.
    void ChooseWave();
    /// Try to shift each port by @p share of its cycle, alone and with those that its wave reaches.
    void ShiftOffsets(double share);
    /// Try to move @p share of the cycle from each entry to each other.
    void ShiftWindows(double share);

    std::shared_ptr<Network> m_network; //!< With the schedules that are being tried
    std::vector<Schedule> m_schedules;  //!< By port
    const Traffic& m_traffic;           //!< The flows
    std::vector<FlowLimits> m_limits;   //!< By flow
    std::vector<uint32_t> m_leaders;    //!< By port, the one whose wave it continues, or itself
    std::vector<std::pair<FlowPacket, uint32_t>> m_sample; //!< Releases with their flows
    Cost m_cost;                                           //!< That of the schedules
    double m_work{0};                                      //!< So far, in packets through a port
};

} // namespace ns3::vacation

#endif // VACATION_NETWORK_DESIGN_H

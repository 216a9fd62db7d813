/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_MECHANISM_H
#define VACATION_NETWORK_MECHANISM_H

#include "model/analysis/network/network-bound.h"
#include "model/prediction/mechanism.h"
#include "model/prediction/meter/flow-meter.h"

namespace ns3::vacation
{

/// By port, the mechanism of its disc; null for a stock queue or an unknown one.
using PortMechanisms = std::vector<std::shared_ptr<const Mechanism>>;

/// Let @p port serve by @p table, on @p link. @return its mechanism
std::shared_ptr<const Mechanism> SetGates(NetworkPort& port,
                                          std::shared_ptr<const GateTable> table,
                                          const LinkTiming& link);

/// @return what @p flow never exceeds, but for its starts
FlowLimits FindLimits(const Flow& flow);

/// A network as one mechanism, whose subjects are its flows.
class NetworkMechanism : public Mechanism
{
  public:
    /// The traffic of one class of a port.
    struct ClassLoad
    {
        double rate{0};       //!< Its packets a second
        double work{0};       //!< The share of the time that they take
        double load{0};       //!< The same of the time that its windows have for them
        QueueMemory memory{}; //!< How long a run must be; infinite in overload
    };

    /// By port and class, the traffic of those that have any.
    using Loads = std::map<std::pair<uint32_t, uint32_t>, ClassLoad>;

    /// Take @p network, which may gain ports and flows while only a recursion is wanted.
    explicit NetworkMechanism(std::shared_ptr<const Network> network);

    std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    bool CanRecur(uint32_t subject) const override;
    bool CanLock(uint32_t subject) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const override;
    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

    /// @return what CreateMeter does, by its own class
    std::unique_ptr<FlowMeter> CreateFlowMeter(uint32_t subject, QueueMeter& queue) const;
    /// @return the loads of @p traffic, which are worked out at the first call
    const Loads& GetLoads(const Traffic& traffic) const;
    /// @return the range of a flow's delay up to the end of @p hop; all are found at the first call
    std::optional<DelayRange> GetRange(uint32_t flow, uint32_t hop) const;
    /// @return the bound on a flow's delay
    std::optional<Ticks> GetBound(uint32_t flow) const;

    /**
     * Hand a trouble on to each flow that it can move.
     * @param ofPorts by port, a sentence or nothing
     * @param ofFlows the same by flow, for what goes wrong from its source on
     * @return by flow, one such sentence or nothing
     */
    std::vector<std::string> Spread(const std::vector<std::string>& ofPorts,
                                    std::vector<std::string> ofFlows) const;

    PortMechanisms mechanisms;       //!< By port
    std::vector<FlowLimits> limits;  //!< By flow
    std::vector<std::string> doubts; //!< By flow, why a replay may be a little off; or nothing

  protected:
    /// If a replay of @p subject may be off by a tie, call it approximate and allow for that.
    void AllowForTies(uint32_t subject, Forecast& forecast) const;

    std::shared_ptr<const Network> m_network; //!< The ports and routes
    BoundMethod m_boundMethod;                //!< How closely the bounds are worked out

  private:
    /// Set the memory of each of the @p classes of @p port; @p random has a bit for each with
    /// random traffic, if it has gates.
    void FindMemories(uint32_t port, const Traffic& classes, uint32_t random) const;

    mutable std::optional<Loads> m_loads;        //!< Once they are asked for
    mutable std::optional<DelayRanges> m_ranges; //!< The same
};

} // namespace ns3::vacation

#endif // VACATION_NETWORK_MECHANISM_H

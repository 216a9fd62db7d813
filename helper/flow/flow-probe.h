/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLOW_PROBE_H
#define VACATION_FLOW_PROBE_H

#include "helper/probe/probe.h"
#include "model/prediction/mechanism/network-mechanism.h"
#include "model/prediction/meter/flow-meter.h"
#include "model/prediction/replay.h"

#include "ns3/event-id.h"

namespace ns3::vacation
{

/// The part of a probe of flows that does not depend on how its network was built.
class FlowProbe : public Probe
{
  public:
    ~FlowProbe() override;

    uint32_t GetNSubjects() const override;
    bool IsReported(uint32_t subject) override;
    std::string GetName(uint32_t subject) const override;
    void Prepare() override;
    Description Describe() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    std::vector<Report::Subject> ListExtras(const Description& description, Halves halves) override;

  protected:
    FlowProbe();

    /// Add a port with the @p mechanism of its disc, or null. @return its number
    uint32_t AddPort(NetworkPort port, std::shared_ptr<const Mechanism> mechanism);
    /// Add a flow on @p route; one with no @p name is not reported. @return its number
    uint32_t AddFlow(const std::string& name, Route route);

    /// The source of @p flow sends a packet of @p bytes now.
    void NoteRelease(uint32_t flow, uint32_t bytes);
    /// A packet that reached the port of @p hop at @p arrival is at its far end now.
    void NotePassage(uint32_t flow, uint32_t hop, Ticks arrival, uint32_t bytes);
    /// A packet that left its source at @p release reaches a destination now.
    void NoteDelivery(uint32_t flow, Ticks release, uint32_t bytes);
    /// Such a packet is lost to one destination.
    void NoteLoss(uint32_t flow, Ticks release, uint32_t bytes, const char* reason);

    /// @return the mechanism of the network, with nothing set yet
    virtual std::shared_ptr<NetworkMechanism> CreateMechanism();
    /// Look at the nodes before a report, if they still exist.
    virtual void Inspect();
    /// Bring the meters and the recursion up to now.
    virtual void CatchUp();
    /// Give @p traffic and @p mechanism what the sources' attributes do not tell.
    virtual void Amend(Traffic& traffic, NetworkMechanism& mechanism);

    /// @return whether a packet has been sent
    bool HasRun() const;

    std::shared_ptr<Network> m_network{std::make_shared<Network>()}; //!< The ports and routes
    std::vector<std::string> m_troubles; //!< By flow, why its way is not that of its route

  private:
    /// What is kept of a flow.
    struct Followed
    {
        std::string name;                 //!< Empty if it is not reported
        std::unique_ptr<FlowMeter> meter; //!< Of the simulation
        std::vector<Report::Hop> hops;    //!< The passages of its first packets
        Ticks lastOutcome{-1};            //!< The last passage or loss
    };

    /// CatchUp for the last time, before the simulator is destroyed.
    void Freeze();
    /// @return why the flows that can be sampled have no one steady state, or nothing
    std::string FindUnsteadiness(const Traffic& traffic);
    /// Before a run, take the flows whose packets nothing tells out of @p traffic. @return the
    /// troubles of all flows
    std::vector<std::string> SetAsideUnknown(Traffic& traffic);
    /// @return the hops of @p flow, with its windows while its first packets passed
    std::vector<Report::Hop> ListHops(uint32_t flow) const;

    std::vector<Followed> m_flows;  //!< By flow
    PortMechanisms m_mechanisms;    //!< By port
    std::optional<Replay> m_replay; //!< The recursion on the run's releases, from the first on
    Ticks m_end{0};                 //!< The end of the run so far
    EventId m_freezeEvent;          //!< Calls Freeze
    bool m_isFrozen{false};         //!< Whether it has
};

} // namespace ns3::vacation

#endif // VACATION_FLOW_PROBE_H

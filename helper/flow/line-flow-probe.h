/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINE_FLOW_PROBE_H
#define VACATION_LINE_FLOW_PROBE_H

#include "helper/flow/ip-flow-probe.h"
#include "model/prediction/mechanism/line-mechanism.h"

#include "ns3/tdm-pseudowire.h"

namespace ns3::vacation
{

/// @return the last router's device of @p wire, or null
Ptr<NetDevice> FindGateway(const TdmPseudowire& wire);

/**
 * Follows all flows of a script for the sake of its pseudowires, whose probes share it.
 *
 * Scripts of pseudowires often lose packets on purpose, or keep ns-3's default disc on a link with
 * no other traffic. So a loss on a link only rules out the replay, and such a disc counts as a FIFO
 * for as long as it holds no packet back.
 */
class LineFlowProbe : public IpFlowProbe
{
  public:
    LineFlowProbe();

    /// Predict @p wire. @return its ends
    std::shared_ptr<LineEnds> AddLine(Ptr<TdmPseudowire> wire);
    /// Read the settings of the line of @p source, which is about to send its first packet.
    void StartLine(Ptr<TdmSource> source);
    /// @return the flow of @p source, if it has one that passes its gateway
    std::optional<uint32_t> FindLine(Ptr<TdmSource> source) const;
    /// @return the network with a LineMechanism; lines that ask one after the other share it
    const Description& DescribeFor(Ptr<TdmSource> source);
    /// @return the mechanism of that description
    LineMechanism& GetMechanism();

  private:
    /// A TdmSource.
    struct Line
    {
        std::shared_ptr<LineEnds> ends{std::make_shared<LineEnds>()}; //!< Shared with its route
        Ptr<TdmPseudowire> wire{};      //!< Null unless it is predicted
        std::optional<uint32_t> flow{}; //!< Once it has a route
        bool passesGateway{false};      //!< Whether that route does
    };

    /// A port with something that is passed over.
    struct Watched
    {
        Ptr<NetDevice> device; //!< Its device
        bool hasDisc;          //!< Whether that has a queue disc
        bool hasHeld{false};   //!< Whether a packet has waited in its disc
        uint64_t lost{0};      //!< The packets that its link has lost

        /// Sink of the disc's SojournTime.
        void OnSojourn(Time sojourn);
        /// Sink of the far end's PhyRxDrop.
        void OnLoss(Ptr<const Packet> packet);
    };

    std::shared_ptr<NetworkMechanism> CreateMechanism() override;
    std::pair<NetworkPort, std::shared_ptr<const Mechanism>> TakePort(
        Ptr<NetDevice> device) override;
    bool TakeFlow(const FlowKey& key,
                  const std::vector<Ptr<Application>>& sources,
                  Route& route) override;
    void Amend(Traffic& traffic, NetworkMechanism& mechanism) override;

    /// Bring the ends of @p line, whose flow takes @p route, up to date.
    void ReadEnds(Line& line, const Route& route) const;
    /// The same, if it has a flow.
    void ReadEnds(Line& line) const;
    /// @return the ports that flows other than lines pass
    std::set<uint32_t> FindSharedPorts(const Traffic& traffic) const;
    /// @return why the run's releases do not tell its delays, or nothing
    std::string FindReplayObstacle() const;

    std::map<Ptr<Application>, Line> m_lines; //!< By source
    std::map<uint32_t, Watched> m_watched;    //!< By port
    bool m_cameLate;                          //!< Whether a line was added after the run had begun
    std::shared_ptr<LineTail::Solved> m_solved{std::make_shared<LineTail::Solved>()}; //!< Models
    std::shared_ptr<LineMechanism> m_mechanism; //!< That of the last description
    Description m_last;                         //!< The last description
    std::set<Ptr<Application>> m_served;        //!< The lines that have had it
};

} // namespace ns3::vacation

#endif // VACATION_LINE_FLOW_PROBE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_IP_FLOW_PROBE_H
#define VACATION_IP_FLOW_PROBE_H

#include "helper/flow/flow-probe.h"
#include "helper/flow/route-reader.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node-container.h"
#include "ns3/queue-disc.h"

#include <set>

namespace ns3::vacation
{

/**
 * Follows the unicast packets of a script's nodes through IPv4 and IPv6.
 *
 * All flows take part in the prediction, and those between the chosen nodes are reported. Any other
 * packet at a port counts as a flow of that one hop.
 */
class IpFlowProbe : public FlowProbe
{
  public:
    IpFlowProbe();
    ~IpFlowProbe() override;

    /// Report the flows between @p nodes too, with @p deadline unless it is zero.
    void Follow(const NodeContainer& nodes, Time deadline);
    /// Give the flow of @p source a deadline of its own. @throws std::invalid_argument
    void SetDeadline(Ptr<Application> source, Time deadline);
    /// Listen to the nodes, and take up the applications, that are new.
    void Discover();

  protected:
    void Amend(Traffic& traffic, NetworkMechanism& mechanism) override;

    /// @return what ReadPort says of @p device, which becomes the next port
    virtual std::pair<NetworkPort, std::shared_ptr<const Mechanism>> TakePort(
        Ptr<NetDevice> device);
    /// Complete the @p route of a new flow with the @p sources that declare it. @return whether it
    /// is reported
    virtual bool TakeFlow(const FlowKey& key,
                          const std::vector<Ptr<Application>>& sources,
                          Route& route);
    /// @return the number of the port of @p device, if it has been read
    std::optional<uint32_t> FindPort(Ptr<NetDevice> device) const;

    bool m_isLate; //!< Whether the run had begun before the probe came

  private:
    /// A packet between its source and its destination.
    struct Flight
    {
        Ticks release;      //!< When it left the source
        Ticks arrival;      //!< When it reached its hop
        uint32_t bytes;     //!< Its size
        uint32_t hop{0};    //!< The one that it is on
        bool isOver{false}; //!< Whether it has been delivered or lost
    };

    /// What is known of a flow's way.
    struct Way
    {
        Address destination{};         //!< Its IP address
        std::vector<uint32_t> nodes{}; //!< At the far end of each hop, if they are known
        uint32_t mtu{UINT32_MAX};      //!< The least on it
        bool isKnown{true};            //!< Whether each loss on it is traced
        std::deque<Flight> flights{};  //!< From the oldest packet that is on its way
        uint64_t oldest{0};            //!< The number of that
        Ticks overtaken{0};            //!< The latest release of a packet that was delivered
        Ticks longest{0};              //!< The longest delay so far
    };

    /// A port in ns-3.
    struct Place
    {
        IpFlowProbe* probe;                       //!< Its owner
        uint32_t port;                            //!< Its number
        Ptr<NetDevice> device;                    //!< Its device
        Ptr<QueueDisc> disc;                      //!< The root disc, or null
        std::map<uint32_t, uint32_t> strangers{}; //!< By class, the flow of packets that have none

        /// Sink of a disc's Arrival.
        void OnArrival(uint32_t trafficClass, Ptr<const QueueDiscItem> item);
        /// Sink of a stock disc's Enqueue.
        void OnEnqueue(Ptr<const QueueDiscItem> item);
        /// Sink of the MacTx of a device with no disc.
        void OnFrame(Ptr<const Packet> frame);
        /// Sink of a disc's Draw.
        void OnDraw(uint64_t periods, double value);
    };

    void Inspect() override;
    void CatchUp() override;

    /// Listen to the IP layers of @p node.
    void ListenToNode(Ptr<Node> node);
    /// @return the port of @p device, which is read at the first call
    Place& GetPlace(Ptr<NetDevice> device);
    /// Add the flow of @p key, unless it has no route and has sent nothing. @return its number
    std::optional<uint32_t> AddKey(const FlowKey& key, bool hasSent);
    /// @return whether @p packet is on its flow's route at @p port
    bool IsExpected(const Packet& packet, uint32_t port);
    /// A packet that no flow's route brings reaches a class of @p place.
    void NoteStranger(Place& place, uint32_t trafficClass, uint32_t bytes);

    /// @return the flow and the flight of @p packet, or null; only one to @p destination, if given
    std::pair<uint32_t, Flight*> FindFlight(const Packet& packet,
                                            const Address* destination = nullptr);
    /// Let go of the oldest packets of @p flow that are over, or that must have been lost.
    void Retire(uint32_t flow);

    /// A node sends @p packet of @p bytes; @p key lacks what only its payload and tags tell.
    void Send(FlowKey key, const Packet& packet, uint32_t bytes);
    /// A packet reaches @p node, which is its destination if @p destination is given.
    void Reach(uint32_t node, const Packet& packet, const Address* destination);
    /// Sink of the traces of drops.
    void OnDrop(Ptr<const Packet> packet);
    /// Sink of a disc's Drop.
    void OnItemDrop(Ptr<const QueueDiscItem> item);

    uint32_t m_owner;                             //!< Tells its stamps from another probe's
    std::map<uint32_t, Time> m_chosen;            //!< The reported nodes, with their deadlines
    std::map<Ptr<Application>, Time> m_deadlines; //!< Those of single sources
    std::set<Ptr<Object>> m_seen;                 //!< The layers and applications taken up
    std::map<FlowKey, std::vector<Ptr<Application>>> m_sources; //!< The declared ones
    std::vector<std::string> m_undeclared;    //!< The applications that may send other traffic
    std::map<FlowKey, uint32_t> m_numbers;    //!< Of the flows
    std::deque<Way> m_ways;                   //!< By flow
    std::map<Ptr<NetDevice>, Place> m_places; //!< The ports
    EventId m_discoverEvent;                  //!< Calls Discover as the run starts
};

} // namespace ns3::vacation

#endif // VACATION_IP_FLOW_PROBE_H

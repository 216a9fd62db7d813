/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SWITCH_FABRIC_H
#define VACATION_SWITCH_FABRIC_H

#include "helper/network/network-file.h"

#include "ns3/cycle-queue-disc.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/net-device.h"
#include "ns3/node.h"

namespace ns3::vacation
{

/// @return the list of @p link as a port takes it, whose max-sdu is of a flow's IP packets
GateList GetPortGates(const NetworkFile::Link& link);

/// @return the limit of each class of @p link
std::vector<std::optional<uint64_t>> GetPortBuffers(const NetworkFile::Link& link);

/**
 * The nodes, point-to-point devices and cycle discs of a network file in ns-3.
 *
 * A node forwards each packet by its flow, so it has no IP stack. The packets that reach a port at
 * one instant queue by class, the highest first, and then in the order of their flows.
 */
class SwitchFabric
{
  public:
    /// A packet on its way.
    struct Label
    {
        uint32_t flow;  //!< Its flow
        uint32_t hop;   //!< The one that it is on
        Ticks release;  //!< When it left its source
        Ticks arrival;  //!< When it reached that hop's port
        uint32_t bytes; //!< Its size
    };

    /// Build the links of @p file that have flows. It must outlive this object.
    explicit SwitchFabric(const NetworkFile& file);

    /// @return the node at which @p flow starts
    Ptr<Node> GetSource(uint32_t flow) const;
    /// Send a UDP @p payload of @p flow from its source now. @return its size
    uint32_t Send(uint32_t flow, Ptr<Packet> payload);
    /// Write a capture of each port, with names that start with @p prefix.
    void EnablePcap(const std::string& prefix) const;

    std::function<void(const Label&)> onPassage;           //!< A packet has reached a hop's far end
    std::function<void(const Label&, const char*)> onDrop; //!< A port has dropped one

  private:
    /// A packet at a port.
    class Item : public Ipv4QueueDiscItem
    {
      public:
        using Ipv4QueueDiscItem::Ipv4QueueDiscItem;

        Label label{}; //!< Which
    };

    /// A link in ns-3.
    struct Port
    {
        SwitchFabric* fabric;          //!< Its owner
        const NetworkFile::Link* link; //!< Its settings
        Ptr<NetDevice> device{};       //!< The sender
        Ptr<CycleQueueDisc> disc{};    //!< Its disc
        std::deque<Label> onWire{};    //!< The packets that are on the link, in order

        /// Sink of the disc's Wait.
        void OnWait(uint32_t trafficClass, Ptr<const QueueDiscItem> item, Time wait, Time service);
        /// Sink of the disc's ClassDrop.
        void OnDrop(uint32_t trafficClass, Ptr<const QueueDiscItem> item, const char* reason);
        /// The receiver's callback.
        bool OnReceive(Ptr<NetDevice> receiver,
                       Ptr<const Packet> packet,
                       uint16_t protocol,
                       const Address& from);
    };

    /// Make the devices and the disc of @p port.
    void Build(Port& port);
    /// The last bit of @p packet, with its framing, has reached the far end of its hop.
    void Arrive(Label label, Ptr<const Packet> packet);
    /// Let @p packet reach the ports of @p hops now.
    void Forward(Label label, Ptr<const Packet> packet, const std::vector<uint32_t>* hops);
    /// Queue the packets of this instant, unless more have come since there were @p known.
    void Flush(std::size_t known);

    const NetworkFile& m_file;                //!< The settings
    std::map<std::string, Ptr<Node>> m_nodes; //!< By name
    std::map<uint32_t, Port> m_ports;         //!< By link
    std::vector<Ptr<Item>> m_arriving;        //!< The packets of this instant
};

} // namespace ns3::vacation

#endif // VACATION_SWITCH_FABRIC_H

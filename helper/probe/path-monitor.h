/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PATH_MONITOR_H
#define PATH_MONITOR_H

#include "helper/probe/probe.h"
#include "model/prediction/mechanism/path-mechanism.h"

#include "ns3/tdm-pseudowire.h"

namespace ns3::vacation
{

/// Finds the route of a pseudowire, and follows the traffic of each hop.
class PathMonitor
{
  public:
    /// @param probe connects the listeners @param wire the pseudowire
    PathMonitor(Probe& probe, Ptr<TdmPseudowire> wire);

    /// Follow the route from the source, unless that has been done. Routes may come late.
    void FindRoute();

    /// Hear of a @p change of a source, after which the model does not apply.
    void NoteChange(const std::string& change);

    /// @return the path, by the declared or else the measured traffic of each hop
    PathMechanism Describe() const;

    DistributionEstimator delays; //!< From the source to the gateway

  private:
    /// A device on the route.
    struct Hop
    {
        PathMonitor* path;      //!< Its owner
        Ptr<NetDevice> device;  //!< The device
        std::string name{};     //!< For messages
        std::string obstacle{}; //!< Why it is no plain FIFO, if it is not
        bool holdsAlone{false}; //!< Whether its disc delays packets even with no others
        uint64_t bitRate{0};    //!< Its rate when the route was found
        double propagation{0};  //!< Its channel's delay
        std::vector<Ptr<Application>> sources{}; //!< The node's sources that send through it
        ArrivalStatistics cross{};               //!< The other packets
        Ticks lastCross{0};                      //!< When the last came
        uint64_t own{0};                         //!< The pseudowire's packets

        /// Sink of a disc's Enqueue.
        void OnItem(Ptr<const QueueDiscItem> item);
        /// Sink of the jitter buffer's Arrival.
        void OnArrival(uint32_t classIndex, Ptr<const QueueDiscItem> item);
        /// Sink of the device's MacTx.
        void OnFrame(Ptr<const Packet> frame);
        /// A packet of @p wireBytes joins the queue.
        void Add(const Packet& packet, uint32_t wireBytes);
    };

    /// Add the hop of @p device, and listen to it.
    void AddHop(Ptr<NetDevice> device);

    /// @return the other traffic of @p hop; what speaks against it goes to @p violations
    static Arrivals DescribeCross(const Hop& hop, std::vector<std::string>& violations);

    Probe& m_probe;            //!< Connects the listeners
    Ptr<TdmPseudowire> m_wire; //!< The pseudowire
    Ptr<NetDevice> m_gateway;  //!< The last router's device
    std::deque<Hop> m_hops;    //!< The route
    bool m_hasRoute{false};    //!< Whether it reaches the sink

    ChangeList m_changes; //!< Those of the sources
};

} // namespace ns3::vacation

#endif // PATH_MONITOR_H

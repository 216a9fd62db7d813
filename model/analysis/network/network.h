/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_H
#define VACATION_NETWORK_H

#include "model/analysis/cycle/gate-table.h"
#include "model/analysis/recursion/link-recursion.h"

#include "ns3/data-rate.h"

#include <array>
#include <deque>
#include <string>

namespace ns3::vacation
{

/// The bytes of a flow's packet are those of IP and these, as on a point-to-point link.
constexpr uint32_t FLOW_FRAMING = 2;

/// The queue of one direction of a link, with the way to the next node.
struct NetworkPort
{
    /// What a packet takes there.
    struct Frame
    {
        uint64_t bytes{0}; //!< Its size in its flow
        uint64_t wire{0};  //!< Its size on this link
        Ticks service{0};  //!< How long it occupies the link
        Ticks flight{0};   //!< From its first bit's leaving to its last's
    };

    /// Makes the recursion of the port, with a listener for each class.
    using Factory =
        std::function<std::unique_ptr<Recursion>(const std::vector<QueueListener*>&, DrawSource&)>;

    /// @return what a packet of @p bytes takes
    Frame GetFrame(uint64_t bytes) const;

    std::string name;                 //!< For a reader
    std::string obstacle{};           //!< Why it cannot be predicted, if so
    std::string proviso{};            //!< The same, but only once its disc holds a packet back
    uint32_t classes{1};              //!< Its queues
    DataRate deviceRate{};            //!< Zero if it is not known
    std::optional<LinkTiming> pace{}; //!< That of a disc which paces the device
    Ticks gap{0};                     //!< With no such disc, the device's pause after a frame
    uint32_t framing{FLOW_FRAMING};   //!< What the link adds to an IP packet
    uint32_t padding{0};              //!< The size that it pads one to
    bool sendsFraming{false};         //!< Whether the device takes the time of those bytes too
    Ticks delay{0};                   //!< The propagation
    Ticks processing{0};              //!< At the next node, for a packet that goes on
    Factory createRecursion{};        //!< Empty for an unknown port
    std::shared_ptr<const GateTable> gates{}; //!< Its windows, if a bound can be found from them
    bool hasDeviceQueue{false};               //!< Whether a FIFO follows its classes
    /// Whether it has no disc, so that the order of ns-3's events decides between an arrival and
    /// the end of a service. A stock disc is woken after both.
    bool isBare{false};
    /// The random values that its disc has drawn in the run, and that no replay has used yet
    std::shared_ptr<std::deque<Draw>> tracedDraws{std::make_shared<std::deque<Draw>>()};
    /// Makes random values for a prediction with no run, unless it is empty
    std::function<std::unique_ptr<DrawSource>(uint64_t seed)> createDraws{};

    mutable std::array<Frame, 31> lastFrames{}; //!< What GetFrame has worked out, by a hash
};

/// What a pseudowire adds to its flow.
struct LineEnds
{
    uint32_t gateway{0};         //!< The hop that leaves the last router
    double period{1};            //!< The ticks between two payloads
    Ticks playoutDelay{0};       //!< The wait of the packet to which the sink locks
    bool hasFixedPlayout{false}; //!< Whether each packet is played equally long after its release
};

/// The way of a flow: a path, or a tree for a multicast.
struct Route
{
    static constexpr uint32_t SOURCE = UINT32_MAX; //!< What a first hop follows

    /// One port on it.
    struct Hop
    {
        uint32_t port;                //!< Which
        uint32_t trafficClass;        //!< The flow's queue there
        uint32_t previous;            //!< An earlier hop, or SOURCE
        bool delivers{false};         //!< Whether its far end is a destination
        std::vector<uint32_t> next{}; //!< The hops that follow
        uint32_t copies{0};           //!< The destinations that are reached through it
    };

    /// Add a hop after @p previous. @return its number
    uint32_t Add(uint32_t port, uint32_t trafficClass, uint32_t previous);
    /// Make the far end of @p hop a destination.
    void DeliverAt(uint32_t hop);

    std::vector<Hop> hops;       //!< Each comes after its previous one
    std::vector<uint32_t> first; //!< Those at the source
    uint32_t copies{0};          //!< The destinations
    Ticks deadline{0};           //!< Zero for none
    bool isChained{false}; //!< Whether its source schedules each packet as it sends the one before
    std::shared_ptr<LineEnds> line{}; //!< Null unless it is a pseudowire
};

/// Ports, and the flows through them.
struct Network
{
    /// @return the groups of ports that feed each other in a ring, or single ports; a group comes
    /// after all that feed it
    std::vector<std::vector<uint32_t>> SortPorts() const;

    std::deque<NetworkPort> ports; //!< In no order
    std::vector<Route> routes;     //!< By flow
    /// Whether the packets that reach a port at one instant queue by class, the highest first, and
    /// then by flow. If not, they queue in the order in which ns-3 scheduled their arrivals.
    bool ranksTies{false};
};

} // namespace ns3::vacation

#endif // VACATION_NETWORK_H

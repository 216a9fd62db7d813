/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_RECURSION_H
#define VACATION_NETWORK_RECURSION_H

#include "model/analysis/network/network.h"

#include <queue>
#include <tuple>

namespace ns3::vacation
{

/**
 * The recursions of a network's ports, each fed by the departures of others.
 *
 * Its subjects are the flows. A listener hears of a delivery as a start, with the packet's release
 * as its arrival. The work is done in stretches of time, port after port, so only the ports of a
 * ring need one order of time between them.
 */
class NetworkRecursion : public Recursion
{
  public:
    /**
     * @param network it may gain ports and flows, which AddSubject then takes up
     * @param listeners those of the first flows
     * @param seed picks the ports' random values; with none, they are those traced in the run
     */
    NetworkRecursion(std::shared_ptr<const Network> network,
                     const std::vector<QueueListener*>& listeners,
                     std::optional<uint64_t> seed);
    ~NetworkRecursion() override;

    bool Advance(Ticks time) override;
    bool Offer(uint32_t subject, const FlowPacket& packet) override;
    void Resume(const ServerState& state) override;
    void AddSubject(QueueListener& listener) override;
    uint64_t GetNSteps() const override;

    /// @return how often two flows have reached @p port at one instant, in an order that only ns-3
    /// knows
    uint64_t CountTies(uint32_t port) const;

  private:
    class Server;

    /// A packet at one hop of its flow.
    struct Copy
    {
        Ticks time;     //!< When it reaches the port; or in a Passage, the next node
        Ticks release;  //!< When it left the source
        uint32_t flow;  //!< Its flow; in an Event, WAKE for a port that is due
        uint32_t hop;   //!< Its hop; or that port
        uint64_t bytes; //!< Its size
    };

    /// An arrival at a port.
    struct Event
    {
        Copy copy;       //!< The packet
        int64_t rank;    //!< Orders those of one instant
        uint64_t serial; //!< Orders the rest

        /// @return whether it comes after @p other
        bool operator>(const Event& other) const
        {
            return std::tie(copy.time, rank, serial) >
                   std::tie(other.copy.time, other.rank, other.serial);
        }
    };

    /// A packet that has been sent on a link.
    struct Passage
    {
        Copy copy;  //!< The packet
        Ticks wait; //!< At that port
    };

    /// A port, or those of a ring.
    struct Group
    {
        std::vector<uint32_t> ports;                                             //!< Which
        std::priority_queue<Event, std::vector<Event>, std::greater<>> events{}; //!< Yet to come
    };

    static constexpr uint32_t WAKE = UINT32_MAX; //!< In place of a flow

    /// Make the servers and the groups of the network as it is now.
    void Arrange();
    /// Let @p copy reach its port, by an event that ns-3 would have scheduled at @p scheduled.
    void Push(const Copy& copy, Ticks scheduled);
    /// Set an event for when @p server, which is in a ring, is next due after @p now.
    void SetWake(Server& server, Ticks now);
    /// @return whether ns-3 may have taken two arrivals of one instant in the other order
    bool IsInDoubt(const Event& first, const Event& second) const;
    /// Take the events of @p group up to @p time.
    void Run(Group& group, Ticks time);

    std::shared_ptr<const Network> m_network;       //!< The ports and routes
    std::vector<QueueListener*> m_listeners;        //!< By flow
    std::optional<uint64_t> m_seed;                 //!< Of the random values
    std::vector<std::unique_ptr<Server>> m_servers; //!< By port
    std::vector<Group> m_groups;                    //!< Each after those that feed it
    std::vector<Ticks> m_lastReleases;              //!< By flow
    std::vector<Copy> m_queued;                     //!< The packets in the ports, and free places
    std::vector<uint32_t> m_freePlaces;             //!< Those places
    std::vector<Passage> m_passages;                //!< Those that no listener has heard of
    Ticks m_done{-1};                               //!< All is done up to this
    uint64_t m_serial{0};                           //!< Events so far
    uint64_t m_unworked{0};                         //!< Releases since the last stretch
};

} // namespace ns3::vacation

#endif // VACATION_NETWORK_RECURSION_H

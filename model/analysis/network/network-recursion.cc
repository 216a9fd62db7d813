/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network-recursion.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

/// One port's recursion, and what becomes of its packets.
class NetworkRecursion::Server : public QueueListener, private DrawSource
{
  public:
    Server(NetworkRecursion& owner, uint32_t portIndex)
        : index(portIndex),
          port(owner.m_network->ports[portIndex]),
          m_owner(owner)
    {
        if (port.createRecursion)
        {
            if (owner.m_seed && port.createDraws)
            {
                m_ownDraws =
                    port.createDraws(*owner.m_seed * owner.m_network->ports.size() + index);
            }
            recursion =
                port.createRecursion(std::vector<QueueListener*>(port.classes, this), *this);
        }
    }

    void Offer(const Copy& copy, uint32_t trafficClass)
    {
        auto& free = m_owner.m_freePlaces;
        if (free.empty())
        {
            free.push_back(m_owner.m_queued.size());
            m_owner.m_queued.emplace_back();
        }
        m_offered = free.back();
        free.pop_back();
        m_owner.m_queued[m_offered] = copy;
        const auto frame = port.GetFrame(copy.bytes);
        leastFlight = backlog++ == 0 ? frame.flight : std::min(leastFlight, frame.flight);
        if (!recursion || !recursion->Offer(trafficClass, {copy.time, frame.wire, m_offered}))
        {
            OnDrop(copy.time, "Not predicted");
        }
    }

    // Every mechanism drops a packet as it is offered.
    void OnDrop(Ticks now, const char* reason) override
    {
        const Copy copy = Take(m_offered);
        for (uint32_t i = m_owner.m_network->routes[copy.flow].hops[copy.hop].copies; i > 0; --i)
        {
            m_owner.m_listeners[copy.flow]->OnDrop(now, reason);
        }
    }

    void OnDeparture(const FlowPacket& packet) override
    {
        Copy copy = Take(packet.flow);
        const auto frame = port.GetFrame(copy.bytes);
        const Ticks start = packet.arrival - frame.service;
        const Ticks wait = start - copy.time;
        lastStart = start;
        copy.time = CheckTicks(start + frame.flight + port.delay);
        m_owner.m_passages.push_back({copy, wait});
        copy.time += port.processing;
        for (const uint32_t next : m_owner.m_network->routes[copy.flow].hops[copy.hop].next)
        {
            copy.hop = next;
            m_owner.Push(copy, start);
        }
    }

    const uint32_t index;
    const NetworkPort& port;
    std::unique_ptr<Recursion> recursion;
    uint32_t group{0};
    uint64_t backlog{0};
    Ticks leastFlight{0};               //!< Of the packets since it was empty
    Ticks wake{FOREVER};                //!< The time of the event that will advance it
    Ticks lastStart{-1};                //!< At which ns-3 scheduled the end of the last service
    Event last{{-1, 0, 0, 0, 0}, 0, 0}; //!< The latest arrival
    uint64_t ties{0};

  private:
    Copy Take(uint32_t place)
    {
        --backlog;
        m_owner.m_freePlaces.push_back(place);
        return m_owner.m_queued[place];
    }

    std::optional<Draw> Next(double room, double fixed) override
    {
        if (m_ownDraws)
        {
            return m_ownDraws->Next(room, fixed);
        }
        if (m_owner.m_seed || port.tracedDraws->empty())
        {
            return std::nullopt;
        }
        const Draw draw = port.tracedDraws->front();
        port.tracedDraws->pop_front();
        return draw;
    }

    NetworkRecursion& m_owner;
    std::unique_ptr<DrawSource> m_ownDraws;
    uint32_t m_offered{0};
};

NetworkRecursion::NetworkRecursion(std::shared_ptr<const Network> network,
                                   const std::vector<QueueListener*>& listeners,
                                   std::optional<uint64_t> seed)
    : m_network(std::move(network)),
      m_listeners(listeners),
      m_seed(seed)
{
    Arrange();
}

NetworkRecursion::~NetworkRecursion() = default;

void
NetworkRecursion::AddSubject(QueueListener& listener)
{
    m_listeners.push_back(&listener);
    Arrange();
}

void
NetworkRecursion::Arrange()
{
    m_lastReleases.resize(m_listeners.size());
    while (m_servers.size() < m_network->ports.size())
    {
        m_servers.push_back(std::make_unique<Server>(*this, m_servers.size()));
    }
    auto old = std::exchange(m_groups, {});
    for (const auto& ports : m_network->SortPorts())
    {
        m_groups.push_back({ports});
        for (const uint32_t port : ports)
        {
            Server& server = *m_servers[port];
            server.group = m_groups.size() - 1;
            server.wake = FOREVER;
            SetWake(server, m_done);
        }
    }
    for (Group& group : old)
    {
        for (; !group.events.empty(); group.events.pop())
        {
            if (const Event& event = group.events.top(); event.copy.flow != WAKE)
            {
                const auto& hop = m_network->routes[event.copy.flow].hops[event.copy.hop];
                m_groups[m_servers[hop.port]->group].events.push(event);
            }
        }
    }
}

void
NetworkRecursion::Push(const Copy& copy, Ticks scheduled)
{
    const Route::Hop& hop = m_network->routes[copy.flow].hops[copy.hop];
    const int64_t rank =
        m_network->ranksTies ? int64_t{copy.flow} - (int64_t{hop.trafficClass} << 32) : scheduled;
    m_groups[m_servers[hop.port]->group].events.push({copy, rank, m_serial++});
}

void
NetworkRecursion::SetWake(Server& server, Ticks now)
{
    Group& group = m_groups[server.group];
    if (server.backlog == 0 || group.ports.size() == 1)
    {
        return;
    }
    // A port that cannot tell is asked again before a packet of its could reach the next.
    const Ticks due = server.recursion->GetNextStart().value_or(
        now + std::max<Ticks>(1, server.leastFlight + server.port.delay - 1));
    if (due < server.wake)
    {
        server.wake = due;
        group.events.push({{due, 0, WAKE, server.index, 0}, INT64_MAX, m_serial++});
    }
}

bool
NetworkRecursion::IsInDoubt(const Event& first, const Event& second) const
{
    const auto isRelease = [this](const Event& event) {
        return m_network->routes[event.copy.flow].hops[event.copy.hop].previous == Route::SOURCE;
    };
    // A first release has the rank zero, whenever its source started.
    const auto hasTrueRank = [&](const Event& event) {
        return !isRelease(event) ||
               (m_network->routes[event.copy.flow].isChained && event.rank > 0);
    };
    // Releases of one rank stay in the order in which they were offered.
    return first.copy.flow != second.copy.flow &&
           (first.rank == second.rank ? !isRelease(first) || !isRelease(second)
                                      : !hasTrueRank(first) || !hasTrueRank(second));
}

void
NetworkRecursion::Run(Group& group, Ticks time)
{
    while (!group.events.empty() && group.events.top().copy.time <= time)
    {
        const Event event = group.events.top();
        const auto& [copy, rank, serial] = event;
        group.events.pop();
        if (copy.flow != WAKE)
        {
            const Route::Hop& hop = m_network->routes[copy.flow].hops[copy.hop];
            Server& server = *m_servers[hop.port];
            if (server.port.isBare && server.backlog > 0)
            {
                server.recursion->Advance(copy.time - 1);
                server.recursion->Advance(rank > server.lastStart ? copy.time : copy.time - 1);
            }
            server.ties += copy.time == server.last.copy.time && IsInDoubt(server.last, event);
            server.last = event;
            server.Offer(copy, hop.trafficClass);
            if (group.ports.size() > 1 && server.backlog > 0)
            {
                SetWake(server, copy.time);
            }
        }
        else if (Server& server = *m_servers[copy.hop]; server.wake == copy.time)
        {
            server.wake = FOREVER;
            server.recursion->Advance(copy.time);
            SetWake(server, copy.time);
        }
    }
    if (Server& server = *m_servers[group.ports[0]]; group.ports.size() == 1 && server.backlog > 0)
    {
        server.recursion->Advance(time);
    }
}

bool
NetworkRecursion::Advance(Ticks time)
{
    m_done = std::max(m_done, time);
    m_unworked = 0;
    for (Group& group : m_groups)
    {
        Run(group, time);
    }
    std::size_t kept = 0;
    for (const Passage& passage : m_passages)
    {
        const Copy& copy = passage.copy;
        if (copy.time > time)
        {
            m_passages[kept++] = passage;
            continue;
        }
        QueueListener& listener = *m_listeners[copy.flow];
        listener.OnHop(copy.hop, passage.wait);
        const Route& route = m_network->routes[copy.flow];
        if (route.line && route.line->gateway == copy.hop + 1)
        {
            listener.OnGateway(copy.time - copy.release);
        }
        if (route.hops[copy.hop].delivers)
        {
            listener.OnStart(copy.time, {copy.release, 0, copy.bytes, copy.flow});
        }
    }
    m_passages.resize(kept);
    return true;
}

bool
NetworkRecursion::Offer(uint32_t subject, const FlowPacket& packet)
{
    // A stretch is long enough to be worth a visit to each port, and short enough for the caches.
    // On fast links it must also be worth a look at each packet that is in flight.
    if (++m_unworked > std::max(32 + m_servers.size(), m_passages.size() / 16))
    {
        Advance(packet.arrival - 1);
    }
    const Route& route = m_network->routes[subject];
    for (uint32_t i = 0; i < route.copies; ++i)
    {
        m_listeners[subject]->OnArrival(packet.arrival);
    }
    if (route.line && route.line->gateway == 0)
    {
        m_listeners[subject]->OnGateway(0);
    }
    // Most sources schedule each packet as they send the one before.
    const Ticks scheduled = std::exchange(m_lastReleases[subject], packet.arrival);
    for (const uint32_t hop : route.first)
    {
        Push({packet.arrival, packet.arrival, subject, hop, packet.bytes}, scheduled);
    }
    return true;
}

void
NetworkRecursion::Resume(const ServerState& /* state */)
{
    throw std::invalid_argument("a network is followed only from the start of a run");
}

uint64_t
NetworkRecursion::GetNSteps() const
{
    return m_serial;
}

uint64_t
NetworkRecursion::CountTies(uint32_t port) const
{
    return port < m_servers.size() ? m_servers[port]->ties : 0;
}

} // namespace ns3::vacation

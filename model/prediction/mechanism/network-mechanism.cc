/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network-mechanism.h"

#include "model/analysis/network/network-recursion.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/gate-mechanism.h"
#include "model/prediction/meter/line-meter.h"
#include "model/prediction/run-length-check.h"

#include <iomanip>
#include <set>

namespace ns3::vacation
{

namespace
{

/// Hands a network's recursion the seed of its ports' own draws.
class NetworkSeed : public DrawSource
{
  public:
    NetworkSeed(uint64_t seed, bool isRandom)
        : m_seed(seed),
          m_isRandom(isRandom)
    {
    }

    std::optional<Draw> Next(double /* room */, double /* fixed */) override
    {
        return Draw{m_seed, 0};
    }

    bool IsRandom() const override
    {
        return m_isRandom;
    }

  private:
    uint64_t m_seed;
    bool m_isRandom;
};

/// The flows of one class of a port, added up.
struct ClassSum
{
    Arrivals ToLaw() const
    {
        std::vector<DurationLaw::Atom> atoms;
        for (const auto& [bytes, each] : rates)
        {
            atoms.push_back({bytes, each / rate});
        }
        Arrivals law{rate, DurationLaw::Discrete(atoms), 0, 0, true};
        law.dispersion = std::max(1.0, variance / rate);
        law.shape = law.dispersion > 1.01 ? "bursty" : "";
        return law;
    }

    std::map<double, double> rates; //!< By the size on the wire
    double rate{0};
    double variance{0};
    double work{0};          //!< Seconds of service in a second
    Ticks shortest{FOREVER}; //!< Of one service
    Ticks longest{0};
};

/// @return the most of a port's time that the packets of @p sum can take in class @p index
double
GetUsableShare(const GateTable& table, uint32_t index, const ClassSum& sum)
{
    if (table.gates[index].longestWindow == FOREVER)
    {
        return 1;
    }
    Ticks usable = 0;
    for (const auto& [open, close] : table.gates[index].windows)
    {
        usable +=
            std::min(close - open, (close - open) / std::max<Ticks>(1, sum.shortest) * sum.longest);
    }
    return static_cast<double>(usable) / table.period;
}

} // namespace

std::shared_ptr<const Mechanism>
SetGates(NetworkPort& port, std::shared_ptr<const GateTable> table, const LinkTiming& link)
{
    const auto mechanism = std::make_shared<GateMechanism>(table);
    mechanism->link = link;
    port.classes = table->gates.size();
    port.pace = link;
    port.gates = std::move(table);
    port.createRecursion = [mechanism](const auto& listeners, DrawSource& draws) {
        return mechanism->CreateRecursion(listeners, draws);
    };
    return mechanism;
}

FlowLimits
FindLimits(const Flow& flow)
{
    FlowLimits limits;
    if (flow.capture)
    {
        const auto envelope = std::make_shared<Envelope>();
        flow.capture([&envelope](const FlowPacket& packet) {
            envelope->Add({packet.arrival, static_cast<Ticks>(packet.bytes)});
            return true;
        });
        limits.largest = envelope->longest;
        limits.smallest = std::min(envelope->shortest, envelope->longest);
        limits.capture = envelope;
    }
    else if (flow.FollowsItsLaw() && !flow.law->size.GetAtoms().empty())
    {
        limits.smallest = limits.largest = std::llrint(flow.law->size.GetGreatest());
        for (const auto& atom : flow.law->size.GetAtoms())
        {
            limits.smallest = std::min<uint64_t>(limits.smallest, std::llrint(atom.value));
        }
        const bool isPeriodic = flow.law->law.GetShape() == ArrivalLaw::PERIODIC;
        limits.period = isPeriodic ? GetTicksPerSecond() / flow.law->rate : 0;
    }
    else if (flow.law || flow.packets > 0)
    {
        constexpr uint64_t IP_HEADER = 20;
        limits.smallest = IP_HEADER + FLOW_FRAMING;
        limits.largest = UINT16_MAX + FLOW_FRAMING;
    }
    return limits;
}

NetworkMechanism::NetworkMechanism(std::shared_ptr<const Network> network)
    : m_network(std::move(network))
{
    // Among many flows, one or another would nearly always ask for a long sample.
    constexpr double USUAL_SAMPLE = 0.06;
    constexpr double LONG_SAMPLE = 0.3;
    patience = m_network->routes.size() > 4 ? USUAL_SAMPLE : LONG_SAMPLE;
    coupling = STRONG;
    hasModel = false;
    stepsGrow = false;
}

std::unique_ptr<ClassMeter>
NetworkMechanism::CreateMeter(uint32_t subject, QueueMeter& queue) const
{
    return CreateFlowMeter(subject, queue);
}

std::unique_ptr<FlowMeter>
NetworkMechanism::CreateFlowMeter(uint32_t subject, QueueMeter& queue) const
{
    // The intervals of a flow's quantiles take half a megabyte.
    constexpr uint32_t MAX_FLOWS_WITH_INTERVALS = 200;
    const Route& route = m_network->routes.at(subject);
    if (route.line)
    {
        return std::make_unique<LineMeter>(queue, route.line);
    }
    auto meter = std::make_unique<FlowMeter>(queue, route.deadline);
    if (subject >= MAX_FLOWS_WITH_INTERVALS)
    {
        meter->ForgoIntervals();
    }
    return meter;
}

const NetworkMechanism::Loads&
NetworkMechanism::GetLoads(const Traffic& traffic) const
{
    if (m_loads)
    {
        return *m_loads;
    }
    std::vector<std::map<uint32_t, ClassSum>> sums(m_network->ports.size());
    std::vector<uint32_t> random(sums.size());
    for (uint32_t flow = 0; flow < traffic.flows.size(); ++flow)
    {
        const auto& law = traffic.flows[flow].law;
        if (!law)
        {
            continue;
        }
        auto atoms = law->size.GetAtoms();
        atoms = atoms.empty() ? decltype(atoms){{law->size.GetMean(), 1}} : atoms;
        for (const Route::Hop& hop : m_network->routes[flow].hops)
        {
            ClassSum& sum = sums[hop.port][hop.trafficClass];
            for (const auto& [bytes, probability] : atoms)
            {
                const auto frame = m_network->ports[hop.port].GetFrame(std::llrint(bytes));
                sum.rates[frame.wire] += law->rate * probability;
                sum.work += law->rate * probability * ToSeconds(frame.service);
                sum.shortest = std::min(sum.shortest, frame.service);
                sum.longest = std::max(sum.longest, frame.service);
            }
            sum.rate += law->rate;
            sum.variance += law->rate * law->dispersion;
            random[hop.port] |= uint32_t{law->declared && !law->repeats}
                                << hop.trafficClass % GateList::MAX_CLASSES;
        }
    }
    m_loads.emplace();
    for (uint32_t port = 0; port < sums.size(); ++port)
    {
        const auto& gates = m_network->ports[port].gates;
        Traffic classes{std::vector<Flow>(m_network->ports[port].classes)};
        for (const auto& [index, sum] : sums[port])
        {
            classes.flows[index].law = sum.ToLaw();
            const double usable = gates ? GetUsableShare(*gates, index, sum) : 1;
            (*m_loads)[{port, index}] = {sum.rate, sum.work, usable > 0 ? sum.work / usable : 0};
        }
        FindMemories(port, classes, random[port]);
    }
    return *m_loads;
}

void
NetworkMechanism::FindMemories(uint32_t port, const Traffic& classes, uint32_t random) const
{
    const auto& gates = m_network->ports[port].gates;
    const auto& mechanism = mechanisms[port];
    double above = 0; // The work of the classes from this one up
    for (uint32_t index = classes.flows.size(); index-- > 0;)
    {
        if (const auto& law = classes.flows[index].law)
        {
            ClassLoad& each = m_loads->at({port, index});
            above += each.work;
            if (!m_network->ports[port].obstacle.empty())
            {
                each.memory.queueing = USUAL_MEMORY;
            }
            else if (mechanism &&
                     (!gates || (random & (gates->gates[index].overlaps | 1U << index)) != 0))
            {
                each.memory = FindMemory(*mechanism, classes, index);
            }
            else
            {
                // Packets on a timetable can fill their windows exactly.
                const double load = std::max(each.load, above) * (1 - 1e-9);
                each.memory = GetPlainMemory(load, *law);
                each.memory.canLose = !mechanism || gates->gates[index].buffer;
            }
        }
    }
}

void
NetworkMechanism::Solve(uint32_t subject,
                        const Arrivals& /* law */,
                        const Traffic& traffic,
                        const Questions& /* questions */,
                        Forecast& forecast) const
{
    for (const Route::Hop& hop : m_network->routes[subject].hops)
    {
        const NetworkPort& port = m_network->ports[hop.port];
        const ClassLoad& load = GetLoads(traffic).at({hop.port, hop.trafficClass});
        if (port.obstacle.empty() && std::isinf(load.memory.queueing) && !load.memory.canLose)
        {
            forecast.reasons.Add(Reason::OVERLOAD,
                                 Say("port ",
                                     port.name,
                                     " cannot carry class ",
                                     hop.trafficClass,
                                     ", so its queue grows for as long as packets come"));
            return;
        }
    }
}

QueueMemory
NetworkMechanism::GetMemory(uint32_t subject, const Arrivals& law, const Traffic& traffic) const
{
    // The port that takes longest to forget decides, in the flow's own packets.
    // Its delays are those of all ports, so a rare wait at an idle one is no rare event.
    std::vector<QueueMemory::Delays> delays;
    for (const Route::Hop& hop : m_network->routes[subject].hops)
    {
        Append(delays, GetLoads(traffic).at({hop.port, hop.trafficClass}).memory.delays);
    }
    QueueMemory worst;
    double mostPackets = -1;
    bool canLose = false;
    for (const Route::Hop& hop : m_network->routes[subject].hops)
    {
        const ClassLoad& load = GetLoads(traffic).at({hop.port, hop.trafficClass});
        QueueMemory memory = load.memory;
        memory.delays = delays;
        const double share = law.rate / load.rate;
        for (double* packets :
             {&memory.queueing, &memory.surroundings, &memory.warmUp, &memory.clump})
        {
            *packets *= share;
        }
        canLose = canLose || memory.canLose;
        if (const double packets = memory.CountForMean(); packets > mostPackets)
        {
            mostPackets = packets;
            worst = memory;
        }
    }
    worst.canLose = canLose;
    worst.controllable = false;
    return worst;
}

bool
NetworkMechanism::CanRecur(uint32_t /* subject */) const
{
    return true;
}

bool
NetworkMechanism::CanLock(uint32_t subject) const
{
    const auto& hops = m_network->routes[subject].hops;
    return std::any_of(hops.begin(), hops.end(), [this](const Route::Hop& hop) {
        const NetworkPort& port = m_network->ports[hop.port];
        return !port.gates || port.gates->gates[hop.trafficClass].longestWindow != FOREVER;
    });
}

std::unique_ptr<Recursion>
NetworkMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                                  DrawSource& draws) const
{
    const auto seed = draws.Next(0, 0);
    return std::make_unique<NetworkRecursion>(m_network,
                                              listeners,
                                              seed ? std::optional(seed->periods) : std::nullopt);
}

std::unique_ptr<DrawSource>
NetworkMechanism::CreateDraws(uint64_t seed) const
{
    bool isRandom = false;
    for (const NetworkPort& port : m_network->ports)
    {
        const auto draws = port.createDraws ? port.createDraws(0) : nullptr;
        isRandom = isRandom || (draws && draws->IsRandom());
    }
    return std::make_unique<NetworkSeed>(seed, isRandom);
}

std::optional<DelayRange>
NetworkMechanism::GetRange(uint32_t flow, uint32_t hop) const
{
    if (!limits.at(flow).HasTimes())
    {
        return std::nullopt;
    }
    if (!m_ranges)
    {
        m_ranges = FindDelayRanges(*m_network, limits, m_boundMethod);
    }
    return m_ranges->at(flow).at(hop);
}

std::optional<Ticks>
NetworkMechanism::GetBound(uint32_t flow) const
{
    return GetRange(flow, 0) && m_ranges
               ? FindLongestDelay(m_network->routes[flow], m_ranges->at(flow))
               : std::nullopt;
}

void
NetworkMechanism::AllowForTies(uint32_t subject, Forecast& forecast) const
{
    if (doubts.at(subject).empty())
    {
        return;
    }
    // Two packets that change places move each other by one service at each hop.
    double services = 0;
    for (const Route::Hop& hop : m_network->routes[subject].hops)
    {
        constexpr uint64_t USUAL_LARGEST = 1500 + FLOW_FRAMING;
        services += ToSeconds(m_network->ports[hop.port].GetFrame(USUAL_LARGEST).service);
    }
    forecast.MarkApproximate();
    forecast.packets.reset();
    for (const auto& [metric, kinds] : std::map(forecast.values))
    {
        constexpr double SHARE_ERROR = 0.01;
        forecast.SetError(metric, metric.unit == "s" ? services : SHARE_ERROR);
    }
    forecast.notes.push_back(doubts[subject] + "; the verdicts allow for a full packet at each "
                                               "hop, and for 1% more or fewer losses");
}

void
NetworkMechanism::Qualify(uint32_t subject,
                          const Flow& flow,
                          bool followsRun,
                          const Questions& /* questions */,
                          Forecast& forecast) const
{
    const Route& route = m_network->routes[subject];
    if (followsRun)
    {
        AllowForTies(subject, forecast);
    }
    if (!followsRun && forecast.packets && !flow.capture)
    {
        // The greatest value of a sample says only how long that was.
        forecast.values.erase(metric::MAX_DELAY);
        forecast.values.erase(metric::DELAY_VARIATION);
        forecast.notes.push_back(Say("the values come from one sample of ",
                                     forecast.packets->offered,
                                     " packets, for as long as the captures last"));
    }
    if (const auto bound = GetBound(subject))
    {
        forecast.Set(metric::MAX_DELAY, PredictionKind::BOUND, ToSeconds(*bound));
        if (route.deadline > 0 && *bound > route.deadline)
        {
            forecast.notes.emplace_back("its bound is above its deadline");
        }
    }
    else if (limits[subject].HasTimes() && route.deadline > 0)
    {
        forecast.notes.emplace_back("its deadline cannot be promised: random traffic, a queue with "
                                    "no gates or a busy period with no end leaves it no bound");
    }
}

std::vector<std::string>
NetworkMechanism::Spread(const std::vector<std::string>& ofPorts,
                         std::vector<std::string> ofFlows) const
{
    std::map<std::pair<uint32_t, uint32_t>, std::string> ofClasses;
    const auto taint = [&](const Route::Hop& hop, const std::string& trouble) {
        const auto& mechanism = mechanisms[hop.port];
        for (uint32_t other = 0; other < m_network->ports[hop.port].classes; ++other)
        {
            if (other == hop.trafficClass || !mechanism ||
                mechanism->IsMovedBy(other, hop.trafficClass))
            {
                ofClasses.emplace(std::pair(hop.port, other), trouble);
            }
        }
    };
    const std::vector<std::string> atSources = ofFlows;
    for (std::size_t known = SIZE_MAX; std::exchange(known, ofClasses.size()) != ofClasses.size();)
    {
        for (uint32_t flow = 0; flow < ofFlows.size(); ++flow)
        {
            const auto& hops = m_network->routes[flow].hops;
            std::vector<std::string> troubles;
            for (const Route::Hop& hop : hops)
            {
                std::string trouble =
                    hop.previous == Route::SOURCE ? atSources[flow] : troubles[hop.previous];
                if (!trouble.empty())
                {
                    taint(hop, trouble);
                }
                else if (const auto found = ofClasses.find({hop.port, hop.trafficClass});
                         found != ofClasses.end())
                {
                    trouble = found->second;
                }
                trouble = ofPorts[hop.port].empty() ? trouble : ofPorts[hop.port];
                ofFlows[flow] = ofFlows[flow].empty() ? trouble : ofFlows[flow];
                troubles.push_back(trouble);
            }
        }
    }
    return ofFlows;
}

} // namespace ns3::vacation

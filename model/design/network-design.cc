/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network-design.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/network/network-recursion.h"
#include "model/analysis/numerics/progress.h"

#include <algorithm>
#include <numeric>
#include <random>

namespace ns3::vacation
{

namespace
{

/// The search ends after so many packets through a port, which take about half a minute.
constexpr double MAX_SEARCH_WORK = 2.5e8;

/// Keeps the delays of a flow.
struct DelayList : QueueListener
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        delays.push_back(now - packet.arrival);
    }

    void OnDrop(Ticks /* now */, const char* /* reason */) override
    {
        ++lost;
    }

    std::vector<Ticks> delays;
    uint64_t lost{0};
};

} // namespace

NetworkDesign::NetworkDesign(const Network& network,
                             std::vector<Schedule> schedules,
                             const Traffic& traffic,
                             std::vector<FlowLimits> limits)
    : m_network(std::make_shared<Network>(network)),
      m_schedules(std::move(schedules)),
      m_traffic(traffic),
      m_limits(std::move(limits)),
      m_leaders(m_schedules.size())
{
    std::iota(m_leaders.begin(), m_leaders.end(), 0);
}

void
NetworkDesign::DrawSample(double packets, uint64_t seed)
{
    double rate = 0;
    bool hasUnknownStarts = false;
    for (uint32_t flow = 0; flow < m_limits.size(); ++flow)
    {
        rate += m_traffic.flows[flow].law ? m_traffic.flows[flow].law->rate : 0;
        hasUnknownStarts |= m_limits[flow].period > 0 && m_limits[flow].starts.empty();
    }
    const int stretches = hasUnknownStarts ? 32 : 1;
    const double seconds = std::min(packets / std::max(rate, 1e-9), 1e8);
    std::mt19937_64 generator(seed);
    m_sample.clear();
    for (uint32_t flow = 0; flow < m_limits.size(); ++flow)
    {
        const Flow& each = m_traffic.flows[flow];
        if (each.isRecorded && each.capture)
        {
            each.capture([&](const FlowPacket& packet) {
                m_sample.emplace_back(packet, flow);
                return ToSeconds(packet.arrival) < seconds;
            });
            continue;
        }
        const auto sample = ArrivalSample::Create(*each.law, seed + flow);
        const double period = m_limits[flow].starts.empty() ? m_limits[flow].period : 0;
        int stretch = -1;
        Ticks shift = 0;
        for (auto frame = sample->Next(); frame.time < seconds; frame = sample->Next())
        {
            const int now = frame.time / seconds * stretches;
            if (std::exchange(stretch, now) != now)
            {
                shift = period * ((generator() >> 11) * 0x1p-53);
            }
            const auto bytes = static_cast<uint64_t>(std::llrint(frame.size));
            m_sample.push_back({{ToTicks(frame.time) + shift, bytes}, flow});
        }
    }
    std::stable_sort(m_sample.begin(), m_sample.end(), [](const auto& a, const auto& b) {
        return a.first.arrival < b.first.arrival;
    });
}

void
NetworkDesign::Apply(uint32_t port, const Schedule& schedule)
{
    NetworkPort& changed = m_network->ports[port];
    const auto table = std::make_shared<GateTable>(CycleSchedule(schedule.gates, schedule.offset));
    for (std::size_t i = 0; i < table->gates.size(); ++i)
    {
        table->gates[i].buffer = changed.gates->gates[i].buffer;
        table->gates[i].longestService = changed.gates->gates[i].longestService;
    }
    SetGates(changed, table, changed.pace.value_or(LinkTiming()));
    m_schedules[port] = schedule;
}

double
NetworkDesign::Try(const BoundMethod& method, std::vector<std::pair<Ticks, bool>>& worst)
{
    std::vector<DelayList> lists(m_limits.size());
    std::vector<QueueListener*> listeners;
    bool needsBounds = false;
    for (uint32_t flow = 0; flow < lists.size(); ++flow)
    {
        listeners.push_back(&lists[flow]);
        needsBounds |= m_limits[flow].HasTimes() && m_network->routes[flow].deadline > 0;
    }
    NetworkRecursion recursion(m_network, listeners, 0);
    for (const auto& [packet, flow] : m_sample)
    {
        recursion.Offer(flow, packet);
    }
    recursion.Advance(FOREVER);
    m_work += recursion.GetNSteps();
    const auto bounds = needsBounds ? FindDelayBounds(*m_network, m_limits, method)
                                    : std::vector<std::optional<Ticks>>(lists.size());

    double sum = 0;
    double packets = 0;
    worst.clear();
    for (uint32_t flow = 0; flow < lists.size(); ++flow)
    {
        constexpr double BOUND_WORK = 0.03; // For each hop and pair of cells
        m_work += needsBounds * BOUND_WORK * m_network->routes[flow].hops.size() *
                  method.mostCells * method.mostCells;
        auto& delays = lists[flow].delays;
        // A lost packet counts as one that took ten times as long as any other.
        const Ticks longest =
            std::max(m_network->routes[flow].deadline,
                     delays.empty() ? 0 : *std::max_element(delays.begin(), delays.end()));
        delays.insert(delays.end(), lists[flow].lost, 10 * longest);
        sum = std::accumulate(delays.begin(), delays.end(), sum);
        packets += delays.size();
        const auto kept =
            delays.begin() + static_cast<std::ptrdiff_t>((1 - MAX_MISSES) * delays.size());
        std::nth_element(delays.begin(), kept, delays.end());
        worst.emplace_back(bounds[flow].value_or(kept == delays.end() ? 0 : *kept),
                           bounds[flow].has_value());
    }
    return packets > 0 ? sum / packets : 0;
}

NetworkDesign::Cost
NetworkDesign::GetCost()
{
    // Few cells err on the safe side, and the margin does so for a short sample.
    constexpr std::size_t SEARCH_CELLS = 200;
    constexpr double SAMPLE_MARGIN = 1.1;
    std::vector<std::pair<Ticks, bool>> worst;
    Cost cost{0, Try({true, SEARCH_CELLS}, worst)};
    for (uint32_t flow = 0; flow < worst.size(); ++flow)
    {
        if (const Ticks deadline = m_network->routes[flow].deadline; deadline > 0)
        {
            const auto [time, isBound] = worst[flow];
            cost.first += std::max(0.0, time * (isBound ? 1 : SAMPLE_MARGIN) / deadline - 1);
        }
    }
    Progress::Pulse();
    return cost;
}

bool
NetworkDesign::Carries(uint32_t port) const
{
    // A short sample would not show a queue that grows slowly.
    constexpr double MAX_LOAD = 0.95;
    const NetworkPort& each = m_network->ports[port];
    std::map<uint32_t, std::pair<double, Ticks>> classes; // The work, and the longest service
    for (uint32_t flow = 0; flow < m_limits.size(); ++flow)
    {
        for (const Route::Hop& hop : m_network->routes[flow].hops)
        {
            if (const auto& law = m_traffic.flows[flow].law; hop.port == port && law)
            {
                auto& [work, longest] = classes[hop.trafficClass];
                work +=
                    law->rate * ToSeconds(each.GetFrame(std::llrint(law->size.GetMean())).service);
                longest = std::max(longest, each.GetFrame(m_limits[flow].largest).service);
            }
        }
    }
    return std::all_of(classes.begin(), classes.end(), [&each](const auto& entry) {
        const GateTable::Gate& gate = each.gates->gates[entry.first];
        const auto [work, longest] = entry.second;
        double usable = 0;
        for (const auto& [open, close] : gate.windows)
        {
            usable += close - open - (close - open) % longest;
        }
        return gate.longestWindow == FOREVER || work * each.gates->period <= MAX_LOAD * usable;
    });
}

bool
NetworkDesign::TryMove(const std::vector<uint32_t>& ports,
                       const std::function<void(Schedule&)>& change)
{
    std::vector<Schedule> old;
    bool isLegal = m_work < MAX_SEARCH_WORK;
    for (std::size_t i = 0; i < ports.size() && isLegal; ++i)
    {
        Schedule schedule = old.emplace_back(m_schedules[ports[i]]);
        change(schedule);
        const auto& entries = schedule.gates.entries;
        isLegal = std::all_of(entries.begin(), entries.end(), [](const auto& entry) {
            return entry.length.IsStrictlyPositive();
        });
        if (isLegal)
        {
            const bool carried = schedule.offset == old.back().offset && Carries(ports[i]);
            Apply(ports[i], schedule);
            isLegal = !carried || Carries(ports[i]);
        }
    }
    if (const Cost cost = isLegal ? GetCost() : m_cost; cost < m_cost)
    {
        m_cost = cost;
        return true;
    }
    for (std::size_t i = 0; i < old.size(); ++i)
    {
        Apply(ports[i], old[i]);
    }
    return false;
}

void
NetworkDesign::MakeWave(const std::vector<uint32_t>& flows)
{
    std::vector<bool> isSet(m_schedules.size());
    std::iota(m_leaders.begin(), m_leaders.end(), 0);
    for (const uint32_t flow : flows)
    {
        const FlowLimits& limits = m_limits[flow];
        std::optional<Ticks> arrival;
        if (!limits.starts.empty())
        {
            arrival = limits.starts[0];
        }
        uint32_t last = Route::SOURCE;
        for (const Route::Hop& hop : m_network->routes[flow].hops)
        {
            const NetworkPort& port = m_network->ports[hop.port];
            const auto frame = port.GetFrame(std::max<uint64_t>(limits.largest, FLOW_FRAMING + 1));
            const GateTable::Gate& gate = port.gates->gates[hop.trafficClass];
            if (!gate.Carries(frame.service))
            {
                break;
            }
            if (gate.longestWindow != FOREVER)
            {
                const Ticks period = port.gates->period;
                const Ticks opening =
                    port.gates->offset +
                    std::max_element(gate.windows.begin(), gate.windows.end(), [](auto a, auto b) {
                        return a.close - a.open < b.close - b.open;
                    })->open;
                if (arrival && !isSet[hop.port])
                {
                    Schedule schedule = m_schedules[hop.port];
                    const Ticks offset = schedule.offset.GetTimeStep() + *arrival - opening;
                    schedule.offset = Time((offset % period + period) % period);
                    Apply(hop.port, schedule);
                    m_leaders[hop.port] = last == Route::SOURCE ? hop.port : last;
                }
                else
                {
                    arrival = opening;
                }
                isSet[hop.port] = true;
                last = hop.port;
            }
            if (arrival)
            {
                *arrival += frame.flight + port.delay + port.processing;
            }
        }
    }
}

void
NetworkDesign::ChooseWave()
{
    constexpr std::size_t MAX_LEADERS = 20;
    std::vector<uint32_t> flows(m_limits.size());
    std::iota(flows.begin(), flows.end(), 0);
    const auto getUrgency = [this](uint32_t flow) {
        const Route& route = m_network->routes[flow];
        const auto& law = m_traffic.flows[flow].law;
        return std::pair(route.deadline > 0 ? 1.0 * route.hops.size() / route.deadline : 0,
                         (law ? law->rate : 0) * (route.hops.size() - 1));
    };
    std::stable_sort(flows.begin(), flows.end(), [&](auto a, auto b) {
        return getUrgency(a) > getUrgency(b);
    });
    auto best = m_schedules;
    std::vector<uint32_t> leaders;
    for (std::size_t first = 0;
         first < std::min(flows.size(), MAX_LEADERS) && m_work < MAX_SEARCH_WORK;
         ++first)
    {
        auto order = flows;
        std::rotate(order.begin(), order.begin() + first, order.begin() + first + 1);
        MakeWave(order);
        const Cost cost = GetCost();
        leaders = first == 0 || cost < m_cost ? m_leaders : leaders;
        if (cost < m_cost)
        {
            m_cost = cost;
            best = m_schedules;
        }
    }
    m_leaders = leaders.empty() ? m_leaders : leaders;
    for (uint32_t port = 0; port < best.size(); ++port)
    {
        Apply(port, best[port]);
    }
}

void
NetworkDesign::ShiftOffsets(double share)
{
    for (uint32_t port = 0; port < m_schedules.size(); ++port)
    {
        if (m_schedules[port].gates.entries.size() == 1)
        {
            continue;
        }
        std::vector<std::vector<uint32_t>> groups{{port}, {}};
        for (uint32_t other = 0; other < m_leaders.size(); ++other)
        {
            uint32_t leader = other;
            while (leader != port && m_leaders[leader] != leader)
            {
                leader = m_leaders[leader];
            }
            if (leader == port)
            {
                groups[1].push_back(other);
            }
        }
        groups.resize(groups[1].size() > 1 ? 2 : 1);
        const Ticks step = std::max<Ticks>(1, share * m_network->ports[port].gates->period);
        for (const auto& group : groups)
        {
            const auto shift = [&](Ticks by) {
                return TryMove(group, [by](Schedule& schedule) {
                    const Ticks period =
                        CycleSchedule(schedule.gates, Time(0)).GetPeriod().GetTimeStep();
                    schedule.offset =
                        Time(((schedule.offset.GetTimeStep() + by) % period + period) % period);
                });
            };
            if (!shift(step))
            {
                shift(-step);
            }
        }
    }
}

void
NetworkDesign::ShiftWindows(double share)
{
    // Ports with the same masks and cycle move together, which keeps a wave, and then each alone.
    constexpr std::size_t MAX_ENTRIES = 32;
    std::map<std::vector<Ticks>, std::vector<uint32_t>> alike;
    std::vector<std::vector<uint32_t>> groups;
    for (uint32_t port = 0; port < m_schedules.size(); ++port)
    {
        std::vector<Ticks> key{m_network->ports[port].gates->period};
        for (const auto& entry : m_schedules[port].gates.entries)
        {
            key.push_back(entry.mask);
        }
        if (key.size() <= MAX_ENTRIES + 1)
        {
            alike[key].push_back(port);
            groups.push_back({port});
        }
    }
    for (const auto& [key, ports] : alike)
    {
        groups.insert(groups.begin(), ports.size() > 1 ? 1 : 0, ports);
    }
    for (const auto& group : groups)
    {
        const Time step(std::max<Ticks>(1, share * m_network->ports[group[0]].gates->period));
        const auto entries = m_schedules[group[0]].gates.entries;
        for (std::size_t pair = 0; pair < entries.size() * entries.size(); ++pair)
        {
            // A gap is a guard that the user has chosen.
            const std::size_t from = pair / entries.size();
            const std::size_t to = pair % entries.size();
            if (entries[from].mask != 0 && entries[to].mask != 0 &&
                entries[from].mask != entries[to].mask)
            {
                TryMove(group, [&](Schedule& schedule) {
                    schedule.gates.entries[from].length -= step;
                    schedule.gates.entries[to].length += step;
                });
            }
        }
    }
}

std::vector<NetworkDesign::Schedule>
NetworkDesign::Search(bool movesOffsets, bool movesWindows)
{
    constexpr double SEARCH_PACKETS = 10000;
    constexpr int HALVINGS = 8;
    constexpr int MAX_PASSES = 4;
    Progress progress("searching");
    DrawSample(std::max(SEARCH_PACKETS, 50.0 * m_limits.size()), 1 << 20);
    m_cost = GetCost();
    for (int pass = 0; pass < MAX_PASSES; ++pass)
    {
        const Cost before = m_cost;
        if (movesOffsets && (pass == 0 || movesWindows))
        {
            ChooseWave();
        }
        for (int halving = 1; halving <= HALVINGS; ++halving)
        {
            progress.Set(std::min(1.0, m_work / MAX_SEARCH_WORK));
            const double share = std::ldexp(1.0, -halving);
            if (movesWindows)
            {
                ShiftWindows(share);
            }
            if (movesOffsets)
            {
                ShiftOffsets(share);
            }
        }
        constexpr double NOTABLE_GAIN = 0.002;
        if (m_cost.first >= before.first && m_cost.second > (1 - NOTABLE_GAIN) * before.second)
        {
            break;
        }
    }
    return m_schedules;
}

std::vector<std::pair<Ticks, bool>>
NetworkDesign::Check()
{
    constexpr double CHECK_PACKETS = 1e6;
    DrawSample(CHECK_PACKETS, 1 << 21);
    std::vector<std::pair<Ticks, bool>> worst;
    Try({}, worst);
    return worst;
}

} // namespace ns3::vacation

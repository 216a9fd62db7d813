/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network-bound.h"

#include "model/analysis/network/class-departures.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::vacation
{

namespace
{

/// @return the cycle of @p port; zero if it has no gate that closes
Ticks
GetCycle(const NetworkPort& port)
{
    const bool closes =
        port.gates &&
        std::any_of(port.gates->gates.begin(), port.gates->gates.end(), [](auto& gate) {
            return gate.longestWindow != FOREVER && !gate.windows.empty();
        });
    return closes ? port.gates->period : 0;
}

/// One call of FindDelayBounds.
class DelayBounds
{
  public:
    DelayBounds(const Network& network,
                const std::vector<FlowLimits>& limits,
                const BoundMethod& method)
        : m_network(network),
          m_limits(limits),
          m_method(method),
          m_visits(network.ports.size()),
          m_bands(limits.size())
    {
        for (uint32_t flow = 0; flow < limits.size(); ++flow)
        {
            const auto& hops = network.routes[flow].hops;
            m_bands[flow].resize(hops.size());
            for (uint32_t hop = 0; hop < hops.size() && limits[flow].largest > 0; ++hop)
            {
                m_visits[hops[hop].port][hops[hop].trafficClass].push_back({flow, hop});
            }
        }
        ChoosePeriod();
        for (uint32_t flow = 0; flow < limits.size(); ++flow)
        {
            // The earliest arrivals are those of a packet that meets no other.
            for (uint32_t hop = 0; hop < m_bands[flow].size(); ++hop)
            {
                Pass({flow, hop}, nullptr);
            }
        }
    }

    DelayRanges Find()
    {
        // A ring that has not settled by then is taken to grow for ever.
        constexpr int MAX_ROUNDS = 60;
        m_isStale.assign(m_network.ports.size(), true);
        for (const auto& group : m_network.SortPorts())
        {
            const auto isStale = [this](uint32_t port) { return m_isStale[port]; };
            for (int round = 0; std::any_of(group.begin(), group.end(), isStale); ++round)
            {
                for (const uint32_t port : group)
                {
                    if (m_isStale[port])
                    {
                        SolvePort(port, round >= MAX_ROUNDS);
                    }
                }
            }
        }
        DelayRanges ranges(m_limits.size());
        for (uint32_t flow = 0; flow < ranges.size(); ++flow)
        {
            for (uint32_t hop = 0; hop < m_bands[flow].size(); ++hop)
            {
                ranges[flow].push_back(GetRange({flow, hop}));
            }
        }
        return ranges;
    }

  private:
    struct Visit
    {
        uint32_t flow;
        uint32_t hop;
    };

    /// Find a period in which the cycles repeat, and the known releases too if that stays short.
    void ChoosePeriod()
    {
        constexpr double MAX_CYCLES = 16;
        constexpr double MAX_KNOWN_CYCLES = 64;
        double hops = 1;
        Ticks longestService = 1;
        for (uint32_t port = 0; port < m_visits.size(); ++port)
        {
            for (const auto& [trafficClass, visits] : m_visits[port])
            {
                hops += visits.size();
                m_cycle = std::max(m_cycle, GetCycle(m_network.ports[port]));
                for (const Visit& visit : visits)
                {
                    longestService = std::max(
                        longestService,
                        m_network.ports[port].GetFrame(m_limits[visit.flow].largest).service);
                }
            }
        }
        m_cells =
            std::min<double>(m_method.mostCells, std::max(100.0, std::sqrt(m_method.work / hops)));
        const bool hasGates = m_cycle > 0;
        for (const FlowLimits& limits : m_limits)
        {
            m_cycle = hasGates ? m_cycle : std::max(m_cycle, GetRepeat(limits));
        }
        m_period = m_cycle = m_cycle > 0 ? m_cycle : 20 * longestService;

        const auto extend = [this](Ticks period, double cycles) {
            if (period > 0 && static_cast<double>(m_period) / std::gcd(m_period, period) * period <=
                                  cycles * m_cycle)
            {
                m_period = std::lcm(m_period, period);
            }
        };
        for (uint32_t port = 0; port < m_visits.size(); ++port)
        {
            extend(m_visits[port].empty() ? 0 : GetCycle(m_network.ports[port]), MAX_CYCLES);
        }
        for (const FlowLimits& limits : m_limits)
        {
            extend(GetRepeat(limits), MAX_KNOWN_CYCLES);
        }
    }

    /// @return the time in which the known releases of @p limits repeat to the tick, or zero
    static Ticks GetRepeat(const FlowLimits& limits)
    {
        const double repeat = limits.period * limits.starts.size();
        return repeat == std::floor(repeat) && repeat < 1e17 ? static_cast<Ticks>(repeat) : 0;
    }

    /// @return the period in which @p port is solved
    Ticks GetPeriod(const NetworkPort& port) const
    {
        const Ticks cycle = GetCycle(port);
        return cycle > 0 && (m_period % cycle != 0 || !m_method.knowsOffsets) ? cycle : m_period;
    }

    std::size_t CountCells(Ticks period) const
    {
        constexpr std::size_t MAX_CYCLES = 8; // Beyond so many, each gets fewer cells.
        return m_cells * std::clamp<std::size_t>(period / m_cycle, 1, MAX_CYCLES);
    }

    ArrivalBand GetSource(const FlowLimits& limits, Ticks period) const
    {
        constexpr double MAX_KNOWN_PACKETS = 5000;
        if (!limits.HasTimes() || limits.largest == 0)
        {
            return {};
        }
        const Ticks repeat = m_method.knowsOffsets ? GetRepeat(limits) : 0;
        if (repeat > 0 && period % repeat == 0 && period <= MAX_KNOWN_PACKETS * limits.period)
        {
            return ArrivalBand::OfKnownStart(period, limits);
        }
        return limits.starts.size() > 1 ? ArrivalBand{}
                                        : ArrivalBand::OfAnyStart(period, CountCells(period), 0, 0);
    }

    /// @return the least and the most by which a packet of @p flow is at the far end of @p port
    /// after its service has ended
    std::pair<Ticks, Ticks> GetLags(const NetworkPort& port, uint32_t flow) const
    {
        const auto small = port.GetFrame(m_limits[flow].smallest);
        const auto large = port.GetFrame(m_limits[flow].largest);
        return {small.flight - small.service + port.delay,
                std::max(small.flight - small.service, large.flight - large.service) + port.delay +
                    (small.bytes != large.bytes)};
    }

    ArrivalBand GetArrivals(const Visit& visit) const
    {
        const auto& hops = m_network.routes[visit.flow].hops;
        const Ticks period = GetPeriod(m_network.ports[hops[visit.hop].port]);
        const uint32_t previous = hops[visit.hop].previous;
        if (previous == Route::SOURCE)
        {
            return GetSource(m_limits[visit.flow], period);
        }
        const NetworkPort& input = m_network.ports[hops[previous].port];
        const auto [least, most] = GetLags(input, visit.flow);
        ArrivalBand band = m_bands[visit.flow][previous];
        for (auto& cell : band.cells)
        {
            cell.early += least + input.processing;
            cell.late += most + input.processing;
        }
        if (band.cells.empty() || (band.period == period && m_method.knowsOffsets))
        {
            return band;
        }
        return m_limits[visit.flow].starts.size() > 1
                   ? ArrivalBand{}
                   : ArrivalBand::OfAnyStart(period,
                                             CountCells(period),
                                             band.GetLeastDelay(),
                                             band.GetMostDelay());
    }

    /// Set the departures of @p visit, with no other packet unless there are @p departures.
    void Pass(const Visit& visit, const ClassDepartures* departures)
    {
        const Route::Hop& hop = m_network.routes[visit.flow].hops[visit.hop];
        const NetworkPort& port = m_network.ports[hop.port];
        const FlowLimits& limits = m_limits[visit.flow];
        const bool isCarried =
            port.gates && port.obstacle.empty() && limits.largest > 0 &&
            port.gates->gates[hop.trafficClass].Carries(port.GetFrame(limits.largest).service);
        ArrivalBand band = isCarried ? GetArrivals(visit) : ArrivalBand{};
        const auto& old = m_bands[visit.flow][visit.hop].cells;
        const Ticks service = band.cells.empty() ? 0 : port.GetFrame(limits.smallest).service;
        for (std::size_t i = 0; i < band.cells.size(); ++i)
        {
            const auto sendAlone = [&](Ticks time) {
                const Ticks offset = port.gates->offset;
                const Ticks open =
                    port.gates->FindWindow(hop.trafficClass, time - offset, service).open;
                return std::max(time, open + offset) + service;
            };
            auto& cell = band.cells[i];
            cell.early = sendAlone(cell.early);
            cell.late = departures ? std::max(old.at(i).late, departures->GetLatest(cell.late))
                                   : sendAlone(cell.late);
        }
        Store(visit, std::move(band));
    }

    void Store(const Visit& visit, ArrivalBand band)
    {
        ArrivalBand& old = m_bands[visit.flow][visit.hop];
        const bool isSame = std::equal(band.cells.begin(),
                                       band.cells.end(),
                                       old.cells.begin(),
                                       old.cells.end(),
                                       [](auto& a, auto& b) { return a.late == b.late; });
        old = std::move(band);
        const auto& hops = m_network.routes[visit.flow].hops;
        for (const uint32_t next : hops[visit.hop].next)
        {
            if (!isSame && !m_isStale.empty())
            {
                m_isStale[hops[next].port] = true;
            }
        }
    }

    /// Add the flows of @p other, a class of the port, to @p setting. @return false if they may
    /// delay its class without limit
    bool AddClass(ClassDepartures::Setting& setting,
                  uint32_t other,
                  const std::vector<Visit>& visits)
    {
        for (const Visit& visit : visits)
        {
            const FlowLimits& limits = m_limits[visit.flow];
            if (other < setting.trafficClass)
            {
                setting.blocking[other] = std::max(setting.blocking[other],
                                                   setting.port.GetFrame(limits.largest).service);
                continue;
            }
            const auto& hops = m_network.routes[visit.flow].hops;
            const uint32_t previous = hops[visit.hop].previous;
            const auto& departures = m_bands[visit.flow][visit.hop].cells;
            ClassDepartures::Load load{
                &limits,
                departures.empty() ? ArrivalBand{} : GetArrivals(visit),
                previous == Route::SOURCE ? nullptr : &m_network.ports[hops[previous].port]};
            if (load.band.cells.empty())
            {
                return false;
            }
            if (const Ticks cycle = load.input ? GetCycle(*load.input) : 0;
                cycle > 0 && m_method.knowsOffsets && setting.period % cycle == 0 &&
                load.input->gates->gates[hops[previous].trafficClass].longestWindow != FOREVER)
            {
                load.inputClass = hops[previous].trafficClass;
            }
            for (std::size_t i = 0; other > setting.trafficClass && i < departures.size(); ++i)
            {
                load.band.cells[i].late = departures[i].late;
            }
            (other > setting.trafficClass ? setting.higher : setting.own)
                .push_back(std::move(load));
        }
        return true;
    }

    void SolvePort(uint32_t index, bool givesUp)
    {
        m_isStale[index] = false;
        const NetworkPort& port = m_network.ports[index];
        const auto& classes = m_visits[index];
        for (auto own = classes.rbegin(); own != classes.rend(); ++own)
        {
            const Ticks period = GetPeriod(port);
            ClassDepartures::Setting setting{port, own->first, period, CountCells(period)};
            setting.blocking.resize(own->first);
            bool isBounded = !givesUp && port.gates && !(port.hasDeviceQueue && classes.size() > 1);
            for (const auto& [other, visits] : classes)
            {
                if (isBounded && (other == own->first ||
                                  (port.gates->gates[own->first].overlaps >> other & 1) != 0))
                {
                    isBounded = AddClass(setting, other, visits);
                }
            }
            const auto departures =
                isBounded ? std::make_unique<ClassDepartures>(setting) : nullptr;
            for (const Visit& visit : own->second)
            {
                departures && departures->IsBounded() ? Pass(visit, departures.get())
                                                      : Store(visit, {});
            }
        }
    }

    std::optional<DelayRange> GetRange(const Visit& visit) const
    {
        const ArrivalBand& band = m_bands[visit.flow][visit.hop];
        if (band.cells.empty())
        {
            return std::nullopt;
        }
        const uint32_t port = m_network.routes[visit.flow].hops[visit.hop].port;
        const auto [least, most] = GetLags(m_network.ports[port], visit.flow);
        return DelayRange{band.GetLeastDelay() + least, band.GetMostDelay() + most};
    }

    const Network& m_network;
    const std::vector<FlowLimits>& m_limits;
    BoundMethod m_method;
    std::vector<std::map<uint32_t, std::vector<Visit>>> m_visits; //!< By port and class
    std::vector<std::vector<ArrivalBand>> m_bands; //!< By flow and hop, the ends of service
    std::vector<bool> m_isStale;                   //!< By port, whether its arrivals have changed
    Ticks m_cycle{0};                              //!< The longest
    Ticks m_period{0};                             //!< A multiple of it
    std::size_t m_cells{0};                        //!< In that cycle
};

} // namespace

DelayRanges
FindDelayRanges(const Network& network,
                const std::vector<FlowLimits>& limits,
                const BoundMethod& method)
{
    return DelayBounds(network, limits, method).Find();
}

std::optional<Ticks>
FindLongestDelay(const Route& route, const DelayRanges::value_type& ranges)
{
    std::optional<Ticks> bound;
    for (uint32_t hop = 0; hop < ranges.size(); ++hop)
    {
        const auto& range = ranges[hop];
        if (!range)
        {
            return std::nullopt;
        }
        if (route.hops[hop].delivers)
        {
            bound = std::max(bound.value_or(0), range->most);
        }
    }
    return bound;
}

std::vector<std::optional<Ticks>>
FindDelayBounds(const Network& network,
                const std::vector<FlowLimits>& limits,
                const BoundMethod& method)
{
    std::vector<std::optional<Ticks>> bounds;
    for (const auto& ranges : FindDelayRanges(network, limits, method))
    {
        bounds.push_back(FindLongestDelay(network.routes[bounds.size()], ranges));
    }
    return bounds;
}

} // namespace ns3::vacation

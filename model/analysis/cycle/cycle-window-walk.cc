/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-window-walk.h"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <numeric>

namespace ns3::vacation
{
namespace
{

template <unsigned Points>
void
AddGaussLanes(std::vector<CycleWindowWalk::Lane>& lanes, double from, double to)
{
    using Rule = boost::math::quadrature::gauss<double, Points>;
    const double half = (to - from) / 2;
    for (std::size_t i = 0; half > 0 && i < Rule::abscissa().size(); ++i)
    {
        const double shift = half * Rule::abscissa()[i];
        lanes.push_back({from + half + shift, half * Rule::weights()[i], {0}});
        if (shift > 0)
        {
            lanes.push_back({from + half - shift, half * Rule::weights()[i], {0}});
        }
    }
}
} // namespace

CycleUnits::CycleUnits(const CycleQueue& queue)
    : starts(queue.IsAlwaysOpen() ? 1 : queue.GetPacketsPerWindow()),
      slack(queue.IsAlwaysOpen() ? 0 : queue.window / queue.service - starts),
      period(queue.IsAlwaysOpen() ? 1 : queue.period / queue.service),
      rate(queue.arrivalRate * queue.service),
      buffer(queue.buffer ? *queue.buffer : NO_CAP)
{
    if (slack < 1e-9)
    {
        slack = 0;
    }
}

std::vector<CycleWindowWalk::Lane>
CycleWindowWalk::ListGaussLanes(double slack, bool fine)
{
    // The density jumps at whole times, so each side has its own rule.
    std::vector<Lane> lanes;
    const auto addLanes = fine ? AddGaussLanes<30> : AddGaussLanes<7>;
    addLanes(lanes, slack - 1, 0);
    addLanes(lanes, 0, slack);
    return lanes;
}

CycleWindowWalk::CycleWindowWalk(const CycleUnits& cycle, const CountLaw& opening)
    : m_cycle(cycle),
      m_arrivals(PoissonLaw(cycle.rate)),
      m_negligible(cycle.buffer == NO_CAP ? 1e-20 : 1e-45)
{
    Trim(m_arrivals, m_negligible);
    m_lanes.push_back({0, 0, {opening.begin() + 1, opening.end()}});
    // Seven points give the means to full precision. The wait's distribution has kinks, which
    // matter only in a short window.
    const auto lanes = ListGaussLanes(cycle.slack, cycle.starts <= SHORT_WINDOW);
    m_lanes.insert(m_lanes.end(), lanes.begin(), lanes.end());
    ExtendIdle(opening.front());
    StartByArrivals();
}

double
CycleWindowWalk::Serve(CountLaw& waiting) const
{
    waiting = Convolve(waiting, m_arrivals, m_cycle.buffer);
    if (waiting.empty())
    {
        return 0;
    }
    const double none = waiting.front();
    waiting.erase(waiting.begin());
    Trim(waiting, m_negligible);
    return none;
}

void
CycleWindowWalk::Advance()
{
    const double emptied = Serve(m_lanes.front().waiting);
    for (std::size_t i = 1; i < m_lanes.size(); ++i)
    {
        Serve(m_lanes[i].waiting);
    }
    m_loneEnds.push_back(Serve(m_loneWaiting));
    const auto& last = m_idleTerms.back();
    ExtendIdle(emptied + std::inner_product(last.begin(), last.end(), m_arrivals.begin(), 0.0));
    StartByArrivals();
}

void
CycleWindowWalk::ExtendIdle(double emptied)
{
    // This solves e'(t) = rate * (sum over m of P(busy period of m) e(t - m) - e(t)) term by term.
    std::vector<double> terms(m_arrivals.size());
    terms[0] = emptied;
    for (std::size_t m = 0; m < m_loneEnds.size(); ++m)
    {
        const auto& earlier = m_idleTerms[m_idleTerms.size() - 1 - m];
        for (std::size_t j = 1; m_loneEnds[m] > m_negligible && j < terms.size(); ++j)
        {
            terms[j] += m_loneEnds[m] * earlier[j - 1];
        }
    }
    m_idleTerms.push_back(std::move(terms));
}

double
CycleWindowWalk::GetIdle(double offset) const
{
    const std::size_t back = offset < 0 ? 1 : 0;
    if (back >= m_idleTerms.size())
    {
        return 0;
    }
    const auto& terms = m_idleTerms[m_idleTerms.size() - 1 - back];
    const CountLaw arrivals = PoissonLaw(m_cycle.rate * (offset + back));
    return std::inner_product(terms.begin(),
                              terms.begin() + std::min(terms.size(), arrivals.size()),
                              arrivals.begin(),
                              0.0);
}

void
CycleWindowWalk::StartByArrivals()
{
    for (std::size_t i = 1; i < m_lanes.size(); ++i)
    {
        const double idleTime = m_lanes[i].weight * GetIdle(m_lanes[i].offset);
        AddScaled(m_lanes[i].waiting, {m_cycle.rate * idleTime});
        m_idleTime += idleTime;
    }
}

const std::vector<CycleWindowWalk::Lane>&
CycleWindowWalk::GetLanes() const
{
    return m_lanes;
}

double
CycleWindowWalk::GetIdleTime() const
{
    return m_idleTime;
}

double
CycleWindowWalk::GetIdleAtEnd() const
{
    return GetIdle(m_cycle.slack);
}

CountLaw
CycleWindowWalk::GetQueueAtClosing() const
{
    CountLaw closing = Convolve({GetIdleAtEnd()}, m_arrivals, m_cycle.buffer);
    for (const auto& lane : m_lanes)
    {
        AddScaled(closing,
                  Convolve(lane.waiting,
                           PoissonLaw(m_cycle.rate * (1 + m_cycle.slack - lane.offset)),
                           m_cycle.buffer));
    }
    return closing;
}
} // namespace ns3::vacation

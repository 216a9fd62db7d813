/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/numerics/count-law.h"
#include "model/math/special-functions.h"

#include "ns3/jitter-model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// An exponential vacation V, and the Poisson arrivals A in it.
struct ExponentialVacation
{
    /// @return P(V > time, A = k) for k below @p counts
    CountLaw GetTails(double time, std::size_t counts) const
    {
        CountLaw tails(counts);
        const double steps = (rate + ending) * time;
        const CountLaw law = steps < 2.0 * counts + 200 ? PoissonLaw(steps) : CountLaw{};
        double atMost = 0;
        double weight = ending / (rate + ending);
        for (std::size_t count = 0; count < counts; ++count)
        {
            atMost += count < law.size() ? law[count] : 0;
            tails[count] = weight * atMost;
            weight *= rate / (rate + ending);
        }
        return tails;
    }

    /// @return P(V <= time < V + X, A = count), where X is the wait for one more arrival
    double GetStraddling(double time, std::size_t count) const
    {
        const double inside = time > 0 ? GetGammaP(count + 1.0, ending * time) : 0;
        return inside > 0
                   ? std::exp(std::log(inside) + count * std::log(rate / ending) - rate * time)
                   : 0;
    }

    double rate;   //!< Of arrivals
    double ending; //!< Of the vacation's end
};

} // namespace

double
JitterModel::GetExponentialTail(double time) const
{
    const std::size_t capacity = m_queue.intervals.size();
    const ExponentialVacation vacation{m_queue.arrivalRate, 1 / m_queue.vacation};
    double tail = 0;
    for (std::size_t packets = 1; packets <= capacity; ++packets)
    {
        if (m_openings[packets] < 1e-16)
        {
            continue;
        }
        const double left = std::max(0.0, time - m_queue.intervals[packets - 1]);
        CountLaw byCount = vacation.GetTails(left, packets);
        double straddling = vacation.GetStraddling(left, packets - 1);
        if (packets == capacity)
        {
            // A full buffer stands for that many arrivals or more.
            const double gap = vacation.ending - vacation.rate;
            double rest = std::exp(-vacation.ending * left);
            straddling = vacation.ending *
                         std::exp(-std::min(vacation.rate, vacation.ending) * left) *
                         (gap == 0 ? left : -std::expm1(-std::abs(gap) * left) / std::abs(gap));
            for (std::size_t count = 0; count < packets; ++count)
            {
                rest -= std::exchange(byCount[count], rest);
                straddling -= count + 1 < packets ? vacation.GetStraddling(left, count) : 0;
            }
        }
        // After an empty buffer comes the wait for one packet, and then the rest of a vacation.
        tail += m_endings[0] * (byCount[packets - 1] + straddling);
        for (std::size_t leftBehind = 1; leftBehind <= packets; ++leftBehind)
        {
            tail += m_endings[leftBehind] * byCount[packets - leftBehind];
        }
    }
    return tail;
}

double
JitterModel::GetGapTail(double time) const
{
    const double vacation = m_queue.vacation;
    const bool exponential = m_queue.exponentialVacation && vacation > 0;
    double tail = exponential ? GetExponentialTail(time) : 0;
    for (std::size_t packets = 1; packets < m_services.size(); ++packets)
    {
        const double left = time - m_queue.intervals[packets - 1];
        const double afterEmpty = m_endings[0] * m_afterEmpty[packets];
        tail += left < 0 ? m_services[packets] - m_openings[packets] : 0;
        if (!exponential)
        {
            const double quietTime =
                std::max(0.0, vacation > 0 ? vacation * std::floor(left / vacation) : left);
            tail += (left < vacation ? m_openings[packets] - afterEmpty : 0) +
                    afterEmpty * std::exp(-m_queue.arrivalRate * quietTime);
        }
    }
    return std::clamp(tail / m_departures, 0.0, 1.0);
}

std::pair<double, double>
JitterModel::GetPublishedGap() const
{
    // The paper weights by embedded point: each service, and each vacation.
    const double emptyVacations = m_endings[0] / (1 - m_quiet);
    const double points = m_departures + emptyVacations + (1 - m_endings[0]);
    const double empty = emptyVacations / points; // p
    const double busy = m_departures / points;    // rho
    double service = 0;
    double squares = 0;
    for (std::size_t packets = 1; packets < m_services.size(); ++packets)
    {
        // Eq. 5, which counts the first service of a busy period twice
        const double share = (m_services[packets] + m_openings[packets] +
                              (emptyVacations - m_endings[0]) * m_afterEmpty[packets]) /
                             points;
        service += share * m_queue.intervals[packets - 1];
        squares += share * std::pow(m_queue.intervals[packets - 1], 2);
    }
    const double serviceVariance = squares - service * service;
    const double vacation = m_queue.vacation;
    if (m_queue.exponentialVacation)
    {
        const double gap = 1 / m_queue.arrivalRate;
        return {(1 - busy) * vacation + empty * gap + service,
                (1 - busy * busy) * vacation * vacation + empty * (2 - empty) * gap * gap +
                    2 * empty * (1 + busy) * gap * vacation + serviceVariance};
    }
    const double ending = 1 - m_quiet;
    const double other = 1 - busy - empty;
    return {vacation * (1 - busy + empty * m_quiet / ending) + service,
            vacation * vacation *
                    (empty * (m_quiet + 1 - empty) / (ending * ending) + (empty + busy) * other -
                     2 * empty * other / ending) +
                serviceVariance};
}

} // namespace ns3::vacation

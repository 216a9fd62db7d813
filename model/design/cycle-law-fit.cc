/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-law-fit.h"

#include "model/analysis/numerics/root-search.h"

namespace ns3::vacation
{

bool
NeedsSample(const CycleDesign::Demand& demand)
{
    const Arrivals law = *ToFlow(demand.law, demand.arrivalRate, {}).law;
    return (demand.services && demand.services->GetAtoms().size() > 1) ||
           !(law.shape.empty() || law.IsMarkovian());
}

CycleLawFit::CycleLawFit(const CycleDesign::Demand& demand,
                         std::vector<double> periods,
                         uint32_t maxBuffer)
    : m_class(demand, maxBuffer),
      m_periods(std::move(periods)),
      m_isSampled(NeedsSample(demand)),
      m_enough(m_periods.size(), UINT64_MAX)
{
    const DurationLaw& ticks = m_class.traffic.flows[0].law->size;
    const double unitsOfLongest = ticks.GetAtoms().size() > 1 ? 8 : 1;
    m_unit = std::ceil(ticks.GetGreatest() / unitsOfLongest) / GetTicksPerSecond();
    const double loss = demand.maxLoss;
    for (const double period : m_periods)
    {
        // The window carries all but the allowed loss.
        const double carried = demand.arrivalRate * period * (1 - loss) *
                               (ticks.GetMean() / GetTicksPerSecond() / m_unit);
        // Even with no queue, a packet waits out the rest of the closed time C, which makes
        // C^2 / 2P less the lost share of C. Traffic that repeats may miss that time.
        const double closed =
            std::min(demand.worstWait,
                     demand.law.GetShape() == ArrivalLaw::PERIODIC
                         ? period
                         : period * (loss + std::sqrt(loss * loss + 2 * demand.maxWait / period)));
        m_least.push_back(std::min(1e15,
                                   std::max({unitsOfLongest,
                                             std::ceil(carried),
                                             std::ceil((period - closed) / m_unit - 1e-9)})));
    }
}

double
CycleLawFit::GetLeastWindow(std::size_t index) const
{
    return m_least[index] * m_unit;
}

double
CycleLawFit::GetEnoughWindow(std::size_t index) const
{
    return m_enough[index] * m_unit;
}

bool
CycleLawFit::IsSettled(std::size_t index) const
{
    return m_enough[index] <= m_least[index];
}

bool
CycleLawFit::IsSampled() const
{
    return m_usedSample;
}

Ticks
CycleLawFit::GetWindow(std::size_t index, uint64_t units) const
{
    return ToTicks(std::min(m_periods[index], units * m_unit));
}

std::optional<uint32_t>
CycleLawFit::FindAnyBuffer(std::size_t index, uint64_t units, Questions::Scope scope)
{
    // The wait rises with the buffer and the loss falls. A model is quick for small buffers.
    const uint32_t largest = m_class.maxBuffer;
    uint32_t losesMuch = 0;
    std::pair<double, double> last{0, 1}; // A buffer, and its loss
    uint32_t waitsLong = largest + 1;
    for (uint32_t buffer = m_isSampled ? largest : std::min(16U, largest);
         waitsLong - losesMuch > 1;)
    {
        const Questions questions = Ask(scope, m_class.ListLimits(buffer));
        const Forecast forecast =
            m_class.Predict(GetWindow(index, units), ToTicks(m_periods[index]), buffer, questions);
        m_usedSample = forecast.basis >= Basis::SAMPLED;
        if (vacation::Allows(forecast, questions))
        {
            return buffer;
        }
        const bool keepsLoss = forecast.Keeps({metric::LOSS, m_class.demand.maxLoss});
        const bool keepsWait = forecast.Keeps({metric::MEAN_WAIT, m_class.demand.maxWait});
        // A sample ends at the first limit that it breaks, and cannot tell of a smaller buffer.
        if (m_usedSample ? buffer == largest || waitsLong <= largest : !keepsLoss && !keepsWait)
        {
            break;
        }
        (keepsLoss ? waitsLong : losesMuch) = buffer;
        // The loss falls about geometrically, which tells where it will meet its limit.
        const double loss = GetWorst(forecast, metric::LOSS);
        const double slope = std::log(loss / last.second) / (buffer - last.first);
        last = {buffer, loss};
        const double guess = m_usedSample ? largest
                             : std::isfinite(slope) && slope < 0
                                 ? buffer + std::log(m_class.demand.maxLoss / loss) / slope
                             : keepsLoss ? (losesMuch + waitsLong) / 2
                                         : largest;
        buffer = std::max(
            losesMuch + 1.0,
            std::min({std::ceil(guess), waitsLong - 1.0, m_usedSample ? largest : 4.0 * buffer}));
    }
    return std::nullopt;
}

bool
CycleLawFit::Allows(std::size_t index, uint64_t units)
{
    if (units < m_least[index] || units >= m_enough[index])
    {
        return units >= m_least[index];
    }
    const bool allowed = FindAnyBuffer(index, units, Questions::FIRST_LOOK).has_value();
    for (std::size_t i = allowed ? 0 : index; i < (allowed ? index + 1 : m_periods.size()); ++i)
    {
        m_enough[i] = allowed ? std::min(m_enough[i], units) : m_enough[i];
        m_least[i] = allowed ? m_least[i] : std::max(m_least[i], units + 1);
    }
    return allowed;
}

void
CycleLawFit::Settle(std::size_t index, double longest)
{
    const uint64_t most = std::max<double>(m_least[index], std::floor(longest / m_unit));
    FindFirst([&](uint64_t units) { return Allows(index, units); }, m_least[index], most);
}

void
CycleLawFit::FindStep(std::size_t index)
{
    const uint64_t fewer = m_least[index] - 1;
    FindFirstNear([&](uint64_t each) { return !Allows(each, fewer); }, index, 0, index);
}

std::optional<CycleQueue>
CycleLawFit::Describe(std::size_t index)
{
    const uint64_t units = m_least[index];
    const auto enough = FindAnyBuffer(index, units, Questions::LIMITS);
    if (!enough)
    {
        // A model fails here only where a longer cycle happens to do better.
        for (std::size_t i = index; i < (m_usedSample ? m_periods.size() : index + 1); ++i)
        {
            m_least[i] = std::max(m_least[i], units + 1);
            m_enough[i] = m_enough[i] <= units ? UINT64_MAX : m_enough[i];
        }
        return std::nullopt;
    }
    const auto& demand = m_class.demand;
    return CycleQueue{std::min(m_periods[index], units * m_unit),
                      m_periods[index],
                      m_class.traffic.flows[0].law->size.GetMean() / GetTicksPerSecond(),
                      demand.arrivalRate,
                      enough};
}

} // namespace ns3::vacation

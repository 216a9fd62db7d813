/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-law-fit.h"

#include "model/analysis/arrivals/trace-packets.h"
#include "model/analysis/cycle/cycle-recursion.h"
#include "model/analysis/cycle/phased-cycle-model.h"
#include "model/analysis/numerics/progress.h"
#include "model/analysis/numerics/root-search.h"

#include "ns3/cycle-model.h"

namespace ns3::vacation
{

CycleLawFit::CycleLawFit(const CycleDesign::Demand& demand,
                         std::vector<double> periods,
                         uint32_t maxBuffer)
    : m_demand(demand),
      m_services(demand.services.value_or(DurationLaw::Constant(demand.service))),
      m_periods(std::move(periods)),
      m_maxBuffer(maxBuffer),
      m_sample(demand.law, demand.arrivalRate, m_services),
      m_unit(m_services.GetMean()),
      m_enough(m_periods.size(), UINT64_MAX)
{
    const auto& atoms = m_services.GetAtoms();
    if (atoms.empty())
    {
        throw std::invalid_argument("a cycle design needs its transmission times as a list");
    }
    const double unitsOfLongest = atoms.size() > 1 ? 8 : 1;
    m_unit = atoms.size() > 1 ? std::ceil(m_services.GetGreatest() * 1e9 / unitsOfLongest) / 1e9
                              : m_unit;
    const double loss = demand.maxLoss;
    for (const double period : m_periods)
    {
        // The window carries all but the allowed loss.
        const double carried =
            demand.arrivalRate * period * (1 - loss) * (m_services.GetMean() / m_unit);
        // Even with no queue, a packet waits out the rest of the closed time C, which makes
        // C^2 / 2P less the lost share of C. Traffic that repeats may miss that time.
        const double closed =
            demand.law.GetShape() == ArrivalLaw::PERIODIC
                ? period
                : period * (loss + std::sqrt(loss * loss + 2 * demand.maxWait / period));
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

bool
CycleLawFit::IsSettled(std::size_t index) const
{
    return m_enough[index] <= m_least[index];
}

bool
CycleLawFit::IsSampled() const
{
    return m_sample.WasUsed();
}

CycleQueue
CycleLawFit::MakeQueue(std::size_t index, uint64_t units) const
{
    return {std::min(m_periods[index], units * m_unit),
            m_periods[index],
            m_services.GetMean(),
            m_demand.arrivalRate,
            {}};
}

CycleLawFit::Outcome
CycleLawFit::Judge(const CycleQueue& queue)
{
    const auto compare = [this](const auto& model) {
        return Outcome{model.GetMeanWait() <= m_demand.maxWait,
                       model.GetLoss() <= m_demand.maxLoss};
    };
    const auto solve = [&] {
        return m_sample.IsPoisson() ? compare(CycleModel(queue))
                                    : compare(PhasedCycleModel(queue, m_demand.law, false));
    };
    const auto replay = [&](const std::vector<TracedPacket>& packets) {
        // Traffic that repeats can lock to the cycle, so it must keep the limits at many offsets.
        const bool repeats = m_demand.law.GetShape() == ArrivalLaw::PERIODIC;
        const Ticks offsets = repeats ? 61 : 1;
        const Ticks period = ToNanoseconds(queue.period);
        const std::size_t count = repeats && m_services.GetAtoms().size() == 1
                                      ? packets.size() / offsets
                                  : repeats ? packets.size() / 8
                                            : packets.size();
        Outcome outcome{true, true};
        for (Ticks i = 0; i < offsets && (outcome.keepsWait || outcome.keepsLoss); ++i)
        {
            WaitTotals totals;
            CycleRecursion recursion;
            recursion.AddClass(
                {ToNanoseconds(queue.window), period, period / offsets * i, queue.buffer},
                totals);
            std::for_each_n(packets.begin(), count, [&recursion](const auto& packet) {
                recursion.Offer(0, packet);
            });
            recursion.Advance(FOREVER);
            outcome.keepsWait &=
                totals.GetMeanWait() / 1e9 <= DesignSample::MEAN_MARGIN * m_demand.maxWait;
            outcome.keepsLoss &= totals.GetLoss() <= DesignSample::LOSS_MARGIN * m_demand.maxLoss;
        }
        return outcome;
    };
    Progress::Pulse();
    return m_sample.Judge(solve, replay, m_services.GetAtoms().size() == 1);
}

std::optional<uint32_t>
CycleLawFit::FindAnyBuffer(CycleQueue queue)
{
    // The wait rises with the buffer and the loss falls. A model is quick for small buffers.
    uint32_t losesMuch = 0;
    uint32_t waitsLong = m_maxBuffer + 1;
    for (uint32_t buffer = m_sample.WasUsed() ? m_maxBuffer : std::min(16U, m_maxBuffer);
         waitsLong - losesMuch > 1;)
    {
        queue.buffer = buffer;
        const auto [keepsWait, keepsLoss] = Judge(queue);
        if (keepsWait == keepsLoss)
        {
            return keepsWait ? queue.buffer : std::nullopt;
        }
        (keepsWait ? losesMuch : waitsLong) = buffer;
        buffer = waitsLong <= m_maxBuffer   ? (losesMuch + waitsLong) / 2
                 : buffer > m_maxBuffer / 8 ? m_maxBuffer
                                            : 4 * buffer;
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
    const bool allowed = FindAnyBuffer(MakeQueue(index, units)).has_value();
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
    CycleQueue queue = MakeQueue(index, m_least[index]);
    const auto enough = FindAnyBuffer(queue);
    if (!enough)
    {
        ++m_least[index];
        m_enough[index] = UINT64_MAX;
        return std::nullopt;
    }
    const auto keepsLoss = [&](uint64_t buffer) {
        queue.buffer = buffer;
        return Judge(queue).keepsLoss;
    };
    queue.buffer = FindFirst(keepsLoss, 1, *enough).value_or(*enough);
    return queue;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-fluid-model.h"

#include "model/analysis/numerics/count-law.h"
#include "model/analysis/numerics/root-search.h"
#include "model/math/special-functions.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

bool
CycleFluidModel::Fits(const CycleQueue& queue)
{
    // At five standard deviations, a window leaves a backlog in under one cycle in a million.
    const double starts = queue.GetPacketsPerWindow();
    const double closed = queue.period - queue.window;
    const double backlog = queue.arrivalRate * (closed + queue.service);
    return starts > CycleModel::MAX_PACKETS_PER_WINDOW &&
           (1 - queue.GetLoad()) * std::sqrt(starts) >= 5 &&
           closed * closed > 400 * queue.period * queue.service &&
           (!queue.buffer ||
            *queue.buffer > backlog + 9 * std::sqrt(backlog) +
                                GetTailLength(queue.arrivalRate * queue.service, 37));
}

CycleFluidModel::CycleFluidModel(const CycleQueue& queue)
    : m_queue(queue),
      m_plain({queue.period, queue.period, queue.service, queue.arrivalRate, {}}),
      // No packet starts in a window's last service, but one is on the link for part of it.
      m_closed(queue.period - queue.window +
               queue.service * (1 - queue.arrivalRate * queue.service / 2)),
      m_backlogged(m_closed / ((1 - queue.arrivalRate * queue.service) * queue.period))
{
}

double
CycleFluidModel::GetMeanWait() const
{
    return m_backlogged * m_closed / 2 + m_plain.GetMeanWait();
}

double
CycleFluidModel::GetWaitTail(double wait) const
{
    const double beyondPlain = std::max(0.0, wait - m_plain.GetMeanWait());
    return m_backlogged * std::max(0.0, 1 - beyondPlain / m_closed) +
           (1 - m_backlogged) * m_plain.GetWaitTail(wait);
}

double
CycleFluidModel::GetExcess(double count) const
{
    const double mean = m_queue.arrivalRate * (m_closed + m_plain.GetMeanWait());
    return count < 1
               ? mean
               : std::max(0.0, mean * GetGammaP(count, mean) - count * GetGammaP(count + 1, mean));
}

double
CycleFluidModel::GetQueueTail(double count) const
{
    const CountLaw plain = GetTails(m_plain.GetQueueLaw());
    return m_backlogged * GetExcess(std::floor(count) + 1) / GetExcess(0) +
           (1 - m_backlogged) * (count < plain.size() ? plain[static_cast<std::size_t>(count)] : 0);
}

double
CycleFluidModel::GetError() const
{
    return 2 * m_queue.service / GetMeanWait();
}

uint64_t
CycleFluidModel::FindSmallestBuffer(double lossTarget) const
{
    const double allowed = lossTarget * m_queue.arrivalRate * m_queue.period;
    const CountLaw plain = GetTails(m_plain.GetQueueLaw());
    return *FindFirst(
        [&](uint64_t buffer) {
            return GetExcess(buffer) <= allowed &&
                   (buffer > plain.size() || plain[buffer - 1] <= lossTarget);
        },
        1,
        INT64_MAX);
}

} // namespace ns3::vacation

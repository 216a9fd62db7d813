/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "shadow-queue.h"

#include "model/prediction/ticks.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

ShadowQueue::ShadowQueue(double rate, const Service& service)
    : m_service(service),
      m_meanWait(rate * service.law.GetSecondMoment() / (2 * (1 - rate * service.law.GetMean())))
{
}

void
ShadowQueue::Add(Time arrival, double delay, double service)
{
    const double wait =
        std::max(0.0, m_backlog - ToSeconds(arrival - std::exchange(m_lastArrival, arrival)));
    m_backlog = wait + (m_service.mirrors ? service : m_service.law.GetMean());
    m_mean.Add(delay, wait);
}

Estimate
ShadowQueue::GetMean() const
{
    return m_mean.GetMean(m_meanWait);
}

} // namespace ns3::vacation

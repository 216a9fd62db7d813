/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "run-monitor.h"

#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// About 500 MB of ns-3's packets; a queue so long is overloaded, and will never settle.
constexpr uint64_t MAX_QUEUED = 1000000;

/// No estimate settles with fewer packets.
constexpr uint64_t FIRST_TEST = 500;

} // namespace

RunMonitor::RunMonitor(ProbeSet& probes,
                       uint64_t packets,
                       std::optional<double> precision,
                       bool showsProgress)
    : m_probes(probes),
      m_cap(packets),
      m_precision(precision),
      m_progress(showsProgress),
      m_expected(packets),
      m_nextTest(FIRST_TEST)
{
}

void
RunMonitor::Run(const std::function<void()>& simulate)
{
    m_probes.SetAlarm(1, [this] { return Check(); });
    simulate();
    m_probes.SetAlarm(0, {});
    m_progress.Clear();
}

bool
RunMonitor::HasStopped() const
{
    return m_reached || m_overloaded;
}

double
RunMonitor::GetPrecision(const Estimate& estimate)
{
    if (!estimate.interval || !estimate.settled)
    {
        return UNBOUNDED;
    }
    const Bounds bounds = estimate.interval(INTERVAL_RISK);
    const double half = std::max(bounds.high - estimate.value, estimate.value - bounds.low);
    return half == 0 ? 0 : half / std::abs(estimate.value);
}

uint64_t
RunMonitor::Check()
{
    constexpr uint64_t STRIDE = 250; // A few milliseconds of work
    const uint64_t packets = m_probes.Count().offered;
    m_progress.Show(packets / m_expected, Say(packets, " packets"));
    if (!m_precision || packets < m_nextTest)
    {
        return STRIDE;
    }

    double worst = 0;
    double factor = 1;
    for (const auto& estimate : m_probes.GetFirstEstimates())
    {
        const double precision = estimate.samples > 0 ? GetPrecision(estimate) : 0;
        worst = std::max(worst, precision);
        factor = std::max(factor,
                          estimate.shortfall > 1 ? estimate.shortfall
                                                 : std::pow(precision / *m_precision, 2));
    }
    m_expected = std::min<double>(m_cap, 1.25 * packets * factor);
    m_nextTest = packets + packets / 4;
    // Stopping at the first narrow interval would favour those that are narrow by chance.
    m_reached = std::exchange(m_metBefore, worst <= *m_precision) && worst <= *m_precision;
    m_overloaded = m_probes.Count().queued > MAX_QUEUED;
    if (HasStopped())
    {
        Simulator::Stop();
    }
    return STRIDE;
}

void
RunMonitor::AddWarnings(Report::Point& point) const
{
    const auto estimates =
        m_precision && !m_reached ? m_probes.GetFirstEstimates() : std::vector<Estimate>{};
    for (std::size_t i = 0; i < estimates.size(); ++i)
    {
        if (const double reached = GetPrecision(estimates[i]); reached > *m_precision)
        {
            point.subjects[i].warnings.push_back(Say(
                "the precision of ",
                *m_precision,
                " was not reached before ",
                m_overloaded ? Say("the queues passed ", MAX_QUEUED, " packets")
                             : Say("the traffic ended or the cap of ", m_cap, " packets came"),
                std::isinf(reached) ? "" : Say("; it stands at ", std::setprecision(2), reached)));
        }
    }
}

} // namespace ns3::vacation

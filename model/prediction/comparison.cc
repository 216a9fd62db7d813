/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "comparison.h"

#include "model/policy/message-text.h"
#include "model/prediction/run-length-check.h"
#include "model/prediction/tail-table.h"
#include "model/prediction/verdict.h"

#include <cmath>

namespace ns3::vacation
{

namespace
{

constexpr std::array BASIS_NAMES{"poisson", "markov", "sampled", "trace"};

/// @return @p reason as a warning; if the method @p applies, another has taken the model's place
std::string
ToWarning(const Reason& reason, bool applies)
{
    switch (reason.cause)
    {
    case Reason::NOT_POISSON:
        return "the arrivals are not Poisson: " + reason.detail;
    case Reason::UNKNOWN_SETTING:
    case Reason::TOO_LARGE:
        return (applies ? "no steady state is solved: " : "no prediction: ") + reason.detail;
    default:
        return reason.detail;
    }
}

} // namespace

Transient
ChooseTransient(const Flow& flow, const Forecast& forecast)
{
    const bool isSteady = forecast.applies && forecast.basis != Basis::TRACE && !flow.isRecorded &&
                          std::isfinite(forecast.memory.queueing);
    return isSteady || flow.isStationary ? Transient::DISCARD : Transient::KEEP;
}

Comparison::Comparison(const Flow& flow, Measurement measurement, Forecast forecast, Halves halves)
    : m_flow(flow),
      m_measurement(std::move(measurement)),
      m_forecast(std::move(forecast)),
      m_halves(halves)
{
    for (const Metric& metric : m_measurement.unmodelled)
    {
        m_forecast.values.erase(metric);
    }
    CheckRunLength(m_measurement,
                   m_forecast.memory,
                   flow.packets,
                   m_forecast.basis == Basis::TRACE ? Forecast{} : m_forecast);
}

const std::vector<Report::Subject>&
Comparison::GetCurves() const
{
    return m_measurement.curves;
}

std::size_t
Comparison::CountVerdicts() const
{
    return std::count_if(m_measurement.entries.begin(),
                         m_measurement.entries.end(),
                         [this](const auto& entry) {
                             return m_forecast.basis != Basis::TRACE && !entry.isDetail &&
                                    entry.estimate.samples > 0 && m_forecast.FindMain(entry.metric);
                         });
}

bool
Comparison::DepartsFromRule() const
{
    const auto& run = m_measurement.packets;
    const auto& rule = m_forecast.packets;
    return run && rule && m_flow.hasRun &&
           (run->offered != rule->offered || run->delivered != rule->delivered ||
            run->queued != rule->queued);
}

std::vector<std::string>
Comparison::ListWarnings() const
{
    Reasons reasons = m_forecast.reasons;
    if (!m_halves.predicted)
    {
        reasons.clear();
        reasons.Take(m_measurement.reasons, {Reason::OUTSIDE_RULE, Reason::UNSTEADY_RUN});
    }
    std::vector<std::string> warnings;
    for (const Reason& reason : reasons)
    {
        if (!reason.detail.empty())
        {
            warnings.push_back(ToWarning(reason, m_forecast.applies));
        }
    }
    Append(warnings, m_flow.notes);
    Append(warnings, m_measurement.notes);
    Append(warnings, m_forecast.notes);
    if (DepartsFromRule())
    {
        warnings.push_back(Say("the disc departs from its rule: it delivered ",
                               m_measurement.packets->delivered,
                               " packets and dropped ",
                               m_measurement.packets->GetDropped(),
                               ", where the recursion has ",
                               m_forecast.packets->delivered,
                               " and ",
                               m_forecast.packets->GetDropped()));
    }
    return warnings;
}

void
Comparison::Compare(const Measurement::Entry& entry,
                    const std::vector<Forecast>& extremes,
                    double risk,
                    Report::Metric& metric) const
{
    const Estimate& estimate = entry.estimate;
    const auto* bound = m_forecast.Find(entry.metric, PredictionKind::BOUND);
    const auto* value = m_forecast.FindMain(entry.metric);
    if (!m_forecast.applies)
    {
        metric.verdict = entry.isModelled ? std::optional(Verdict::NOT_APPLICABLE) : std::nullopt;
    }
    else if (DepartsFromRule() || (bound && estimate.value > bound->number))
    {
        metric.verdict = Verdict::DIFFERS;
    }
    else if (!value || !std::isfinite(value->number))
    {
        metric.verdict = bound ? std::optional(Verdict::AGREES) : std::nullopt;
    }
    else if (m_forecast.basis == Basis::TRACE)
    {
        metric.verdict =
            value->error
                ? JudgeWithin(estimate.value, value->number, value->error(risk))
                : JudgeToRounding(estimate.value, value->number, metric.unit, m_flow.packets);
    }
    else
    {
        Bounds range{value->number, value->number};
        for (const auto& extreme : extremes)
        {
            // A quantile from a sample has no extremes, and no run settles what an extreme lacks.
            const auto* other = extreme.FindMain(entry.metric);
            const double number = other ? other->number : UNBOUNDED;
            range = {std::min(range.low, number), std::max(range.high, number)};
        }
        Allow(metric, *value, risk, range);
        Judge(metric, estimate, risk, m_flow.packets);
    }
}

void
Comparison::Conclude(double risk, Report::Subject& subject) const
{
    Append(subject.warnings, ListWarnings());
    if (subject.basis.empty() && !m_forecast.values.empty())
    {
        subject.basis = BASIS_NAMES.at(static_cast<int>(m_forecast.basis));
    }
    Append(subject.windows, m_measurement.windows);
    Append(subject.hops, m_measurement.hops);
    subject.deadline = m_measurement.deadline;
    subject.replayed = subject.replayed || m_flow.isRecorded;
    subject.overloaded = subject.overloaded || m_forecast.reasons.Has({Reason::OVERLOAD});
    if (const auto& packets = m_measurement.packets; packets && m_halves.simulated)
    {
        subject.counts = {{"offered", packets->offered},
                          {"delivered", packets->delivered},
                          {"dropped", packets->GetDropped()},
                          {"queued", packets->queued}};
    }
    if (m_halves.simulated)
    {
        Append(subject.counts, m_measurement.counts);
    }

    const auto extremes = m_forecast.extremes && CountVerdicts() > 0 ? m_forecast.extremes(risk)
                                                                     : std::vector<Forecast>{};
    for (const auto& entry : m_measurement.entries)
    {
        Report::Metric metric{entry.metric.GetKey(),
                              std::string(entry.metric.unit),
                              Summarize(entry.estimate),
                              {},
                              {}};
        if (const auto found = m_forecast.values.find(entry.metric);
            found != m_forecast.values.end())
        {
            for (const auto& [kind, value] : found->second)
            {
                if (std::isfinite(value.number))
                {
                    metric.predicted[kind] = value.number;
                }
            }
        }
        if (metric.simulated && m_halves.predicted &&
            (!entry.isDetail || m_forecast.basis == Basis::TRACE))
        {
            Compare(entry, extremes, risk, metric);
        }
        if (metric.simulated || !metric.predicted.empty())
        {
            subject.metrics.push_back(metric);
        }
    }
    for (const auto& spread : m_measurement.spreads)
    {
        const auto tail = m_forecast.tails.find(spread.quantity.name);
        if (const auto distribution =
                TabulateTail(spread,
                             ChooseTransient(m_flow, m_forecast),
                             tail == m_forecast.tails.end() ? nullptr : &tail->second,
                             m_forecast.applies,
                             m_forecast.basis == Basis::TRACE))
        {
            subject.distributions.push_back(*distribution);
        }
    }
}

} // namespace ns3::vacation

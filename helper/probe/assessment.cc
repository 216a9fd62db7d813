/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "assessment.h"

#include "helper/probe/settling.h"
#include "helper/probe/tail-table.h"
#include "helper/probe/variance-reduction.h"
#include "helper/probe/verdict.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

Assessment::Assessment(Probe& probe, uint32_t subject, const Questions& questions, Halves halves)
    : m_probe(probe),
      m_subject(subject),
      m_questions(questions),
      m_halves(halves),
      m_survey(probe.GetWatch(subject)),
      m_transient(probe.GetWatch(subject).GetTransient()),
      m_measurement(probe.Measure(subject, questions, m_transient)),
      m_method(ChooseMethod(probe, subject, m_survey, m_measurement, {}))
{
    Forecast steady;
    if (halves.predicted && m_survey.traffic)
    {
        const bool hasPhases = m_method.basis == Basis::MARKOV;
        const bool aside = m_method.basis >= Basis::SAMPLED;
        const Questions few{questions.quantiles, {}};
        steady = Solve(hasPhases ? *m_survey.traffic : m_survey.traffic->AsPoisson(),
                       aside ? few : questions,
                       aside);
        if (hasPhases && !m_survey.traffic->phases)
        {
            m_poisson = Solve(m_survey.traffic->AsPoisson(), few, true);
        }
        else if (!hasPhases)
        {
            m_poisson = steady;
        }
        m_method = ChooseMethod(probe, subject, m_survey, m_measurement, steady);
    }

    // The start of a run is left out only to come nearer to a steady state that is predicted.
    const bool isSteady =
        m_method.applies && m_method.basis != Basis::TRACE && m_survey.traffic &&
        (steady.tooLarge.empty() || m_method.basis == Basis::SAMPLED) &&
        (halves.predicted || std::isfinite(probe.Recall(subject, m_survey).queueing));
    if (!isSteady && m_transient != Transient::KEEP)
    {
        m_transient = Transient::KEEP;
        m_measurement = probe.Measure(subject, questions, m_transient);
    }
    if (halves.simulated)
    {
        ApplyVarianceReduction(probe.GetWatch(subject),
                               m_survey,
                               m_method.basis == Basis::TRACE,
                               m_measurement);
    }
    if (halves.predicted)
    {
        Foresee(steady);
    }
    if (halves.simulated)
    {
        Settle(m_measurement,
               probe.Recall(subject, m_survey),
               m_survey.packets,
               m_method.basis == Basis::TRACE ? Forecast{} : m_forecast);
    }
}

void
Assessment::Foresee(const Forecast& steady)
{
    if (m_method.basis >= Basis::SAMPLED)
    {
        try
        {
            m_forecast = m_method.basis == Basis::TRACE
                             ? m_probe.Replay(m_subject, m_survey, m_questions)
                             : m_probe.Sample(m_subject, m_questions);
        }
        catch (const std::invalid_argument& error)
        {
            m_forecast.notes.push_back(Say("no prediction: ", error.what()));
        }
    }

    const bool wasNotTheRun = !m_measurement.violations.empty() &&
                              steady.kind == PredictionKind::EXACT && !steady.values.empty();
    if (m_method.basis >= Basis::SAMPLED || !m_method.trafficFits || wasNotTheRun)
    {
        m_forecast.AddPoisson(m_poisson);
    }
    else if (!m_survey.traffic)
    {
        m_forecast.notes.emplace_back("no prediction: too few packets arrived to measure a rate");
    }
    else
    {
        m_forecast = steady;
        if (m_method.basis == Basis::MARKOV)
        {
            m_forecast.AddPoisson(m_poisson);
        }
        if (!steady.tooLarge.empty())
        {
            m_forecast.notes.push_back("no prediction: " + steady.tooLarge);
        }
        if (m_method.applies)
        {
            m_probe.AddBounds(m_subject, m_forecast);
        }
        else if (!steady.unstable || m_method.reasons.size() > 1)
        {
            Append(m_measurement.unmodelled, steady.advice);
        }
    }
    for (const auto& metric : m_measurement.unmodelled)
    {
        m_forecast.values.erase(metric);
    }
}

Forecast
Assessment::Solve(const Arrivals& traffic, const Questions& questions, bool aside) const
{
    Forecast forecast;
    forecast.aside = aside;
    try
    {
        m_probe.Predict(m_subject, traffic, questions, forecast);
    }
    catch (const ModelTooLarge& error)
    {
        forecast.tooLarge = error.what();
    }
    catch (const std::invalid_argument& error)
    {
        forecast.refusal = error.what();
    }
    return forecast;
}

std::vector<Forecast>
Assessment::SolveExtremes(double risk) const
{
    std::vector<Forecast> extremes;
    const Arrivals& traffic = *m_survey.traffic;
    for (const double factor : {-GetNormalFactor(risk), GetNormalFactor(risk)})
    {
        if (traffic.rateError > 0 || traffic.sizeError > 0)
        {
            Arrivals shifted = traffic;
            shifted.rate *= std::exp(factor * traffic.rateError);
            shifted.size = traffic.size.Scale(std::exp(factor * traffic.sizeError));
            extremes.push_back(Solve(shifted, {m_questions.quantiles, std::nullopt}));
        }
    }
    return extremes;
}

std::size_t
Assessment::CountComparisons() const
{
    return std::count_if(m_measurement.entries.begin(),
                         m_measurement.entries.end(),
                         [this](const auto& entry) {
                             return m_method.basis != Basis::TRACE && entry.estimate.samples > 0 &&
                                    m_forecast.FindMain(entry.name);
                         });
}

const std::string&
Assessment::GetSizeLimit() const
{
    return m_forecast.tooLarge;
}

bool
Assessment::DepartsFromRule() const
{
    return !m_forecast.counts.empty() && !m_survey.foreseen &&
           m_forecast.counts != m_probe.GetWatch(m_subject).GetCounts();
}

std::vector<std::string>
Assessment::ListWarnings() const
{
    std::vector<std::string> warnings = m_measurement.violations;
    if (m_halves.predicted)
    {
        warnings = m_method.reasons;
    }
    else
    {
        Append(warnings, m_measurement.unsteady);
    }
    Append(warnings, m_survey.notes);
    if (m_survey.traffic)
    {
        Append(warnings, m_probe.Remark(*m_survey.traffic));
    }
    Append(warnings, m_measurement.notes);
    Append(warnings, m_forecast.notes);

    if (DepartsFromRule())
    {
        const auto counts = m_probe.GetWatch(m_subject).GetCounts();
        warnings.push_back(Say("the disc departs from its rule: it delivered ",
                               counts[1].second,
                               " packets and dropped ",
                               counts[2].second,
                               ", where the recursion has ",
                               m_forecast.counts[1].second,
                               " and ",
                               m_forecast.counts[2].second));
    }
    return warnings;
}

void
Assessment::Compare(const Estimate& estimate,
                    const std::vector<Forecast>& extremes,
                    double risk,
                    Report::Metric& metric) const
{
    const auto bound = metric.predicted.find(PredictionKind::BOUND);
    const bool bounded = bound != metric.predicted.end();
    const auto value = m_forecast.FindMain(metric.name);
    if (!m_method.applies)
    {
        metric.verdict = Verdict::NOT_APPLICABLE;
    }
    else if (DepartsFromRule() || (bounded && estimate.value > bound->second))
    {
        metric.verdict = Verdict::DIFFERS;
    }
    else if (!value || !std::isfinite(*value))
    {
        metric.verdict = bounded ? std::optional(Verdict::AGREES) : std::nullopt;
    }
    else if (m_method.basis == Basis::TRACE)
    {
        const auto error = m_forecast.errors.find(metric.name);
        metric.verdict =
            error == m_forecast.errors.end()
                ? JudgeToRounding(estimate.value, *value, metric.unit, m_survey.packets)
                : JudgeWithin(estimate.value, *value, error->second(risk));
    }
    else
    {
        const auto error = m_forecast.errors.find(metric.name);
        Allow(metric,
              *value,
              m_forecast.tolerance,
              error == m_forecast.errors.end() ? Bounds{*value, *value} : error->second(risk),
              extremes);
        Judge(metric, estimate, risk, m_survey.packets);
    }
}

Report::Subject
Assessment::Conclude(double risk) const
{
    Report::Subject subject{m_probe.GetName(m_subject), {}, ListWarnings(), {}, {}};
    subject.basis = m_forecast.values.empty() ? "" : GetName(m_method.basis);
    subject.replayed = static_cast<bool>(m_survey.replay);
    if (m_halves.simulated)
    {
        subject.counts = m_probe.GetWatch(m_subject).GetCounts();
        subject.timeline = m_probe.GetWatch(m_subject).timeline;
        subject.counts.insert(subject.counts.end(),
                              m_measurement.counts.begin(),
                              m_measurement.counts.end());
    }

    const auto extremes =
        m_method.applies && CountComparisons() > 0 ? SolveExtremes(risk) : std::vector<Forecast>{};
    for (const auto& entry : m_measurement.entries)
    {
        Report::Metric metric{entry.name, entry.unit, Summarize(entry.estimate), {}, {}};
        if (const auto found = m_forecast.values.find(entry.name); found != m_forecast.values.end())
        {
            for (const auto& [kind, value] : found->second)
            {
                if (std::isfinite(value))
                {
                    metric.predicted[kind] = value;
                }
            }
        }
        if (metric.simulated && m_halves.predicted)
        {
            Compare(entry.estimate, extremes, risk, metric);
        }
        if (metric.simulated || !metric.predicted.empty())
        {
            subject.metrics.push_back(metric);
        }
    }
    for (const auto& spread : m_measurement.spreads)
    {
        const auto tail = m_forecast.tails.find(spread.name);
        if (const auto distribution =
                TabulateTail(spread,
                             m_transient,
                             tail == m_forecast.tails.end() ? nullptr : &tail->second,
                             m_method.applies,
                             m_method.basis == Basis::TRACE))
        {
            subject.distributions.push_back(*distribution);
        }
    }
    return subject;
}

} // namespace ns3::vacation

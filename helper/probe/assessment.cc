/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "assessment.h"

#include "../../model/analysis/root-search.h"
#include "variance-reduction.h"
#include "verdict.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

void
Append(std::vector<std::string>& list, const std::vector<std::string>& more)
{
    list.insert(list.end(), more.begin(), more.end());
}

/// @return the value that a verdict is about
std::optional<double>
FindMainValue(const Forecast& forecast, const std::string& metric)
{
    const auto found = forecast.values.find(metric);
    if (found == forecast.values.end() ||
        found->second.begin()->first > PredictionKind::APPROXIMATE)
    {
        return std::nullopt;
    }
    return found->second.begin()->second;
}

/// @return the values that a right simulation may converge to
Bounds
GetRange(double value,
         double tolerance,
         const Report::Metric& metric,
         const std::vector<Forecast>& extremes)
{
    Bounds range{value, value};
    for (const auto& extreme : extremes)
    {
        const double other = FindMainValue(extreme, metric.name).value_or(UNBOUNDED);
        range = {std::min(range.low, other), std::max(range.high, other)};
    }
    // The simulation rounds each time to a tick, and the model has nine good digits.
    const double rounding = (1e-9 + tolerance) * std::abs(value) + (tolerance > 0 ? 1e-12 : 0) +
                            (metric.unit == "s" ? ToSeconds(Time(1)) : 0);
    return {range.low - rounding, range.high + rounding};
}

/// @return 1, 2 or 5 times a power of ten, at least @p value
double
RoundUp(double value)
{
    const double power = std::pow(10, std::floor(std::log10(value)));
    return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

} // namespace

Assessment::Assessment(Probe& probe,
                       uint32_t subject,
                       const Questions& questions,
                       Halves halves,
                       std::optional<Forecast>& known)
    : m_probe(probe),
      m_subject(subject),
      m_questions(questions),
      m_halves(halves),
      m_survey(probe.GetWatch(subject)),
      m_measurement(probe.Measure(subject, questions))
{
    if (halves.simulated)
    {
        ApplyVarianceReduction(probe.GetWatch(subject), m_survey, m_measurement);
    }
    if (!halves.predicted)
    {
        return;
    }
    if (!m_survey.traffic)
    {
        m_forecast.notes.emplace_back("no prediction: too few packets arrived to measure a rate");
        return;
    }
    m_forecast = known && m_survey.traffic->declared ? *known : Solve(*m_survey.traffic, questions);
    if (m_survey.traffic->declared)
    {
        known = m_forecast;
    }
    for (const auto& metric : m_measurement.unmodelled)
    {
        m_forecast.values.erase(metric);
    }
}

Forecast
Assessment::Solve(const Traffic& traffic, const Questions& questions) const
{
    Forecast forecast;
    try
    {
        m_probe.Predict(m_subject, traffic, questions, forecast);
    }
    catch (const ModelTooLarge& error)
    {
        forecast.tooLarge = error.what();
        forecast.notes.push_back("no prediction: " + forecast.tooLarge);
    }
    catch (const std::invalid_argument& error)
    {
        forecast.violations.push_back(std::string("no prediction: ") + error.what());
    }
    return forecast;
}

std::vector<Forecast>
Assessment::SolveExtremes(double risk) const
{
    std::vector<Forecast> extremes;
    const Traffic& traffic = *m_survey.traffic;
    for (const double factor : {-GetNormalFactor(risk), GetNormalFactor(risk)})
    {
        if (traffic.rateError > 0 || traffic.sizeError > 0)
        {
            Traffic shifted = traffic;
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
                             return entry.estimate.samples > 0 &&
                                    FindMainValue(m_forecast, entry.name);
                         });
}

const std::string&
Assessment::GetSizeLimit() const
{
    return m_forecast.tooLarge;
}

std::vector<std::string>
Assessment::ListViolations() const
{
    std::vector<std::string> violations = m_forecast.violations;
    Append(violations, m_measurement.violations);
    if (m_halves.predicted && m_survey.traffic)
    {
        Append(violations, m_survey.violations);
        if (m_probe.AssumesPoisson(m_subject, *m_survey.traffic))
        {
            for (const auto& failure : m_survey.notPoisson)
            {
                violations.push_back("the arrivals are not Poisson: " + failure);
            }
        }
    }
    return violations;
}

std::optional<Report::Distribution>
Assessment::Tabulate(const Measurement::Spread& spread) const
{
    constexpr double LAST_ORDER = 0.999;
    constexpr double MAX_STEPS = 60;
    const Transient transient = m_probe.GetWatch(m_subject).GetTransient();
    const Estimate last = spread.estimator->GetQuantile(LAST_ORDER, transient);
    const auto tail = m_forecast.tails.find(spread.name);
    const bool predicted = tail != m_forecast.tails.end();
    const double extent = predicted && ListViolations().empty()
                              ? FindQuantile(tail->second.above, LAST_ORDER, tail->second.scale)
                              : std::max(last.value, predicted ? 2 * tail->second.scale : 0);
    if (!(extent > 0))
    {
        return std::nullopt;
    }
    const double step = std::max(RoundUp(extent / MAX_STEPS), spread.unit == "s" ? 0.0 : 1.0);
    Report::Distribution distribution{spread.name, spread.unit, {}, {}, {}};
    for (int i = 0; (i - 1) * step < extent * (1 - 1e-6); ++i)
    {
        // A time moves up to the end of its histogram bin, where the simulated share is exact.
        const double value =
            spread.unit != "s" || i == 0
                ? i * step
                : std::nextafter(LogHistogram::GetLowerEdge(LogHistogram::GetBin(i * step) + 1), 0);
        distribution.above.push_back(value);
        if (last.samples > 0)
        {
            distribution.simulated.push_back(spread.estimator->GetTail(value, transient).value);
        }
        if (predicted)
        {
            distribution.predicted.push_back(tail->second.above(value));
        }
    }
    return distribution;
}

Report::Subject
Assessment::Conclude(double risk) const
{
    Report::Subject subject{m_probe.GetName(m_subject), {}, ListViolations(), {}, {}};
    const bool applies = subject.warnings.empty();
    Append(subject.warnings, m_survey.notes);
    Append(subject.warnings, m_measurement.notes);
    Append(subject.warnings, m_forecast.notes);
    if (m_halves.simulated)
    {
        subject.counts = m_probe.GetWatch(m_subject).GetCounts();
        subject.timeline = m_probe.GetWatch(m_subject).timeline;
        subject.counts.insert(subject.counts.end(),
                              m_measurement.counts.begin(),
                              m_measurement.counts.end());
    }

    const auto extremes =
        applies && CountComparisons() > 0 ? SolveExtremes(risk) : std::vector<Forecast>{};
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
        if (metric.simulated && m_halves.predicted && !applies)
        {
            metric.verdict = Verdict::NOT_APPLICABLE;
        }
        else if (const auto value = FindMainValue(m_forecast, entry.name);
                 value && metric.simulated)
        {
            const Bounds range = GetRange(*value, m_forecast.tolerance, metric, extremes);
            metric.allowed = {range.low, range.high};
            metric.verdict = Judge(entry.estimate, range, risk);
        }
        if (metric.simulated || !metric.predicted.empty())
        {
            subject.metrics.push_back(metric);
        }
    }
    for (const auto& spread : m_measurement.spreads)
    {
        if (const auto distribution = Tabulate(spread))
        {
            subject.distributions.push_back(*distribution);
        }
    }
    return subject;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "replication-merge.h"

#include "../probe/verdict.h"
#include "distribution-merge.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

namespace ns3::vacation
{

namespace
{

/// From this many runs on, their spread gives the interval. With fewer, their own are pooled.
constexpr std::size_t ENOUGH_RUNS = 10;

/// The fewest degrees of freedom of one run's interval.
constexpr double RUN_DEGREES = 14;

Estimate
Combine(const std::vector<Report::Simulated>& runs)
{
    const double count = runs.size();
    double mean = 0;
    uint64_t samples = 0;
    double pooled = 0;
    double least = UNBOUNDED;
    std::size_t settled = 0;
    for (const auto& run : runs)
    {
        mean += run.value / count;
        samples += run.samples;
        settled += run.settled;
        pooled += run.low && run.high ? std::pow((*run.high - *run.low) / 2, 2) : UNBOUNDED;
        least = std::min(least, run.low.value_or(run.value));
    }
    double spread = 0;
    for (const auto& run : runs)
    {
        spread += std::pow(run.value - mean, 2);
    }
    const bool trusted = 2 * settled > runs.size();
    if (spread == 0 && mean == 0 && pooled > 0 && std::isfinite(pooled))
    {
        return MakeZeroShare(samples, trusted);
    }
    const BatchError error =
        runs.size() >= ENOUGH_RUNS || !std::isfinite(pooled)
            ? BatchError{std::sqrt(spread / (count * std::max(1.0, count - 1))), count - 1, trusted}
            : BatchError{std::sqrt(pooled) / count /
                             BatchError{1, RUN_DEGREES, true}.GetHalfWidth(INTERVAL_RISK),
                         RUN_DEGREES * count,
                         trusted};
    return MakeEstimate(mean, samples, error, least >= 0 ? NOT_NEGATIVE : ANY_VALUE);
}

/// @return the mean of runs that share their arrivals, and so that source of error
Report::Simulated
AverageReplays(const std::vector<Report::Simulated>& runs)
{
    Report::Simulated mean = runs[0];
    for (std::size_t i = 1; i < runs.size(); ++i)
    {
        const auto move = [i](std::optional<double> from, std::optional<double> to) {
            return from && to ? std::optional(*from + (*to - *from) / (i + 1)) : std::nullopt;
        };
        mean = {*move(mean.value, runs[i].value),
                move(mean.low, runs[i].low),
                move(mean.high, runs[i].high),
                mean.samples,
                mean.settled && runs[i].settled};
    }
    return mean;
}

/// @return the predictions of @p runs as one; that of a maximum is the greatest
std::map<PredictionKind, double>
MergePredictions(const std::vector<const Report::Metric*>& runs, bool isMaximum, bool steady)
{
    std::map<PredictionKind, double> merged;
    std::map<PredictionKind, int> counts;
    for (const auto* run : runs)
    {
        // A run that failed a test by chance has another basis than the rest.
        if (steady && !run->allowed)
        {
            continue;
        }
        // A prediction from measured traffic differs from run to run. A running mean keeps an equal
        // one exact.
        for (const auto& [kind, value] : run->predicted)
        {
            merged[kind] = isMaximum ? std::max(merged[kind], value)
                                     : merged[kind] + (value - merged[kind]) / ++counts[kind];
        }
    }
    return merged;
}

Report::Metric
Merge(const std::vector<const Report::Metric*>& runs, bool replayed, double risk)
{
    Report::Metric merged{runs[0]->name, runs[0]->unit, {}, {}, {}};
    std::vector<Report::Simulated> simulated;
    std::set<Verdict> certain; // The verdicts that chance has no part in
    for (const auto* run : runs)
    {
        if (run->simulated)
        {
            simulated.push_back(*run->simulated);
        }
        if (run->allowed)
        {
            merged.allowed = {
                std::min(merged.allowed.value_or(*run->allowed).first, run->allowed->first),
                std::max(merged.allowed.value_or(*run->allowed).second, run->allowed->second)};
        }
        else if (run->verdict)
        {
            certain.insert(*run->verdict);
        }
    }
    const bool isMaximum = merged.name.rfind("max_", 0) == 0;
    merged.predicted = MergePredictions(runs, isMaximum, merged.allowed.has_value());
    if (simulated.empty())
    {
        return merged;
    }

    const auto byValue = [](const auto& a, const auto& b) { return a.value < b.value; };

    const Estimate estimate = Combine(simulated);
    merged.simulated = isMaximum  ? *std::max_element(simulated.begin(), simulated.end(), byValue)
                       : replayed ? AverageReplays(simulated)
                                  : Summarize(estimate);

    if (certain.count(Verdict::NOT_APPLICABLE) > 0 || certain.count(Verdict::DIFFERS) > 0)
    {
        merged.verdict = *certain.rbegin();
    }
    else if (merged.allowed)
    {
        merged.verdict =
            replayed ? runs[0]->verdict
                     : Judge(estimate, {merged.allowed->first, merged.allowed->second}, risk);
    }
    else if (!certain.empty())
    {
        merged.verdict = Verdict::AGREES;
    }
    return merged;
}

/// @return whether @p a and @p b have the same simulated values, as with nothing random in them
bool
AreEqual(const Report::Subject& a, const Report::Subject& b)
{
    return std::equal(a.metrics.begin(),
                      a.metrics.end(),
                      b.metrics.begin(),
                      b.metrics.end(),
                      [](const auto& x, const auto& y) {
                          return x.simulated.value_or(Report::Simulated{}).value ==
                                 y.simulated.value_or(Report::Simulated{}).value;
                      });
}

Report::Subject
Merge(const std::vector<const Report::Subject*>& runs, double risk)
{
    Report::Subject merged = *runs[0];
    merged.metrics.clear();
    merged.warnings.clear();
    std::set<std::string> warned;
    std::vector<std::string> names;
    std::map<std::string, std::vector<const Report::Metric*>> metrics;
    for (const auto* run : runs)
    {
        for (std::size_t i = 0; run != runs[0] && i < merged.counts.size(); ++i)
        {
            merged.counts[i].second += run->counts.at(i).second;
        }
        merged.basis = merged.basis == "trace" ? run->basis : merged.basis;
        for (const auto& warning : run->warnings)
        {
            // Warnings that differ only in their numbers are given once.
            std::string words;
            std::copy_if(warning.begin(),
                         warning.end(),
                         std::back_inserter(words),
                         [](unsigned char c) { return std::isalpha(c); });
            if (warned.insert(words).second)
            {
                merged.warnings.push_back(warning);
            }
        }
        for (const auto& metric : run->metrics)
        {
            if (metrics[metric.name].empty())
            {
                names.push_back(metric.name);
            }
            metrics[metric.name].push_back(&metric);
        }
    }
    merged.replayed =
        merged.replayed || std::all_of(runs.begin(), runs.end(), [&runs](const auto* run) {
            return AreEqual(*run, *runs[0]);
        });
    if (merged.replayed && !merged.counts.empty())
    {
        merged.warnings.emplace_back(
            "every replication has the same arrivals, so the intervals are those of one run");
    }
    for (const auto& name : names)
    {
        merged.metrics.push_back(Merge(metrics[name], merged.replayed, risk));
    }
    merged.distributions = MergeDistributions(runs);
    return merged;
}

} // namespace

Report::Point
MergeReplications(const std::vector<Report::Point>& runs, double risk)
{
    // A class that is reported only if it has traffic may be missing from some runs.
    Report::Point merged =
        *std::max_element(runs.begin(), runs.end(), [](const auto& a, const auto& b) {
            return a.subjects.size() < b.subjects.size();
        });
    std::size_t comparisons = 1;
    for (const auto& subject : merged.subjects)
    {
        comparisons += subject.metrics.size();
    }
    for (std::size_t i = 0; runs.size() > 1 && i < merged.subjects.size(); ++i)
    {
        std::vector<const Report::Subject*> subjects;
        for (const auto& run : runs)
        {
            if (i < run.subjects.size())
            {
                subjects.push_back(&run.subjects[i]);
            }
        }
        merged.subjects[i] = Merge(subjects, risk / comparisons);
    }
    return merged;
}

} // namespace ns3::vacation

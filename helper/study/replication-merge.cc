/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "replication-merge.h"

#include "helper/study/distribution-merge.h"
#include "model/math/special-functions.h"
#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"
#include "model/statistics/metric.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

namespace ns3::vacation
{

namespace
{

/// From this many runs on, their spread is known well enough to stand beside their own intervals.
constexpr std::size_t ENOUGH_RUNS = 10;

/// The degrees of freedom of one run's interval are from 15 to 31.
constexpr double RUN_DEGREES = 20;

/// Runs may each fall short by this factor and still settle together; shorter ones keep their
/// start.
constexpr double MAX_SHORTFALL = 2;

/// The bias of a run that just settles, as a share of its standard error. No mean removes it.
constexpr double BIAS = 0.15;

Estimate
Combine(const std::vector<Report::Simulated>& runs)
{
    const double count = runs.size();
    const double halfWidths = BatchError{1, RUN_DEGREES, true}.GetHalfWidth(INTERVAL_RISK);
    double mean = 0;
    uint64_t samples = 0;
    double own = 0; // The variance of one run, by its batches
    double least = UNBOUNDED;
    std::size_t usable = 0;
    std::vector<double> shortfalls;
    for (const auto& run : runs)
    {
        mean += run.value / count;
        samples += run.samples;
        usable += run.settled || (run.low && run.shortfall > 1 && run.shortfall <= MAX_SHORTFALL);
        own += run.low && run.high ? std::pow((*run.high - *run.low) / 2 / halfWidths, 2) / count
                                   : UNBOUNDED;
        least = std::min(least, run.low.value_or(run.value));
        shortfalls.push_back(run.shortfall);
    }
    double spread = 0;
    for (const auto& run : runs)
    {
        spread += std::pow(run.value - mean, 2) / std::max(1.0, count - 1);
    }
    std::sort(shortfalls.begin(), shortfalls.end());
    const double shortfall = shortfalls[runs.size() / 2];
    const bool trusted = 2 * usable > runs.size() && shortfall <= count;

    Estimate estimate;
    if (spread == 0 && mean == 0 && own > 0 && std::isfinite(own))
    {
        estimate = MakeZeroShare(samples, trusted);
    }
    else
    {
        // A scenario may draw something once for each run, which its batches know nothing of.
        const bool scattered =
            !std::isfinite(own) ||
            (count > 1 && spread * (count - 1) > own * InvertChiSquaredTail(count - 1, 0.001));
        const double variance = scattered                    ? spread
                                : runs.size() >= ENOUGH_RUNS ? std::max(own, spread)
                                                             : own;
        const double error =
            std::sqrt(variance * (1 / count + BIAS * BIAS * std::min(shortfall, MAX_SHORTFALL)));
        estimate = MakeEstimate(mean,
                                samples,
                                {error, scattered ? count - 1 : RUN_DEGREES * count, trusted},
                                least >= 0 ? NOT_NEGATIVE : ANY_VALUE);
    }
    estimate.shortfall = shortfall / std::min(count, MAX_SHORTFALL);
    return estimate;
}

/// Set the range that is allowed for the mean of @p runs. It narrows with each run that is added.
void
MergeAllowed(const std::vector<const Report::Metric*>& runs, Report::Metric& merged)
{
    double fixed = UNBOUNDED;
    double precision = 0;
    for (const auto* run : runs)
    {
        if (run->allowed)
        {
            const double half = (run->allowed->second - run->allowed->first) / 2;
            fixed =
                run->samplingShare < 1 ? std::min(fixed, half * (1 - run->samplingShare)) : fixed;
            precision +=
                run->samplingShare > 0 ? std::pow(half * run->samplingShare, -2) : UNBOUNDED;
        }
    }
    const double half = fixed + 1 / std::sqrt(precision);
    const double value = merged.predicted.begin()->second;
    merged.allowed = {value - half, value + half};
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
                mean.settled && runs[i].settled,
                mean.shortfall};
    }
    return mean;
}

/// @return whether the metric @p name is the greatest of the values that a run has seen
bool
IsMaximum(const std::string& name)
{
    // A scenario's own metrics, and the points of a curve, have only their names to go by.
    const std::string prefix = name.substr(0, name.find('_'));
    const auto known = Metric::Find(name);
    return known ? known->kind == Metric::MAXIMUM
                 : prefix == "max" || prefix == "mtie" || prefix == "peak";
}

/// @return the greatest of each kind of prediction. One that a run lacks says nothing of them all.
std::map<PredictionKind, double>
FindGreatestPredictions(const std::vector<const Report::Metric*>& runs)
{
    std::map<PredictionKind, double> greatest;
    for (const auto* run : runs)
    {
        for (const auto& [kind, value] : run->predicted)
        {
            double& most = greatest.emplace(kind, value).first->second;
            most = std::max(most, value);
        }
    }
    for (const auto* run : runs)
    {
        for (auto each = greatest.begin(); run->simulated && each != greatest.end();)
        {
            each = run->predicted.count(each->first) > 0 ? std::next(each) : greatest.erase(each);
        }
    }
    return greatest;
}

/// @return the mean of each kind of prediction
std::map<PredictionKind, double>
AveragePredictions(const std::vector<const Report::Metric*>& runs, bool steady)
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
            double& mean = merged[kind];
            mean += (value - mean) / ++counts[kind];
        }
    }
    return merged;
}

Report::Metric
Merge(const std::vector<const Report::Metric*>& runs, bool replayed, double risk, double packets)
{
    Report::Metric merged{runs[0]->name, runs[0]->unit, {}, {}, {}};
    merged.budget = runs[0]->budget;
    std::vector<Report::Simulated> simulated;
    const bool isMaximum = IsMaximum(merged.name);
    bool steady = false;
    std::set<Verdict> certain; // The verdicts that chance has no part in
    for (const auto* run : runs)
    {
        if (run->simulated)
        {
            simulated.push_back(*run->simulated);
        }
        // A maximum has no mean over the runs to judge, so each run's own verdict counts.
        const bool isPooled = run->allowed && !isMaximum;
        steady = steady || isPooled;
        if (!isPooled && run->verdict)
        {
            certain.insert(*run->verdict);
        }
    }
    merged.predicted = isMaximum ? FindGreatestPredictions(runs) : AveragePredictions(runs, steady);
    if (simulated.empty())
    {
        return merged;
    }

    const auto byValue = [](const auto& a, const auto& b) { return a.value < b.value; };

    const Estimate estimate = Combine(simulated);
    const auto known = Metric::Find(merged.name);
    const bool isMinimum = known && known->kind == Metric::MINIMUM;
    merged.simulated = isMinimum   ? *std::min_element(simulated.begin(), simulated.end(), byValue)
                       : isMaximum ? *std::max_element(simulated.begin(), simulated.end(), byValue)
                       : replayed  ? AverageReplays(simulated)
                                   : Summarize(estimate);

    if (certain.count(Verdict::NOT_APPLICABLE) > 0 || certain.count(Verdict::DIFFERS) > 0)
    {
        merged.verdict =
            certain.count(Verdict::NOT_APPLICABLE) > 0 ? Verdict::NOT_APPLICABLE : Verdict::DIFFERS;
    }
    else if (steady && replayed)
    {
        merged.verdict = runs[0]->verdict;
        merged.packetsNeeded = runs[0]->packetsNeeded;
    }
    else if (steady)
    {
        MergeAllowed(runs, merged);
        Judge(merged, estimate, risk, packets);
    }
    else if (!certain.empty() && !merged.predicted.empty())
    {
        merged.verdict = certain.count(Verdict::TOO_SHORT) > 0
                             ? JudgeWithin(merged.simulated.value_or(simulated[0]).value,
                                           merged.predicted.begin()->second,
                                           ANY_VALUE)
                             : Verdict::AGREES;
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
    merged.counts.clear();
    merged.metrics.clear();
    merged.warnings.clear();
    const Report::Subject* longest = runs[0];
    std::set<std::string> warned;
    std::vector<std::string> names;
    std::map<std::string, std::vector<const Report::Metric*>> metrics;
    for (const auto* run : runs)
    {
        for (const auto& [name, count] : run->counts)
        {
            // Another release may have other counts.
            const auto same =
                std::find_if(merged.counts.begin(),
                             merged.counts.end(),
                             [&name = name](const auto& each) { return each.first == name; });
            (same != merged.counts.end() ? *same : merged.counts.emplace_back(name, 0)).second +=
                count;
        }
        merged.basis = merged.basis == "trace" ? run->basis : merged.basis;
        if (run->positions.size() > merged.positions.size())
        {
            merged.positions = run->positions; // A longer run holds more of a curve.
            longest = run;
        }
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
    if (!merged.positions.empty())
    {
        names.clear();
        for (const auto& metric : longest->metrics)
        {
            names.push_back(metric.name);
        }
    }
    merged.overloaded =
        std::any_of(runs.begin(), runs.end(), std::mem_fn(&Report::Subject::overloaded));
    merged.replayed =
        merged.replayed || std::all_of(runs.begin(), runs.end(), [&runs](const auto* run) {
            return AreEqual(*run, *runs[0]);
        });
    if (merged.replayed && !merged.counts.empty())
    {
        merged.warnings.emplace_back(
            "every replication has the same arrivals, so the intervals are those of one run");
    }
    const double packets =
        merged.counts.empty() ? 0 : static_cast<double>(merged.counts[0].second) / runs.size();
    std::vector<std::string> partial;
    for (const auto& name : names)
    {
        merged.metrics.push_back(Merge(metrics[name], merged.replayed, risk, packets));
        if (metrics[name].size() < runs.size())
        {
            partial.push_back(name);
        }
    }
    if (!partial.empty())
    {
        merged.warnings.push_back("only some of the replications have " + Join(partial, ", ") +
                                  "; the others are left out there");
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
            const auto isNamesake = [&](const auto& subject) {
                return subject.name == merged.subjects[i].name;
            };
            const auto found =
                i < run.subjects.size() && isNamesake(run.subjects[i])
                    ? run.subjects.begin() + i
                    : std::find_if(run.subjects.begin(), run.subjects.end(), isNamesake);
            if (found != run.subjects.end())
            {
                subjects.push_back(&*found);
            }
        }
        merged.subjects[i] = Merge(subjects, risk / comparisons);
    }
    return merged;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "start-search.h"

#include "model/policy/message-text.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// The packets, draws and frames of all the replays together: about a tenth of a second.
constexpr double START_BUDGET = 1e6;

/// What a replay costs besides those.
constexpr double SETUP_STEPS = 500;

/// @return the least number from @p number on that has no factor in common with @p other
uint64_t
FindCoprime(uint64_t number, uint64_t other)
{
    while (std::gcd(number, other) > 1)
    {
        ++number;
    }
    return number;
}

class StartSearch
{
  public:
    StartSearch(TraceSet& traces,
                uint32_t subject,
                const Mechanism::Starts& starts,
                const Questions& questions)
        : m_traces(traces),
          m_subject(subject),
          m_starts(starts),
          m_questions(questions),
          m_main(traces.GetMain())
    {
        const double replays =
            START_BUDGET / (traces.packets + SETUP_STEPS) / (starts.span > 0 ? 32 : 1);
        m_passes = !traces.isRandom                           ? 1
                   : questions.scope == Questions::FIRST_LOOK ? std::clamp(replays, 1.0, 8.0)
                                                              : std::clamp(replays, 3.0, 200.0);
    }

    Forecasts Run()
    {
        std::vector<Forecasts> even{Try(m_starts.edges.empty() ? 0 : m_starts.edges[0])};
        double margin = 0;
        if (m_starts.span > 0 && m_questions.scope != Questions::FIRST_LOOK && !m_broken)
        {
            const double affordable = START_BUDGET / (m_traces.steps + SETUP_STEPS * m_passes);
            even = TryEvenly(std::clamp(affordable,
                                        m_starts.isClocked ? 7.0 : 5.0,
                                        m_starts.isClocked ? 15.0 : 63.0));
            margin =
                m_starts.isClocked ? Refine(std::clamp(affordable, 2.0 * even.size(), 48.0)) : 0;
        }
        Forecasts forecasts = AverageEach(even, false);
        for (auto& [subject, forecast] : forecasts)
        {
            forecast.broken = m_broken;
            if (m_starts.span > 0)
            {
                NameTheStarts(subject, margin, forecast);
            }
        }
        return forecasts;
    }

  private:
    const Forecasts& Try(Ticks start)
    {
        if (const auto known = m_tried.find(start); known != m_tried.end())
        {
            return known->second;
        }
        std::vector<Forecasts> passes;
        for (uint32_t seed = 0; seed < m_passes; ++seed)
        {
            passes.push_back(m_traces.Run(start, seed, false));
        }
        const Forecasts& means = m_tried[start] =
            m_passes > 1 ? AverageEach(passes, true) : std::move(passes[0]);
        const bool canRuleOut = m_questions.scope == Questions::LIMITS ||
                                (m_questions.IsSearch() && !m_traces.isRandom);
        for (const auto& [subject, forecast] : means)
        {
            m_broken = m_broken ? m_broken : forecast.broken;
            for (const Limit& limit : m_questions.limits)
            {
                const auto* value = forecast.FindMain(limit.metric);
                m_broken = value && canRuleOut && value->number > limit.most ? limit : m_broken;
            }
        }
        return means;
    }

    /// Try about @p wanted evenly spaced starts, and the edges. @return the values of the former
    std::vector<Forecasts> TryEvenly(uint64_t wanted)
    {
        // They must fall evenly within a step too, and a golden stride meets a bad stretch early.
        const uint64_t steps = m_starts.step > 0 ? m_starts.span / m_starts.step : 1;
        const uint64_t count = FindCoprime(wanted, 2 * steps);
        const uint64_t stride = FindCoprime(std::lround(0.618 * count), count);
        for (uint64_t i = 0, tried = std::min(steps, count); i < tried; ++i)
        {
            for (auto edge = m_starts.edges.begin(); edge != m_starts.edges.end() && !m_broken;
                 ++edge)
            {
                Try(i * steps / tried * m_starts.step + *edge);
            }
        }
        std::vector<Forecasts> even;
        for (uint64_t i = 0; i < count && (i == 0 || !m_broken); ++i)
        {
            even.push_back(Try((i * stride % count + (m_starts.edges.empty() ? 0 : 0.5)) / count *
                               m_starts.span));
        }
        return even;
    }

    /**
     * Packets that come later by d leave no earlier, so their mean delay is less by d at most.
     * That bounds the delay between two starts, and the highest such bound is tried next. Where
     * the start hardly matters, the spread of the values so far is the closer measure.
     * @return by how much a start that was not tried may exceed the worst that was
     */
    double Refine(std::size_t mostStarts)
    {
        constexpr double PRECISION = 0.01;
        const auto getDelay = [this](const Forecasts& forecasts) {
            const auto* value = forecasts.at(m_subject).FindMain(m_main);
            return value ? value->number : 0;
        };
        const auto& limits = m_questions.limits;
        const auto limit = std::find_if(limits.begin(), limits.end(), [this](const Limit& each) {
            return each.metric == m_main;
        });
        while (!m_broken && (limit != limits.end() || !m_questions.IsSearch()))
        {
            Bounds seen{UNBOUNDED, 0};
            std::pair<double, Ticks> highest{0, 0};
            for (auto start = m_tried.begin(); start != m_tried.end(); ++start)
            {
                const auto next = std::next(start);
                const Ticks gap =
                    (next == m_tried.end() ? m_starts.span : next->first) - start->first;
                const double after =
                    getDelay((next == m_tried.end() ? m_tried.begin() : next)->second);
                seen = {std::min(seen.low, after), std::max(seen.high, after)};
                highest = std::max(highest, {after + ToSeconds(gap - 1), start->first + gap / 2});
            }
            const double margin = std::clamp(highest.first - seen.high, 0.0, seen.high - seen.low);
            const double enough = limit != limits.end() && limit->most >= seen.high
                                      ? limit->most
                                      : seen.high * (1 + PRECISION);
            if (seen.high + margin <= enough || m_tried.size() >= mostStarts ||
                m_tried.count(highest.second) > 0)
            {
                return margin;
            }
            Try(highest.second);
        }
        return 0;
    }

    void NameTheStarts(uint32_t subject, double margin, Forecast& forecast) const
    {
        constexpr double MAX_SPREAD =
            0.025; // Of any start from the mean, for a value that holds for all
        for (auto& [metric, kinds] : std::exchange(forecast.values, {}))
        {
            const double mean = kinds.begin()->second.number;
            Forecast::Value worst;
            double spread = 0;
            for (const auto& [start, forecasts] : m_tried)
            {
                if (const auto* value = forecasts.at(subject).FindMain(metric))
                {
                    worst = value->number >= worst.number ? *value : worst;
                    spread = std::max(spread, std::abs(value->number - mean));
                }
            }
            if (metric == m_main)
            {
                worst.error = [each = worst, margin](double risk) {
                    const Bounds bounds =
                        each.error ? each.error(risk) : Bounds{each.number, each.number};
                    return Bounds{bounds.low, bounds.high + margin};
                };
            }
            forecast.Set(metric, PredictionKind::ANY_OFFSET, mean);
            if (spread <= MAX_SPREAD * std::abs(mean))
            {
                forecast.Set(metric, PredictionKind::APPROXIMATE, mean);
            }
            if (metric.kind != Metric::PLAIN)
            {
                forecast.values[metric][PredictionKind::WORST_OFFSET] = worst;
            }
        }
        // A run has one of the starts; what no start would serve still counts.
        forecast.packets =
            forecast.packets && forecast.packets->queued > 0 ? forecast.packets : std::nullopt;
        if (!forecast.FindMain(m_main))
        {
            forecast.tails.clear(); // No run would have this mixture.
        }
        forecast.notes.push_back(Say(
            "before a run, the traffic's start against the mechanism is not known: any_offset is a "
            "metric's mean over evenly spaced starts, and worst_offset its greatest value at all ",
            m_tried.size(),
            " that were tried"));
    }

    TraceSet& m_traces;
    uint32_t m_subject;
    const Mechanism::Starts& m_starts;
    const Questions& m_questions;
    Metric m_main;
    uint32_t m_passes; //!< Of random draws, from each start
    std::map<Ticks, Forecasts> m_tried;
    std::optional<Limit> m_broken;
};

} // namespace

Forecasts
SearchStarts(TraceSet& traces,
             uint32_t subject,
             const Mechanism::Starts& starts,
             const Questions& questions)
{
    return StartSearch(traces, subject, starts, questions).Run();
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-mechanism.h"

#include "model/analysis/network/hidden-drift.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// @return whether a sample has left @p metric open, so that a model should give it
bool
IsLeftOpen(const Forecast& forecast, const Metric& metric)
{
    const auto* value = forecast.FindMain(metric);
    return !value || (value->error && !std::isfinite(value->error(LIMIT_RISK).high));
}

} // namespace

LineMechanism::LineMechanism(std::shared_ptr<const Network> network,
                             std::shared_ptr<LineTail::Solved> solved)
    : NetworkMechanism(std::move(network)),
      m_solved(std::move(solved))
{
    // The model and the bound give the tail, so the sample need not reach far.
    effort = 0.3;
    patience = 0.05;
    m_boundMethod.work = 3e7;

    boost::disjoint_sets_with_storage<> parts(m_network->ports.size());
    for (const Route& route : m_network->routes)
    {
        for (const Route::Hop& hop : route.hops)
        {
            parts.union_set(hop.port, route.hops.front().port);
        }
    }
    for (const Route& route : m_network->routes)
    {
        m_parts.push_back(parts.find_set(route.hops.front().port));
    }
}

bool
LineMechanism::IsMovedBy(uint32_t subject, uint32_t other) const
{
    return m_parts.at(subject) == m_parts.at(other);
}

bool
LineMechanism::PassesGates(uint32_t line) const
{
    const auto& hops = m_network->routes[line].hops;
    return std::any_of(hops.begin(), hops.end(), [this](const Route::Hop& hop) {
        const auto& gates = m_network->ports[hop.port].gates;
        return gates && gates->gates[hop.trafficClass].longestWindow != FOREVER;
    });
}

bool
LineMechanism::CanLock(uint32_t subject) const
{
    // A jitter buffer at the gateway comes after the network delay.
    const Route& route = m_network->routes[subject];
    const auto gateway = route.hops.begin() + (route.line ? route.line->gateway : 0);
    return PassesGates(subject) || std::any_of(route.hops.begin(), gateway, [this](auto& hop) {
               return !m_network->ports[hop.port].gates;
           });
}

LineTail
LineMechanism::GetTail(uint32_t line) const
{
    const uint32_t hops = m_network->routes[line].hops.size();
    return {*m_network, traffic, line, hops, *m_solved};
}

double
LineMechanism::GetHiddenDrift(uint32_t line) const
{
    if (!PassesGates(line))
    {
        return 0;
    }
    if (m_hiddenDrifts.empty())
    {
        m_hiddenDrifts = FindHiddenDrifts(m_network, limits);
    }
    return ToSeconds(m_hiddenDrifts[line]);
}

LineMechanism::Playout
LineMechanism::SizePlayout(uint32_t line, double loss) const
{
    if (const auto range = GetRange(line, m_network->routes[line].hops.size() - 1))
    {
        // Behind a gate the first packet waits like any other.
        return {ToSeconds(range->most - range->least),
                ToSeconds(PassesGates(line) ? range->most : range->least),
                true};
    }
    if (PassesGates(line))
    {
        throw std::invalid_argument("the line's delay has no bound, as its windows are too full or "
                                    "random traffic shares them");
    }
    const LineTail tail = GetTail(line);
    return {tail.FindSafeWait(loss), tail.leastDelay, false};
}

bool
LineMechanism::AddLineBounds(uint32_t line, Forecast& forecast) const
{
    const Route& route = m_network->routes[line];
    const uint32_t gateway = route.line->gateway;
    if (const auto range = gateway > 0 ? GetRange(line, gateway - 1) : std::nullopt)
    {
        forecast.Set(metric::MAX_NETWORK_DELAY, PredictionKind::BOUND, ToSeconds(range->most));
    }
    const auto range = GetRange(line, route.hops.size() - 1);
    if (!range)
    {
        return false;
    }
    const Ticks spread = range->most - range->least;
    forecast.Set(metric::LOSSLESS_PLAYOUT_DELAY, PredictionKind::BOUND, ToSeconds(spread));
    if (route.line->playoutDelay >= spread)
    {
        forecast.Set(metric::LATE_LOSS, PredictionKind::BOUND, 0);
    }
    return route.line->playoutDelay >= spread;
}

void
LineMechanism::AddTail(uint32_t line,
                       bool followsRun,
                       const Questions& questions,
                       Forecast& forecast) const
{
    const LineEnds& ends = *m_network->routes[line].line;
    const LineTail before(*m_network, traffic, line, ends.gateway, *m_solved);
    // After a replay the model stands beside it, so that the run shows the model's error.
    std::vector<std::string> given;
    const auto offer = [&](const Metric& metric, double number, Bounds error, bool isBetter) {
        if (followsRun ? forecast.kind == PredictionKind::EXACT : isBetter)
        {
            given.push_back(metric.GetKey());
            forecast.values[metric][PredictionKind::APPROXIMATE] = {
                number,
                0,
                [error](double /* risk */) { return error; }};
        }
    };
    const auto offerWait = [&](const Metric& metric, double wait) {
        const double delay = before.leastDelay + wait;
        const double error = wait * before.waits->GetError() + before.bunching;
        offer(metric, delay, {delay - error, delay + error}, IsLeftOpen(forecast, metric));
    };
    if (!followsRun && IsLeftOpen(forecast, metric::MEAN_NETWORK_DELAY))
    {
        // On a fast link the sample holds few of the line's packets, and nothing of it is kept.
        forecast = {};
        forecast.kind = PredictionKind::APPROXIMATE;
        forecast.tails[metric::NETWORK_DELAY.name] = {
            [before](double delay) { return before.waits->GetWaitTail(delay - before.leastDelay); },
            before.leastDelay + 2 * before.waits->GetMeanWait()};
    }
    offerWait(metric::MEAN_NETWORK_DELAY, before.waits->GetMeanWait());
    for (const double order : questions.quantiles)
    {
        offerWait(metric::NETWORK_DELAY.GetQuantile(order), before.waits->FindWait(1 - order));
    }

    const LineTail whole = ends.hasFixedPlayout ? GetTail(line) : before;
    const double error = whole.waits->GetError();
    const auto lock = locks.find(line);
    const double waited = lock == locks.end() || !ends.hasFixedPlayout
                              ? 0
                              : std::max(0.0, lock->second - whole.leastDelay);
    if (const double slack = ToSeconds(ends.playoutDelay) + waited; ends.hasFixedPlayout)
    {
        offer(metric::LATE_LOSS,
              whole.waits->GetWaitTail(slack),
              {whole.waits->GetWaitTail((slack + whole.bunching) / std::max(0.01, 1 - error)),
               whole.waits->GetWaitTail((slack - whole.bunching) / (1 + error))},
              true);
    }
    if (!given.empty())
    {
        forecast.notes.push_back(
            Say("a model of each hop alone gives ",
                followsRun ? "the approximate values" : Join(given, ", "),
                ", with a stated error of ",
                std::setprecision(2),
                100 * error,
                "% on the waits",
                whole.bunching > 0 ? "; it takes the lines as evenly spread" : ""));
    }
    if (waited > ToSeconds(static_cast<Ticks>(2 * m_network->routes[line].hops.size())))
    {
        forecast.notes.push_back(
            Say("the packet to which the sink locked had waited ",
                std::setprecision(3),
                1e3 * waited,
                " ms on the way, which adds to the playout delay and to the prediction's"));
    }
}

void
LineMechanism::Qualify(uint32_t subject,
                       const Flow& flow,
                       bool followsRun,
                       const Questions& questions,
                       Forecast& forecast) const
{
    if (followsRun)
    {
        AllowForTies(subject, forecast);
    }
    else
    {
        // The greatest value of a sample says only how long that was.
        forecast.values.erase(metric::MAX_NETWORK_DELAY);
    }
    const bool isFixed = m_network->routes[subject].line->hasFixedPlayout;
    const bool isSafe = AddLineBounds(subject, forecast);
    const auto explain = [&](const char* cause) {
        if (!isFixed || isSafe)
        {
            return;
        }
        forecast.notes.push_back(
            Say("late_loss is that of ",
                followsRun ? "this run" : "one sample",
                " and of the packet that the sink locks to in it; no model gives a rarer one, as ",
                cause));
        if (!followsRun && flow.hasRun)
        {
            forecast.values.erase(metric::LATE_LOSS);
        }
    };
    try
    {
        if (GetRange(subject, m_network->routes[subject].hops.size() - 1))
        {
            explain("the playout delay is below lossless_playout_delay");
        }
        else
        {
            AddTail(subject, followsRun, questions, forecast);
        }
        if (questions.lossTarget && isFixed)
        {
            forecast.Set(metric::PLAYOUT_DELAY,
                         PredictionKind::APPROXIMATE,
                         SizePlayout(subject, *questions.lossTarget).delay);
        }
    }
    catch (const ModelTooLarge&)
    {
        explain("the queues are too long for it");
    }
    catch (const std::invalid_argument& cause)
    {
        explain(cause.what());
    }
}

} // namespace ns3::vacation

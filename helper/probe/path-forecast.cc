/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "path-forecast.h"

#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

PathForecast::PathForecast(const PathWatch::Description& path,
                           double period,
                           std::optional<double> slack,
                           const Questions& questions)
    : m_path(path),
      m_period(period),
      m_slack(slack),
      m_questions(questions)
{
    forecast.violations = path.violations;
    if (path.violations.empty())
    {
        forecast = Solve(0, &m_memory);
    }
}

Forecast
PathForecast::Solve(double errors, double* memory) const
{
    auto hops = m_path.hops;
    for (std::size_t i = 0; i < hops.size(); ++i)
    {
        hops[i].crossRate *= std::exp(errors * m_path.errors[i]);
    }
    Forecast solved;
    solved.kind = PredictionKind::APPROXIMATE;
    try
    {
        const PathModel network(m_period, {hops.begin(), hops.begin() + m_path.beforeGateway});
        // Each link rounds its transmission to a tick.
        const double rounding = ToSeconds(static_cast<Ticks>(hops.size()));
        const double least = network.GetLeastDelay();
        const auto set = [&](const std::string& name, double wait) {
            const double error = wait * network.GetError() + rounding;
            solved.Set(name, least + wait);
            solved.errors[name] = [=](double /* risk */) {
                return Bounds{least + wait - error, least + wait + error};
            };
        };
        set("mean_network_delay", network.GetMeanWait());
        for (const double order : m_questions.quantiles)
        {
            set(NameQuantile(order, "network_delay"), network.FindWait(1 - order));
        }
        solved.tails["network_delay"] = {
            [=](double delay) { return network.GetWaitTail(delay - least); },
            least + 2 * network.GetMeanWait()};
        double error = network.GetError();
        double slowest = network.GetMemory();

        if (m_slack)
        {
            const PathModel whole(m_period, hops);
            const Bounds range{whole.GetWaitTail(*m_slack / std::max(0.01, 1 - whole.GetError())),
                               whole.GetWaitTail(*m_slack / (1 + whole.GetError()))};
            solved.Set("late_loss", whole.GetWaitTail(*m_slack));
            solved.errors["late_loss"] = [range](double /* risk */) { return range; };
            error = whole.GetError();
            slowest = whole.GetMemory();
        }
        if (error > 0)
        {
            solved.notes.push_back(Say("the path is predicted hop by hop, with a stated error of ",
                                       std::setprecision(2),
                                       100 * error,
                                       "% on the waits in it"));
        }
        if (memory)
        {
            *memory = slowest;
        }
    }
    catch (const ModelTooLarge& limit)
    {
        solved.notes.push_back(Say("no prediction of the path: its queues are too long, as at a "
                                   "load near 1 with the pseudowire; ",
                                   limit.what()));
    }
    catch (const std::invalid_argument& cause)
    {
        solved.violations.emplace_back(cause.what());
    }
    return solved;
}

std::vector<Forecast>
PathForecast::SolveExtremes(double risk) const
{
    if (std::all_of(m_path.errors.begin(), m_path.errors.end(), [](double error) {
            return error == 0;
        }))
    {
        return {};
    }
    return {Solve(-GetNormalFactor(risk)), Solve(GetNormalFactor(risk))};
}

void
PathForecast::Settle(Measurement& measurement, double packets) const
{
    // With no other traffic, chance has no part in the delay.
    const bool isFixed = forecast.violations.empty() &&
                         std::all_of(m_path.hops.begin(), m_path.hops.end(), [](const auto& hop) {
                             return hop.crossRate == 0;
                         });
    // The rules of QueueMemory: 1,000 memories for a mean, and 30 over the share of a tail.
    for (auto& [name, unit, estimate] : measurement.entries)
    {
        double needed = 1000 * m_memory;
        if (estimate.statistic == Estimate::QUANTILE)
        {
            needed = std::max(needed, 30 * m_memory / std::min(estimate.order, 1 - estimate.order));
        }
        else if (name == "late_loss")
        {
            const double loss =
                std::max(forecast.FindMain(name).value_or(estimate.value), estimate.value / 3);
            needed = std::max(needed, loss > 0 ? std::max(300.0, 30 * m_memory) / loss : 0);
        }
        estimate.shortfall = needed / std::max(1.0, packets);
        estimate.settled = estimate.settled && estimate.shortfall <= 1;
        if (isFixed && name.find("_network_delay") != std::string::npos)
        {
            estimate.settled = true;
            estimate.shortfall = 0;
            estimate.interval = [value = estimate.value](double /* risk */) {
                return Bounds{value, value};
            };
        }
    }
}

} // namespace ns3::vacation

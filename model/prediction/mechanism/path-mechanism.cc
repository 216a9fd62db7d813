/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "path-mechanism.h"

#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

void
PathMechanism::Solve(uint32_t /* subject */,
                     const Arrivals& law,
                     const Traffic& /* traffic */,
                     const Questions& questions,
                     Forecast& forecast) const
{
    if (!violations.empty())
    {
        const std::size_t more = violations.size() - 1;
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             "no prediction of the path: " + violations[0] +
                                 (more > 0 ? Say("; and ", more, " more such causes") : ""));
        return;
    }
    forecast = SolveAt(0, 1 / law.rate, questions);
    Append(forecast.notes, notes);
    if (std::any_of(errors.begin(), errors.end(), [](double error) { return error > 0; }))
    {
        forecast.extremes = [path = *this, period = 1 / law.rate, questions](double risk) {
            return std::vector{path.SolveAt(-GetNormalFactor(risk), period, questions),
                               path.SolveAt(GetNormalFactor(risk), period, questions)};
        };
    }
}

QueueMemory
PathMechanism::GetMemory(uint32_t /* subject */,
                         const Arrivals& law,
                         const Traffic& /* traffic */) const
{
    return SolveAt(0, 1 / law.rate, {{}}).memory;
}

Forecast
PathMechanism::SolveAt(double shift, double period, const Questions& questions) const
{
    Forecast forecast;
    const auto setMemory = [&memory = forecast.memory](double packets) {
        memory.queueing = packets;
        memory.lossBurst = std::max(1.0, packets / 10);
        memory.canLose = false;
    };
    setMemory(USUAL_MEMORY);
    if (!violations.empty())
    {
        return forecast;
    }
    auto shifted = hops;
    for (std::size_t i = 0; i < hops.size(); ++i)
    {
        shifted[i].crossRate *= std::exp(shift * errors[i]);
    }
    forecast.kind = PredictionKind::APPROXIMATE;
    try
    {
        const PathModel network(period, {shifted.begin(), shifted.begin() + beforeGateway});
        const double least = network.GetLeastDelay();
        const auto set = [&](const Metric& metric, double wait) {
            forecast.Set(metric, least + wait);
            // Each link rounds its transmission to a tick.
            forecast.SetError(metric,
                              wait * network.GetError() +
                                  ToSeconds(static_cast<Ticks>(hops.size())));
        };
        set(metric::MEAN_NETWORK_DELAY, network.GetMeanWait());
        for (const double order : questions.quantiles)
        {
            set(metric::NETWORK_DELAY.GetQuantile(order), network.FindWait(1 - order));
        }
        forecast.tails[metric::NETWORK_DELAY.name] = {
            [=](double delay) { return network.GetWaitTail(delay - least); },
            least + 2 * network.GetMeanWait()};

        const PathModel whole = slack ? PathModel(period, shifted) : network;
        if (slack)
        {
            const Bounds range{whole.GetWaitTail(*slack / std::max(0.01, 1 - whole.GetError())),
                               whole.GetWaitTail(*slack / (1 + whole.GetError()))};
            forecast.values[metric::LATE_LOSS][forecast.kind] = {
                whole.GetWaitTail(*slack),
                0,
                [range](double /* risk */) { return range; }};
        }
        if (whole.GetError() > 0)
        {
            forecast.notes.push_back(
                Say("the path is predicted hop by hop, with a stated error of ",
                    std::setprecision(2),
                    100 * whole.GetError(),
                    "% on the waits in it"));
        }
        setMemory(whole.GetMemory());
    }
    catch (const ModelTooLarge& limit)
    {
        forecast.notes.push_back(Say("no prediction of the path: its queues are too long, as at a "
                                     "load near 1 with the pseudowire; ",
                                     limit.what()));
    }
    catch (const std::invalid_argument& cause)
    {
        forecast.reasons.Add(Reason::OUTSIDE_MODEL,
                             Say("no prediction of the path: ", cause.what()));
    }
    return forecast;
}

} // namespace ns3::vacation

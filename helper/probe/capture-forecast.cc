/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-forecast.h"

#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// @return one replay's values; its tails keep the replay alive
Forecast
ReplayOnce(const ReplayParts& parts,
           uint32_t subject,
           const PacketScan& scan,
           const Questions& questions,
           uint64_t pass,
           uint64_t& steps)
{
    const auto replay =
        std::make_shared<TraceReplay>(parts, subject + 1, parts.CreateOwnDraws(pass), pass == 0);
    scan([&](const TracedPacket& packet) {
        replay->Offer(subject, packet);
        if (replay->GetNSteps() % 65536 == 0)
        {
            Progress::Pulse();
        }
    });
    replay->Drain();
    steps += replay->GetNSteps();

    Forecast forecast = replay->Predict(subject, questions, {Transient::KEEP, 0, false});
    replay->AddBounds(subject, true, forecast);
    for (auto& entry : forecast.tails)
    {
        entry.second.above = [replay, above = entry.second.above](double value) {
            return above(value);
        };
    }
    return forecast;
}

/// @return the mean of @p passes, as approximate values
Forecast
Average(const std::vector<Forecast>& passes)
{
    Forecast mean = passes[0];
    for (auto& [name, kinds] : mean.values)
    {
        for (std::size_t i = 1; i < passes.size() && kinds.count(PredictionKind::EXACT) > 0; ++i)
        {
            double& value = kinds[PredictionKind::EXACT];
            value += (passes[i].FindMain(name).value_or(value) - value) / (i + 1);
        }
    }
    mean.MarkApproximate();
    for (auto& [name, tail] : mean.tails)
    {
        std::vector<std::function<double(double)>> each;
        for (const auto& pass : passes)
        {
            if (const auto found = pass.tails.find(name); found != pass.tails.end())
            {
                each.push_back(found->second.above);
            }
        }
        tail.above = [each](double value) {
            double sum = 0;
            for (const auto& above : each)
            {
                sum += above(value);
            }
            return sum / each.size();
        };
    }
    return mean;
}

} // namespace

Forecast
ForecastCapture(const ReplayParts& parts,
                uint32_t subject,
                const PacketScan& scan,
                const Questions& questions)
{
    constexpr double TARGET_ERROR = 0.01;
    constexpr std::size_t MIN_PASSES = 20; // Fewer could agree by chance.
    constexpr std::size_t MAX_PASSES = 200;
    constexpr uint64_t MAX_STEPS = 10000000; // About a second; two passes are made in any case.

    uint64_t steps = 0;
    std::vector<Forecast> passes{ReplayOnce(parts, subject, scan, questions, 0, steps)};
    QueueMeter unused;
    const std::string first = parts.CreateMeter(subject, unused)
                                  ->Measure({}, {Transient::KEEP, 0, false})
                                  .entries[0]
                                  .name;
    if (const auto draws = parts.CreateOwnDraws(0);
        !draws || !draws->IsRandom() || !passes[0].FindMain(first))
    {
        return passes[0];
    }

    double deviation = 0;
    double error = 0;
    Progress progress("replaying");
    do
    {
        progress.Set(1.0 * steps / MAX_STEPS);
        passes.push_back(ReplayOnce(parts, subject, scan, questions, passes.size(), steps));
        const double count = passes.size();
        double mean = 0;
        double squares = 0;
        for (const auto& pass : passes)
        {
            mean += pass.FindMain(first).value_or(0) / count;
        }
        for (const auto& pass : passes)
        {
            squares += std::pow(pass.FindMain(first).value_or(0) - mean, 2);
        }
        deviation = mean > 0 ? std::sqrt(squares / (count - 1)) / mean : 0;
        error = BatchError{deviation / std::sqrt(count), count - 1, true}.GetHalfWidth(0.05);
    } while (steps < MAX_STEPS && passes.size() < MAX_PASSES &&
             (passes.size() < MIN_PASSES || error > TARGET_ERROR));

    Forecast forecast = Average(passes);
    forecast.notes.push_back(Say(std::fixed,
                                 std::setprecision(1),
                                 "the mechanism draws random values, so these are means over ",
                                 passes.size(),
                                 " replays; ",
                                 first,
                                 " is known to ",
                                 100 * error,
                                 "%, and has a standard deviation of ",
                                 100 * deviation,
                                 "% from run to run"));
    return forecast;
}

} // namespace ns3::vacation

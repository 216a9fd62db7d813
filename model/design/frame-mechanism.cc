/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "frame-mechanism.h"

#include "model/analysis/run-length/queue-memories.h"
#include "model/analysis/sleep/frame-sleep-model.h"
#include "model/prediction/meter/energy-meter.h"

namespace ns3::vacation
{

void
FrameMechanism::Solve(uint32_t /* subject */,
                      const Arrivals& law,
                      const Traffic& /* traffic */,
                      const Questions& questions,
                      Forecast& forecast) const
{
    const FrameSleepModel model(
        sleepClass == 2 && std::lround(queue.idleTimer / frame) > 0 ? 1 : sleepClass,
        queue.windows,
        std::lround(queue.listen / frame),
        law.rate * frame,
        std::lround(queue.idleTimer / frame));
    ByRadioState shares = model.GetShares();
    double mean = frame / 2;
    for (const auto& gap : model.GetGaps())
    {
        const double busy = gap.rate * gap.frames * law.rate * queue.service.GetMean();
        shares[RadioState::BUSY] += busy;
        shares[gap.listens ? RadioState::LISTENING : RadioState::IDLE] -= busy;
        mean += gap.rate * gap.frames * gap.frames * frame / 2;
    }
    const auto tail = [model, frame = frame](double delay) {
        double above = 0;
        for (const auto& gap : model.GetGaps())
        {
            above += gap.rate * std::clamp(gap.frames + 0.5 - delay / frame, 0.0, gap.frames);
        }
        return above;
    };
    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.SetTimes(metric::DELAY, mean, tail, questions);
    EnergyMeter::Predict(shares,
                         model.GetTally(queue.radio, frame),
                         {queue.power, queue.radio},
                         forecast);
}

QueueMemory
FrameMechanism::GetMemory(uint32_t /* subject */,
                          const Arrivals& law,
                          const Traffic& /* traffic */) const
{
    return GetPlainMemory(law.rate * queue.service.GetMean(), law);
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "eee-model.h"

#include <cmath>

namespace ns3::vacation
{

EeeMeans
SolveEee(const EeeQueue& queue)
{
    const auto& [rate, service, toSleep, warmUp, wakeCount] = queue;
    const double load = rate * service.GetMean();
    const double early = rate * toSleep;

    // After k arrivals in T_s, the link sleeps for a mean gap with each of k to N - 1 waiting.
    EeeMeans means{};
    double asleep = 0;
    means.backlog = early * toSleep / 2;
    for (uint32_t k = 0; k < wakeCount && (k == 0 || early > 0); ++k)
    {
        const double chance =
            std::exp((k > 0 ? k * std::log(early) : 0) - early - std::lgamma(k + 1.0));
        const double gaps = chance * (wakeCount - k) / rate;
        means.sleeps += chance;
        asleep += gaps;
        means.backlog += gaps * (k + wakeCount - 1.0) / 2;
    }
    means.idle = toSleep + asleep;
    const double away = means.idle + warmUp;
    means.cycle = away / (1 - load);
    means.busy = load * means.cycle;

    // The queue is that of M/G/1, plus that of a random instant without service.
    const double plainWait = rate * service.GetSecondMoment() / (2 * (1 - load));
    means.queue =
        rate * plainWait + (means.backlog + rate * warmUp * (means.idle + warmUp / 2)) / away;
    means.sojourn = means.queue / rate + service.GetMean();
    means.shares[RadioState::BUSY] = load;
    means.shares[RadioState::LISTENING] = (toSleep + warmUp) / means.cycle;
    means.shares[RadioState::ASLEEP] = asleep / means.cycle;
    return means;
}

} // namespace ns3::vacation

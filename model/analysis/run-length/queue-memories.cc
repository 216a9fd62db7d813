/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "queue-memories.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/math/linear-algebra.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// A value that depends on the phase of a chain.
struct PhasedValue
{
    PhasedValue(const PhaseChain& chain, const Eigen::VectorXd& values)
    {
        const Eigen::MatrixXd steps = ToMatrix(chain);
        const Eigen::RowVectorXd law = SolveStationary(steps);
        Eigen::MatrixXd fundamental = (-steps).rowwise() + law;
        fundamental.diagonal().array() += 1;
        fundamental = Invert(fundamental);

        mean = law * values;
        const Eigen::VectorXd centred = values.array() - mean;
        const Eigen::RowVectorXd weighted = law.cwiseProduct(centred.transpose());
        variance = std::max(0.0, 2 * weighted.dot(fundamental * centred) - weighted.dot(centred));
        for (Eigen::Index phase = 0; phase < law.size() && values.maxCoeff() > values.minCoeff();
             ++phase)
        {
            passage = std::max(passage,
                               (fundamental(phase, phase) - fundamental.col(phase).minCoeff()) /
                                   law[phase]);
        }
    }

    double mean;
    double variance;   //!< That of a long sum, for each step
    double passage{0}; //!< The longest mean number of steps from one phase to another
};

/// @return the arrivals in a slot, before thinning
PhasedValue
CountArrivals(const Dbmap& process, int order)
{
    const Eigen::Index phases = process.GetChain().GetNPhases();
    Eigen::VectorXd moments = Eigen::VectorXd::Zero(phases);
    for (std::size_t count = 1; count < process.GetMatrices().size(); ++count)
    {
        moments += std::pow(count, order) *
                   Eigen::MatrixXd::Map(process.GetMatrices()[count].data(), phases, phases)
                       .colwise()
                       .sum()
                       .transpose();
    }
    return {process.GetChain(), moments};
}

/// @return the variance of a long count of arrivals over its mean
double
GetDispersion(const Arrivals& traffic)
{
    if (!traffic.phases)
    {
        return traffic.dispersion;
    }
    const PhasedValue counts = CountArrivals(traffic.phases->process, 1);
    const double batches = CountArrivals(traffic.phases->process, 2).mean / counts.mean - 1;
    return 1 + traffic.phases->thinning * (batches + counts.variance / counts.mean);
}

/// @return the variance of the work that @p traffic brings, over that of Poisson packets of one
/// size
double
GetVariability(const Arrivals& traffic)
{
    return GetDispersion(traffic) +
           traffic.size.GetSecondMoment() / std::pow(traffic.size.GetMean(), 2) - 1;
}

/// A declared burst is a memory of its own, which a light load does not shorten.
void
AddBursts(const Arrivals& traffic, QueueMemory& memory)
{
    if (!traffic.shape.empty() && !traffic.phases)
    {
        const double burst = traffic.dispersion - 1;
        memory.surroundings = std::max(memory.surroundings, burst);
        memory.clump *= 1 + burst / (1 + memory.queueing);
        memory.varianceSkew *= traffic.dispersion;
    }
}

} // namespace

QueueMemory
GetPlainMemory(double load, const Arrivals& traffic)
{
    QueueMemory memory;
    memory.AddQueue(traffic.rate, load, GetVariability(traffic), HUGE_VAL);
    // At light load few packets wait, and each of those is a rare event.
    memory.delays.push_back({std::min(1.0, load), load / traffic.rate, true});
    return memory;
}

QueueMemory
GetCycleMemory(const CycleQueue& queue, double load, const Arrivals& traffic)
{
    QueueMemory memory;
    const double buffer = queue.buffer ? *queue.buffer : HUGE_VAL;
    memory.AddQueue(traffic.rate, load, GetVariability(traffic), buffer);
    if (!queue.IsAlwaysOpen())
    {
        const double closed = std::min(queue.period, queue.period - queue.window + queue.service);
        const double arrivals = traffic.rate * queue.period;
        memory.delays.push_back({closed / queue.period, closed, false});
        // A cycle's packets are alike, and each of some 50 batches must hold a few cycles.
        memory.surroundings = arrivals / 5;
        memory.lossBurst += std::sqrt(arrivals);
    }
    AddBursts(traffic, memory);
    return memory;
}

QueueMemory
GetSleepMemory(const SleepQueue& queue, const Arrivals& traffic)
{
    QueueMemory memory;
    memory.AddQueue(traffic.rate,
                    traffic.rate * queue.service.GetMean(),
                    GetVariability(traffic),
                    HUGE_VAL);

    // Bursty traffic lets the windows grow as far as the gaps between its bursts do.
    double rate = traffic.rate / GetDispersion(traffic);
    if (traffic.phases)
    {
        const double passage =
            CountArrivals(traffic.phases->process, 1).passage * traffic.phases->slot;
        memory.surroundings = traffic.rate * passage;
        rate = std::min(rate, 1 / passage);
    }

    std::vector<QueueMemory::Delays> stages;
    const std::size_t last = queue.windows.Repeats() ? queue.windows.GetStages().size() : 0;
    const double sleeps = std::exp(-rate * queue.idleTimer);
    const double warmUps = sleeps * queue.warmUp;
    double reached = sleeps;
    double away = (1 - sleeps) / rate;
    for (std::size_t i = 0; i <= last && reached > 0; ++i)
    {
        const double listen = i > 0 ? queue.listen : 0;
        const double sleep = queue.windows.Get(i);
        const double logQuiet =
            -rate * listen - (queue.exponentialWindows ? std::log1p(rate * sleep) : rate * sleep);
        const double count = i == last && i > 0 ? reached / -std::expm1(logQuiet) : reached;
        stages.push_back({count * sleep,
                          sleep + (queue.exponentialWindows ? 0 : listen + queue.warmUp),
                          queue.exponentialWindows});
        stages.push_back(
            {count * listen + (i == 0 ? warmUps : 0), listen + sleep + queue.warmUp, false});
        away += count * (listen + sleep);
        reached *= std::exp(logQuiet);
    }
    away += warmUps + (last == 0 ? reached / rate : 0);
    for (auto& stage : stages)
    {
        stage.share /= away;
        memory.delays.push_back(stage);
    }
    AddBursts(traffic, memory);
    return memory;
}

void
CellTraffic::Add(const CellDescription& cell,
                 uint32_t station,
                 uint32_t symbols,
                 const Arrivals& traffic)
{
    load += traffic.rate * cell.frame * traffic.size.GetMean() /
            cell.stations[station].symbolBytes / symbols;
    ++senders;
    if (!traffic.shape.empty())
    {
        burstSeconds = std::max(burstSeconds, (GetDispersion(traffic) - 1) / traffic.rate);
    }
}

QueueMemory
GetCellMemory(const CellDescription& cell,
              uint32_t station,
              uint32_t symbols,
              const CellTraffic& all,
              const Arrivals& traffic,
              std::optional<double> knownLoad)
{
    // A station that never sleeps still waits for the next frame. Of several classes, which one
    // holds the traffic is not known, so the longest sleep counts.
    std::vector<double> windows{1};
    double listen = 0;
    double awake = 1;
    for (const auto& each : cell.stations[station].classes)
    {
        const auto& stages = each.windows.GetStages();
        if (cell.approves && stages.back() + each.listen > windows.back() + listen)
        {
            const bool sleepsOn = each.type != 3 && !each.endsOnTraffic;
            windows = sleepsOn ? std::vector{stages.back()} : stages;
            listen = each.listen;
            awake = sleepsOn && cell.stations[station].classes.size() == 1 && each.flows.empty()
                        ? listen / (listen + stages.back())
                        : 1;
        }
    }
    for (double& window : windows)
    {
        window *= cell.frame;
    }

    // It gets what the others leave or else its fair share, as far as it is awake.
    CellTraffic own;
    own.Add(cell, station, symbols, traffic);
    const double share = std::max(1 - all.load + own.load, 1.0 / std::max(1U, all.senders));
    const double load = knownLoad.value_or(own.load / std::min(share, awake));
    QueueMemory memory = GetSleepMemory({traffic.rate,
                                         DurationLaw::Constant(load / traffic.rate),
                                         SleepWindows::Listed(windows),
                                         false,
                                         listen * cell.frame,
                                         cell.frame,
                                         {}},
                                        traffic);
    // As for a cycle; and the bursts of one station delay the others.
    memory.surroundings = std::max({memory.surroundings,
                                    traffic.rate * cell.frame / awake / 5,
                                    traffic.rate * all.burstSeconds});
    memory.controllable = false;
    return memory;
}

QueueMemory
GetPollingMemory(const GatedLimits& limits,
                 uint32_t station,
                 double meanLimit,
                 double cycle,
                 const Arrivals& traffic)
{
    double variance = 0;
    double passage = 0;
    std::optional<PhasedValue> slots;
    const auto& reservations = limits.GetReservations();
    for (std::size_t i = 0; i < reservations.size(); ++i)
    {
        if (const auto& each = reservations[i]; i == 0 || !(each == reservations[i - 1]))
        {
            slots.emplace(each.chain,
                          Eigen::Matrix<uint32_t, Eigen::Dynamic, 1>::Map(each.slots.data(),
                                                                          each.slots.size())
                              .cast<double>());
        }

        variance += slots->variance;
        passage = std::max(passage, slots->passage);
    }

    QueueMemory memory;
    const double arrivals = traffic.rate * cycle;
    const double weight = limits.GetWeights()[station];
    memory.AddQueue(traffic.rate,
                    arrivals / meanLimit,
                    GetDispersion(traffic) +
                        weight * weight * variance / std::max(arrivals, meanLimit),
                    HUGE_VAL);
    memory.delays.push_back({1, 2 * cycle, false});
    memory.controllable = variance == 0;
    // As for a cycle; and a chain forgets in about half of its longest passage.
    memory.surroundings = arrivals * std::max(0.2, passage / 2);
    AddBursts(traffic, memory);
    return memory;
}

QueueMemory
GetJitterMemory(const JitterQueue& queue, const Arrivals& traffic)
{
    // The level is taken as a diffusion whose drift follows the intervals.
    const double rate = traffic.rate;
    const double vacation = rate * queue.vacation;
    const double limit = std::min<double>(queue.limit, 1e6);
    const double spread =
        GetDispersion(traffic) + (queue.exponentialVacation ? 2 : 1) * vacation * vacation / limit;
    std::vector<double> law{0};
    for (const double interval : queue.intervals)
    {
        law.push_back(law.back() + 2 * std::log(rate * interval + vacation / limit) / spread);
    }
    const double peak = *std::max_element(law.begin(), law.end());
    double total = 0;
    for (double& weight : law)
    {
        total += weight = std::exp(weight - peak);
    }
    const auto expect = [&](const auto& value) {
        double sum = 0;
        for (std::size_t level = 0; level < law.size(); ++level)
        {
            sum += law[level] / total * value(level);
        }
        return sum;
    };
    const auto interval = [&](std::size_t level) {
        return rate * queue.intervals[std::max<std::size_t>(level, 1) - 1];
    };
    const double level = expect([](double each) { return each; });
    const double levelVariance = expect([level](double each) { return std::pow(each - level, 2); });
    const double meanInterval = expect(interval);
    const double load = meanInterval + vacation / limit;

    QueueMemory memory;
    // As for M/D/1, whose level has a variance of R / 4
    memory.queueing = std::max(1.0, load) * (1 + 4 * levelVariance / spread);
    memory.warmUp = level * std::max(1.0, load);
    memory.lossBurst = 1 + std::sqrt(memory.queueing) + vacation;
    // At light load few packets wait, and each of those is a rare event.
    memory.delays.push_back({std::min(1.0, load + vacation), 1 / rate, true});

    // The terms of the gaps' variance, in mean gaps: the level's swings, vacations and underruns
    const double swing =
        expect([&](std::size_t each) { return std::pow(interval(each) - meanInterval, 2); });
    const double swings = memory.queueing;
    const double empty = law[0] / total;
    const double underruns = 1 + std::sqrt(memory.queueing) * (1 - empty);
    const double variance = 2 * swing * swing * swings +
                            (queue.exponentialVacation ? 24 : 0) * std::pow(vacation, 4) / limit +
                            24 * empty * underruns;
    const double third = 8 * std::pow(swing, 3) * swings * swings +
                         (queue.exponentialVacation ? 720 : 0) * std::pow(vacation, 6) / limit +
                         720 * empty * underruns * underruns;
    memory.varianceSkew = variance > 0 ? std::pow(third / variance, 2) / variance : 0;
    AddBursts(traffic, memory);
    return memory;
}

} // namespace ns3::vacation

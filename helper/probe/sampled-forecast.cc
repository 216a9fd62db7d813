/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sampled-forecast.h"

#include "helper/probe/gap-controls.h"
#include "helper/probe/settling.h"
#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <queue>
#include <utility>

namespace ns3::vacation
{

namespace
{

constexpr double TARGET_ERROR = 0.01; // At 95%

// In Poisson packets through a recursion, of which a second holds about 10 million
constexpr double QUANTILE_WORK = 3e6;
constexpr double USUAL_WORK = 1.1e7;
constexpr double MOST_WORK = 2e8;

constexpr double FIRST_PACKETS = 1e5;

double
GetError(const Estimate& estimate)
{
    if (!estimate.interval)
    {
        return UNBOUNDED;
    }
    const Bounds bounds = estimate.interval(0.05);
    return bounds.high == bounds.low ? 0
                                     : (bounds.high - bounds.low) / 2 / std::abs(estimate.value);
}

/// The recursion, and the samples that feed it.
class Sampler
{
  public:
    Sampler(const ReplayParts& parts,
            const std::vector<SampledSubject>& subjects,
            const std::function<Ticks(uint32_t)>& getService)
        : m_getService(getService)
    {
        auto draws = parts.CreateOwnDraws(subjects.front().index);
        isRandom = draws && draws->IsRandom();
        m_drawCost = 1 + subjects.back().index / 4.0;
        replay = std::make_shared<TraceReplay>(parts,
                                               subjects.back().index + 1,
                                               std::move(draws),
                                               false,
                                               true);
        for (const auto& subject : subjects)
        {
            auto sample = ArrivalSample::Create(subject.traffic, subject.index);
            const auto first = sample->Next();
            m_order.emplace(first.time, lanes.size());
            lanes.push_back({subject,
                             std::move(sample),
                             first,
                             replay->GetQueue(subject.index),
                             GapControls::Create(subject.traffic)});
            isRandom =
                isRandom || !subject.traffic.repeats || subject.traffic.size.GetAtoms().size() != 1;
        }
    }

    /// Offer @p packets more. @return false if Time or the memory for a queue ends first
    bool Run(uint64_t packets)
    {
        constexpr uint64_t MAX_QUEUED = 10000000;
        const double lastSecond = ToSeconds(FOREVER / 2);
        for (; packets > 0; --packets)
        {
            const std::size_t index = m_order.top().second;
            Lane& lane = lanes[index];
            if (!(lane.next.time < lastSecond) || lane.queue.GetQueued() > MAX_QUEUED)
            {
                return false;
            }
            const auto frame = std::exchange(lane.next, lane.sample->Next());
            m_end = std::llrint(frame.time * m_ticksPerSecond);
            replay->Offer(lane.subject.index, {m_end, GetService(frame.size)});

            ++lane.packets;
            if (lane.controls &&
                lane.controls->Add(lane.next.time - frame.time, lane.queue.GetQueued()))
            {
                lane.controls->CloseBatch(
                    replay->Measure(lane.subject.index, {{}, {}}, {Transient::KEEP, m_end, false}));
            }
            if (lanes.size() > 1)
            {
                m_order.pop();
                m_order.emplace(lane.next.time, index);
            }
        }
        return true;
    }

    double GetWork() const
    {
        double work = replay->GetNSteps() * m_drawCost;
        for (const auto& lane : lanes)
        {
            work += lane.packets * (0.8 + 0.2 * lane.sample->GetCost() - m_drawCost);
        }
        return work;
    }

    Coverage GetCoverage() const
    {
        return {Transient::DISCARD, m_end, false};
    }

    struct Lane
    {
        const SampledSubject& subject;
        std::unique_ptr<ArrivalSample> sample;
        ArrivalSample::Frame next;

        const QueueMeter& queue;
        std::optional<GapControls> controls;
        uint64_t packets{0};
    };

    Measurement Measure(const Lane& lane, const Questions& questions) const
    {
        Measurement measurement = replay->Measure(lane.subject.index, questions, GetCoverage());
        if (lane.controls)
        {
            lane.controls->Apply(measurement);
        }
        Settle(measurement, lane.subject.memory, lane.packets, {});
        return measurement;
    }

    std::shared_ptr<TraceReplay> replay;
    std::vector<Lane> lanes;
    bool isRandom;

  private:
    Ticks GetService(double size)
    {
        // Outside a run ns-3 keeps a list of every Time, so each size is worked out once.
        const auto bytes = static_cast<uint32_t>(std::lrint(size));
        if (bytes >= m_services.size())
        {
            m_services.resize(bytes + 1);
        }
        return m_services[bytes] > 0 ? m_services[bytes] : m_services[bytes] = m_getService(bytes);
    }

    using Arrival = std::pair<double, std::size_t>;

    const std::function<Ticks(uint32_t)>& m_getService;
    const double m_ticksPerSecond{GetTicksPerSecond()};
    std::vector<Ticks> m_services;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> m_order;
    double m_drawCost;
    Ticks m_end{0};
};

/// The factors by which a sample must grow.
struct Needs
{
    double first{0};
    double quantiles{0};
};

Needs
FindNeeds(const Sampler& sampler, const Questions& questions)
{
    Needs needs;
    for (const auto& lane : sampler.lanes)
    {
        const Measurement measurement = sampler.Measure(lane, questions);
        for (const auto& [name, unit, estimate] : measurement.entries)
        {
            const bool isFirst = name == measurement.entries.front().name;
            if (estimate.samples > 0 && (isFirst || estimate.statistic == Estimate::QUANTILE))
            {
                const double factor = std::max({estimate.shortfall,
                                                std::pow(GetError(estimate) / TARGET_ERROR, 2),
                                                estimate.settled ? 0.0 : 1.5});
                double& need = isFirst ? needs.first : needs.quantiles;
                need = std::max(need, factor);
            }
        }
    }
    return needs;
}

/// Run until the goal is met, or is out of reach.
void
RunToGoal(Sampler& sampler, const SampleGoal& goal)
{
    constexpr double STRIDE = 20000;
    const double usual = goal.share * (goal.quantilesOnly ? QUANTILE_WORK : USUAL_WORK);
    const double most = goal.quantilesOnly ? usual : goal.share * MOST_WORK;
    Progress progress("sampling");
    double done = 0;
    // Work is counted in small steps at first, as one packet can take a million draws.
    const auto runTo = [&](double packets, double work) {
        while (done < packets && sampler.GetWork() < work)
        {
            const auto count =
                static_cast<uint64_t>(std::ceil(std::min({STRIDE, packets - done, done + 1})));
            if (!sampler.Run(count))
            {
                return false;
            }
            done += count;
            progress.Set(std::min(1.0, sampler.GetWork() / std::max(work, usual)));
        }
        return done >= packets;
    };

    // Traffic that repeats can drift against the mechanism, so its sample is as long as the run.
    double horizon = 0;
    for (const auto& lane : sampler.lanes)
    {
        horizon += lane.subject.traffic.repeats ? lane.subject.horizon : 0;
    }
    if (horizon > 0 && (!runTo(horizon, most) || !sampler.isRandom))
    {
        return;
    }
    for (bool goesOn = runTo(FIRST_PACKETS * sampler.lanes.size(), usual); goesOn;)
    {
        const Needs needs = FindNeeds(sampler, goal.questions);
        const double first = goal.quantilesOnly ? 0 : needs.first;
        const double work = sampler.GetWork();
        const bool beyondUsual = first > 1 && work >= usual / 4 && first * work <= most;
        const double factor =
            work >= usual ? (beyondUsual ? first : 0) : std::max(first, needs.quantiles);
        // The margin keeps it from stopping at an interval that is narrow by chance.
        goesOn = factor > 1 &&
                 (runTo(done * std::min(1.2 * factor, 4.0), work >= usual ? most : usual) ||
                  (sampler.GetWork() >= usual && work < usual));
    }
}

std::string
Describe(const Measurement& measurement, uint64_t packets, bool quantilesOnly)
{
    std::vector<std::string> errors;
    std::vector<std::string> unsettled;
    for (const auto& [name, unit, estimate] : measurement.entries)
    {
        const bool isFirst = !quantilesOnly && name == measurement.entries.front().name;
        if (estimate.samples > 0 && (isFirst || estimate.statistic == Estimate::QUANTILE))
        {
            const double error = GetError(estimate);
            (estimate.settled && std::isfinite(error) ? errors : unsettled)
                .push_back(estimate.settled && std::isfinite(error)
                               ? Say(name,
                                     " to ",
                                     std::fixed,
                                     std::setprecision(1),
                                     std::max(0.1, 100 * error),
                                     "%")
                               : name);
        }
    }
    return Say(quantilesOnly ? "the quantiles come" : "the values come",
               " from the recursion on a sample of ",
               packets,
               " packets",
               errors.empty() ? "" : ", which gives " + Join(errors, ", "),
               unsettled.empty() ? ""
                                 : "; it is too short to settle " + Join(unsettled, ", ") +
                                       ", which may be far off");
}

/// Let each quantile of @p forecast be any of those of orders 1% of its tail away.
void
AllowForSteps(const Sampler& sampler,
              const Sampler::Lane& lane,
              const Questions& questions,
              Forecast& forecast)
{
    std::array<Questions, 2> shifted{questions, questions};
    for (std::size_t i = 0; i < questions.quantiles.size(); ++i)
    {
        const double order = questions.quantiles[i];
        shifted[0].quantiles[i] -= TARGET_ERROR * std::min(order, 1 - order);
        shifted[1].quantiles[i] += TARGET_ERROR * std::min(order, 1 - order);
    }
    const auto entries = sampler.Measure(lane, questions).entries;
    const auto low = sampler.Measure(lane, shifted[0]).entries;
    const auto high = sampler.Measure(lane, shifted[1]).entries;
    for (std::size_t i = 0; i < entries.size(); ++i)
    {
        const double error = TARGET_ERROR * std::abs(entries[i].estimate.value);
        forecast.errors[entries[i].name] =
            [bounds = Bounds{low[i].estimate.value - error, high[i].estimate.value + error}](
                double /* risk */) { return bounds; };
    }
}

Forecast
Conclude(const Sampler& sampler, const Sampler::Lane& lane, const SampleGoal& goal)
{
    Forecast forecast;
    forecast.kind = PredictionKind::APPROXIMATE;
    forecast.tails =
        sampler.replay->Predict(lane.subject.index, {{}, {}}, sampler.GetCoverage()).tails;
    for (auto& entry : forecast.tails)
    {
        entry.second.above = [replay = sampler.replay, above = entry.second.above](double value) {
            return above(value);
        };
    }

    const Measurement measurement = sampler.Measure(lane, goal.questions);
    for (const auto& [name, unit, estimate] : measurement.entries)
    {
        // The greatest value of a sample says only how long that was.
        if (estimate.samples > 0 && name.rfind("max_", 0) != 0 &&
            (!goal.quantilesOnly || estimate.statistic == Estimate::QUANTILE))
        {
            forecast.Set(name, estimate.value);
            const bool trusted = estimate.interval &&
                                 (estimate.settled || estimate.statistic == Estimate::RARE_SHARE);
            forecast.errors[name] =
                trusted ? estimate.interval : [](double /* risk */) { return ANY_VALUE; };
            if (estimate.statistic == Estimate::RARE_SHARE && !estimate.settled &&
                lane.subject.memory.canLose)
            {
                forecast.notes.push_back(Say("the sample lost ",
                                             std::llround(estimate.value * estimate.samples),
                                             " packets, too few to settle ",
                                             name));
            }
        }
    }

    const bool isTheRun = !sampler.isRandom && lane.packets == lane.subject.horizon;
    if (isTheRun)
    {
        forecast.notes.clear();
        AllowForSteps(sampler, lane, goal.questions, forecast);
    }
    forecast.notes.insert(forecast.notes.begin(),
                          isTheRun ? Say("the values come from the recursion on the ",
                                         lane.packets,
                                         " packets of the declared law")
                                   : Describe(measurement, lane.packets, goal.quantilesOnly));
    if (lane.subject.traffic.repeats)
    {
        forecast.notes.emplace_back(
            "traffic that repeats can lock to the mechanism, so another start or a slightly "
            "different rate may give very different values");
    }
    return forecast;
}

} // namespace

std::vector<Forecast>
ForecastSample(const ReplayParts& parts,
               const std::vector<SampledSubject>& subjects,
               const std::function<Ticks(uint32_t)>& getService,
               const SampleGoal& goal)
{
    Sampler sampler(parts, subjects, getService);
    RunToGoal(sampler, goal);
    if (!sampler.isRandom)
    {
        sampler.replay->Drain();
    }
    std::vector<Forecast> forecasts;
    for (const auto& lane : sampler.lanes)
    {
        forecasts.push_back(Conclude(sampler, lane, goal));
    }
    return forecasts;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sampler.h"

#include "model/prediction/run-length-check.h"

#include <utility>

namespace ns3::vacation
{

Sampler::Sampler(const Mechanism& mechanism,
                 const Traffic& traffic,
                 const std::vector<uint32_t>& subjects,
                 const Questions& questions)
    : m_drawCost(mechanism.stepsGrow ? 1 + subjects.back() / 4.0 : 1)
{
    // A search has a sample of its own, so the report on its answer is a check.
    const uint64_t seed = questions.IsSearch() ? 1U << 20 : 0;
    auto draws = mechanism.CreateDraws(seed + subjects.front());
    isRandom = draws && draws->IsRandom();
    const bool needsIntervals = !questions.IsSearch() || !questions.quantiles.empty();
    replay = std::make_shared<Replay>(mechanism,
                                      subjects.back() + 1,
                                      std::move(draws),
                                      needsIntervals ? Replay::INTERVALS : Replay::NOTHING);
    for (const uint32_t subject : subjects)
    {
        const Arrivals& law = *traffic.flows[subject].law;
        auto sample = ArrivalSample::Create(law, seed + subject);
        const auto first = sample->Next();
        m_order.emplace(first.time, lanes.size());
        lanes.push_back({subject,
                         traffic.flows[subject],
                         std::move(sample),
                         first,
                         replay->GetQueue(subject),
                         GapControls::Create(law)});
        isRandom = isRandom || !law.repeats || law.size.GetAtoms().size() != 1;
    }
}

bool
Sampler::Run(uint64_t packets)
{
    constexpr uint64_t MAX_QUEUED = 10000000;
    const double lastSecond = ToSeconds(FOREVER / 2);
    const double ticksPerSecond = GetTicksPerSecond();
    for (; packets > 0; --packets)
    {
        const std::size_t index = m_order.top().second;
        Lane& lane = lanes[index];
        if (!(lane.next.time < lastSecond) || lane.queue.GetQueued() > MAX_QUEUED)
        {
            return false;
        }
        const auto frame = std::exchange(lane.next, lane.sample->Next());
        m_end = std::llrint(frame.time * ticksPerSecond);
        replay->Offer(lane.subject, {m_end, static_cast<uint64_t>(std::llrint(frame.size))});

        ++lane.packets;
        if (lane.controls &&
            lane.controls->Add(lane.next.time - frame.time, lane.queue.GetQueued()))
        {
            lane.controls->CloseBatch(
                replay->Measure(lane.subject, {{}}, {Transient::KEEP, m_end, false}));
        }
        if (lanes.size() > 1)
        {
            m_order.pop();
            m_order.emplace(lane.next.time, index);
        }
    }
    return true;
}

double
Sampler::GetWork() const
{
    double work = replay->GetNSteps() * m_drawCost;
    for (const auto& lane : lanes)
    {
        work += lane.packets * (0.8 + 0.2 * lane.sample->GetCost() - m_drawCost);
    }
    return work;
}

Coverage
Sampler::GetCoverage() const
{
    return {Transient::DISCARD, m_end, false};
}

Measurement
Sampler::Measure(const Lane& lane, const Questions& questions) const
{
    Measurement measurement = replay->Measure(lane.subject, questions, GetCoverage());
    if (lane.controls)
    {
        lane.controls->Apply(measurement);
    }
    CheckRunLength(measurement, lane.memory, lane.packets, {});
    return measurement;
}

} // namespace ns3::vacation

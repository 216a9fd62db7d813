/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "replay.h"

#include "model/policy/message-text.h"

namespace ns3::vacation
{

Replay::Replay(const Mechanism& mechanism,
               uint32_t subjects,
               std::unique_ptr<DrawSource> ownDraws,
               Extra extra)
    : m_link(mechanism.link),
      m_twins(subjects),
      m_ownDraws(std::move(ownDraws))
{
    std::vector<QueueListener*> listeners;
    auto worstCases = extra == BOUNDS ? mechanism.CreateWorstCases(subjects)
                                      : std::vector<std::unique_ptr<WorstCase>>(subjects);
    for (auto& twin : m_twins)
    {
        twin.meter = mechanism.CreateMeter(listeners.size(), twin.queue);
        if (extra != INTERVALS)
        {
            twin.meter->ForgoIntervals();
        }
        twin.worstCase = std::move(worstCases.at(listeners.size()));
        listeners.push_back(twin.meter.get());
    }
    m_recursion = mechanism.CreateRecursion(listeners, *this);
}

void
Replay::Resume(const ServerState& state)
{
    m_recursion->Resume(state);
    m_recursion->ShowOpen(state.now);
    for (uint32_t i = 0; i < m_twins.size(); ++i)
    {
        m_twins[i].meter->Inherit(state, i);
        // A bound knows nothing of the packets before.
        if (m_twins[i].queue.GetQueued() > 0 || state.linkFree > state.now || state.serviceEnd)
        {
            m_twins[i].worstCase.reset();
        }
    }
}

void
Replay::AddSubject(const Mechanism& mechanism)
{
    Twin& twin = m_twins.emplace_back();
    twin.meter = mechanism.CreateMeter(m_twins.size() - 1, twin.queue);
    twin.meter->ForgoIntervals();
    m_recursion->AddSubject(*twin.meter);
}

const Recursion&
Replay::GetRecursion() const
{
    return *m_recursion;
}

void
Replay::Follow(const Mechanism& changed)
{
    for (auto& twin : m_twins)
    {
        twin.meter->Follow(changed);
    }
}

std::optional<Draw>
Replay::Next(double room, double fixed)
{
    ++m_steps;
    if (m_ownDraws)
    {
        return m_ownDraws->Next(room, fixed);
    }
    if (m_draws.empty())
    {
        return std::nullopt;
    }
    const Draw draw = m_draws.front();
    m_draws.pop_front();
    return draw;
}

bool
Replay::EmptyInbox()
{
    while (!m_inbox.empty() && m_recursion->Offer(m_inbox.front().first, m_inbox.front().second))
    {
        m_inbox.pop_front();
    }
    return m_inbox.empty();
}

void
Replay::Offer(uint32_t subject, const FlowPacket& packet)
{
    ++m_steps;
    if (const auto& worstCase = m_twins.at(subject).worstCase)
    {
        worstCase->Add(m_link.Place(packet));
    }
    if (!EmptyInbox() || !m_recursion->Offer(subject, packet))
    {
        m_inbox.emplace_back(subject, packet);
    }
}

void
Replay::AddDraw(const Draw& draw, Ticks now)
{
    m_draws.push_back(draw);
    if (EmptyInbox())
    {
        // The draws of this instant may be all that the disc has done at it.
        m_recursion->Advance(now - 1);
    }
}

void
Replay::AdvanceTo(Ticks doneUntil, Ticks end)
{
    if (EmptyInbox())
    {
        m_recursion->Advance(doneUntil);
    }
    m_recursion->ShowOpen(end);
}

void
Replay::SkipEnergy(Ticks now)
{
    m_recursion->ShowOpen(now);
    for (auto& twin : m_twins)
    {
        twin.meter->SkipOpenEnergy();
    }
}

void
Replay::Drain()
{
    m_recursion->Advance(FOREVER);
}

uint64_t
Replay::GetNSteps() const
{
    return m_steps + m_recursion->GetNSteps();
}

Measurement
Replay::Measure(uint32_t subject, const Questions& questions, const Coverage& coverage) const
{
    return m_twins.at(subject).meter->Measure(questions, coverage);
}

const QueueMeter&
Replay::GetQueue(uint32_t subject) const
{
    return m_twins.at(subject).queue;
}

Forecast
Replay::Predict(uint32_t subject, const Questions& questions, const Coverage& coverage) const
{
    const Twin& twin = m_twins.at(subject);
    const Measurement measurement = twin.meter->Measure(questions, coverage);
    Forecast forecast;
    for (const auto& entry : measurement.entries)
    {
        if (entry.estimate.samples > 0)
        {
            forecast.Set(entry.metric, entry.estimate.value);
        }
    }
    for (const auto& spread : measurement.spreads)
    {
        if (const Estimate mean = spread.estimator->GetMean(coverage.transient); mean.samples > 0)
        {
            forecast.tails[spread.quantity.name] = {
                [estimator = spread.estimator, transient = coverage.transient](double value) {
                    return estimator->GetTail(value, transient).value;
                },
                2 * mean.value};
        }
    }
    forecast.packets = twin.queue.GetCounts();
    for (const auto& [reason, count] : twin.queue.drops)
    {
        forecast.notes.push_back(Say(count,
                                     " of ",
                                     forecast.packets->offered,
                                     " packets are dropped, and have no part in the waits: ",
                                     reason));
    }
    return forecast;
}

void
Replay::AddBounds(uint32_t subject, bool anyOffset, Forecast& forecast) const
{
    if (const auto& worstCase = m_twins.at(subject).worstCase)
    {
        vacation::AddBounds(*worstCase, anyOffset, forecast);
    }
}

void
AddBounds(const WorstCase& worstCase, bool anyOffset, Forecast& forecast)
{
    const bool hasBound = worstCase.GetQueue() > 0;
    if (hasBound)
    {
        forecast.Set(metric::MAX_WAIT, PredictionKind::BOUND, ToSeconds(worstCase.GetWait()));
        forecast.Set(metric::MAX_QUEUE, PredictionKind::BOUND, worstCase.GetQueue());
    }
    if (const auto means = anyOffset ? worstCase.GetAnyOffset() : std::nullopt;
        means && (hasBound || means->wait > 0))
    {
        forecast.Set(metric::MEAN_WAIT,
                     PredictionKind::ANY_OFFSET,
                     means->wait / GetTicksPerSecond());
        forecast.Set(metric::LOSS, PredictionKind::ANY_OFFSET, means->loss);
        if (means->longestWait)
        {
            forecast.Set(metric::MAX_WAIT,
                         PredictionKind::WORST_OFFSET,
                         ToSeconds(*means->longestWait));
        }
        if (means->offsets > 0)
        {
            forecast.notes.push_back(
                Say("any_offset is a mean over ", means->offsets, " evenly spaced offsets"));
        }
    }
}

void
KeepAlive(const std::shared_ptr<const Replay>& replay, Forecast& forecast)
{
    for (auto& [name, tail] : forecast.tails)
    {
        tail.above = [replay, above = tail.above](double value) { return above(value); };
    }
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-replay.h"

#include "model/analysis/cycle/cycle-bound.h"
#include "model/policy/message-text.h"

namespace ns3::vacation
{

TraceReplay::TraceReplay(const ReplayParts& parts,
                         uint32_t subjects,
                         std::unique_ptr<DrawSource> ownDraws,
                         bool bounded,
                         bool withIntervals)
    : m_twins(subjects),
      m_ownDraws(std::move(ownDraws))
{
    std::vector<QueueListener*> listeners;
    for (auto& twin : m_twins)
    {
        twin.meter = parts.CreateMeter(listeners.size(), twin.queue);
        if (!withIntervals)
        {
            twin.meter->ForgoIntervals();
        }
        twin.worstCase = bounded ? parts.CreateWorstCase(listeners.size()) : nullptr;
        listeners.push_back(twin.meter.get());
    }
    m_recursion = parts.CreateRecursion(listeners, *this);
}

void
TraceReplay::Resume(const ServerState& state)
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
TraceReplay::Refresh()
{
    for (auto& twin : m_twins)
    {
        twin.meter->Refresh();
    }
}

std::optional<Draw>
TraceReplay::Next(double room, double fixed)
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
TraceReplay::EmptyInbox()
{
    while (!m_inbox.empty() && m_recursion->Offer(m_inbox.front().first, m_inbox.front().second))
    {
        m_inbox.pop_front();
    }
    return m_inbox.empty();
}

void
TraceReplay::Offer(uint32_t subject, const TracedPacket& packet)
{
    ++m_steps;
    if (const auto& worstCase = m_twins.at(subject).worstCase)
    {
        worstCase->Add(packet);
    }
    if (!EmptyInbox() || !m_recursion->Offer(subject, packet))
    {
        m_inbox.emplace_back(subject, packet);
    }
}

void
TraceReplay::AddDraw(const Draw& draw, Ticks now)
{
    m_draws.push_back(draw);
    if (EmptyInbox())
    {
        // The draws of this instant may be all that the disc has done at it.
        m_recursion->Advance(now - 1);
    }
}

void
TraceReplay::Settle(Ticks doneUntil, Ticks end)
{
    if (EmptyInbox())
    {
        m_recursion->Advance(doneUntil);
    }
    m_recursion->ShowOpen(end);
}

void
TraceReplay::Drain()
{
    m_recursion->Advance(FOREVER);
}

uint64_t
TraceReplay::GetNSteps() const
{
    return m_steps + m_recursion->GetNSteps();
}

Measurement
TraceReplay::Measure(uint32_t subject, const Questions& questions, const Coverage& coverage) const
{
    return m_twins.at(subject).meter->Measure(questions, coverage);
}

const QueueMeter&
TraceReplay::GetQueue(uint32_t subject) const
{
    return m_twins.at(subject).queue;
}

Forecast
TraceReplay::Predict(uint32_t subject, const Questions& questions, const Coverage& coverage) const
{
    const Twin& twin = m_twins.at(subject);
    const Measurement measurement = twin.meter->Measure(questions, coverage);
    Forecast forecast;
    for (const auto& entry : measurement.entries)
    {
        if (entry.estimate.samples > 0)
        {
            forecast.Set(entry.name, entry.estimate.value);
        }
    }
    for (const auto& spread : measurement.spreads)
    {
        if (const Estimate mean = spread.estimator->GetMean(coverage.transient); mean.samples > 0)
        {
            forecast.tails[spread.name] = {
                [estimator = spread.estimator, transient = coverage.transient](double value) {
                    return estimator->GetTail(value, transient).value;
                },
                2 * mean.value};
        }
    }
    forecast.counts = twin.queue.GetCounts();
    for (const auto& [reason, count] : twin.queue.drops)
    {
        forecast.notes.push_back(Say(count,
                                     " of ",
                                     forecast.counts[0].second,
                                     " packets are dropped, and have no part in the waits: ",
                                     reason));
    }
    return forecast;
}

void
TraceReplay::AddBounds(uint32_t subject, bool anyOffset, Forecast& forecast) const
{
    const WorstCase* worstCase = m_twins.at(subject).worstCase.get();
    if (!worstCase || worstCase->GetQueue() == 0)
    {
        return;
    }
    forecast.values["max_wait"][PredictionKind::BOUND] = ToSeconds(worstCase->GetWait());
    forecast.values["max_queue"][PredictionKind::BOUND] = worstCase->GetQueue();

    if (const auto* cycle = dynamic_cast<const CycleWorstCase*>(worstCase); cycle && anyOffset)
    {
        const auto means = cycle->GetAnyOffset();
        forecast.values["mean_wait"][PredictionKind::ANY_OFFSET] = means.wait / GetTicksPerSecond();
        forecast.values["loss"][PredictionKind::ANY_OFFSET] = means.loss;
        if (means.sampled)
        {
            forecast.notes.push_back(Say("the buffer can overflow, so any_offset is a mean over ",
                                         CycleWorstCase::SAMPLED_OFFSETS,
                                         " evenly spaced offsets"));
        }
    }
}

} // namespace ns3::vacation

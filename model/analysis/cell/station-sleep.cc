/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "station-sleep.h"

#include <algorithm>

namespace ns3::vacation
{

StationSleep::StationSleep(const CellDescription& cell, uint32_t index)
    : m_cell(cell),
      m_index(index)
{
    for (const auto& rule : cell.stations[index].classes)
    {
        Flows flows = rule.flows.empty() ? ~Flows{0} : 0;
        for (const uint32_t flow : rule.flows)
        {
            flows |= Flows{1} << flow;
        }
        m_classes.push_back({&rule, flows});
    }
}

bool
StationSleep::Class::NeedsQuiet() const
{
    return rule->type == 3 || rule->endsOnTraffic;
}

void
StationSleep::Step(const Class& each, View& view) const
{
    if (view.phase != AWAKE && m_frame >= view.until)
    {
        const bool sleeps = view.phase != ASLEEP;
        view.phase = sleeps ? ASLEEP : each.rule->type == 3 ? AWAKE : LISTENING;
        view.until =
            m_frame + (sleeps ? static_cast<uint64_t>(each.rule->windows.Get(view.windows++))
                              : each.rule->listen);
    }
}

StationSleep::Messages
StationSleep::StartFrame(uint64_t frame, Flows queued, Flows requested)
{
    // The headers and the count, and then each entry
    constexpr uint32_t RESPONSE_BYTES = 8;
    constexpr uint32_t APPROVAL_BYTES = 10;
    constexpr uint32_t REFUSAL_BYTES = 3;
    m_frame = frame;
    Messages messages;
    for (Class& each : m_classes)
    {
        Step(each, each.station);
        Step(each, each.base);
        const bool listens = each.base.phase == LISTENING && each.rule->endsOnTraffic;
        each.indicated = listens && (queued & each.flows) != 0;
        messages.listens = messages.listens || listens;
        messages.indicated += each.indicated;

        const bool offers =
            each.rule->baseStationStarts && each.base.phase == AWAKE && each.base.wanted;
        const bool allowed =
            m_cell.approves && !(each.NeedsQuiet() && ((queued | requested) & each.flows) != 0);
        each.answer = (each.asked || offers) && allowed ? APPROVAL : each.asked ? REFUSAL : NONE;
        each.asked = false;
        if (each.answer == APPROVAL)
        {
            // The stations of class II are spread over its period.
            const uint64_t period =
                each.rule->type == 2
                    ? std::min<uint64_t>(each.rule->windows.Get(0) + each.rule->listen, 60)
                    : 1;
            each.base = {APPROVED,
                         frame + 1 + (m_index + period - (frame + 1) % period) % period,
                         0,
                         each.rule->type != 3};
        }
        messages.responseBytes += each.answer == APPROVAL
                                      ? APPROVAL_BYTES + 2 * each.rule->flows.size()
                                  : each.answer == REFUSAL ? REFUSAL_BYTES
                                                           : 0;
    }
    messages.responseBytes += messages.responseBytes > 0 ? RESPONSE_BYTES : 0;
    return messages;
}

RadioState
StationSleep::GetRadio() const
{
    RadioState state =
        m_cell.stations[m_index].coversAllFlows ? RadioState::ASLEEP : RadioState::IDLE;
    for (const Class& each : m_classes)
    {
        if (each.station.phase <= APPROVED)
        {
            return RadioState::IDLE;
        }
        state = each.station.phase == LISTENING && state == RadioState::ASLEEP
                    ? RadioState::LISTENING
                    : state;
    }
    return state;
}

StationSleep::Flows
StationSleep::GetAway() const
{
    Flows away = 0;
    for (const Class& each : m_classes)
    {
        away |= each.base.phase == ASLEEP ? each.flows : 0;
    }
    return away;
}

StationSleep::Flows
StationSleep::GetSilent() const
{
    Flows silent = 0;
    for (const Class& each : m_classes)
    {
        silent |= each.station.phase == ASLEEP ? each.flows : 0;
    }
    return silent;
}

bool
StationSleep::IsReachable() const
{
    return !m_cell.stations[m_index].coversAllFlows ||
           std::any_of(m_classes.begin(), m_classes.end(), [](const Class& each) {
               return each.base.phase != ASLEEP;
           });
}

void
StationSleep::Wake(Class& each) const
{
    each.station.phase = AWAKE;
    each.retryAt = std::min(each.retryAt, m_frame);
}

void
StationSleep::HearIndication()
{
    for (Class& each : m_classes)
    {
        if (each.indicated && each.station.phase == LISTENING)
        {
            Wake(each);
        }
    }
}

void
StationSleep::HearResponse(Flows backlog)
{
    for (Class& each : m_classes)
    {
        if (each.answer == REFUSAL)
        {
            each.refusedUntil = each.retryAt = m_frame + (m_cell.approves ? 0 : m_cell.retryDelay);
        }
        else if (each.answer == APPROVAL &&
                 !(each.rule->endsOnTraffic && (backlog & each.flows) != 0))
        {
            each.station = {APPROVED, each.base.until, 0, each.rule->type != 3};
        }
    }
}

void
StationSleep::AnswerPoll(Flows backlog)
{
    Class* due = nullptr;
    for (Class& each : m_classes)
    {
        if (each.station.phase == AWAKE && each.station.wanted &&
            m_frame >= std::max(each.retryAt, each.refusedUntil) &&
            !(each.NeedsQuiet() && (backlog & each.flows) != 0) &&
            (!due || each.retryAt < due->retryAt))
        {
            due = &each;
        }
    }
    if (due)
    {
        due->retryAt = m_frame + m_cell.stations[m_index].timeout;
        due->base.phase = AWAKE;
        due->base.wanted = true;
        due->asked = !due->rule->baseStationStarts;
    }
}

void
StationSleep::NoteAtStation(uint32_t flow)
{
    for (Class& each : m_classes)
    {
        if ((each.flows >> flow & 1) != 0)
        {
            each.station.wanted = true;
            if (each.rule->endsOnTraffic || each.station.phase == AWAKE)
            {
                Wake(each);
            }
        }
    }
}

void
StationSleep::NoteAtBase(uint32_t flow, bool uplink)
{
    for (Class& each : m_classes)
    {
        if ((each.flows >> flow & 1) != 0)
        {
            each.base.wanted = true;
            each.base.phase = uplink && each.rule->endsOnTraffic ? AWAKE : each.base.phase;
        }
    }
}

uint64_t
StationSleep::GetNextChange() const
{
    uint64_t next = UINT64_MAX;
    for (const Class& each : m_classes)
    {
        for (const View& view : {each.base, each.station})
        {
            next = std::min(next, view.phase != AWAKE ? view.until : view.wanted ? 0 : UINT64_MAX);
        }
    }
    return next;
}

} // namespace ns3::vacation

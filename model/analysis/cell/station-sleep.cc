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
        m_classes.push_back({rule, flows});
    }
}

bool
StationSleep::Class::NeedsQuiet() const
{
    return rule.type == 3 || rule.endsOnTraffic;
}

void
StationSleep::Step(const Class& each, View& view) const
{
    if (view.phase != AWAKE && m_frame >= view.until)
    {
        const bool sleeps = view.phase != ASLEEP;
        view.phase = sleeps ? ASLEEP : each.rule.type == 3 ? AWAKE : LISTENING;
        view.until =
            m_frame + (sleeps ? static_cast<uint64_t>(each.rule.windows.Get(view.windows++))
                              : each.rule.listen);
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
    if (!m_policy && !m_classes.empty() && m_classes[0].rule.policy)
    {
        m_policy.emplace(*m_classes[0].rule.policy, m_cell.frameTicks, frame);
    }
    Messages messages;
    for (Class& each : m_classes)
    {
        Step(each, each.station);
        Step(each, each.base);
        const bool listens = each.base.phase == LISTENING && each.rule.endsOnTraffic;
        each.indicated = listens && (queued & each.flows) != 0;
        messages.listens = messages.listens || listens;
        messages.indicated += each.indicated;

        const bool offers =
            each.rule.baseStationStarts && each.base.phase == AWAKE && each.base.wanted &&
            (each.base.lastData == 0 || frame >= each.base.lastData + each.rule.idle);
        const bool allowed =
            m_cell.approves && !(each.NeedsQuiet() && ((queued | requested) & each.flows) != 0);
        each.answer = (each.asked || offers) && allowed ? APPROVAL : each.asked ? REFUSAL : NONE;
        each.asked = false;
        if (each.answer == APPROVAL)
        {
            // The stations of class II are spread over its period.
            const uint64_t period =
                each.rule.type == 2
                    ? std::min<uint64_t>(each.rule.windows.Get(0) + each.rule.listen, 60)
                    : 1;
            each.base = {APPROVED,
                         frame + 1 + (m_index + period - (frame + 1) % period) % period,
                         0,
                         each.rule.type != 3};
        }
        messages.responseBytes += each.answer == APPROVAL
                                      ? APPROVAL_BYTES + 2 * each.rule.flows.size()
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

uint64_t
StationSleep::CountSleepFrames() const
{
    uint64_t end = UINT64_MAX;
    for (const Class& each : m_classes)
    {
        end = std::min(end, each.station.until);
    }
    return end - m_frame;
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
    each.reports = true;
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
                 !(each.rule.endsOnTraffic && (backlog & each.flows) != 0))
        {
            each.station = {APPROVED, each.base.until, 0, each.rule.type != 3 || m_policy};
            each.reports = false;
            if (m_policy)
            {
                each.retryAt = m_frame;
                m_policy->NoteApproval();
            }
        }
    }
}

uint64_t
StationSleep::GetFirstRequest(const Class& each)
{
    const uint64_t lastData = each.station.lastData;
    return each.rule.baseStationStarts || lastData == 0 ? 0 : lastData + each.rule.idle - 1;
}

bool
StationSleep::MayAsk(Class& each)
{
    if (!m_policy)
    {
        return m_frame >= GetFirstRequest(each);
    }
    const auto request = m_policy->FindRequest(m_frame);
    if (request)
    {
        each.rule.type = request->type;
        each.rule.windows = request->type == 1
                                ? SleepWindows::ClassIUpTo(request->initial, 2, request->final)
                                : SleepWindows::ClassIII(request->initial);
        each.rule.listen = request->listen;
        each.rule.endsOnTraffic = request->type == 1;
    }
    return request.has_value();
}

void
StationSleep::AnswerPoll(Flows backlog)
{
    Class* due = nullptr;
    bool asks = false;
    for (Class& each : m_classes)
    {
        const bool wantsSleep = each.station.phase == AWAKE && each.station.wanted;
        if (wantsSleep && each.NeedsQuiet() && (backlog & each.flows) != 0)
        {
            each.station.lastData = m_frame;
            if (m_policy)
            {
                m_policy->NoteBacklog(m_frame);
            }
        }
        else if (wantsSleep && m_frame >= std::max(each.retryAt, each.refusedUntil) &&
                 (!due || each.retryAt < due->retryAt))
        {
            const bool mayAsk = MayAsk(each);
            due = mayAsk || each.reports ? &each : due;
            asks = due == &each ? mayAsk : asks;
        }
    }
    if (due)
    {
        due->retryAt = m_frame + (asks ? m_cell.stations[m_index].timeout : 0);
        due->reports = false;
        due->base.phase = AWAKE;
        due->base.wanted = true;
        due->asked = asks && !due->rule.baseStationStarts;
    }
}

void
StationSleep::NoteAtStation(uint32_t flow)
{
    if (m_policy)
    {
        m_policy->NoteData(m_frame);
    }
    for (Class& each : m_classes)
    {
        if ((each.flows >> flow & 1) != 0)
        {
            each.station.wanted = each.reports = true;
            each.station.lastData = m_frame;
            if (each.rule.endsOnTraffic || each.station.phase == AWAKE)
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
            each.base.lastData = m_frame;
            each.base.phase = uplink && each.rule.endsOnTraffic ? AWAKE : each.base.phase;
        }
    }
}

uint64_t
StationSleep::GetNAsked() const
{
    return m_policy ? m_policy->GetNAsked() : 0;
}

uint64_t
StationSleep::GetNextChange() const
{
    uint64_t next = UINT64_MAX;
    for (const Class& each : m_classes)
    {
        // While both ends are awake and agree, only the timer or the policy is waited for.
        if (each.base.phase == AWAKE && each.station.phase == AWAKE && each.station.wanted &&
            !each.reports && !each.asked && !each.rule.baseStationStarts)
        {
            next = std::min(next, m_policy ? m_policy->GetNextRequest() : GetFirstRequest(each));
            continue;
        }
        for (const View& view : {each.base, each.station})
        {
            next = std::min(next, view.phase != AWAKE ? view.until : view.wanted ? 0 : UINT64_MAX);
        }
    }
    return next;
}

} // namespace ns3::vacation

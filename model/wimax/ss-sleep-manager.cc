/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ss-sleep-manager.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/frame-policy.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SsSleepManager");

using vacation::RadioState;

NS_OBJECT_ENSURE_REGISTERED(SsSleepManager);

TypeId
SsSleepManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::SsSleepManager")
            .SetParent<WimaxSleepManager>()
            .SetGroupName("VacationQueues")
            .AddAttribute("Timeout",
                          "The frames after which an unanswered request is sent again.",
                          UintegerValue(4),
                          vacation::Announced(MakeUintegerAccessor(&SsSleepManager::m_timeout)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Radio",
                          "The radio, with its power and its state.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&SsSleepManager::GetRadio),
                          MakePointerChecker<SleepRadio>())
            .AddTraceSource("Window",
                            "A sleep window of a class starts.",
                            MakeTraceSourceAccessor(&SsSleepManager::m_windowTrace),
                            "ns3::SsSleepManager::WindowTracedCallback");
    return tid;
}

SsSleepManager::SsSleepManager()
    : m_radio(CreateObject<SleepRadio>())
{
}

SsSleepManager::~SsSleepManager() = default;

Ptr<SleepRadio>
SsSleepManager::GetRadio() const
{
    return m_radio;
}

void
SsSleepManager::Start(const std::vector<vacation::SleepClassEntry>& classes,
                      bool coverAll,
                      Backlog backlog,
                      Time frameLength)
{
    for (const auto& entry : classes)
    {
        m_classes.emplace_back().entry = entry;
        m_classes.back().idleFrames =
            entry.definition.baseStationStarts ? 0 : entry.definition.idleFrames;
    }
    m_frameLength = frameLength;
    m_coverAll = coverAll;
    m_backlog = std::move(backlog);
}

RadioState
SsSleepManager::StartFrame(uint64_t frame)
{
    NS_LOG_FUNCTION(this << frame);
    m_frame = frame;
    if (!m_policy && !m_classes.empty() && m_classes[0].entry.definition.policy)
    {
        m_policy = std::make_unique<vacation::FramePolicy>(*m_classes[0].entry.definition.policy,
                                                           m_frameLength.GetTimeStep(),
                                                           frame);
    }
    bool awake = !m_coverAll;
    bool listening = false;
    for (auto& state : m_classes)
    {
        if (state.Step(frame))
        {
            m_windowTrace(state.entry.classId, state.windowsBegun - 1, state.phaseEnd - frame);
        }
        awake = awake || state.phase <= ClassState::PENDING;
        listening = listening || state.phase == ClassState::LISTENING;
    }
    return awake ? RadioState::IDLE : listening ? RadioState::LISTENING : RadioState::ASLEEP;
}

uint64_t
SsSleepManager::CountSleepFrames() const
{
    uint64_t frames = UINT64_MAX;
    for (const auto& state : m_classes)
    {
        frames = std::min(frames, state.phaseEnd - m_frame);
    }
    return frames;
}

void
SsSleepManager::Wake(ClassState& state) const
{
    NS_LOG_FUNCTION(this);
    state.owesReport = true;
    state.phase = ClassState::INACTIVE;
    state.retryAt = std::min(state.retryAt, m_frame);
}

void
SsSleepManager::NoteData(uint16_t cid)
{
    if (m_policy)
    {
        m_policy->NoteData(m_frame);
    }
    for (auto& state : m_classes)
    {
        if (state.Covers(cid))
        {
            state.wanted = true;
            state.owesReport = true;
            state.RestartTimer(m_frame);
            if (state.entry.definition.EndsOnTraffic() || state.phase == ClassState::INACTIVE)
            {
                Wake(state);
            }
        }
    }
}

bool
SsSleepManager::IsAvailable(uint16_t cid) const
{
    return std::none_of(m_classes.begin(), m_classes.end(), [cid](const ClassState& state) {
        return state.phase == ClassState::SLEEPING && state.Covers(cid);
    });
}

bool
SsSleepManager::HasBacklog(const ClassState& state) const
{
    return !state.entry.definition.ServesWhileListening() &&
           m_backlog([&state](uint16_t cid) { return state.Covers(cid); });
}

bool
SsSleepManager::IsReady(ClassState& state)
{
    if (!m_policy)
    {
        return m_frame + vacation::FramePolicy::HANDSHAKE >= state.awakeUntil;
    }
    const auto request = m_policy->FindRequest(m_frame);
    if (request)
    {
        auto& definition = state.entry.definition;
        definition.type = request->type;
        definition.initialWindow = request->initial;
        definition.finalWindow = request->final;
        definition.listen = request->listen;
    }
    return request.has_value();
}

Ptr<Packet>
SsSleepManager::TakeRequest()
{
    // A class that the base station starts asks for nothing, but still reports that it is awake. So
    // does one that is to stay awake, after each frame with data, as a report may be lost.
    ClassState* due = nullptr;
    bool asks = false;
    for (auto& state : m_classes)
    {
        if (state.phase != ClassState::INACTIVE || !state.wanted)
        {
            continue;
        }
        if (HasBacklog(state))
        {
            m_policy ? m_policy->NoteBacklog(m_frame) : state.RestartTimer(m_frame);
        }
        else if (std::max(state.retryAt, state.refusedUntil) <= m_frame &&
                 (!due || state.retryAt < due->retryAt))
        {
            const bool isReady = IsReady(state);
            if (isReady || state.owesReport)
            {
                due = &state;
                asks = isReady;
            }
        }
    }
    if (!due)
    {
        return nullptr;
    }
    due->retryAt = asks ? m_frame + m_timeout : m_frame;
    due->owesReport = false;
    MobSlpReq request;
    request.entries = {due->entry};
    request.entries[0].activate = asks && !due->entry.definition.baseStationStarts;
    request.entries[0].startFrame = (m_frame + vacation::FramePolicy::HANDSHAKE) % 64;
    return Wrap(request, MobSlpReq::MESSAGE_TYPE);
}

void
SsSleepManager::ReceiveResponse(Ptr<const Packet> message)
{
    NS_LOG_FUNCTION(this << message);
    MobSlpRsp response;
    if (!Unwrap(message, response))
    {
        return;
    }
    for (const auto& entry : response.entries)
    {
        auto& state = m_classes.at(entry.classId);
        if (!entry.approved)
        {
            state.refusedUntil = state.retryAt = m_frame + entry.retryDelay;
        }
        else if (!entry.definition.EndsOnTraffic() || !HasBacklog(state))
        {
            state.entry.startFrame = entry.startFrame;
            state.entry.sleepId = entry.sleepId;
            state.Start(m_frame);
            state.owesReport = false;
            if (m_policy)
            {
                state.wanted = true;
                state.retryAt = m_frame;
                m_policy->NoteApproval();
            }
        }
    }
}

void
SsSleepManager::ReceiveIndication(Ptr<const Packet> message)
{
    NS_LOG_FUNCTION(this << message);
    const auto listens = [](const ClassState& state) {
        return state.phase == ClassState::LISTENING && state.entry.definition.EndsOnTraffic();
    };
    MobTrfInd indication;
    if (std::none_of(m_classes.begin(), m_classes.end(), listens) || !Unwrap(message, indication))
    {
        return;
    }
    for (auto& state : m_classes)
    {
        if (listens(state) && std::count(indication.sleepIds.begin(),
                                         indication.sleepIds.end(),
                                         state.entry.sleepId) > 0)
        {
            Wake(state);
        }
    }
}

} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "bs-sleep-manager.h"

#include "model/attribute/live-attribute.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("BsSleepManager");

NS_OBJECT_ENSURE_REGISTERED(BsSleepManager);

TypeId
BsSleepManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::BsSleepManager")
            .SetParent<WimaxSleepManager>()
            .SetGroupName("VacationQueues")
            .AddAttribute(
                "Approve",
                "Whether sleep may start. Types 1 and 3 are refused anyway while data waits.",
                BooleanValue(true),
                vacation::Announced(MakeBooleanAccessor(&BsSleepManager::m_approve)),
                MakeBooleanChecker())
            .AddAttribute("RetryDelay",
                          "The frames that a station must wait after a refusal because of Approve.",
                          UintegerValue(100),
                          vacation::Announced(MakeUintegerAccessor(&BsSleepManager::m_retryDelay)),
                          MakeUintegerChecker<uint32_t>(0, 255));
    return tid;
}

void
BsSleepManager::AddStation(uint32_t station,
                           const std::vector<vacation::SleepClassEntry>& classes,
                           bool coverAll)
{
    m_sleepers.resize(std::max<std::size_t>(m_sleepers.size(), station + 1));
    auto& sleeper = m_sleepers[station];
    sleeper = {std::vector<ClassState>(classes.size()),
               std::vector<bool>(classes.size()),
               coverAll};
    for (const auto& entry : classes)
    {
        auto& known = sleeper.classes[entry.classId].entry;
        if (entry.definition.baseStationStarts)
        {
            known = entry;
            sleeper.classes[entry.classId].idleFrames = entry.definition.idleFrames;
        }
        known.sleepId = m_nextSleepId++ % 1024;
    }
}

uint64_t
BsSleepManager::ChooseStart(uint32_t station,
                            const vacation::SleepClass& definition,
                            uint64_t frame)
{
    // Type 2 keeps its phase for good, so the stations are spread over its period.
    const uint64_t period =
        definition.type == 2 ? std::min(definition.initialWindow + definition.listen, 60U) : 1;
    return frame + 1 + (station + period - (frame + 1) % period) % period;
}

BsSleepManager::Messages
BsSleepManager::StartFrame(uint64_t frame, const Backlog& backlog)
{
    NS_LOG_FUNCTION(this << frame);
    m_frame = frame;
    Messages messages;
    MobTrfInd indication;
    bool listeners = false;
    for (uint32_t station = 0; station < m_sleepers.size(); ++station)
    {
        auto& sleeper = m_sleepers[station];
        MobSlpRsp response;
        for (std::size_t id = 0; id < sleeper.classes.size(); ++id)
        {
            auto& state = sleeper.classes[id];
            auto& entry = state.entry;
            const auto waits = [&](bool downlink) {
                return backlog(station, downlink, [&state](uint16_t cid) {
                    return state.Covers(cid);
                });
            };
            state.Step(frame);
            if (state.phase == ClassState::LISTENING && entry.definition.EndsOnTraffic())
            {
                listeners = true;
                if (waits(true) && indication.sleepIds.size() < 255)
                {
                    indication.sleepIds.push_back(entry.sleepId);
                }
            }
            const bool asked = sleeper.asked[id];
            sleeper.asked[id] = false;
            if (!asked &&
                !(entry.definition.baseStationStarts && state.phase == ClassState::INACTIVE &&
                  state.wanted && frame + 1 >= state.awakeUntil))
            {
                continue;
            }
            entry.activate = true;
            entry.approved = m_approve && (entry.definition.ServesWhileListening() ||
                                           !(waits(true) || waits(false)));
            entry.retryDelay = m_approve ? 0 : m_retryDelay;
            if (entry.approved)
            {
                entry.startFrame = ChooseStart(station, entry.definition, frame) % 64;
                state.Start(frame);
            }
            if (entry.approved || asked)
            {
                response.entries.push_back(entry);
            }
        }
        if (!response.entries.empty())
        {
            messages.responses[station] = Wrap(response, MobSlpRsp::MESSAGE_TYPE);
        }
    }
    if (listeners)
    {
        messages.indication = Wrap(indication, MobTrfInd::MESSAGE_TYPE);
    }
    return messages;
}

bool
BsSleepManager::IsAvailable(uint32_t station, uint16_t cid) const
{
    const auto& classes = m_sleepers[station].classes;
    return std::none_of(classes.begin(), classes.end(), [cid](const ClassState& state) {
        return state.phase == ClassState::SLEEPING && state.Covers(cid);
    });
}

bool
BsSleepManager::IsReachable(uint32_t station) const
{
    const auto& classes = m_sleepers[station].classes;
    return !m_sleepers[station].coverAll ||
           std::any_of(classes.begin(), classes.end(), [](const ClassState& state) {
               return state.phase != ClassState::SLEEPING;
           });
}

void
BsSleepManager::NoteData(uint32_t station, uint16_t cid, bool uplink)
{
    NS_LOG_FUNCTION(this << station << cid << uplink);
    for (auto& state : m_sleepers[station].classes)
    {
        if (state.Covers(cid))
        {
            state.wanted = true;
            state.RestartTimer(m_frame);
            if (uplink && state.entry.definition.EndsOnTraffic())
            {
                state.phase = ClassState::INACTIVE;
            }
        }
    }
}

void
BsSleepManager::ReceiveRequest(uint32_t station, Ptr<const Packet> message)
{
    NS_LOG_FUNCTION(this << station << message);
    MobSlpReq request;
    if (!Unwrap(message, request))
    {
        return;
    }
    for (auto entry : request.entries)
    {
        // Any request shows that the class is awake.
        auto& state = m_sleepers[station].classes.at(entry.classId);
        state.phase = ClassState::INACTIVE;
        state.wanted = true;
        if (entry.activate)
        {
            entry.sleepId = state.entry.sleepId;
            state.entry = entry;
            m_sleepers[station].asked[entry.classId] = true;
        }
    }
}

} // namespace ns3

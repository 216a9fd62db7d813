/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-sleep-manager.h"

#include "model/attribute/live-attribute.h"

#include "ns3/log.h"
#include "ns3/mac-messages.h"
#include "ns3/pointer.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("WimaxSleepManager");

NS_OBJECT_ENSURE_REGISTERED(WimaxSleepManager);

TypeId
WimaxSleepManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::WimaxSleepManager")
            .SetParent<Object>()
            .SetGroupName("VacationQueues")
            .AddAttribute(
                "MessageErrorModel",
                "Drops sleep messages as this end receives them.",
                PointerValue(),
                vacation::Announced(MakePointerAccessor(&WimaxSleepManager::m_errorModel)),
                MakePointerChecker<ErrorModel>())
            .AddTraceSource("Message",
                            "A sleep message is sent or received.",
                            MakeTraceSourceAccessor(&WimaxSleepManager::m_messageTrace),
                            "ns3::WimaxSleepManager::MessageTracedCallback");
    return tid;
}

uint64_t
WimaxSleepManager::GetNLostMessages() const
{
    return m_lost;
}

Ptr<Packet>
WimaxSleepManager::Wrap(const Header& body, uint8_t type)
{
    const auto message = Create<Packet>();
    message->AddHeader(body);
    message->AddHeader(ManagementMessageType(type));
    m_messageTrace(message, true);
    return message;
}

bool
WimaxSleepManager::Unwrap(Ptr<const Packet> message, Header& body)
{
    NS_LOG_FUNCTION(this << message);
    const auto copy = message->Copy();
    if (m_errorModel && m_errorModel->IsCorrupt(copy))
    {
        ++m_lost;
        return false;
    }
    m_messageTrace(message, false);
    ManagementMessageType type;
    copy->RemoveHeader(type);
    copy->RemoveHeader(body);
    return true;
}

void
WimaxSleepManager::ClassState::Start(uint64_t now)
{
    windows = entry.definition.GetWindows();
    phase = PENDING;
    phaseEnd = now + (entry.startFrame - now) % 64;
    windowsBegun = 0;
    wanted = entry.definition.type != 3;
}

bool
WimaxSleepManager::ClassState::Step(uint64_t frame)
{
    if (phase == INACTIVE || frame < phaseEnd)
    {
        return false;
    }
    if (phase == SLEEPING)
    {
        phase = windows.Repeats() ? LISTENING : INACTIVE;
        phaseEnd = frame + entry.definition.listen;
        return false;
    }
    phase = SLEEPING;
    phaseEnd = frame + static_cast<uint64_t>(windows.Get(windowsBegun++));
    return true;
}

void
WimaxSleepManager::ClassState::RestartTimer(uint64_t frame)
{
    awakeUntil = frame + 1 + idleFrames;
}

bool
WimaxSleepManager::ClassState::Covers(uint16_t cid) const
{
    return entry.cids.empty() || std::count(entry.cids.begin(), entry.cids.end(), cid) > 0;
}

} // namespace ns3

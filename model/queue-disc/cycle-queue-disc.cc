/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-queue-disc.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/ethernet-sizes.h"
#include "model/queue-disc/frame-item.h"

#include "ns3/abort.h"
#include "ns3/fifo-queue-disc.h"
#include "ns3/log.h"
#include "ns3/setting-text.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <limits>
#include <stdexcept>
#include <typeinfo>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("CycleQueueDisc");

using vacation::SettingText;

NS_OBJECT_ENSURE_REGISTERED(CycleQueueDisc);

namespace
{
constexpr uint32_t NO_LIMIT = std::numeric_limits<uint32_t>::max();

std::vector<std::optional<uint64_t>>
ReadBuffers(const SettingText& text)
{
    return text.AsLimits(NO_LIMIT);
}

std::vector<vacation::GateList>
ReadGates(const SettingText& text)
{
    return {vacation::ReadGateList(text)};
}

/// @return whether the gate of a class both opens and closes
bool
HasEdges(const vacation::CycleSchedule& schedule, uint32_t classIndex)
{
    const Time longest = schedule.GetWindow(classIndex);
    return longest.IsStrictlyPositive() && longest < schedule.GetPeriod();
}

/// @return the limit of a FIFO that counts packets, and otherwise NO_LIMIT
uint32_t
GetPacketLimit(const Ptr<QueueDisc>& child)
{
    // Each packet asks this, and the exact type is much quicker to test than a cast.
    const QueueDisc& disc = *child;
    if (typeid(disc) != typeid(FifoQueueDisc) && !dynamic_cast<const FifoQueueDisc*>(&disc))
    {
        return NO_LIMIT;
    }
    const QueueSize size = disc.GetMaxSize();
    return size.GetUnit() == QueueSizeUnit::PACKETS ? size.GetValue() : NO_LIMIT;
}
} // namespace

TypeId
CycleQueueDisc::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::CycleQueueDisc")
            .SetParent<TimedServerQueueDisc>()
            .SetGroupName("VacationQueues")
            .AddConstructor<CycleQueueDisc>()
            .AddAttribute("Windows",
                          "The window of each class, separated by commas.",
                          StringValue("10ms,20ms"),
                          Live(vacation::MakeListAccessor(&CycleQueueDisc::m_windows)),
                          vacation::MakeTimeListChecker("Windows", SettingText::POSITIVE))
            .AddAttribute("Gaps",
                          "The idle time after each window; one value stands for all.",
                          StringValue("0ms"),
                          Live(vacation::MakeListAccessor(&CycleQueueDisc::m_gaps)),
                          vacation::MakeTimeListChecker("Gaps", SettingText::NON_NEGATIVE))
            .AddAttribute(
                "Gates",
                "If set, it replaces Windows and Gaps: hexadecimal masks with lengths, as "
                "in 04:100us,03:400us; a taprio command; or a file that holds either.",
                StringValue(""),
                Live(vacation::MakeListAccessor(&CycleQueueDisc::m_gates)),
                vacation::MakeListChecker("Gates", &ReadGates, true))
            .AddAttribute("Buffers",
                          "How many packets of each class may wait, or 'none' for no limit; one "
                          "value stands for all. The packet in service does not count.",
                          StringValue("none"),
                          Live(vacation::MakeListAccessor(&CycleQueueDisc::m_bufferList)),
                          vacation::MakeListChecker("Buffers", &ReadBuffers))
            .AddAttribute("Offset",
                          "An instant at which a cycle starts; it adds to a base-time.",
                          TimeValue(Time(0)),
                          Live(MakeTimeAccessor(&CycleQueueDisc::m_offset)),
                          MakeTimeChecker())
            .AddAttribute("DefaultClass",
                          "The class of packets that no filter assigns to an existing class.",
                          UintegerValue(0),
                          Live(MakeUintegerAccessor(&CycleQueueDisc::m_defaultClass)),
                          MakeUintegerChecker<uint32_t>())
            .AddTraceSource("WindowEdge",
                            "A class's window opens or closes.",
                            MakeTraceSourceAccessor(&CycleQueueDisc::m_edgeTrace),
                            "ns3::CycleQueueDisc::WindowEdgeTracedCallback");
    return tid;
}

void
CycleQueueDisc::DoDispose()
{
    m_edgeEvent.Cancel();
    m_children.clear();
    TimedServerQueueDisc::DoDispose();
}

vacation::CycleSchedule
CycleQueueDisc::GetSchedule() const
{
    return m_schedule.GetNClasses() > 0 ? m_schedule : MakeSchedule();
}

vacation::CycleSchedule
CycleQueueDisc::MakeSchedule() const
{
    if (const auto* gates = GetGates())
    {
        return {*gates, m_offset};
    }
    return {m_windows.Get(), m_gaps.Spread(m_windows.Get().size()), m_offset};
}

const vacation::GateList*
CycleQueueDisc::GetGates() const
{
    return m_gates.Get().empty() ? nullptr : &m_gates.Get().front();
}

std::optional<uint32_t>
CycleQueueDisc::GetMaxSdu(uint32_t classIndex) const
{
    const auto* gates = GetGates();
    if (!gates || classIndex >= gates->maxSdu.size() || gates->maxSdu[classIndex] == 0)
    {
        return std::nullopt;
    }
    // Padding hides the length of a shorter one.
    return std::max(gates->maxSdu[classIndex], GetPadding());
}

std::optional<std::pair<uint32_t, uint32_t>>
CycleQueueDisc::FindOwnFraming() const
{
    const auto* gates = GetGates();
    if (!gates || !gates->overhead)
    {
        return std::nullopt;
    }
    const uint32_t framing = vacation::ethernet::HEADER + *gates->overhead;
    return std::pair(framing, std::max(gates->minFrame, framing) - framing);
}

int32_t
CycleQueueDisc::MapPriority(const QueueDiscItem& item) const
{
    const auto* gates = GetGates();
    if (!gates)
    {
        return TimedServerQueueDisc::MapPriority(item);
    }
    const auto priority = vacation::FindPriority(item);
    if (gates->map.empty())
    {
        return priority ? static_cast<int32_t>(*priority) : -1;
    }
    return gates->map[priority.value_or(0) % gates->map.size()];
}

std::optional<uint32_t>
CycleQueueDisc::GetBuffer(uint32_t classIndex) const
{
    return m_buffers.at(classIndex);
}

void
CycleQueueDisc::Configure()
{
    const uint32_t classes = GetSchedule().GetNClasses();
    if (GetNInternalQueues() > 0 || GetNQueueDiscClasses() > classes)
    {
        throw std::invalid_argument(
            "it takes no internal queue, and at most one class for each of the Windows");
    }
    while (GetNQueueDiscClasses() < classes)
    {
        const auto fifo = CreateObject<FifoQueueDisc>();
        fifo->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, NO_LIMIT));
        const auto added = CreateObject<QueueDiscClass>();
        added->SetQueueDisc(fifo);
        AddQueueDiscClass(added);
    }

    for (uint32_t i = 0; i < classes; ++i)
    {
        const auto child = GetQueueDiscClass(i)->GetQueueDisc();
        for (const char* drop : {"DropBeforeEnqueue", "DropAfterDequeue"})
        {
            child->TraceConnectWithoutContext(
                drop,
                MakeBoundCallback(&CycleQueueDisc::NoteChildDrop, this, i));
        }
        m_children.push_back(child);
    }
    m_largest.resize(classes);
    Reconfigure();
}

void
CycleQueueDisc::Reconfigure()
{
    NS_LOG_FUNCTION(this);
    m_schedule = MakeSchedule();
    if (m_schedule.GetNClasses() != m_children.size())
    {
        throw std::invalid_argument(
            "the number of Windows, or of the classes in Gates, cannot change during a run");
    }
    if (m_defaultClass >= m_children.size())
    {
        throw std::invalid_argument(
            "DefaultClass must be below the number of Windows, or of the classes in Gates");
    }

    const auto buffers = m_bufferList.Spread(m_children.size());
    m_buffers.clear();
    m_childLimits.clear();
    for (const auto& child : m_children)
    {
        m_childLimits.push_back(GetPacketLimit(child));
        const uint32_t own = buffers[m_buffers.size()].value_or(NO_LIMIT);
        const uint32_t limit = std::min(own, m_childLimits.back());
        m_buffers.push_back(limit == NO_LIMIT ? std::nullopt : std::optional(limit));
    }
    m_edgeEvent.Cancel();
    WatchEdges(Simulator::Now());
}

void
CycleQueueDisc::FollowChild(uint32_t classIndex)
{
    const uint32_t old = m_childLimits[classIndex];
    if (GetPacketLimit(m_children[classIndex]) != old)
    {
        Reconfigure();
        const auto toText = [](uint32_t limit) {
            return limit == NO_LIMIT ? "none" : std::to_string(limit);
        };
        vacation::ChangeLog::Note(*this,
                                  "the MaxSize of class " + std::to_string(classIndex),
                                  toText(old),
                                  toText(m_childLimits[classIndex]));
    }
}

void
CycleQueueDisc::NoteChildDrop(CycleQueueDisc* disc,
                              uint32_t classIndex,
                              Ptr<const QueueDiscItem> item,
                              const char* reason)
{
    disc->NoteDrop(classIndex, item, reason);
}

bool
CycleQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    NS_LOG_FUNCTION(this << item);
    if (!m_edgeTrace.IsEmpty())
    {
        WatchEdges(Simulator::Now() + Time(1)); // A listener may have connected since the start.
    }
    const auto matched = static_cast<uint32_t>(FindClass(item));
    const uint32_t classIndex = matched < m_children.size() ? matched : m_defaultClass;
    FollowChild(classIndex);
    NoteArrival(classIndex, item);

    const uint32_t bytes = item->GetSize();
    const Time duration = GetTransmissionTime(GetWireBytes(bytes));
    if (bytes > GetMaxSdu(classIndex).value_or(bytes))
    {
        Refuse(classIndex, item, MAX_SDU_DROP);
        return false;
    }
    if (!m_schedule.CanEverFit(classIndex, duration))
    {
        Refuse(classIndex, item, NEVER_FITS_DROP);
        return false;
    }
    if (m_buffers[classIndex] && m_children[classIndex]->GetNPackets() >= *m_buffers[classIndex])
    {
        Refuse(classIndex, item, BUFFER_FULL_DROP);
        return false;
    }
    m_largest[classIndex] = std::max(m_largest[classIndex], bytes);
    return m_children[classIndex]->Enqueue(item);
}

Ptr<QueueDiscItem>
CycleQueueDisc::DoDequeue()
{
    NS_LOG_FUNCTION(this);
    const Time now = Simulator::Now();
    if (GetNPackets() == 0)
    {
        return nullptr;
    }
    if (now < GetBusyUntil())
    {
        WakeAt(GetBusyUntil());
        return nullptr;
    }

    for (uint32_t classIndex = m_children.size(); classIndex-- > 0;)
    {
        if (const auto item =
                HasPacketThatFits(classIndex, now) ? m_children[classIndex]->Dequeue() : nullptr)
        {
            StartServiceOfBacklog(classIndex, item);
            return item;
        }
    }
    WakeAtNextBacklog();
    return nullptr;
}

bool
CycleQueueDisc::HasPacketThatFits(uint32_t classIndex, Time now)
{
    const auto& child = m_children[classIndex];
    if (child->GetNPackets() == 0)
    {
        return false;
    }
    if (m_schedule.Fits(classIndex, now, GetTransmissionTime(GetWireBytes(m_largest[classIndex]))))
    {
        return true;
    }
    // An AQM child acts when it is peeked, so it is peeked only inside its own window.
    auto head =
        m_schedule.Fits(classIndex, now, Time(1)) || m_schedule.GetWindows(classIndex).empty()
            ? child->Peek()
            : nullptr;
    for (; head && !m_schedule.CanEverFit(classIndex, GetTransmissionTime(head));
         head = child->Peek())
    {
        Discard(classIndex, child->Dequeue(), NEVER_FITS_DROP);
    }
    return head && m_schedule.Fits(classIndex, now, GetTransmissionTime(head));
}

void
CycleQueueDisc::WakeAtNextBacklog()
{
    const Time now = Simulator::Now();
    Time next = Time::Max();
    for (uint32_t i = 0; i < m_children.size(); ++i)
    {
        QueueDisc& child = *m_children[i];
        if (child.GetNPackets() > 0 && !m_schedule.GetWindows(i).empty())
        {
            // A FIFO may be peeked at any time, which saves a stop at each window that is too
            // short.
            const bool canPeek =
                m_schedule.GetWindows(i).size() > 1 && typeid(child) == typeid(FifoQueueDisc);
            const Time duration = canPeek ? GetTransmissionTime(child.Peek()) : Time(0);
            next = std::min(next, m_schedule.FindOpening(i, now, duration));
        }
    }
    if (next != Time::Max())
    {
        WakeAt(next);
    }
}

void
CycleQueueDisc::WatchEdges(Time from)
{
    if (m_edgeTrace.IsEmpty() || !m_edgeEvent.IsExpired())
    {
        return;
    }
    const Time before = from - Time(1);
    Time next = Time::Max();
    for (uint32_t i = 0; i < m_children.size(); ++i)
    {
        if (HasEdges(m_schedule, i))
        {
            const Time closing = m_schedule.GetClosing(i, before);
            next = std::min(next, closing >= from ? closing : m_schedule.GetNextOpening(i, before));
        }
    }
    if (next != Time::Max())
    {
        m_edgeEvent =
            Simulator::Schedule(next - Simulator::Now(), &CycleQueueDisc::TraceEdges, this);
    }
}

void
CycleQueueDisc::TraceEdges()
{
    const Time now = Simulator::Now();
    for (uint32_t i = 0; i < m_children.size() && now.IsStrictlyPositive(); ++i)
    {
        if (HasEdges(m_schedule, i) && m_schedule.GetClosing(i, now - Time(1)) == now)
        {
            m_edgeTrace(i, false);
        }
    }
    for (uint32_t i = 0; i < m_children.size(); ++i)
    {
        if (HasEdges(m_schedule, i) && m_schedule.GetLastOpening(i, now) == now)
        {
            m_edgeTrace(i, true);
        }
    }
    WatchEdges(now + Time(1));
}

} // namespace ns3

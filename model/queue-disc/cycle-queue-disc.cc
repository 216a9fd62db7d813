/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-queue-disc.h"

#include "model/attribute/live-attribute.h"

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
            .AddAttribute("Buffers",
                          "How many packets of each class may wait, or 'none' for no limit; one "
                          "value stands for all. The packet in service does not count.",
                          StringValue("none"),
                          Live(vacation::MakeListAccessor(&CycleQueueDisc::m_bufferList)),
                          vacation::MakeListChecker("Buffers", &ReadBuffers))
            .AddAttribute("Offset",
                          "An instant at which the first window opens.",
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
    return {m_windows.Get(), m_gaps.Spread(m_windows.Get().size()), m_offset};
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
    m_schedule = GetSchedule();
    if (m_schedule.GetNClasses() != m_children.size())
    {
        throw std::invalid_argument("the number of Windows cannot change during a run");
    }
    if (m_defaultClass >= m_children.size())
    {
        throw std::invalid_argument("DefaultClass must be below the number of Windows");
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
    const Time duration = GetTransmissionTime(bytes + GetFraming());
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

    const uint32_t classIndex = m_schedule.GetClassAt(now);
    if (const auto item =
            HasPacketThatFits(classIndex, now) ? m_children[classIndex]->Dequeue() : nullptr)
    {
        StartServiceOfBacklog(classIndex, item);
        return item;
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
    if (m_schedule.Fits(classIndex, now, GetTransmissionTime(m_largest[classIndex] + GetFraming())))
    {
        return true;
    }
    // An AQM child acts when it is peeked, so it is peeked only inside its own window.
    auto head = m_schedule.Fits(classIndex, now, Time(1)) ? child->Peek() : nullptr;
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
    const uint32_t current = m_schedule.GetClassAt(now);
    for (uint32_t step = 1; step <= m_children.size(); ++step)
    {
        const uint32_t classIndex = (current + step) % m_children.size();
        if (m_children[classIndex]->GetNPackets() > 0)
        {
            WakeAt(m_schedule.GetNextOpening(classIndex, now));
            return;
        }
    }
}

void
CycleQueueDisc::WatchEdges(Time from)
{
    if (m_edgeTrace.IsEmpty() || !m_edgeEvent.IsExpired() || m_schedule.IsAlwaysOpen())
    {
        return;
    }
    const Time before = from - Time(1);
    const uint32_t current = m_schedule.GetClassAt(before);
    const Time closing = m_schedule.GetLastOpening(current, before) + m_schedule.GetWindow(current);
    const Time next = closing >= from
                          ? closing
                          : m_schedule.GetNextOpening((current + 1) % m_children.size(), before);
    m_edgeEvent = Simulator::Schedule(next - Simulator::Now(), &CycleQueueDisc::TraceEdges, this);
}

void
CycleQueueDisc::TraceEdges()
{
    const Time now = Simulator::Now();
    const Time before = now - Time(1);
    const uint32_t previous = m_schedule.GetClassAt(before);
    if (now.IsStrictlyPositive() &&
        m_schedule.GetLastOpening(previous, before) + m_schedule.GetWindow(previous) == now)
    {
        m_edgeTrace(previous, false);
    }
    const uint32_t current = m_schedule.GetClassAt(now);
    if (m_schedule.GetLastOpening(current, now) == now)
    {
        m_edgeTrace(current, true);
    }
    WatchEdges(now + Time(1));
}
} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-buffer-queue-disc.h"

#include "model/attribute/choice-checker.h"
#include "model/policy/server-state.h"

#include "ns3/log.h"
#include "ns3/playout-intervals.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/setting-text.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("JitterBufferQueueDisc");

using vacation::SettingText;

NS_OBJECT_ENSURE_REGISTERED(JitterBufferQueueDisc);

TypeId
JitterBufferQueueDisc::GetTypeId()
{
    using Disc = JitterBufferQueueDisc;
    static TypeId tid =
        TypeId("ns3::JitterBufferQueueDisc")
            .SetParent<TimedServerQueueDisc>()
            .SetGroupName("VacationQueues")
            .AddConstructor<Disc>()
            .AddAttribute(
                "Capacity",
                "The packets of class 0 that it holds, with the one in its interval (B_on).",
                UintegerValue(18),
                Live(MakeUintegerAccessor(&Disc::m_capacity)),
                MakeUintegerChecker<uint32_t>(1, 1000000))
            .AddAttribute(
                "Rule",
                "Where the intervals come from: algorithm-b, constant or table.",
                StringValue("algorithm-b"),
                Live(vacation::MakeChoiceAccessor(&Disc::m_rule)),
                vacation::MakeChoiceChecker<Rule>("Rule", {"algorithm-b", "constant", "table"}))
            .AddAttribute("Margin",
                          "Algorithm B's h.",
                          UintegerValue(2),
                          Live(MakeUintegerAccessor(&Disc::m_margin)),
                          MakeUintegerChecker<uint32_t>(1, 1000000))
            .AddAttribute("MeanInterval",
                          "The mean time between arrivals (X_a), and the constant rule's interval.",
                          TimeValue(MilliSeconds(1)),
                          Live(MakeTimeAccessor(&Disc::m_meanInterval)),
                          MakeTimeChecker(Time(1)))
            .AddAttribute("MinInterval",
                          "Algorithm B's I_min.",
                          TimeValue(Time(0)),
                          Live(MakeTimeAccessor(&Disc::m_minInterval)),
                          MakeTimeChecker(Time(0)))
            .AddAttribute(
                "Intervals",
                "The table rule's interval for 1, 2, ... packets; the last stands for any more.",
                StringValue(""),
                Live(vacation::MakeListAccessor(&Disc::m_table)),
                vacation::MakeTimeListChecker("Intervals", SettingText::POSITIVE, true))
            .AddAttribute("PreFill",
                          "At the start and after an underrun, service waits for this many "
                          "packets, or for as long as they should take to come.",
                          UintegerValue(1),
                          Live(MakeUintegerAccessor(&Disc::m_preFill)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Limit",
                          "The most packets in a busy period (R1).",
                          UintegerValue(10),
                          Live(MakeUintegerAccessor(&Disc::m_limit)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute(
                "Vacation",
                "The seconds of a vacation. A constant zero makes this a receiver's buffer.",
                StringValue("ns3::ConstantRandomVariable[Constant=0]"),
                Live(MakePointerAccessor(&Disc::m_vacation)),
                MakePointerChecker<RandomVariableStream>())
            .AddAttribute("BackgroundLimit",
                          "The packets of class 1 that may wait.",
                          UintegerValue(1000),
                          Live(MakeUintegerAccessor(&Disc::m_backgroundLimit)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddTraceSource("Interval",
                            "An interval is chosen.",
                            MakeTraceSourceAccessor(&Disc::m_intervalTrace),
                            "ns3::JitterBufferQueueDisc::IntervalTracedCallback")
            .AddTraceSource("VacationStart",
                            "A vacation of this length starts.",
                            MakeTraceSourceAccessor(&Disc::m_vacationTrace),
                            "ns3::Time::TracedCallback")
            .AddTraceSource("Departure",
                            "A packet of class 0 leaves; the first one's gap is zero.",
                            MakeTraceSourceAccessor(&Disc::m_departureTrace),
                            "ns3::JitterBufferQueueDisc::DepartureTracedCallback")
            .AddTraceSource("Overflow",
                            "A packet of class 0 finds the buffer full.",
                            MakeTraceSourceAccessor(&Disc::m_overflowTrace),
                            "ns3::QueueDiscItem::TracedCallback")
            .AddTraceSource("Underrun",
                            "A departure leaves the buffer empty.",
                            MakeTraceSourceAccessor(&Disc::m_underrunTrace),
                            "ns3::JitterBufferQueueDisc::UnderrunTracedCallback");
    return tid;
}

void
JitterBufferQueueDisc::DoDispose()
{
    m_queue = m_background = nullptr;
    TimedServerQueueDisc::DoDispose();
}

int64_t
JitterBufferQueueDisc::AssignStreams(int64_t stream)
{
    m_vacation->SetStream(stream);
    return 1;
}

std::vector<double>
JitterBufferQueueDisc::GetIntervals() const
{
    if (m_rule == ALGORITHM_B)
    {
        return SettingText("Capacity", "").Explain([this] {
            return vacation::GetAlgorithmBIntervals(m_capacity,
                                                    m_margin,
                                                    m_meanInterval.GetSeconds(),
                                                    m_minInterval.GetSeconds());
        });
    }
    const auto table = m_rule == CONSTANT ? std::vector{m_meanInterval} : m_table.Get();
    if (table.empty())
    {
        throw std::invalid_argument("Intervals must list a time at least, with the Rule table");
    }
    if (table.size() > m_capacity)
    {
        throw std::invalid_argument("Intervals must not list more than Capacity values");
    }
    std::vector<double> intervals;
    while (intervals.size() < m_capacity)
    {
        intervals.push_back(table[std::min(intervals.size(), table.size() - 1)].GetSeconds());
    }
    return intervals;
}

void
JitterBufferQueueDisc::Reconfigure()
{
    NS_LOG_FUNCTION(this);
    m_intervals.clear();
    m_fixedVacation.reset();
    for (const double seconds : GetIntervals())
    {
        m_intervals.push_back(
            std::max(Time(1), Time(std::llround(seconds * Seconds(1).GetDouble()))));
    }
    if (m_preFill > m_capacity)
    {
        throw std::invalid_argument("PreFill must not be above Capacity");
    }
    if (const auto constant = DynamicCast<ConstantRandomVariable>(m_vacation))
    {
        if (!(constant->GetConstant() >= 0 && constant->GetConstant() <= 1e6))
        {
            throw std::invalid_argument("Vacation must be from 0 to 1e6 seconds");
        }
        m_fixedVacation = Time(std::llround(constant->GetConstant() * Seconds(1).GetDouble()));
    }
    if (m_phase == FILLING)
    {
        m_phaseEnd = Simulator::Now(); // It looks at the buffer again.
    }
}

void
JitterBufferQueueDisc::Describe(vacation::ServerState& state) const
{
    TimedServerQueueDisc::Describe(state);
    auto& own = state.own.emplace<vacation::JitterState>();
    own.periodEnd = m_phaseEnd.GetTimeStep();
    own.served = m_served;
    own.away = m_phase == VACATION;
    own.filled = m_filled;
    if (m_phase == SERVING)
    {
        state.serviceEnd = own.periodEnd;
        own.heldService = GetTransmissionTime(m_queue->Peek()).GetTimeStep();
    }
    if (m_lastDeparture)
    {
        own.lastRelease = m_lastDeparture->GetTimeStep();
    }
}

void
JitterBufferQueueDisc::Configure()
{
    Reconfigure();
    CheckNoChildren();
    m_queue = AddUnlimitedQueue();
    m_background = AddUnlimitedQueue();
    m_phaseEnd = Simulator::Now(); // The first vacation starts when listeners have connected.
    WakeAt(m_phaseEnd);
}

void
JitterBufferQueueDisc::StartVacation(Time start)
{
    NS_LOG_FUNCTION(this << start);
    m_served = 0;
    if (m_fixedVacation == Time(0))
    {
        ServeOrFill();
        return;
    }
    static const double ticksPerSecond = Seconds(1).GetDouble();
    Time length = m_fixedVacation.value_or(Time(0));
    if (!m_fixedVacation)
    {
        const double seconds = m_vacation->GetValue();
        NoteDraw(1, seconds);
        length = Time(std::llround(std::clamp(seconds * ticksPerSecond, 1.0, 1e17)));
    }
    m_phase = VACATION;
    m_phaseEnd = start + length;
    m_vacationTrace(length);
}

void
JitterBufferQueueDisc::ServeOrFill()
{
    const Time now = Simulator::Now();
    const uint32_t packets = m_queue->GetNPackets();
    const auto head = m_queue->Peek();
    const Time fillEnd = head ? head->GetTimeStamp() + m_meanInterval * m_preFill : Time::Max();
    m_filled = packets > 0 && (m_filled || packets >= m_preFill || now >= fillEnd);
    m_phase = m_filled ? SERVING : FILLING;
    m_phaseEnd = fillEnd;
    if (m_filled)
    {
        // It holds more than its capacity if that has just been lowered.
        const Time interval = m_intervals[std::min(packets, m_capacity) - 1];
        m_phaseEnd = now + interval;
        m_intervalTrace(packets, interval);
        NoteWait(0, head, interval);
    }
}

Time
JitterBufferQueueDisc::SkipVacations(Time room)
{
    static const double ticksPerSecond = Seconds(1).GetDouble();
    if (!m_vacationTrace.IsEmpty() || m_fixedVacation == Time(0))
    {
        return Time(0);
    }
    return m_fixedVacation ? *m_fixedVacation * Div(room, *m_fixedVacation)
                           : Time(std::llround(
                                 DrawMany(m_vacation, room.GetDouble() / ticksPerSecond, 0).second *
                                 ticksPerSecond));
}

void
JitterBufferQueueDisc::CatchUp(Time now)
{
    while (m_phase != SERVING && m_phaseEnd <= now)
    {
        if (!m_queue->IsEmpty())
        {
            ServeOrFill();
            continue;
        }
        StartVacation(m_phaseEnd + SkipVacations(now - m_phaseEnd));
    }
}

bool
JitterBufferQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    NS_LOG_FUNCTION(this << item);
    const bool background = FindClass(item) == 1;
    NoteArrival(background, item);
    CatchUp(Simulator::Now());
    if (background && m_fixedVacation && GetTransmissionTime(item) > *m_fixedVacation)
    {
        Refuse(1, item, NEVER_FITS_DROP);
        return false;
    }
    const auto& queue = background ? m_background : m_queue;
    if (queue->GetNPackets() >= (background ? m_backgroundLimit : m_capacity))
    {
        if (!background)
        {
            m_overflowTrace(item);
        }
        Refuse(background, item, BUFFER_FULL_DROP);
        return false;
    }
    queue->Enqueue(item);
    if (!background && m_phase == FILLING)
    {
        ServeOrFill();
    }
    return true;
}

Ptr<QueueDiscItem>
JitterBufferQueueDisc::Release()
{
    const Time now = Simulator::Now();
    const auto item = m_queue->Dequeue();
    Pace(item);
    m_departureTrace(now - m_lastDeparture.value_or(now), now - m_phaseEnd);
    m_lastDeparture = now;
    m_filled = !m_queue->IsEmpty();
    if (!m_filled)
    {
        m_underrunTrace();
    }
    if (!m_filled || ++m_served >= m_limit)
    {
        StartVacation(now);
    }
    else
    {
        ServeOrFill();
    }
    return item;
}

Ptr<QueueDiscItem>
JitterBufferQueueDisc::TakeBackground()
{
    // The vacation may have been shortened, or the link slowed.
    while (m_fixedVacation && !m_background->IsEmpty() &&
           GetTransmissionTime(m_background->Peek()) > *m_fixedVacation)
    {
        Discard(1, m_background->Dequeue(), NEVER_FITS_DROP);
    }
    if (m_phase != VACATION || m_background->IsEmpty() ||
        Simulator::Now() + GetTransmissionTime(m_background->Peek()) > m_phaseEnd)
    {
        return nullptr;
    }
    const auto item = m_background->Dequeue();
    StartServiceOfBacklog(1, item);
    return item;
}

Ptr<QueueDiscItem>
JitterBufferQueueDisc::DoDequeue()
{
    NS_LOG_FUNCTION(this);
    const Time now = Simulator::Now();
    CatchUp(now);
    const auto item = now < GetBusyUntil()                      ? nullptr
                      : m_phase == SERVING && m_phaseEnd <= now ? Release()
                                                                : TakeBackground();
    if (m_phase == SERVING)
    {
        WakeAt(std::max(m_phaseEnd, GetBusyUntil()));
    }
    else if (m_phaseEnd != Time::Max() && (GetNPackets() > 0 || !m_vacationTrace.IsEmpty()))
    {
        WakeAt(now < GetBusyUntil() && !m_background->IsEmpty()
                   ? std::min(m_phaseEnd, GetBusyUntil())
                   : m_phaseEnd);
    }
    return item;
}

} // namespace ns3

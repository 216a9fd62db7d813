/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-queue-disc.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/policy-runner.h"
#include "model/policy/server-state.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("SleepQueueDisc");

using vacation::RadioState;
using vacation::SleepWindows;

NS_OBJECT_ENSURE_REGISTERED(SleepQueueDisc);

namespace
{

constexpr double MAX_WINDOW_SECONDS = 1e6;

/// Makes the radio's State a trace source of the disc too.
class RadioStateAccessor : public TraceSourceAccessor
{
    static Ptr<SleepRadio> Find(ObjectBase* disc)
    {
        return dynamic_cast<SleepQueueDisc&>(*disc).GetRadio();
    }

    bool ConnectWithoutContext(ObjectBase* disc, const CallbackBase& sink) const override
    {
        return Find(disc)->TraceConnectWithoutContext("State", sink);
    }

    bool Connect(ObjectBase* disc, std::string context, const CallbackBase& sink) const override
    {
        return Find(disc)->TraceConnect("State", context, sink);
    }

    bool DisconnectWithoutContext(ObjectBase* disc, const CallbackBase& sink) const override
    {
        return Find(disc)->TraceDisconnectWithoutContext("State", sink);
    }

    bool Disconnect(ObjectBase* disc, std::string context, const CallbackBase& sink) const override
    {
        return Find(disc)->TraceDisconnect("State", context, sink);
    }
};

} // namespace

TypeId
SleepQueueDisc::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::SleepQueueDisc")
            .SetParent<TimedServerQueueDisc>()
            .SetGroupName("VacationQueues")
            .AddConstructor<SleepQueueDisc>()
            .AddAttribute(
                "Class",
                "The power saving class: 1 (growing windows), 2 (equal) or 3 (one window).",
                UintegerValue(1),
                Live(MakeUintegerAccessor(&SleepQueueDisc::m_class)),
                MakeUintegerChecker<uint32_t>(1, 3))
            .AddAttribute("InitialWindow",
                          "The first sleep window.",
                          TimeValue(MilliSeconds(2)),
                          Live(MakeTimeAccessor(&SleepQueueDisc::m_initialWindow)),
                          MakeTimeChecker(Time(1)))
            .AddAttribute("Factor",
                          "The growth from one window of class 1 to the next.",
                          DoubleValue(2),
                          Live(MakeDoubleAccessor(&SleepQueueDisc::m_factor)),
                          MakeDoubleChecker<double>(1))
            .AddAttribute("MaxExponent",
                          "How many times the windows of class 1 grow.",
                          UintegerValue(9),
                          Live(MakeUintegerAccessor(&SleepQueueDisc::m_maxExponent)),
                          MakeUintegerChecker<uint32_t>(0, SleepWindows::MAX_STAGES - 1))
            .AddAttribute(
                "FinalWindow",
                "If above zero, class 1 grows up to this window, whatever MaxExponent is.",
                TimeValue(Time(0)),
                Live(MakeTimeAccessor(&SleepQueueDisc::m_finalWindow)),
                MakeTimeChecker(Time(0)))
            .AddAttribute(
                "Windows",
                "A list of windows, of which the last repeats. If set, it replaces the class.",
                StringValue(""),
                Live(vacation::MakeListAccessor(&SleepQueueDisc::m_windowList)),
                vacation::MakeTimeListChecker("Windows", vacation::SettingText::POSITIVE, true))
            .AddAttribute("WindowScale",
                          "Each window is multiplied by a draw of this variable.",
                          StringValue("ns3::ConstantRandomVariable[Constant=1]"),
                          Live(MakePointerAccessor(&SleepQueueDisc::m_scale)),
                          MakePointerChecker<RandomVariableStream>())
            .AddAttribute("Listen",
                          "The listening window, in continuous time.",
                          TimeValue(MilliSeconds(1)),
                          Live(MakeTimeAccessor(&SleepQueueDisc::m_listen)),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("WarmUp",
                          "The time from the last window to service, in continuous time.",
                          TimeValue(MilliSeconds(1)),
                          Live(MakeTimeAccessor(&SleepQueueDisc::m_warmUp)),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("IdleTimer",
                          "The time for which the radio stays awake after the queue empties.",
                          TimeValue(Time(0)),
                          Live(MakeTimeAccessor(&SleepQueueDisc::m_idleTimer)),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Policy",
                          "If set, a copy of this policy replaces the class, its windows, Listen "
                          "and WarmUp.",
                          PointerValue(),
                          Fixed(MakePointerAccessor(&SleepQueueDisc::m_policy)),
                          MakePointerChecker<SleepPolicy>())
            .AddAttribute(
                "Slot",
                "If above zero, time is slotted, and windows and services are rounded up to slots.",
                TimeValue(Time(0)),
                Fixed(MakeTimeAccessor(&SleepQueueDisc::m_slot)),
                MakeTimeChecker(Time(0)))
            .AddAttribute("Radio",
                          "The radio, with its power and its state.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&SleepQueueDisc::GetRadio),
                          MakePointerChecker<SleepRadio>())
            .AddTraceSource("State",
                            "The radio's state changes.",
                            Create<RadioStateAccessor>(),
                            "ns3::vacation::RadioStateTracedCallback")
            .AddTraceSource("Window",
                            "A sleep window starts.",
                            MakeTraceSourceAccessor(&SleepQueueDisc::m_windowTrace),
                            "ns3::SleepQueueDisc::WindowTracedCallback")
            .AddTraceSource(
                "Cycle",
                "Sums up an idle and a busy period, at the latest when the next packet comes.",
                MakeTraceSourceAccessor(&SleepQueueDisc::m_cycleTrace),
                "ns3::SleepQueueDisc::CycleTracedCallback");
    return tid;
}

SleepQueueDisc::SleepQueueDisc()
    : m_radio(CreateObject<SleepRadio>())
{
    m_radio->SetPowerCallback(MakeCallback(&SleepQueueDisc::SetPowered, this));
}

SleepQueueDisc::~SleepQueueDisc() = default;

void
SleepQueueDisc::DoDispose()
{
    m_radio->SetPowerCallback({});
    m_queue = nullptr;
    TimedServerQueueDisc::DoDispose();
}

Ptr<SleepRadio>
SleepQueueDisc::GetRadio() const
{
    return m_radio;
}

Ptr<const SleepPolicy>
SleepQueueDisc::GetPolicy() const
{
    return m_startPolicy ? m_startPolicy : Ptr<const SleepPolicy>(m_policy);
}

int64_t
SleepQueueDisc::AssignStreams(int64_t stream)
{
    m_scale->SetStream(stream);
    return 1;
}

SleepWindows
SleepQueueDisc::GetWindows() const
{
    if (!m_windowList.Get().empty())
    {
        std::vector<double> seconds;
        for (const Time& window : m_windowList.Get())
        {
            seconds.push_back(window.GetSeconds());
        }
        return SleepWindows::Listed(seconds);
    }
    const double initial = m_initialWindow.GetSeconds();
    return m_class == 1 && !m_finalWindow.IsZero()
               ? SleepWindows::ClassIUpTo(initial, m_factor, m_finalWindow.GetSeconds())
               : SleepWindows::OfClass(m_class, initial, m_factor, m_maxExponent);
}

void
SleepQueueDisc::Reconfigure()
{
    NS_LOG_FUNCTION(this);
    m_windows = GetWindows();
    if (m_windows.GetStages().back() > MAX_WINDOW_SECONDS)
    {
        throw std::invalid_argument(
            "the longest window must be at most 1e6 s; lower Factor or MaxExponent");
    }
    m_fixedWindows = static_cast<bool>(DynamicCast<ConstantRandomVariable>(m_scale));
    if (m_policy && !(m_idleTimer.IsZero() && m_slot.IsZero() && m_fixedWindows))
    {
        throw std::invalid_argument(
            "a Policy gives all the periods itself, so leave out IdleTimer, Slot and WindowScale");
    }
}

void
SleepQueueDisc::Describe(vacation::ServerState& state) const
{
    TimedServerQueueDisc::Describe(state);
    state.serviceEnd = m_phase == SERVING ? std::optional(m_phaseEnd.GetTimeStep())
                       : m_phase == READY ? std::optional(state.now)
                                          : std::nullopt;
    if (m_runner)
    {
        using Period = SleepPolicy::Period;
        const Period::Kind kind = m_phase == SLEEPING  ? Period::SLEEP
                                  : m_phase == WARMING ? Period::WARM_UP
                                  : m_phase == WAITING ? Period::AWAKE
                                                       : Period::LISTEN;
        state.own = vacation::PolicyState{
            std::make_shared<vacation::PolicyRunner>(*m_runner),
            {kind, m_phaseEnd.GetTimeStep(), m_wakeCount, m_timeout.GetTimeStep()},
            m_phaseStart.GetTimeStep(),
            m_cycle.warmUp,
            m_depth,
            (m_phase == READY && m_served == 0 ? m_phaseStart : m_busyStart).GetTimeStep(),
            m_served};
        return;
    }
    // Before the first window, the time that counts is when that is due.
    const Time due = m_phase == STARTING  ? m_phaseEnd + RoundUp(m_idleTimer)
                     : m_phase == WAITING ? m_phaseStart + RoundUp(m_idleTimer)
                                          : m_windowEnd;
    state.own = vacation::SleepState{(m_cycle.vacations == 0 ? due : m_windowEnd).GetTimeStep(),
                                     m_cycle.vacations,
                                     m_depth};
}

void
SleepQueueDisc::Configure()
{
    Reconfigure();
    CheckNoChildren();
    m_queue = AddUnlimitedQueue();
    m_ticksPerSecond = Seconds(1).GetDouble();
    m_phaseStart = m_phaseEnd = RoundUp(Simulator::Now());
    if (m_policy)
    {
        vacation::PolicyRunner::CheckCopies(*m_policy);
        m_startPolicy = m_policy->Fork();
        m_runner = std::make_unique<vacation::PolicyRunner>(*m_policy, m_phaseEnd.GetTimeStep());
    }
    WakeAt(m_phaseEnd);
}

Time
SleepQueueDisc::RoundUp(Time time) const
{
    return m_slot.IsZero() ? time : m_slot * Div(time + m_slot - Time(1), m_slot);
}

bool
SleepQueueDisc::IsWatched() const
{
    return m_radio->IsWatched() || !m_windowTrace.IsEmpty();
}

RadioState
SleepQueueDisc::GetState(Phase phase)
{
    constexpr std::array STATES{RadioState::IDLE,
                                RadioState::ASLEEP,
                                RadioState::LISTENING,
                                RadioState::LISTENING,
                                RadioState::LISTENING,
                                RadioState::IDLE,
                                RadioState::BUSY,
                                RadioState::BUSY,
                                RadioState::OFF};
    return STATES[phase];
}

void
SleepQueueDisc::CountPhase(Time end, Cycle& cycle) const
{
    const double spent = std::max(0.0, (end - m_phaseStart).GetDouble()) / m_ticksPerSecond;
    cycle.timeIn[GetState(m_phase)] += spent;
    if (m_phase == SLEEPING)
    {
        m_radio->GetProfile().Count(cycle.tally, m_depth, 0, spent);
    }
    if (m_phase < READY && spent > 0)
    {
        cycle.warmUp = m_phase == WARMING ? spent : 0;
    }
    cycle.idle += m_phase <= WAITING && m_phase != WARMING ? spent : 0;
}

SleepQueueDisc::Cycle
SleepQueueDisc::GetOpenCycle()
{
    if (!m_queue)
    {
        return {};
    }
    const Time now = Simulator::Now();
    CatchUp(GetDoneUntil());
    Cycle cycle = m_cycle;
    CountPhase(now, cycle);
    if (!m_runner && (m_phase == SLEEPING || m_phase == LAST_SLOT))
    {
        const Time left = m_phaseEnd - now + (m_phase == SLEEPING ? m_slot : Time(0));
        cycle.windowSquares -= std::pow(left.GetDouble() / m_ticksPerSecond, 2);
    }
    return cycle;
}

void
SleepQueueDisc::Enter(Phase phase, Time start, Time length)
{
    NS_LOG_FUNCTION(this << static_cast<int>(phase) << start << length);
    CountPhase(start, m_cycle);
    m_phase = phase;
    m_phaseStart = start;
    m_phaseEnd = length == Time::Max() ? length : start + length;
    if (!length.IsZero() && phase != SLEEPING)
    {
        m_radio->SetState(GetState(phase));
    }
}

Time
SleepQueueDisc::GetNextWindow(double scale) const
{
    const double seconds =
        std::clamp(m_windows.Get(m_cycle.vacations) * scale, 0.0, 100 * MAX_WINDOW_SECONDS);
    return RoundUp(Time(std::max(1LL, std::llround(seconds * m_ticksPerSecond))));
}

void
SleepQueueDisc::StartWindow(Time start)
{
    const double scale = m_scale->GetValue();
    if (!m_fixedWindows)
    {
        NoteDraw(1, scale);
    }
    const Time window = GetNextWindow(scale);
    m_windowEnd = start + window;
    Enter(SLEEPING, start, window - m_slot);
    BeginSleep(
        window,
        m_radio->GetProfile().ChooseDepth((window - m_slot).GetTimeStep() / m_ticksPerSecond));
    m_cycle.windowSquares += std::pow(window.GetDouble() / m_ticksPerSecond, 2);
}

void
SleepQueueDisc::BeginSleep(Time planned, int depth)
{
    m_depth = depth;
    if (m_phaseEnd > m_phaseStart)
    {
        m_radio->GetProfile().Count(m_cycle.tally, depth, 1, 0);
        m_radio->FallAsleep(depth);
    }
    m_windowTrace(m_cycle.vacations++, planned);
}

void
SleepQueueDisc::EndCycle(Time end)
{
    Enter(STARTING, end, Time(0));
    m_cycleTrace(std::exchange(m_cycle, {}));
    const uint64_t served = std::exchange(m_served, 0);
    if (m_runner)
    {
        m_runner->NoteBusy(m_busyStart.GetTimeStep(), end.GetTimeStep(), served);
    }
}

void
SleepQueueDisc::EndPhase()
{
    const Time end = m_phaseEnd;
    const bool slotted = !m_slot.IsZero();
    const uint32_t waiting = m_queue->GetNPackets();
    switch (m_phase)
    {
    case SLEEPING:
    case LAST_SLOT:
        if (slotted && m_phase == SLEEPING)
        {
            Enter(LAST_SLOT, end, m_slot);
        }
        else if (waiting > 0 || !m_windows.Repeats())
        {
            Enter(WARMING, end, slotted ? Time(0) : m_warmUp);
        }
        else
        {
            Enter(LISTENING, end, slotted ? Time(0) : m_listen);
        }
        break;
    case WARMING:
        Enter(waiting > 0 ? READY : WAITING, end);
        break;
    case WAITING:
        // Only the idle timer ends with no packet.
        waiting > 0 ? Enter(READY, end) : StartWindow(end);
        break;
    case STARTING:
        m_idleTimer.IsZero() ? StartWindow(end)
                             : Enter(WAITING, end, waiting > 0 ? Time(0) : RoundUp(m_idleTimer));
        break;
    case SERVING:
        waiting > 0 ? Enter(READY, end) : EndCycle(end);
        break;
    default:
        StartWindow(end);
    }
}

void
SleepQueueDisc::SkipVacations(Time now)
{
    const Time listening = m_slot.IsZero() ? m_listen : m_slot;
    uint64_t count = 0;
    Time sleeping; // In all
    if (m_fixedWindows)
    {
        const Time window = GetNextWindow(m_scale->GetValue());
        count = Div(now - m_phaseEnd, listening + window - m_slot);
        sleeping = (window - m_slot) * count;
        m_cycle.tally.Add(
            m_radio->GetProfile().Expect((window - m_slot).GetTimeStep() / m_ticksPerSecond, false),
            count);
        m_cycle.windowSquares += count * std::pow(window.GetDouble() / m_ticksPerSecond, 2);
    }
    else if (m_slot.IsZero())
    {
        const double unit = m_windows.GetStages().back() * m_ticksPerSecond;
        const auto [drawn, sum] =
            DrawMany(m_scale, (now - m_phaseEnd).GetDouble() / unit, listening.GetDouble() / unit);
        count = drawn;
        sleeping = Time(std::llround(sum * unit));
        if (count > 0)
        {
            const double mean = sleeping.GetTimeStep() / m_ticksPerSecond / count;
            m_cycle.tally.Add(m_radio->GetProfile().Expect(mean, true), count);
        }
        // The mean of their squares, given their sum
        m_cycle.windowSquares += 2 * std::pow(sum * unit / m_ticksPerSecond, 2) / (count + 1);
    }
    const Time skipped = listening * count + sleeping;
    m_phaseStart += skipped;
    m_phaseEnd += skipped;
    m_cycle.vacations += count;
    m_cycle.idle += skipped.GetDouble() / m_ticksPerSecond;
    m_cycle.timeIn[RadioState::LISTENING] += count * listening.GetDouble() / m_ticksPerSecond;
    m_cycle.timeIn[RadioState::ASLEEP] += sleeping.GetDouble() / m_ticksPerSecond;
}

void
SleepQueueDisc::CatchUp(Time now)
{
    while (m_phaseEnd <= now)
    {
        if (m_runner && m_phase != SERVING)
        {
            EndPeriod(now);
            continue;
        }
        if (m_phase == LISTENING && m_windows.Repeats() &&
            m_cycle.vacations >= m_windows.GetStages().size() && !IsWatched())
        {
            SkipVacations(now);
        }
        EndPhase();
    }
}

bool
SleepQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    NS_LOG_FUNCTION(this << item);
    const Time now = Simulator::Now();
    NoteArrival(0, item);
    CatchUp(now);
    if (m_phase == STOPPED)
    {
        Refuse(0, item, RADIO_OFF_DROP);
        return false;
    }
    if (m_runner && m_phase < READY)
    {
        m_firstArrival = m_queue->IsEmpty() ? now : m_firstArrival;
        m_runner->NoteArrival();
        CheckEarlyEnd(now, m_queue->GetNPackets() + 1);
    }
    else if (m_phase == WAITING)
    {
        m_phaseEnd = m_slot.IsZero() ? now : RoundUp(now + Time(1));
    }
    return m_queue->Enqueue(item);
}

Ptr<QueueDiscItem>
SleepQueueDisc::DoDequeue()
{
    NS_LOG_FUNCTION(this);
    const Time now = Simulator::Now();
    CatchUp(now);
    Ptr<QueueDiscItem> item;
    if (m_phase == READY)
    {
        item = m_queue->Dequeue();
        Pace(item);
        const Time service = RoundUp(GetBusyUntil() - now);
        Enter(SERVING, now, service);
        m_busyStart = m_served++ == 0 ? now : m_busyStart;
        NoteWait(0, item, service);
    }
    const bool isDue = GetNPackets() > 0 && !(m_runner && m_phase < READY && m_runner->IsStalled());
    if (m_phaseEnd != Time::Max() && (isDue || IsWatched()))
    {
        WakeAt(m_phaseEnd);
    }
    return item;
}

void
SleepQueueDisc::SetPowered(bool powered)
{
    NS_LOG_FUNCTION(this << powered);
    const Time now = Simulator::Now();
    if (!m_queue || powered == (m_phase != STOPPED))
    {
        return;
    }
    CatchUp(now);
    if (powered)
    {
        Enter(STARTING, now, RoundUp(std::max(now, GetBusyUntil())) - now);
        m_served = m_wakeCount = 0;
        m_timeout = Time(0);
        if (m_runner)
        {
            m_runner->NoteBusy(now.GetTimeStep(), m_phaseEnd.GetTimeStep(), 0);
            m_firstArrival = m_queue->IsEmpty() ? now : m_queue->Peek()->GetTimeStamp();
        }
        WakeAt(now);
    }
    else
    {
        Enter(STOPPED, now);
        m_cycleTrace(std::exchange(m_cycle, {}));
    }
    vacation::ChangeLog::Note(*this,
                              "the radio's supply",
                              powered ? "off" : "on",
                              powered ? "on" : "off");
}

} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "timed-server-queue-disc.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/long-silence.h"
#include "model/policy/server-state.h"
#include "model/queue-disc/disc-placement.h"
#include "model/queue-disc/diverting-queue.h"
#include "model/queue-disc/frame-item.h"
#include "model/queue-disc/paced-link.h"

#include "ns3/abort.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/integer.h"
#include "ns3/log.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/traffic-class-tag.h"

#include <limits>
#include <stdexcept>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TimedServerQueueDisc");

NS_OBJECT_ENSURE_REGISTERED(TimedServerQueueDisc);

TypeId
TimedServerQueueDisc::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TimedServerQueueDisc")
            .SetParent<QueueDisc>()
            .SetGroupName("VacationQueues")
            .AddAttribute("LinkRate",
                          "The rate at which packets are released. Zero reads it from the device.",
                          DataRateValue(DataRate(0)),
                          Live(MakeDataRateAccessor(&TimedServerQueueDisc::m_linkRate)),
                          MakeDataRateChecker())
            .AddAttribute("Framing",
                          "Bytes that the link adds to each packet. -1 reads them from the device.",
                          IntegerValue(-1),
                          Live(MakeIntegerAccessor(&TimedServerQueueDisc::m_framing)),
                          MakeIntegerChecker<int32_t>(-1, 65535))
            .AddAttribute("Padding",
                          "The size to which a shorter packet is padded. -1 reads it from the "
                          "device.",
                          IntegerValue(-1),
                          Live(MakeIntegerAccessor(&TimedServerQueueDisc::m_padding)),
                          MakeIntegerChecker<int32_t>(-1, 65535))
            .AddTraceSource("Arrival",
                            "A packet is offered to a class, before any drop.",
                            MakeTraceSourceAccessor(&TimedServerQueueDisc::m_arrivalTrace),
                            "ns3::TimedServerQueueDisc::ArrivalTracedCallback")
            .AddTraceSource("Wait",
                            "A packet's service starts; gives its wait and its service time.",
                            MakeTraceSourceAccessor(&TimedServerQueueDisc::m_waitTrace),
                            "ns3::TimedServerQueueDisc::WaitTracedCallback")
            .AddTraceSource("ClassDrop",
                            "A packet is dropped; gives its class and the reason.",
                            MakeTraceSourceAccessor(&TimedServerQueueDisc::m_dropTrace),
                            "ns3::TimedServerQueueDisc::ClassDropTracedCallback")
            .AddTraceSource(
                "Draw",
                "A random value is used: a window's scale, a vacation's seconds or a "
                "cycle's reserved slots. An empty disc draws when the next packet comes.",
                MakeTraceSourceAccessor(&TimedServerQueueDisc::m_drawTrace),
                "ns3::TimedServerQueueDisc::DrawTracedCallback");
    return tid;
}

TimedServerQueueDisc::TimedServerQueueDisc()
    : QueueDisc(QueueDiscSizePolicy::NO_LIMITS)
{
}

TimedServerQueueDisc::~TimedServerQueueDisc()
{
    if (m_diverter)
    {
        m_diverter->Release(*this);
    }
}

void
TimedServerQueueDisc::DoDispose()
{
    m_wakeEvent.Cancel();
    m_running = false;
    if (m_link)
    {
        m_link->Release();
    }
    if (const auto diverter = std::exchange(m_diverter, nullptr))
    {
        diverter->Release(*this);
    }
    QueueDisc::DoDispose();
}

bool
TimedServerQueueDisc::CheckConfig()
{
    NS_LOG_FUNCTION(this);
    try
    {
        m_startTime = Simulator::Now();
        const auto device = GetDevice();
        vacation::CheckPlacement(*this, device);
        m_link = std::make_unique<vacation::PacedLink>(device);
        m_link->SetRate(m_linkRate);
        m_linkRate = m_link->GetRate();
        ReadLink();
        Configure();
        vacation::PrepareChildren(*this, device ? device->GetMtu() : 1500);
        m_diverter = vacation::DivertingQueue::Install(device, *this);
        m_running = true;
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG(GetInstanceTypeId().GetName() << ": " << error.what());
    }
    return true;
}

void
TimedServerQueueDisc::InitializeParams()
{
}

Ptr<NetDevice>
TimedServerQueueDisc::GetDevice() const
{
    return vacation::FindDevice(*this);
}

void
TimedServerQueueDisc::ReadLink()
{
    if (m_linkRate != m_link->GetRate())
    {
        m_link->SetRate(m_linkRate);
        m_linkRate = m_link->GetRate();
    }
    const auto own = FindOwnFraming();
    if (m_framing < 0)
    {
        m_framing = own ? own->first : m_link->GetFraming();
        m_link->AwaitChannel();
    }
    if (m_padding < 0)
    {
        m_padding = std::max(own ? own->second : 0, m_link->GetPadding());
    }
}

std::optional<std::pair<uint32_t, uint32_t>>
TimedServerQueueDisc::FindOwnFraming() const
{
    return std::nullopt;
}

int32_t
TimedServerQueueDisc::MapPriority(const QueueDiscItem& item) const
{
    const auto priority = m_diverter && dynamic_cast<const vacation::FrameItem*>(&item)
                              ? vacation::FindPriority(item)
                              : std::nullopt;
    return priority ? static_cast<int32_t>(*priority) : -1;
}

void
TimedServerQueueDisc::FollowDevice()
{
    if (m_link->Follow(*this))
    {
        m_linkRate = m_link->GetRate();
        Reconfigure();
    }
}

void
TimedServerQueueDisc::Reconfigure()
{
}

void
TimedServerQueueDisc::CatchUp(Time /* now */)
{
}

Ptr<const AttributeAccessor>
TimedServerQueueDisc::Live(Ptr<const AttributeAccessor> accessor)
{
    return vacation::MakeRuledAccessor(
        accessor,
        {[](Object& object) { return static_cast<TimedServerQueueDisc&>(object).m_running; },
         [](Object& object) {
             // What is due at this very instant gets the new value.
             auto& disc = static_cast<TimedServerQueueDisc&>(object);
             disc.CatchUp(Simulator::Now() - Time(1));
             disc.FollowDevice();
         },
         [](Object& object) {
             auto& disc = static_cast<TimedServerQueueDisc&>(object);

             disc.ReadLink();
             disc.Reconfigure();
             disc.WakeAt(Simulator::Now());
         }});
}

Ptr<const AttributeAccessor>
TimedServerQueueDisc::Fixed(Ptr<const AttributeAccessor> accessor)
{
    return vacation::Frozen<TimedServerQueueDisc>(accessor,
                                                  [](const auto& disc) { return disc.m_running; });
}

void
TimedServerQueueDisc::Describe(vacation::ServerState& state) const
{
    state.now = Simulator::Now().GetTimeStep();
    state.linkFree = m_busyUntil.GetTimeStep();
    for (const auto& packets : m_waiting)
    {
        auto& waiting = state.waiting.emplace_back();
        for (const auto& [arrival, bytes] : packets)
        {
            waiting.push_back({arrival, GetTransmissionTime(GetWireBytes(bytes)).GetTimeStep()});
        }
    }
}

int32_t
TimedServerQueueDisc::FindClass(Ptr<QueueDiscItem> item)
{
    const int32_t matched = Classify(item);
    TrafficClassTag tag;
    return matched >= 0                            ? matched
           : item->GetPacket()->PeekPacketTag(tag) ? static_cast<int32_t>(tag.GetClass())
                                                   : MapPriority(*item);
}

int64_t
TimedServerQueueDisc::AssignStreams(int64_t /* stream */)
{
    return 0;
}

uint32_t
TimedServerQueueDisc::GetFraming() const
{
    return m_framing;
}

uint32_t
TimedServerQueueDisc::GetPadding() const
{
    return std::max(m_padding, 0);
}

uint32_t
TimedServerQueueDisc::GetWireBytes(uint32_t bytes) const
{
    return std::max(bytes, GetPadding()) + m_framing;
}

Time
TimedServerQueueDisc::GetTransmissionTime(uint32_t wireBytes) const
{
    NS_ABORT_MSG_UNLESS(m_link, GetInstanceTypeId().GetName() << " is not initialized yet");
    return m_link->GetTransmissionTime(wireBytes);
}

Time
TimedServerQueueDisc::GetTransmissionTime(Ptr<const QueueDiscItem> item) const
{
    return GetTransmissionTime(GetWireBytes(item->GetSize()));
}

Time
TimedServerQueueDisc::GetStartTime() const
{
    return m_startTime;
}

Time
TimedServerQueueDisc::GetDoneUntil() const
{
    return std::min(Simulator::Now(), m_wakeTime - Time(1));
}

Time
TimedServerQueueDisc::GetBusyUntil() const
{
    return m_busyUntil;
}

Ptr<QueueDisc::InternalQueue>
TimedServerQueueDisc::AddUnlimitedQueue()
{
    const auto queue = CreateObject<DropTailQueue<QueueDiscItem>>();
    queue->SetMaxSize(QueueSize(QueueSizeUnit::PACKETS, std::numeric_limits<uint32_t>::max()));
    AddInternalQueue(queue);
    return queue;
}

void
TimedServerQueueDisc::CheckNoChildren() const
{
    if (GetNInternalQueues() > 0 || GetNQueueDiscClasses() > 0)
    {
        throw std::invalid_argument("it takes no internal queue and no class");
    }
}

void
TimedServerQueueDisc::NoteArrival(uint32_t classIndex, Ptr<QueueDiscItem> item)
{
    // Otherwise the order of two simultaneous events would decide whether a buffer is full.
    const Time now = Simulator::Now();
    FollowDevice();
    if (m_wakeTime == now)
    {
        Run();
    }
    item->SetTimeStamp(now);
    m_arrivalTrace(classIndex, item);
    m_waiting.resize(std::max<std::size_t>(m_waiting.size(), classIndex + 1));
    m_waiting[classIndex].emplace_back(now.GetTimeStep(), item->GetSize());
}

void
TimedServerQueueDisc::Refuse(uint32_t classIndex, Ptr<const QueueDiscItem> item, const char* reason)
{
    DropBeforeEnqueue(item, reason);
    NoteDrop(classIndex, item, reason);
}

void
TimedServerQueueDisc::Discard(uint32_t classIndex,
                              Ptr<const QueueDiscItem> item,
                              const char* reason)
{
    DropAfterDequeue(item, reason);
    NoteDrop(classIndex, item, reason);
}

void
TimedServerQueueDisc::NoteDrop(uint32_t classIndex,
                               Ptr<const QueueDiscItem> item,
                               const char* reason)
{
    NS_LOG_FUNCTION(this << classIndex << item << reason);
    if (classIndex < m_waiting.size() && !m_waiting[classIndex].empty())
    {
        auto& waiting = m_waiting[classIndex];
        waiting.erase(item->GetTimeStamp().GetTimeStep() == waiting.back().first ? waiting.end() - 1
                                                                                 : waiting.begin());
    }
    m_dropTrace(classIndex, item, reason);
}

void
TimedServerQueueDisc::NoteWait(uint32_t classIndex, Ptr<const QueueDiscItem> item, Time service)
{
    NS_LOG_FUNCTION(this << classIndex << item << service);
    if (classIndex < m_waiting.size() && !m_waiting[classIndex].empty())
    {
        m_waiting[classIndex].pop_front();
    }
    m_waitTrace(classIndex, item, Simulator::Now() - item->GetTimeStamp(), service);
}

void
TimedServerQueueDisc::NoteDraw(uint64_t periods, double value)
{
    m_drawTrace(periods, value);
}

std::pair<uint64_t, double>
TimedServerQueueDisc::DrawMany(Ptr<RandomVariableStream> variable, double room, double fixed)
{
    // Fewer take a tenth of a millisecond, and then a listener changes no random value.
    constexpr uint64_t MIN_PERIODS = 2000;
    const auto exponential = DynamicCast<ExponentialRandomVariable>(variable);
    const double mean = exponential && exponential->GetBound() == 0 ? exponential->GetMean() : 0;
    const uint64_t count = vacation::CountSkippablePeriods(room, mean, fixed);
    if (count < MIN_PERIODS)
    {
        return {0, 0};
    }
    const double sum = mean * vacation::SumExponentials(count, exponential->GetValue() / mean);
    NoteDraw(count, sum);
    return {count, sum};
}

void
TimedServerQueueDisc::Pace(Ptr<const QueueDiscItem> item)
{
    m_busyUntil = Simulator::Now() + m_link->Prepare(GetWireBytes(item->GetSize()));
    if (m_diverter)
    {
        m_diverter->Expect(item);
    }
}

void
TimedServerQueueDisc::StartService(uint32_t classIndex, Ptr<const QueueDiscItem> item)
{
    StartServiceOfBacklog(classIndex, item);
    WakeAt(m_busyUntil);
}

void
TimedServerQueueDisc::StartServiceOfBacklog(uint32_t classIndex, Ptr<const QueueDiscItem> item)
{
    Pace(item);
    if (GetNPackets() > 0)
    {
        WakeAt(m_busyUntil);
    }
    NoteWait(classIndex, item, m_busyUntil - Simulator::Now());
}

void
TimedServerQueueDisc::WakeAt(Time time)
{
    NS_LOG_FUNCTION(this << time);
    if (time < m_wakeTime || m_wakeTime <= Simulator::Now())
    {
        // Remove, not Cancel: a cancelled event would stay in memory until its time.
        if (m_wakeTime != Time::Max())
        {
            Simulator::Remove(m_wakeEvent);
        }
        m_wakeTime = time;
        m_wakeEvent =
            Simulator::Schedule(time - Simulator::Now(), &TimedServerQueueDisc::Wake, this);
    }
}

void
TimedServerQueueDisc::Wake()
{
    m_wakeTime = Time::Max();
    if (!GetSendCallback())
    {
        vacation::ChangeLog::Note(*this, "the disc", "installed", "removed");
        return;
    }
    FollowDevice();
    Run();
}
} // namespace ns3

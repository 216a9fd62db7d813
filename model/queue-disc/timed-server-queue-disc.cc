/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "timed-server-queue-disc.h"

#include "../policy/long-silence.h"

#include "ns3/abort.h"
#include "ns3/channel.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/integer.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"

#include <boost/multiprecision/cpp_int.hpp>
#include <limits>
#include <stdexcept>

namespace ns3
{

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
                          MakeDataRateAccessor(&TimedServerQueueDisc::m_linkRate),
                          MakeDataRateChecker())
            .AddAttribute("Framing",
                          "Bytes that the link adds to each packet. -1 reads them from the device.",
                          IntegerValue(-1),
                          MakeIntegerAccessor(&TimedServerQueueDisc::m_framing),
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

TimedServerQueueDisc::~TimedServerQueueDisc() = default;

void
TimedServerQueueDisc::DoDispose()
{
    m_wakeEvent.Cancel();
    m_pacedDevice = nullptr;
    QueueDisc::DoDispose();
}

bool
TimedServerQueueDisc::CheckConfig()
{
    try
    {
        m_startTime = Simulator::Now();
        ReadLink();
        Configure();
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
    if (const auto queues = GetNetDeviceQueueInterface())
    {
        return queues->GetObject<NetDevice>();
    }
    // With flow control off, nothing leads from a disc to its device.
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto layer = (*node)->GetObject<TrafficControlLayer>();
        for (uint32_t i = 0; layer && i < (*node)->GetNDevices(); ++i)
        {
            if (PeekPointer(layer->GetRootQueueDiscOnDevice((*node)->GetDevice(i))) == this)
            {
                return (*node)->GetDevice(i);
            }
        }
    }
    return nullptr;
}

void
TimedServerQueueDisc::ReadLink()
{
    m_ticksPerSecond = Seconds(1).GetTimeStep();
    const auto device = GetDevice();
    const auto pointToPoint = DynamicCast<PointToPointNetDevice>(device);

    DataRateValue deviceRate(DataRate(0));
    if (device && !device->GetAttributeFailSafe("DataRate", deviceRate) && device->GetChannel())
    {
        device->GetChannel()->GetAttributeFailSafe("DataRate", deviceRate);
    }
    if (m_linkRate.GetBitRate() == 0)
    {
        m_linkRate = deviceRate.Get();
    }
    if (m_linkRate.GetBitRate() == 0)
    {
        throw std::invalid_argument(
            "set LinkRate, or make this the root disc of a device that has a DataRate");
    }
    if (deviceRate.Get().GetBitRate() > 0 && m_linkRate > deviceRate.Get())
    {
        throw std::invalid_argument("LinkRate must not exceed the device's DataRate");
    }

    if (m_framing < 0)
    {
        const std::string type = device ? device->GetInstanceTypeId().GetName() : "";
        if (device && !pointToPoint && type != "ns3::SimpleNetDevice")
        {
            throw std::invalid_argument("set Framing to the bytes that " + type +
                                        " adds to a packet");
        }
        m_framing = pointToPoint ? 2 : 0;
    }
    if (pointToPoint)
    {
        TimeValue gap;
        pointToPoint->GetAttribute("InterframeGap", gap);
        m_interframeGap = gap.Get();
        if (m_linkRate == deviceRate.Get())
        {
            m_pacedDevice = pointToPoint;
        }
    }
}

uint32_t
TimedServerQueueDisc::GetFraming() const
{
    return m_framing;
}

Time
TimedServerQueueDisc::GetTransmissionTime(uint32_t wireBytes) const
{
    // A large frame at a fine resolution takes the product past 64 bits.
    const uint64_t rate = m_linkRate.GetBitRate();
    const auto product = boost::multiprecision::uint128_t(wireBytes * 8ULL) *
                         static_cast<uint64_t>(m_ticksPerSecond);
    const auto ticks = product <= UINT64_MAX ? product.convert_to<uint64_t>() / rate
                                             : (product / rate).convert_to<uint64_t>();
    return Time(std::max<int64_t>(1, ticks)) + m_interframeGap;
}

Time
TimedServerQueueDisc::GetTransmissionTime(Ptr<const QueueDiscItem> item) const
{
    return GetTransmissionTime(item->GetSize() + m_framing);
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
    if (m_wakeTime == now)
    {
        Run();
    }
    item->SetTimeStamp(now);
    m_arrivalTrace(classIndex, item);
}

void
TimedServerQueueDisc::Refuse(uint32_t classIndex, Ptr<const QueueDiscItem> item, const char* reason)
{
    DropBeforeEnqueue(item, reason);
    NoteDrop(classIndex, item, reason);
}

void
TimedServerQueueDisc::NoteDrop(uint32_t classIndex,
                               Ptr<const QueueDiscItem> item,
                               const char* reason)
{
    m_dropTrace(classIndex, item, reason);
}

void
TimedServerQueueDisc::NoteWait(uint32_t classIndex, Ptr<const QueueDiscItem> item, Time service)
{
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
    if (const uint32_t bytes = item->GetSize() + m_framing; bytes != m_pacedBytes)
    {
        m_pacedBytes = bytes;
        m_pacedDuration = GetTransmissionTime(bytes);
        if (m_pacedDevice)
        {
            // The device rounds to the nearest tick. Left alone, it would fall a tick behind with
            // each frame of a burst and overrun the burst's window, so its gap gives that tick
            // back.
            m_pacedDevice->SetInterframeGap(m_pacedDuration -
                                            m_linkRate.CalculateBytesTxTime(bytes));
        }
    }
    m_busyUntil = Simulator::Now() + m_pacedDuration;
}

void
TimedServerQueueDisc::StartService(uint32_t classIndex, Ptr<const QueueDiscItem> item)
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
    Run();
}
} // namespace ns3

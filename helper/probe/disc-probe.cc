/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "disc-probe.h"

#include "helper/monitor/attribute-list.h"
#include "model/policy/message-text.h"
#include "model/queue-disc/frame-item.h"

#include "ns3/data-rate.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"

#include <cmath>
#include <typeinfo>

namespace ns3::vacation
{

namespace
{

bool
IsTcp(const QueueDiscItem& item)
{
    constexpr uint8_t TCP = 6;
    if (typeid(item) == typeid(Ipv4QueueDiscItem))
    {
        return static_cast<const Ipv4QueueDiscItem&>(item).GetHeader().GetProtocol() == TCP;
    }
    const auto* ipv6 = dynamic_cast<const Ipv6QueueDiscItem*>(&item);
    return ipv6 && ipv6->GetHeader().GetNextHeader() == TCP;
}

} // namespace

DiscProbe::DiscProbe(Ptr<TimedServerQueueDisc> disc, std::set<std::string> known)
    : m_disc(disc),
      m_known(std::move(known)),
      m_freezeEvent(Simulator::ScheduleDestroy(&DiscProbe::Freeze, this))
{
    m_known.insert({"LinkRate", "Framing", "Padding"});
    Listen(disc, "Arrival", MakeCallback(&DiscProbe::OnArrival, this));
    Listen(disc, "Wait", MakeCallback(&DiscProbe::OnWait, this));
    Listen(disc, "ClassDrop", MakeCallback(&DiscProbe::OnDrop, this));
    Listen(disc, "Draw", MakeCallback(&DiscProbe::OnDraw, this));
}

void
DiscProbe::Start()
{
    ListenToChanges(m_disc, [this](const std::string& change) { OnChange(change); });
    MonitorDevice();
    if (m_disc->IsInitialized())
    {
        Resume();
    }
}

void
DiscProbe::MonitorDevice()
{
    const auto device = m_device ? nullptr : m_disc->GetDevice();
    if (!device)
    {
        return;
    }
    auto* monitor = &m_device.emplace();
    const TypeId type = device->GetInstanceTypeId();
    if (type.LookupTraceSourceByName("MacTx") && type.LookupTraceSourceByName("PhyTxBegin"))
    {
        Listen(m_disc, "Dequeue", MakeCallback(&DeviceMonitor::OnRelease, monitor));
        Listen(device, "MacTx", MakeCallback(&DeviceMonitor::OnHandOver, monitor));
        Listen(device, "PhyTxBegin", MakeCallback(&DeviceMonitor::OnSend, monitor));
    }
    else if (type.GetName() != "ns3::SimpleNetDevice")
    {
        monitor->SetSilent(type.GetName());
    }
}

void
DiscProbe::Resume()
{
    // The disc may still have old cycles and draws to trace, which go to meters that are let go.
    m_changed = true;
    ShowOpen();
    m_changed = false;
    m_meters.clear();
    m_replay.reset();
    ShowOpen();

    ServerState state;
    m_disc->Describe(state);
    m_start = m_end = state.now;
    GetReplay()->Resume(state);
    for (uint32_t i = 0; i < GetNClasses(); ++i)
    {
        GetMeter(i).Inherit(state, i);
        m_hasPackets = m_hasPackets || GetMonitor(i).GetQueued() > 0;
    }
}

void
DiscProbe::OnChange(const std::string& change)
{
    m_mechanism.reset();
    if (m_hasPackets)
    {
        m_changes.Add(change);
        m_changed = true;
        m_replay.reset();
        RefreshMeters();
        return;
    }
    if (Simulator::Now().IsStrictlyPositive())
    {
        m_earlyChanges.Add(change + ", before any packet; the results start there");
    }
    Resume();
}

void
DiscProbe::RefreshMeters()
{
    CatchUp();
    m_mechanism.reset();
    for (const auto& meter : m_meters)
    {
        meter->Follow(GetMechanism());
    }
    if (m_replay)
    {
        m_replay->Follow(GetMechanism());
    }
}

bool
DiscProbe::IsReplayed(uint32_t /* subject */) const
{
    return true;
}

Ticks
DiscProbe::GetStart() const
{
    return m_start.value_or(m_disc->GetStartTime().GetTimeStep());
}

DiscProbe::~DiscProbe()
{
    if (!m_frozen)
    {
        Simulator::Remove(m_freezeEvent);
    }
}

RandomSetting
ReadVariable(Ptr<const Object> object, const std::string& attribute)
{
    const auto variable = Read<PointerValue>(object, attribute);
    if (const auto constant = variable.Get<ConstantRandomVariable>())
    {
        return {constant->GetConstant(), false};
    }
    if (const auto random = variable.Get<ExponentialRandomVariable>();
        random && random->GetBound() == 0)
    {
        return {random->GetMean(), true};
    }
    return {1, false, attribute};
}

void
DiscProbe::Prepare()
{
    if (!m_disc->IsInitialized())
    {
        m_disc->Initialize();
    }
    CatchUp();
    // A random variable or a class's own disc may have changed with no word to this one.
    if (!m_frozen)
    {
        m_mechanism.reset();
        m_settings = ListAttributeValues(*m_disc);
    }
    const auto device = m_frozen ? nullptr : m_disc->GetDevice();
    for (uint32_t i = 0, classes = device ? GetNClasses() : 0; i < classes; ++i)
    {
        GetMonitor(i).link = {m_disc->GetFraming(),
                              device->GetMtu(),
                              device->GetNode(),
                              m_disc->GetPadding()};
    }
}

void
DiscProbe::CatchUp()
{
    if (m_frozen || !m_disc->IsInitialized())
    {
        return;
    }
    m_end = Simulator::Now().GetTimeStep();
    ShowOpen();
    if (m_replay)
    {
        m_replay->AdvanceTo(m_disc->GetDoneUntil().GetTimeStep(), m_end);
    }
}

void
DiscProbe::Freeze()
{
    CatchUp();
    m_frozen = true;
}

uint32_t
DiscProbe::GetNClasses() const
{
    return GetNSubjects();
}

void
DiscProbe::ShowOpen()
{
}

ClassMeter&
DiscProbe::GetMeter(uint32_t subject)
{
    while (m_meters.size() <= subject)
    {
        m_meters.push_back(
            GetMechanism().CreateMeter(m_meters.size(), GetMonitor(m_meters.size())));
    }
    return *m_meters[subject];
}

Replay*
DiscProbe::GetReplay()
{
    if (!m_replay && !m_changed)
    {
        m_replay = std::make_unique<Replay>(GetMechanism(), GetNClasses(), nullptr, Replay::BOUNDS);
        m_replayed.resize(GetNClasses());
        for (uint32_t i = 0; i < m_replayed.size(); ++i)
        {
            m_replayed[i] = IsReplayed(i);
        }
        MonitorDevice();
    }
    return m_changed ? nullptr : m_replay.get();
}

void
DiscProbe::OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    const uint32_t bytes = m_disc->GetWireBytes(item->GetSize());
    m_hasPackets = true;
    if (const QueueDiscItem& offered = *item; m_device && typeid(offered) == typeid(FrameItem))
    {
        m_device->OnDivert();
    }
    if (auto* replay = GetReplay(); replay && m_replayed[subject])
    {
        replay->Offer(subject, {now, bytes});
    }
    GetMeter(subject).OnArrival(now);
    auto& monitor = GetMonitor(subject);
    monitor.tcpPackets += IsTcp(*item);
    monitor.NoteTraffic(now, bytes);
}

void
DiscProbe::OnDraw(uint64_t periods, double value)
{
    if (auto* replay = GetReplay())
    {
        replay->AddDraw({periods, value}, Simulator::Now().GetTimeStep());
    }
}

void
DiscProbe::OnWait(uint32_t subject, Ptr<const QueueDiscItem> item, Time wait, Time service)
{
    const Time now = Simulator::Now();
    const uint32_t bytes = onPacket ? m_disc->GetWireBytes(item->GetSize()) : 0;
    const PacketRecord record{now - wait, now, now + service, bytes, nullptr};
    const TracedPacket packet{record.arrival.GetTimeStep(), service.GetTimeStep()};
    auto& meter = GetMeter(subject);
    meter.OnStart(now.GetTimeStep(), packet);
    GetMonitor(subject).Follow(record, meter.GetDelay(now.GetTimeStep(), packet));
    if (onPacket)
    {
        onPacket(subject, record);
    }
}

void
DiscProbe::OnDrop(uint32_t subject, Ptr<const QueueDiscItem> item, const char* reason)
{
    const Time now = Simulator::Now();
    GetMeter(subject).OnDrop(now.GetTimeStep(), reason);
    if (onPacket)
    {
        onPacket(subject,
                 {item->GetTimeStamp(), now, now, m_disc->GetWireBytes(item->GetSize()), reason});
    }
}

Coverage
DiscProbe::GetCoverage(uint32_t subject, Transient transient)
{
    return {transient, m_end, !GetMonitor(subject).HasFinished()};
}

Measurement
DiscProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement = GetMeter(subject).Measure(questions, GetCoverage(subject, transient));
    CheckRun(subject, measurement);
    measurement.reasons.AddEach(Reason::OUTSIDE_RULE, m_changes.Get());
    Append(measurement.notes, m_earlyChanges.Get());
    if (m_device)
    {
        m_device->Report(measurement);
    }

    constexpr double NOTABLE_SHARE = 0.05;
    const auto& monitor = GetMonitor(subject);
    if (monitor.GetQueued() > std::max(1.0, NOTABLE_SHARE * monitor.arrivals.GetCount()))
    {
        measurement.notes.push_back(
            Say(monitor.GetQueued(), " packets are still queued, and have no part in the waits"));
    }
    return measurement;
}

const LinkMechanism&
DiscProbe::GetMechanism()
{
    if (!m_mechanism)
    {
        m_mechanism = ReadSettings();
        m_mechanism->unknownSettings =
            ListUnknownAttributes(*m_disc, QueueDisc::GetTypeId(), m_known);
        const uint64_t bitRate = Read<DataRateValue>(m_disc, "LinkRate").Get().GetBitRate();
        const uint64_t ticksPerSecond = GetTicksPerSecond();
        const Ticks gap = m_disc->GetTransmissionTime(1).GetTimeStep() -
                          LinkTiming(bitRate, ticksPerSecond).GetService(1);
        m_mechanism->link = {bitRate, ticksPerSecond, gap};
    }
    return *m_mechanism;
}

Probe::Description
DiscProbe::Describe()
{
    const LinkMechanism& mechanism = GetMechanism();
    Traffic traffic = DescribeTraffic(m_end);
    for (Flow& flow : traffic.flows)
    {
        if (flow.law)
        {
            Append(flow.notes, mechanism.CheckRounding(flow.law->size));
        }
    }
    traffic.followed = m_changed ? nullptr : m_replay.get();
    return {m_mechanism, Say(m_settings, mechanism.link.GetService(1)), traffic};
}

} // namespace ns3::vacation

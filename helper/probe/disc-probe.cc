/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "disc-probe.h"

#include "helper/probe/capture-forecast.h"
#include "helper/probe/sampled-forecast.h"
#include "model/policy/message-text.h"

#include "ns3/capture-replay-source.h"
#include "ns3/data-rate.h"
#include "ns3/ipv4-queue-disc-item.h"
#include "ns3/ipv6-queue-disc-item.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"

#include <cmath>
#include <iomanip>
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

DiscProbe::DiscProbe(Ptr<TimedServerQueueDisc> disc)
    : m_disc(disc),
      m_freezeEvent(Simulator::ScheduleDestroy(&DiscProbe::Freeze, this))
{
    Listen(disc, "Arrival", MakeCallback(&DiscProbe::OnArrival, this));
    Listen(disc, "Wait", MakeCallback(&DiscProbe::OnWait, this));
    Listen(disc, "ClassDrop", MakeCallback(&DiscProbe::OnDrop, this));
    Listen(disc, "Draw", MakeCallback(&DiscProbe::OnDraw, this));
}

void
DiscProbe::Start()
{
    ListenToChanges(m_disc, [this](const std::string& change) { OnChange(change); });
    WatchDevice();
    if (m_disc->IsInitialized())
    {
        Resume();
    }
}

void
DiscProbe::WatchDevice()
{
    const auto device = m_device ? nullptr : m_disc->GetDevice();
    if (!device)
    {
        return;
    }
    auto* watch = &m_device.emplace();
    const TypeId type = device->GetInstanceTypeId();
    if (type.LookupTraceSourceByName("MacTx") && type.LookupTraceSourceByName("PhyTxBegin"))
    {
        Listen(m_disc, "Dequeue", MakeCallback(&DeviceWatch::OnRelease, watch));
        Listen(device, "MacTx", MakeCallback(&DeviceWatch::OnHandOver, watch));
        Listen(device, "PhyTxBegin", MakeCallback(&DeviceWatch::OnSend, watch));
    }
    else if (type.GetName() != "ns3::SimpleNetDevice")
    {
        watch->SetSilent(type.GetName());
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
        m_hasPackets = m_hasPackets || GetWatch(i).GetQueued() > 0;
    }
}

void
DiscProbe::OnChange(const std::string& change)
{
    Forget();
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
    Settle();
    for (const auto& meter : m_meters)
    {
        meter->Refresh();
    }
    if (m_replay)
    {
        m_replay->Refresh();
    }
}

bool
DiscProbe::IsReplayed(uint32_t /* subject */) const
{
    return true;
}

void
DiscProbe::Forget()
{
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

std::optional<double>
ReadConstant(Ptr<const Object> object, const std::string& attribute)
{
    const auto constant = Read<PointerValue>(object, attribute).Get<ConstantRandomVariable>();
    return constant ? std::optional(constant->GetConstant()) : std::nullopt;
}

KnownVariable
ReadVariable(Ptr<const Object> object, const std::string& attribute)
{
    if (const auto constant = ReadConstant(object, attribute))
    {
        return {*constant, false};
    }
    if (const auto random = Read<PointerValue>(object, attribute).Get<ExponentialRandomVariable>();
        random && random->GetBound() == 0)
    {
        return {random->GetMean(), true};
    }
    throw std::invalid_argument("the model needs a " + attribute +
                                " that is constant, or exponential with no bound");
}

void
DiscProbe::Prepare()
{
    if (!m_disc->IsInitialized())
    {
        m_disc->Initialize();
    }
    Settle();
    m_sampled.clear();
    const auto device = m_frozen ? nullptr : m_disc->GetDevice();
    for (uint32_t i = 0, classes = device ? GetNClasses() : 0; i < classes; ++i)
    {
        GetWatch(i).link = {m_disc->GetFraming(), device->GetMtu(), device->GetNode()};
    }
}

void
DiscProbe::Settle()
{
    if (m_frozen || !m_disc->IsInitialized())
    {
        return;
    }
    m_end = Simulator::Now().GetTimeStep();
    ShowOpen();
    if (m_replay)
    {
        m_replay->Settle(m_disc->GetDoneUntil().GetTimeStep(), m_end);
    }
}

void
DiscProbe::Freeze()
{
    Settle();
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

LinkMeter&
DiscProbe::GetMeter(uint32_t subject)
{
    while (m_meters.size() <= subject)
    {
        m_meters.push_back(CreateMeter(m_meters.size(), GetWatch(m_meters.size())));
    }
    return *m_meters[subject];
}

TraceReplay*
DiscProbe::GetReplay()
{
    if (!m_replay && !m_changed)
    {
        const ReplayParts& parts = *this;
        m_replay = std::make_unique<TraceReplay>(parts, GetNClasses(), nullptr, true);
        m_replayed.resize(GetNClasses());
        for (uint32_t i = 0; i < m_replayed.size(); ++i)
        {
            m_replayed[i] = IsReplayed(i);
        }
        WatchDevice();
    }
    return m_changed ? nullptr : m_replay.get();
}

void
DiscProbe::OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item)
{
    const Ticks now = Simulator::Now().GetTimeStep();
    const uint32_t bytes = item->GetSize() + m_disc->GetFraming();
    m_hasPackets = true;
    if (auto* replay = GetReplay(); replay && m_replayed[subject])
    {
        replay->Offer(subject, {now, m_disc->GetTransmissionTime(bytes).GetTimeStep()});
    }
    GetMeter(subject).OnArrival(now);
    auto& watch = GetWatch(subject);
    watch.tcpPackets += IsTcp(*item);
    watch.Survey(now, bytes);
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
    const uint32_t bytes = onPacket ? item->GetSize() + m_disc->GetFraming() : 0;
    const PacketRecord record{now - wait, now, now + service, bytes, nullptr};
    const TracedPacket packet{record.arrival.GetTimeStep(), service.GetTimeStep()};
    auto& meter = GetMeter(subject);
    meter.OnStart(now.GetTimeStep(), packet);
    GetWatch(subject).Follow(record, meter.GetDelay(now.GetTimeStep(), packet));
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
                 {item->GetTimeStamp(), now, now, item->GetSize() + m_disc->GetFraming(), reason});
    }
}

Coverage
DiscProbe::GetCoverage(uint32_t subject, Transient transient)
{
    return {transient, m_end, !GetWatch(subject).HasFinished()};
}

Measurement
DiscProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement = GetMeter(subject).Measure(questions, GetCoverage(subject, transient));
    CheckRun(subject, measurement);
    Append(measurement.violations, m_changes.Get());
    Append(measurement.notes, m_earlyChanges.Get());
    if (m_device)
    {
        m_device->Report(measurement);
    }

    constexpr double NOTABLE_SHARE = 0.05;
    const auto& watch = GetWatch(subject);
    if (watch.GetQueued() > std::max(1.0, NOTABLE_SHARE * watch.arrivals.GetCount()))
    {
        measurement.notes.push_back(
            Say(watch.GetQueued(), " packets are still queued, and have no part in the waits"));
    }
    return measurement;
}

bool
DiscProbe::CanReplay(uint32_t /* subject */, const TrafficSurvey& survey) const
{
    return survey.packets > 0;
}

PacketScan
DiscProbe::ScanCapture(const TrafficSurvey& survey, Ticks start) const
{
    // Outside a run ns-3 keeps a list of every Time, so each size is worked out once.
    const auto services = std::make_shared<std::vector<Ticks>>();
    return [=, disc = m_disc, source = survey.replay](const auto& visit) {
        ForEachFrame(*source, [&](Ticks time, uint32_t ipSize) {
            services->resize(std::max<std::size_t>(services->size(), ipSize + 1));
            Ticks& service = (*services)[ipSize];
            service = service > 0
                          ? service
                          : disc->GetTransmissionTime(ipSize + disc->GetFraming()).GetTimeStep();
            visit({start + time, service});
        });
    };
}

Forecast
DiscProbe::Replay(uint32_t subject, const TrafficSurvey& survey, const Questions& questions)
{
    if (!survey.foreseen)
    {
        Forecast forecast =
            GetReplay()->Predict(subject, questions, GetCoverage(subject, Transient::KEEP));
        m_replay->AddBounds(subject, true, forecast);
        Advise(subject,
               survey.wholeCapture ? ScanCapture(survey, GetWatch(subject).firstArrival) : nullptr,
               questions,
               forecast);
        return forecast;
    }

    const PacketScan scan =
        ScanCapture(survey, Read<TimeValue>(survey.replay, "StartTime").Get().GetTimeStep());
    Forecast forecast = ForecastCapture(*this, subject, scan, questions);
    Advise(subject, scan, questions, forecast);

    const auto device = m_disc->GetDevice();
    const auto node = survey.replay->GetNode();
    const bool fragments = device && survey.largestIpSize > device->GetMtu();
    if (fragments || (device && node && node != device->GetNode()))
    {
        forecast.MarkApproximate();
        forecast.notes.push_back(Say("the capture is taken to reach the disc unchanged, but ",
                                     fragments
                                         ? "IP will fragment its packets above the device's MTU"
                                         : "it starts on another node",
                                     "; after a run the prediction uses the arrivals that came"));
    }
    return forecast;
}

bool
DiscProbe::AssumesPoisson(uint32_t /* subject */, const Arrivals& traffic) const
{
    return !traffic.IsMarkovian();
}

bool
DiscProbe::SamplesTogether() const
{
    return false;
}

bool
DiscProbe::CanSample(uint32_t /* subject */) const
{
    try
    {
        CreateOwnDraws(0);
        return true;
    }
    catch (const std::invalid_argument&)
    {
        return false;
    }
}

std::function<Ticks(uint32_t)>
DiscProbe::BindService() const
{
    return [this](uint32_t bytes) { return m_disc->GetTransmissionTime(bytes).GetTimeStep(); };
}

Forecast
DiscProbe::Sample(uint32_t subject, const Questions& questions)
{
    if (m_sampled.count(subject) == 0)
    {
        std::vector<SampledSubject> group;
        const uint32_t subjects = GetNSubjects();
        for (uint32_t i = subject; i < (SamplesTogether() ? subjects : subject + 1); ++i)
        {
            const TrafficSurvey survey(GetWatch(i));
            const QueueMemory memory = Recall(i, survey);
            if (i == subject ||
                (survey.traffic && survey.traffic->declared &&
                 survey.traffic->shape == group[0].traffic.shape && std::isfinite(memory.queueing)))
            {
                group.push_back({i, *survey.traffic, memory, survey.horizon});
            }
        }
        // Each of very many subjects still gets enough for a rough value.
        const double share = std::max(0.02, 1.0 * group.size() / subjects);
        const auto forecasts =
            ForecastSample(*this, group, BindService(), {questions, false, share});
        for (std::size_t i = 0; i < group.size(); ++i)
        {
            m_sampled[group[i].index] = forecasts[i];
        }
    }
    Forecast forecast = m_sampled.at(subject);
    AddBounds(subject, forecast);
    Advise(subject, nullptr, questions, forecast);
    return forecast;
}

void
DiscProbe::SampleQuantiles(uint32_t subject,
                           const Arrivals& traffic,
                           const Questions& questions,
                           Forecast& forecast)
{
    if (!forecast.aside && !questions.quantiles.empty())
    {
        const std::vector<SampledSubject> one{{subject, traffic, Sketch(subject, traffic), 0}};
        forecast.Complete(ForecastSample(*this, one, BindService(), {questions, true, 1})[0]);
    }
}

void
DiscProbe::Advise(uint32_t /* subject */,
                  const PacketScan& /* scan */,
                  const Questions& /* questions */,
                  Forecast& /* forecast */) const
{
}

void
DiscProbe::AddBounds(uint32_t subject, Forecast& forecast) const
{
    if (m_replay)
    {
        m_replay->AddBounds(subject, false, forecast);
    }
}

std::vector<std::string>
DiscProbe::CheckRounding(const DurationLaw& sizes) const
{
    // At a load of 0.9 this share of a service moves the wait by 1%.
    constexpr double MAX_SHARE = 1e-3;
    const double ticksPerByte =
        8 * GetTicksPerSecond() / Read<DataRateValue>(m_disc, "LinkRate").Get().GetBitRate();
    double lost = sizes.GetAtoms().empty() && ticksPerByte != std::floor(ticksPerByte) ? 0.5 : 0;
    for (const auto& [bytes, probability] : sizes.GetAtoms())
    {
        const double ticks = std::round(bytes) * ticksPerByte;
        lost += probability * std::abs(ticks - std::max(1.0, std::floor(ticks + 1e-6)));
    }
    if (const double mean = sizes.GetMean() * ticksPerByte; lost > MAX_SHARE * mean)
    {
        return {
            Say(std::setprecision(3),
                "a transmission of ",
                1e9 * mean / GetTicksPerSecond(),
                " ns is rounded to the resolution of Time, so these results are for a link whose "
                "rate is ",
                100 * lost / mean,
                "% off; scale all times up, or call Time::SetResolution(Time::PS) in a script")};
    }
    return {};
}

DurationLaw
DiscProbe::GetServiceLaw(const Arrivals& traffic) const
{
    const auto getTime = [this](double bytes) {
        const auto whole = static_cast<uint32_t>(bytes);
        const double below = ToSeconds(m_disc->GetTransmissionTime(whole));
        return below +
               (bytes - whole) * (ToSeconds(m_disc->GetTransmissionTime(whole + 1)) - below);
    };
    auto atoms = traffic.size.GetAtoms();
    for (auto& atom : atoms)
    {
        atom.value = getTime(atom.value);
    }
    return atoms.empty() ? DurationLaw::Exponential(getTime(traffic.size.GetMean()))
                         : DurationLaw::Discrete(atoms);
}

double
DiscProbe::AssumeOneSize(const Arrivals& traffic, Forecast& forecast) const
{
    if (traffic.size.GetAtoms().size() != 1)
    {
        const double mean = traffic.size.GetMean();
        const double deviation =
            std::sqrt(std::max(0.0, traffic.size.GetSecondMoment() - mean * mean));
        forecast.kind = PredictionKind::APPROXIMATE;
        forecast.aside = true;
        forecast.violations.push_back(Say(std::setprecision(4),
                                          "the sizes vary (mean ",
                                          mean,
                                          " bytes, standard deviation ",
                                          deviation,
                                          "), and the steady-state model has one size"));
    }
    return GetServiceLaw(traffic).GetMean();
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wire-probe.h"

#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"
#include "model/pseudowire/line-clock.h"
#include "model/pseudowire/tdm-stamp-tag.h"

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

bool
Recovers(Ptr<TdmSink> sink)
{
    return Read<StringValue>(sink, "ClockRecovery").Get() == "adaptive";
}

/// @return the estimate of a value that has no interval
Estimate
MakePoint(std::optional<double> value, uint64_t samples)
{
    return value ? Estimate{*value, samples, false, {}} : Estimate{};
}

} // namespace

WireProbe::WireProbe(Ptr<TdmPseudowire> wire)
    : m_path(*this, wire),
      m_wire(wire),
      m_first(wire->source->GetNSent()),
      m_next(m_first),
      m_freezeEvent(Simulator::ScheduleDestroy(&WireProbe::Freeze, this))
{
    wire->Join();
    Listen(wire->source, "Tx", MakeCallback(&WireProbe::OnSend, this));
    Listen(wire->sink, "Rx", MakeCallback(&WireProbe::OnReceive, this));
    Listen(wire->sink, "Playout", MakeCallback(&WireProbe::OnPlayout, this));
    Listen(wire, "TimeError", MakeCallback(&WireProbe::OnBeat, this));
    ListenToChanges(wire->source, [this](const auto& change) { OnChange("source", change); });
    ListenToChanges(wire->sink, [this](const auto& change) { OnChange("sink", change); });
}

WireProbe::~WireProbe()
{
    if (!m_end)
    {
        Simulator::Remove(m_freezeEvent);
    }
}

void
WireProbe::Freeze()
{
    m_end = Simulator::Now();
}

void
WireProbe::OnChange(const std::string& end, const std::string& change)
{
    if (m_wire->source->GetNSent() == m_first)
    {
        return;
    }
    const std::string attribute = change.substr(0, change.find(' '));
    const std::string sentence = Say("the ", end, "'s ", change);
    m_changes.Add(sentence);
    m_delayChanged = m_delayChanged || (m_lag && attribute == "PlayoutDelay");
    m_offsetChanged = m_offsetChanged || attribute == "ClockOffset";
    if (attribute == "ClockOffset" || attribute == "Remote")
    {
        m_path.NoteChange(sentence);
    }
}

void
WireProbe::OnSend(Ptr<const Packet> packet)
{
    m_path.FindRoute();
    m_lastSent = Simulator::Now();
    if (!m_wire->buffer)
    {
        // With no queue of its own, the source's packets pace the run's progress.
        const Ticks now = m_lastSent.GetTimeStep();
        GetMonitor(0).NoteArrival(now);
        GetMonitor(0).NoteDelivery(now, 0, 0);
        GetMonitor(0).NoteTraffic(now, packet->GetSize());
    }
    // What is sent before the sink starts is not lost by the pseudowire.
    if (!m_lag && m_lastSent < Read<TimeValue>(m_wire->sink, "StartTime").Get())
    {
        m_next = m_wire->source->GetNSent();
    }
}

void
WireProbe::OnReceive(Ptr<const Packet> payload, Time wait)
{
    m_lateLosses.Add(wait.IsStrictlyNegative());
    if (TdmStampTag stamp; wait.IsPositive() && payload->PeekPacketTag(stamp))
    {
        m_lag = Simulator::Now() + wait - stamp.sent;
        m_lags = {std::min(m_lags.low, ToSeconds(*m_lag)),
                  std::max(m_lags.high, ToSeconds(*m_lag))};
    }
}

void
WireProbe::OnPlayout(Ptr<const Packet> payload, Time inOrder)
{
    TdmStampTag stamp;
    if (!payload->PeekPacketTag(stamp))
    {
        return;
    }
    const bool isOwn = m_wire->source->HasSent(*payload);
    if (!isOwn && (!m_other || m_other->first != stamp.source))
    {
        m_other = {stamp.source, 0};
    }
    uint64_t& next = isOwn ? m_next : m_other->second;
    if (stamp.index < next)
    {
        return;
    }
    for (; next < stamp.index; ++next, ++m_lost)
    {
        m_losses.Add(1);
    }
    ++next;
    m_losses.Add(0);
    m_delays.Add(ToSeconds(std::min(inOrder, Simulator::Now()) - stamp.sent));
    m_latencies.Add(ToSeconds(Simulator::Now() - stamp.sent) + m_wire->source->GetPeriod());
}

void
WireProbe::OnBeat(Time /* due */, double timeError)
{
    if (!m_wander)
    {
        const double window = ToSeconds(Read<TimeValue>(m_wire->sink, "RecoveryWindow").Get());
        m_wander.emplace(m_wire->source->GetLine().GetPeriod(),
                         Recovers(m_wire->sink) ? LineClock::SETTLING_WINDOWS * window : 0);
    }
    m_wander->Add(timeError);
}

uint64_t
WireProbe::CountOverdue() const
{
    const double open = m_wire->source->GetNSent() - m_next;
    Time now = m_end ? *m_end : Simulator::Now();
    // A sink that has stopped takes nothing more, so what follows is not lost on the way.
    const Time stop = Read<TimeValue>(m_wire->sink, "StopTime").Get();
    now = stop.IsZero() ? now : std::min(now, stop);
    if (!m_lag && m_wire->source->IsFinished() && now >= m_lastSent)
    {
        return open;
    }
    const Time lag =
        m_lag.value_or(Read<TimeValue>(m_wire->sink, "PlayoutDelay").Get() + Seconds(1));
    const double onTheWay =
        std::floor(ToSeconds(m_lastSent + lag - now) / m_wire->source->GetPeriod() + 1);
    return std::max(0.0, open - std::max(0.0, onTheWay));
}

Measurement
WireProbe::Measure(uint32_t /* subject */, const Questions& questions, Transient /* transient */)
{
    const auto& counts = m_wire->sink->GetCounts();
    const uint64_t overdue = CountOverdue();
    MeanEstimator losses = m_losses;
    for (uint64_t i = 0; i < overdue; ++i)
    {
        losses.Add(1);
    }

    Measurement measurement;
    measurement.AddTimes(metric::DELAY, m_delays, questions, Transient::DISCARD);
    measurement.Add(metric::LOSS, losses.GetRareShare(Transient::KEEP));
    measurement.Add(metric::UNDERRUNS, MakeCount(counts.underruns, counts.played));
    measurement.Add(metric::BIT_ERRORS, MakeCount(counts.bitErrors, counts.played));
    measurement.AddTimes(metric::NETWORK_DELAY, m_path.delays, questions, Transient::DISCARD);
    measurement.Add(metric::MEAN_LATENCY, m_latencies.GetMean(Transient::KEEP));
    measurement.Add(metric::LATE_LOSS, m_lateLosses.GetRareShare(Transient::KEEP));
    for (const auto& [which, count] :
         {std::pair{metric::SLIPS, counts.underruns + counts.overruns},
          {metric::UNDERRUN_PAYLOADS, counts.underrunPayloads},
          {metric::ERRORED_SECONDS, counts.erroredSeconds},
          {metric::SEVERELY_ERRORED_SECONDS, counts.severelyErroredSeconds},
          {metric::UNAVAILABLE_SECONDS, counts.unavailableSeconds}})
    {
        measurement.Add(which, MakeCount(count, counts.played));
    }
    MeasureClock(measurement);

    // With no other traffic, chance has no part in the delay.
    const PathMechanism route = m_path.Describe();
    const bool isFixed = route.violations.empty() &&
                         std::all_of(route.hops.begin(), route.hops.end(), [](const auto& hop) {
                             return hop.crossRate == 0;
                         });
    for (auto& [which, estimate, isModelled, isCertain, isDetail] : measurement.entries)
    {
        isModelled =
            which == metric::MEAN_NETWORK_DELAY || which.name == metric::NETWORK_DELAY.name;
        isCertain = isModelled && isFixed;
        if (isCertain)
        {
            estimate.settled = true;
            estimate.shortfall = 0;
            estimate.interval = [bounds = Bounds{estimate.value, estimate.value}](
                                    double /* risk */) { return bounds; };
        }
    }
    for (const auto& change : m_changes.Get())
    {
        if (route.violations.empty() || route.violations[0] != change)
        {
            measurement.notes.push_back(change);
        }
    }
    measurement.counts = {{"sent", m_wire->source->GetNSent()},
                          {"lost", m_lost + overdue},
                          {"reordered", counts.reordered},
                          {"duplicates", counts.duplicates},
                          {"late", counts.late},
                          {"relocks", counts.relocks},
                          {"loss_states", counts.lossStates}};
    if (m_first > 0)
    {
        measurement.notes.emplace_back("the counts of the source and the sink include the time "
                                       "before the predictor was installed");
    }
    if (counts.malformed > 0)
    {
        measurement.notes.push_back(Say(counts.malformed,
                                        " packets had the wrong size; do the source and the sink "
                                        "have one Line and PayloadSize?"));
    }
    return measurement;
}

void
WireProbe::FindSlack(PathMechanism& route) const
{
    if (m_wire->buffer || !route.violations.empty())
    {
        return;
    }
    if (m_delayChanged)
    {
        route.notes.emplace_back(
            "no prediction of late_loss, as PlayoutDelay changed, which moves the "
            "playout time by whole payloads");
        return;
    }
    const double tick = ToSeconds(Ticks{1});
    if (Recovers(m_wire->sink) || Read<DoubleValue>(m_wire->source, "ClockOffset").Get() != 0 ||
        m_lags.high - m_lags.low > 4 * tick)
    {
        route.notes.emplace_back(
            "no prediction of late_loss, as the playout time moves: it needs one "
            "clock at both ends and no new lock, as with SlipPackets 0");
        return;
    }
    const double delay = ToSeconds(Read<TimeValue>(m_wire->sink, "PlayoutDelay").Get());
    double slack = m_lag ? m_lags.low : delay;
    for (std::size_t i = 0; m_lag && i < route.hops.size(); ++i)
    {
        slack -= route.hops[i].service + route.hops[i].propagation;
    }
    if (std::abs(slack - delay) <= 2 * tick * route.hops.size())
    {
        route.slack = delay;
        return;
    }
    route.notes.push_back(
        Say("the packet to which the sink locked had waited ",
            std::setprecision(3),
            1e3 * (slack - delay),
            " ms on the way, which adds to the playout delay and to the prediction's"));
    route.slack = slack;
}

uint32_t
WireProbe::GetNSubjects() const
{
    return 1;
}

std::string
WireProbe::GetName(uint32_t /* subject */) const
{
    return "pseudowire";
}

void
WireProbe::Prepare()
{
    if (!m_end)
    {
        m_path.FindRoute();
    }
}

Probe::Description
WireProbe::Describe()
{
    const auto route = std::make_shared<PathMechanism>(m_path.Describe());
    FindSlack(*route);
    Flow stream;
    stream.law = {1 / m_wire->source->GetPeriod(), {}, 0, 0, true};
    stream.packets = m_wire->source->GetNSent() - m_first;
    stream.hasRun = stream.packets > 0;
    stream.isStationary = true;
    stream.notes = m_wire->buffer ? stream.notes : m_wire->source->GetWarnings();

    std::string settings = Say(std::hexfloat,
                               route->slack.value_or(-1),
                               Join(route->violations, ""),
                               Join(route->notes, ""));
    for (const auto& hop : route->hops)
    {
        settings += Say(std::hexfloat,
                        hop.service,
                        hop.propagation,
                        hop.crossRate,
                        hop.crossService.GetMean(),
                        hop.crossService.GetSecondMoment());
    }
    return {route, settings, {{stream}}};
}

void
WireProbe::MeasureClock(Measurement& measurement) const
{
    const auto& counts = m_wire->sink->GetCounts();
    if (m_wander)
    {
        measurement.Add(metric::FREQUENCY_ERROR,
                        MakePoint(m_wander->GetFrequencyError(), counts.played));
    }
    if (m_wander && Recovers(m_wire->sink))
    {
        measurement.Add(metric::LOCK_TIME, MakePoint(m_wander->GetLockTime(), counts.played));
        if (!m_wander->GetLockTime())
        {
            measurement.notes.emplace_back(
                "no lock_time: the clock was not within 1 ppm in each of the last ten seconds");
        }
    }

    Report::Subject curve{"wander", {}, {}, {}, {}};
    curve.axis = "observation interval (s)";
    for (const auto& [interval, mtie] :
         m_wander ? m_wander->GetMtie() : std::vector<std::pair<double, double>>{})
    {
        curve.positions.push_back(interval);
        curve.metrics.push_back({Say("mtie_", interval, "s"),
                                 "s",
                                 Summarize(MakePoint(mtie, m_wander->GetCount())),
                                 {},
                                 {}});
    }
    // Clocks that are equal but for the rounding to a tick have no wander to show.
    const bool wanders =
        !curve.metrics.empty() && (Recovers(m_wire->sink) || m_offsetChanged ||
                                   Read<DoubleValue>(m_wire->source, "ClockOffset").Get() != 0);
    if (wanders)
    {
        measurement.curves.push_back(curve);
    }
}

} // namespace ns3::vacation

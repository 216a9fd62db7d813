/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wire-watch.h"

#include "helper/probe/path-forecast.h"
#include "helper/probe/tail-table.h"
#include "helper/probe/verdict.h"
#include "model/policy/message-text.h"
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

WireWatch::WireWatch(Probe& probe, Ptr<TdmPseudowire> wire)
    : path(probe, wire),
      m_wire(wire),
      m_first(wire->source->GetNSent()),
      m_next(m_first),
      m_freezeEvent(Simulator::ScheduleDestroy(&WireWatch::Freeze, this))
{
    wire->Join();
    probe.Listen(wire->source, "Tx", MakeCallback(&WireWatch::OnSend, this));
    probe.Listen(wire->sink, "Rx", MakeCallback(&WireWatch::OnReceive, this));
    probe.Listen(wire->sink, "Playout", MakeCallback(&WireWatch::OnPlayout, this));
    probe.Listen(wire, "TimeError", MakeCallback(&WireWatch::OnBeat, this));
    probe.ListenToChanges(wire->source, [this](const auto& change) { OnChange("source", change); });
    probe.ListenToChanges(wire->sink, [this](const auto& change) { OnChange("sink", change); });
}

WireWatch::~WireWatch()
{
    if (!m_end)
    {
        Simulator::Remove(m_freezeEvent);
    }
}

void
WireWatch::Freeze()
{
    m_end = Simulator::Now();
}

void
WireWatch::OnChange(const std::string& end, const std::string& change)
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
        path.NoteChange(sentence);
    }
}

void
WireWatch::OnSend(Ptr<const Packet> /* packet */)
{
    path.FindRoute();
    m_lastSent = Simulator::Now();
    // What is sent before the sink starts is not lost by the pseudowire.
    if (!m_lag && m_lastSent < Read<TimeValue>(m_wire->sink, "StartTime").Get())
    {
        m_next = m_wire->source->GetNSent();
    }
}

void
WireWatch::OnReceive(Ptr<const Packet> payload, Time wait)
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
WireWatch::OnPlayout(Ptr<const Packet> payload, Time inOrder)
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
WireWatch::OnBeat(Time /* due */, double timeError)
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
WireWatch::CountOverdue() const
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
WireWatch::Measure(const Questions& questions)
{
    const auto& counts = m_wire->sink->GetCounts();
    const uint64_t overdue = CountOverdue();
    MeanEstimator losses = m_losses;
    for (uint64_t i = 0; i < overdue; ++i)
    {
        losses.Add(1);
    }

    Measurement measurement;
    measurement.AddTimes("delay", m_delays, questions, Transient::DISCARD);
    measurement.Add("loss", "1", losses.GetRareShare(Transient::KEEP));
    measurement.Add("underruns", "1", MakeCount(counts.underruns, counts.played));
    measurement.Add("bit_errors", "1", MakeCount(counts.bitErrors, counts.played));
    measurement.AddTimes("network_delay", path.delays, questions, Transient::DISCARD);
    measurement.Add("mean_latency", "s", m_latencies.GetMean(Transient::KEEP));
    measurement.Add("late_loss", "1", m_lateLosses.GetRareShare(Transient::KEEP));
    for (const auto& [name, count] : {std::pair{"slips", counts.underruns + counts.overruns},
                                      {"underrun_payloads", counts.underrunPayloads},
                                      {"errored_seconds", counts.erroredSeconds},
                                      {"severely_errored_seconds", counts.severelyErroredSeconds},
                                      {"unavailable_seconds", counts.unavailableSeconds}})
    {
        measurement.Add(name, "1", MakeCount(count, counts.played));
    }
    if (m_wander)
    {
        measurement.Add("frequency_error",
                        "1",
                        MakePoint(m_wander->GetFrequencyError(), counts.played));
    }
    if (m_wander && Recovers(m_wire->sink))
    {
        measurement.Add("lock_time", "s", MakePoint(m_wander->GetLockTime(), counts.played));
        if (!m_wander->GetLockTime())
        {
            measurement.notes.emplace_back(
                "no lock_time: the clock was not within 1 ppm in each of the last ten seconds");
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

std::optional<double>
WireWatch::FindSlack(const PathWatch::Description& route, std::vector<std::string>& notes) const
{
    if (m_wire->buffer || !route.violations.empty())
    {
        return std::nullopt;
    }
    if (m_delayChanged)
    {
        notes.emplace_back("no prediction of late_loss, as PlayoutDelay changed, which moves the "
                           "playout time by whole payloads");
        return std::nullopt;
    }
    const double tick = ToSeconds(Ticks{1});
    if (Recovers(m_wire->sink) || Read<DoubleValue>(m_wire->source, "ClockOffset").Get() != 0 ||
        m_lags.high - m_lags.low > 4 * tick)
    {
        notes.emplace_back("no prediction of late_loss, as the playout time moves: it needs one "
                           "clock at both ends and no new lock, as with SlipPackets 0");
        return std::nullopt;
    }
    const double delay = ToSeconds(Read<TimeValue>(m_wire->sink, "PlayoutDelay").Get());
    double slack = m_lag ? m_lags.low : delay;
    for (std::size_t i = 0; m_lag && i < route.hops.size(); ++i)
    {
        slack -= route.hops[i].service + route.hops[i].propagation;
    }
    if (std::abs(slack - delay) <= 2 * tick * route.hops.size())
    {
        return delay;
    }
    notes.push_back(Say("the packet to which the sink locked had waited ",
                        std::setprecision(3),
                        1e3 * (slack - delay),
                        " ms on the way, which adds to the playout delay and to the prediction's"));
    return slack;
}

void
WireWatch::Amend(const Questions& questions, Halves halves, double risk, Report::Subject& result)
{
    if (!m_end)
    {
        path.FindRoute();
    }
    Measurement measurement = Measure(questions);
    const auto route = path.Describe();
    std::vector<std::string> notes;
    const PathForecast solved(route,
                              m_wire->source->GetPeriod(),
                              FindSlack(route, notes),
                              questions);
    const double packets = m_wire->source->GetNSent() - m_first;
    solved.Settle(measurement, packets);

    const Forecast forecast = halves.predicted ? solved.forecast : Forecast{};
    const bool applies = forecast.violations.empty();
    const auto extremes = applies && halves.predicted && packets > 0 ? solved.SolveExtremes(risk)
                                                                     : std::vector<Forecast>{};
    for (const auto& [name, unit, estimate] : measurement.entries)
    {
        Report::Metric metric{name, unit, Summarize(estimate), {}, {}};
        if (const auto value = forecast.FindMain(name))
        {
            metric.predicted[PredictionKind::APPROXIMATE] = *value;
            if (metric.simulated)
            {
                Allow(metric, *value, 0, forecast.errors.at(name)(risk), extremes);
                Judge(metric, estimate, risk, packets);
            }
        }
        else if (!applies && metric.simulated && name.find("_network_delay") != std::string::npos)
        {
            metric.verdict = Verdict::NOT_APPLICABLE;
        }
        if (metric.simulated || !metric.predicted.empty())
        {
            result.metrics.push_back(metric);
        }
    }
    for (const auto& spread : measurement.spreads)
    {
        const auto tail = forecast.tails.find(spread.name);
        if (const auto distribution =
                TabulateTail(spread,
                             Transient::DISCARD,
                             tail == forecast.tails.end() ? nullptr : &tail->second,
                             applies,
                             false))
        {
            result.distributions.push_back(*distribution);
        }
    }

    if (halves.simulated)
    {
        result.counts.insert(result.counts.end(),
                             measurement.counts.begin(),
                             measurement.counts.end());
        Append(result.warnings, measurement.notes);
    }
    if (const std::size_t count = forecast.violations.size(); count > 0)
    {
        result.warnings.push_back("no prediction of the path: " + forecast.violations[0] +
                                  (count > 1 ? Say("; and ", count - 1, " more such causes") : ""));
    }
    for (const auto& change : m_changes.Get())
    {
        if (Join(result.warnings, " ").find(change) == std::string::npos)
        {
            result.warnings.push_back(change);
        }
    }
    Append(result.warnings, forecast.notes);
    Append(result.warnings, halves.predicted ? notes : std::vector<std::string>{});
    result.basis = result.basis.empty() && !forecast.values.empty() ? "poisson" : result.basis;
}

std::vector<Report::Subject>
WireWatch::ListCurves() const
{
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
    return wanders ? std::vector{curve} : std::vector<Report::Subject>{};
}

} // namespace ns3::vacation

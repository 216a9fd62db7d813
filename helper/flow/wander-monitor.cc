/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wander-monitor.h"

#include "helper/monitor/subject-monitor.h"
#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"
#include "model/pseudowire/line-clock.h"

#include "ns3/double.h"
#include "ns3/string.h"

#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// @return the estimate of a value that has no interval
Estimate
MakePoint(std::optional<double> value, uint64_t samples)
{
    return value ? Estimate{*value, samples, false, {}} : Estimate{};
}

} // namespace

WanderMonitor::WanderMonitor(Ptr<TdmPseudowire> wire)
    : m_wire(wire)
{
}

void
WanderMonitor::OnBeat(Time /* due */, double timeError)
{
    if (!m_meter)
    {
        // The least margin is often at a corner of the budget.
        const auto budget = FindBudget();
        m_meter.emplace(m_wire->source->GetLine().GetPeriod(),
                        GetSettling(),
                        budget ? budget->ListCorners() : std::vector<double>{});
    }
    m_meter->Add(timeError);
}

bool
WanderMonitor::Recovers() const
{
    return Read<StringValue>(m_wire->sink, "ClockRecovery").Get() == "adaptive";
}

bool
WanderMonitor::HasPerfectOscillator() const
{
    const auto isZero = [this](const char* attribute) {
        return Read<DoubleValue>(m_wire->sink, attribute).Get() == 0;
    };
    return isZero("OscillatorOffset") && isZero("OscillatorDrift") && isZero("OscillatorNoise");
}

bool
WanderMonitor::HasTwoClocks() const
{
    return Recovers() || !HasPerfectOscillator() ||
           Read<DoubleValue>(m_wire->source, "ClockOffset").Get() != 0;
}

double
WanderMonitor::GetSettling() const
{
    const double window = ToSeconds(Read<TimeValue>(m_wire->sink, "RecoveryWindow").Get());
    return Recovers() ? LineClock::SETTLING_WINDOWS * window : 0;
}

std::optional<WanderBudget>
WanderMonitor::FindBudget() const
{
    return WanderBudget::Find(Read<StringValue>(m_wire, "WanderBudget").Get() == "case2a",
                              Read<StringValue>(m_wire->source, "Line").Get() == "T1");
}

void
WanderMonitor::AddPoints(const std::string& key,
                         const std::vector<std::pair<double, double>>& values,
                         Report::Subject& curve) const
{
    for (const auto& [interval, value] : values)
    {
        curve.positions.push_back(interval);
        curve.metrics.push_back({Say(key, interval, "s"),
                                 "s",
                                 Summarize(MakePoint(value, m_meter ? m_meter->GetCount() : 0)),
                                 {},
                                 {}});
    }
}

void
WanderMonitor::ApplyBudget(Report::Subject& curve, Measurement& measurement) const
{
    const auto budget = FindBudget();
    if (!budget)
    {
        curve.warnings.emplace_back("no wander_margin: case 2A has no budget for T1");
        return;
    }
    double margin = UNBOUNDED;
    double longest = 0;
    for (std::size_t i = 0; i < curve.metrics.size(); ++i)
    {
        Report::Metric& point = curve.metrics[i];
        point.budget = budget->GetLimit(curve.positions[i]);
        if (point.budget && point.simulated)
        {
            // Each beat is rounded to a tick, so no MTIE is known to be less.
            margin =
                std::min(margin,
                         *point.budget / std::max(point.simulated->value, ToSeconds(Ticks{1})));
            longest = curve.positions[i];
        }
    }
    if (longest == 0)
    {
        curve.warnings.emplace_back("no wander_margin: the run holds no interval of the budget");
        return;
    }
    measurement.Add(metric::WANDER_MARGIN, MakePoint(margin, 1));
    if (margin < 1)
    {
        measurement.notes.push_back("the wander exceeds its budget, " + budget->name);
    }
    const double end = budget->pieces.back().end;
    curve.warnings.push_back(
        Say("the budget is ITU-T G.8261's ",
            budget->name,
            longest < end ? Say(", and the run reaches ", longest, " s of its ", end, " s") : "",
            "; its figures are second-hand, and this is no test of compliance"));
    if (Recovers() && HasPerfectOscillator())
    {
        curve.warnings.emplace_back("the sink's oscillator is perfect, so this is only the "
                                    "network's part; see OscillatorDrift and OscillatorNoise");
    }
}

void
WanderMonitor::Measure(Measurement& measurement, bool hasChanged, double hiddenDrift) const
{
    constexpr double NOTABLE_DRIFT = 1e-6; // About half of the tightest budget
    if (hiddenDrift > NOTABLE_DRIFT)
    {
        measurement.notes.push_back(
            Say("a cycle hides the clocks' difference from adaptive recovery: packets leave their "
                "windows by the network's clock, so the source's can drift by about ",
                std::setprecision(2),
                1e3 * hiddenDrift,
                " ms unseen and then shows in one step; a shorter run looks better than it is"));
    }
    if (!m_meter)
    {
        return;
    }
    const uint64_t beats = m_meter->GetCount();
    measurement.Add(metric::FREQUENCY_ERROR, MakePoint(m_meter->GetFrequencyError(), beats));
    if (Recovers())
    {
        measurement.Add(metric::LOCK_TIME, MakePoint(m_meter->GetLockTime(), beats));
        if (!m_meter->GetLockTime())
        {
            measurement.notes.emplace_back(
                "no lock_time: the clock was not within 1 ppm in each of the last ten seconds");
        }
    }
    // Clocks that are equal but for the rounding to a tick have no wander to show.
    if (!HasTwoClocks() && !hasChanged)
    {
        return;
    }
    const std::string leftOut =
        Say("MTIE and TDEV leave out the first ", GetSettling(), " s, in which the clock settles");
    Report::Subject curve{"wander", {}, {}, {}, {}};
    curve.axis = "observation interval (s)";
    AddPoints("mtie_", m_meter->GetMtie(), curve);
    if (curve.metrics.empty())
    {
        measurement.notes.push_back("the run is too short to show the wander" +
                                    (Recovers() ? ": " + leftOut : ""));
        return;
    }
    if (Recovers())
    {
        curve.warnings.push_back(leftOut);
    }
    ApplyBudget(curve, measurement);
    AddPoints("tdev_", m_meter->GetTdev(), curve);
    measurement.curves.push_back(curve);
}

} // namespace ns3::vacation

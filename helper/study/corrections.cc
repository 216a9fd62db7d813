/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "corrections.h"

#include "helper/study/run-key.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <functional>
#include <sstream>

namespace ns3::vacation
{

namespace
{

/// A fault that gave some runs wrong results.
struct Correction
{
    const char* release;                                  //!< The first without it
    const char* what;                                     //!< What that release does
    bool (*touches)(const RunKey&, const Report::Point&); //!< Whether a run met it
};

/// @return whether @p test holds for a subject of @p point
bool
HasSubject(const Report::Point& point, const std::function<bool(const Report::Subject&)>& test)
{
    return std::any_of(point.subjects.begin(), point.subjects.end(), test);
}

bool
HasMetric(const Report::Point& point, const std::function<bool(const Report::Metric&)>& test)
{
    return HasSubject(point, [&test](const Report::Subject& subject) {
        return std::any_of(subject.metrics.begin(), subject.metrics.end(), test);
    });
}

bool
Warns(const Report::Point& point, const char* words)
{
    return HasSubject(point, [words](const Report::Subject& subject) {
        return Join(subject.warnings, "\n").find(words) != std::string::npos;
    });
}

bool
IsCell(const RunKey& key)
{
    return !key.Find("frame").empty();
}

bool
WasOverloaded(const RunKey& /* key */, const Report::Point& point)
{
    return Warns(point, "there is no steady state");
}

bool
ReplayedTrace(const RunKey& key, const Report::Point& /* point */)
{
    return !key.Find("traffic").empty();
}

bool
CellDiffered(const RunKey& key, const Report::Point& point)
{
    return IsCell(key) &&
           HasMetric(point, [](const auto& metric) { return metric.verdict == Verdict::DIFFERS; });
}

bool
CellHadNoSlots(const RunKey& key, const Report::Point& point)
{
    return IsCell(key) && Warns(point, "its limit is always 0");
}

bool
CellWasPeriodic(const RunKey& key, const Report::Point& point)
{
    return IsCell(key) && Warns(point, "traffic that repeats");
}

bool
PseudowireSlipped(const RunKey& /* key */, const Report::Point& point)
{
    return HasMetric(point, [](const auto& metric) {
        return metric.name == "slips" && metric.simulated && metric.simulated->value > 0;
    });
}

bool
WasDesign(const RunKey& key, const Report::Point& point)
{
    // On a link with Poisson arrivals, the sleep and polling designs have always held.
    const bool isPlain = key.Find("arrivals").empty() && key.Find("sizes").empty() &&
                         !IsCell(key) && key.Find("delayQuantile").empty();
    return !point.choices.empty() &&
           !(isPlain && (!key.Find("windowLaw").empty() || !key.Find("goal").empty()));
}

constexpr Correction CORRECTIONS[]{
    {"0.3.0", "a value with no steady state covers the whole run", WasOverloaded},
    {"0.3.0",
     "a trace's records above the MTU are split, and its units are checked",
     ReplayedTrace},
    {"0.3.0", "a cell's run must be long enough for a verdict", CellDiffered},
    {"0.3.0", "a gated cell whose limit is always 0 is refused", CellHadNoSlots},
    {"0.3.0", "periodic traffic in a cell is predicted over its starts", CellWasPeriodic},
    {"0.3.0", "a pseudowire gives back the latency that a slip adds", PseudowireSlipped},
    {"0.3.0", "a design widens its range, and holds its answer against its targets", WasDesign},
};

std::vector<int>
ReadVersion(const std::string& release)
{
    std::vector<int> numbers;
    std::istringstream text(release);
    for (int number = 0; text >> number; text.ignore())
    {
        numbers.push_back(number);
    }
    return numbers;
}

} // namespace

std::string
FindCorrection(const StoredRun& run)
{
    const RunKey key = RunKey::Parse(run.key);
    for (const auto& [release, what, touches] : CORRECTIONS)
    {
        if (ReadVersion(run.release) < ReadVersion(release) && touches(key, run.point))
        {
            return Say("from release ", release, " on, ", what);
        }
    }
    return "";
}

} // namespace ns3::vacation

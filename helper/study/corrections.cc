/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "corrections.h"

#include "helper/study/run-key.h"
#include "model/policy/message-text.h"

#include <algorithm>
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

/// @return whether a warning of @p point holds @p words
bool
Warns(const Report::Point& point, const char* words)
{
    return std::any_of(point.subjects.begin(), point.subjects.end(), [words](const auto& subject) {
        return Join(subject.warnings, "\n").find(words) != std::string::npos;
    });
}

bool
WasOverloaded(const RunKey& /* key */, const Report::Point& point)
{
    return Warns(point, "there is no steady state");
}

constexpr Correction CORRECTIONS[]{
    {"0.3.0", "a value with no steady state covers the whole run", WasOverloaded},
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

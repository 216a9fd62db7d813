/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include <cmath>
#include <cstdio>
#include <iostream>
#include <map>

namespace ns3::vacation::benchmark
{

namespace
{

int g_missed = 0;

std::map<std::string, void (*)()>&
GetGroups()
{
    static std::map<std::string, void (*)()> groups;
    return groups;
}

std::map<std::string, void (*)(double)>&
GetBaselines()
{
    static std::map<std::string, void (*)(double)> baselines;
    return baselines;
}

} // namespace

Group::Group(const std::string& name, void (*run)())
{
    GetGroups()[name] = run;
}

Baseline::Baseline(const std::string& name, void (*run)(double))
{
    GetBaselines()["--" + name] = run;
}

std::string
Self(const std::string& arguments)
{
    return "../benchmark " + arguments;
}

void
Show(const std::string& what,
     double measured,
     double baseline,
     const std::string& unit,
     double least,
     double most)
{
    const double ratio = measured / baseline;
    const bool met = ratio >= least && ratio <= most;
    g_missed += !met;
    std::printf("%-58s %9.4g %9.4g %-9s %7.3g %s %-4g %s\n",
                what.c_str(),
                measured,
                baseline,
                unit.c_str(),
                ratio,
                std::isinf(most) ? ">=" : "<=",
                std::isinf(most) ? least : most,
                met ? "met" : "MISSED");
    std::fflush(stdout);
}

void
ShowTime(const std::string& what, const std::function<void()>& work, double limit)
{
    double best = INFINITY;
    for (int run = 0; run < 3; ++run)
    {
        const double start = test::ReadClock();
        work();
        best = std::min(best, test::ReadClock() - start);
    }
    Show(what, best * 1e3, limit * 1e3, "ms", 0, 1);
}

test::Outcome
RunOnce(const std::string& command)
{
    auto outcome = test::Execute(command);
    if (outcome.status != 0)
    {
        std::cerr << command << " failed: " << outcome.errors;
        std::exit(1);
    }
    return outcome;
}

test::Outcome
RunBest(const std::string& command)
{
    test::Outcome best{0, "", "", INFINITY, 0};
    for (int run = 0; run < 3; ++run)
    {
        const auto outcome = RunOnce(command);
        best = outcome.seconds < best.seconds ? outcome : best;
    }
    return best;
}

void
ShowBeside(const std::string& what, double first, double second, const std::string& units)
{
    std::printf("%-58s %9.4g %9.4g %s\n", what.c_str(), first, second, units.c_str());
    std::fflush(stdout);
}

} // namespace ns3::vacation::benchmark

int
main(int argc, char* argv[])
{
    using namespace ns3::vacation::benchmark;
    const std::string word = argc > 1 ? argv[1] : "";
    if (const auto found = GetBaselines().find(word.substr(0, word.find('=')));
        found != GetBaselines().end())
    {
        found->second(std::atof(word.c_str() + word.find('=') + 1));
        return 0;
    }
    std::printf("%-58s %9s %9s %-9s %7s %s\n",
                "",
                "measured",
                "baseline",
                "unit",
                "ratio",
                "target");
    bool found = false;
    for (const auto& [name, run] : GetGroups())
    {
        if (name.find(word) != std::string::npos)
        {
            run();
            found = true;
        }
    }
    if (!found)
    {
        std::cerr << "No group of benchmarks has '" << word << "' in its name.\n";
    }
    return found && g_missed == 0 ? 0 : 1;
}

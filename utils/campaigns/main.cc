/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Measures the rates that the verdicts and the intervals promise.

#include "helper/report/child-process.h"
#include "model/policy/message-text.h"
#include "test/campaign.h"
#include "test/standalone/process.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iomanip>
#include <iostream>
#include <list>
#include <nlohmann/json.hpp>
#include <thread>

using namespace ns3::vacation;
using namespace ns3::vacation::test;

namespace
{

using Job = std::function<Tally()>;

std::string
Encode(const Tally& tally)
{
    std::string text =
        Say(tally.reports, " ", tally.differing, " ", tally.agreeing, " ", tally.farOff);
    for (const auto& [name, cover] : tally.covers)
    {
        text += Say(" ", name, " ", cover.settled, " ", cover.covering);
    }
    return text;
}

Tally
Decode(const std::string& text)
{
    Tally tally;
    std::istringstream words(text);
    words >> tally.reports >> tally.differing >> tally.agreeing >> tally.farOff;
    for (std::string name; words >> name;)
    {
        words >> tally.covers[name].settled >> tally.covers[name].covering;
    }
    return tally;
}

/// @return the sum of the jobs' tallies for each key; each job has a process of its own
std::map<std::string, Tally>
Spread(const std::vector<std::pair<std::string, Job>>& jobs)
{
    std::map<std::string, Tally> tallies;
    std::list<std::pair<std::string, ChildProcess>> running;
    for (auto job = jobs.begin(); job != jobs.end() || !running.empty();)
    {
        if (job != jobs.end() && running.size() < std::max(1U, std::thread::hardware_concurrency()))
        {
            running.emplace_back(std::piecewise_construct,
                                 std::tuple{job->first},
                                 std::tuple{std::function<int()>([&] {
                                     std::cout << Encode(job->second());
                                     return 0;
                                 })});
            ++job;
        }
        else if (const auto ended = std::find_if(running.begin(),
                                                 running.end(),
                                                 [](auto& each) { return each.second.HasEnded(); });
                 ended != running.end())
        {
            const auto outcome = ended->second.Wait();
            if (outcome.status != 0)
            {
                throw std::runtime_error(ended->first + ": " + outcome.errors);
            }
            tallies[ended->first].Merge(Decode(outcome.output));
            running.erase(ended);
        }
        else
        {
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }
    return tallies;
}

void
Show(const std::string& name, const Tally& tally)
{
    // A long name has a line of its own.
    std::string line = Say(std::left,
                           std::setw(56),
                           name.size() > 56 ? name + "\n" + std::string(56, ' ') : name,
                           std::right,
                           std::setw(7),
                           tally.reports,
                           std::setw(8),
                           tally.differing,
                           std::setw(8),
                           tally.agreeing,
                           std::setw(8),
                           tally.farOff);
    for (const char* statistic : {"mean", "quantile", "loss", "variance"})
    {
        const auto [settled, covering] = tally.GetCover(statistic);
        line += settled < 100 ? std::string(9, ' ')
                              : Say(std::fixed,
                                    std::setprecision(1),
                                    std::setw(8),
                                    100.0 * covering / settled,
                                    "%");
    }
    std::cout << line.erase(line.find_last_not_of(' ') + 1) << std::endl;
}

void
ShowAll(const std::string& title, const std::map<std::string, Tally>& tallies)
{
    std::printf("%-56s%7s%8s%8s%8s%9s%10s%8s%9s\n",
                title.c_str(),
                "reports",
                "differs",
                "agrees",
                "far off",
                "means",
                "quantiles",
                "loss",
                "variance");
    std::fflush(stdout);
    Tally all;
    for (const auto& [name, tally] : tallies)
    {
        Show(name, tally);
        all.Merge(tally);
    }
    Show("all", all);
    std::cout << "\n";
}

/// @return the reports of runs from 1,000 to 10 million packets, with @p budget packets at each
/// length
Tally
Climb(const Scenario& scenario, Plan plan, double budget, uint64_t seed)
{
    Campaign campaign(scenario);
    Tally tally;
    const bool toPrecision = plan.precision > 0;
    for (int step = 0; step <= (toPrecision ? 2 : 8); ++step)
    {
        plan.packets = std::llround(1000 * std::pow(10, toPrecision ? 4 : step / 2.0));
        plan.precision = toPrecision ? std::array{0.5, 0.1, 0.05}[step] : 0;
        // Runs past the budget are made only where shorter ones would not settle.
        if (!toPrecision && plan.packets * plan.replications > budget &&
            (scenario.load < 0.95 || plan.replications > 1))
        {
            break;
        }
        // A report costs about as much as 20,000 packets.
        for (double spent = 0; spent < budget; spent += 2e4 * plan.replications)
        {
            const auto point = campaign.Run(plan, ++seed)[0];
            tally.Add(point, campaign.GetTruth());
            spent += point.subjects[0].GetCount("offered");
        }
    }
    return tally;
}

/// Show the rates of each mechanism, of each way to run, and the least cover of any one case.
void
ShowRates(double budget)
{
    const std::map<std::string, Plan> plans{
        {"declared traffic", {}},
        {"measured traffic", {0, false}},
        {"--reduceVariance", {0, true, true}},
        {"--precision", {0, true, false, 1}},
        {"--precision --reduceVariance", {0, true, true, 1}},
        {"--replications=3", {0, true, false, 0, 3}},
        {"--replications=20, measured", {0, false, false, 0, 20}}};
    std::vector<std::pair<std::string, Job>> jobs;
    for (const auto& mechanism : ListMechanisms())
    {
        for (const auto& entry : plans)
        {
            // These have no control, and only declared phases give a steady state.
            const Plan plan = entry.second;
            if ((plan.reduceVariance &&
                 (mechanism == "slotted sleep" || mechanism == "jitter buffer")) ||
                (!plan.declared && mechanism == "slotted sleep"))
            {
                continue;
            }
            for (const double load : {0.1, 0.5, 0.8, 0.9, 0.99})
            {
                jobs.emplace_back(Say(mechanism, "|", entry.first, "|load ", load),
                                  [=, seed = jobs.size() << 20] {
                                      return Climb({mechanism, load}, plan, budget, seed);
                                  });
            }
        }
    }

    const auto cases = Spread(jobs);
    for (const std::size_t part : {0, 1, 2})
    {
        std::map<std::string, Tally> sums;
        for (const auto& [key, tally] : cases)
        {
            std::istringstream parts(key);
            std::string name;
            for (std::size_t i = 0; i <= part; ++i)
            {
                std::getline(parts, name, '|');
            }
            sums[name].Merge(tally);
        }
        ShowAll(std::array{"By mechanism", "By flags", "By load"}[part], sums);
    }

    for (const auto& [key, tally] : cases)
    {
        if (tally.differing > 0)
        {
            std::cout << key << ": " << tally.differing << " of " << tally.reports << " differ\n";
        }
        for (const auto& [name, cover] : tally.covers)
        {
            // Two binomial deviations below the promise
            if (cover.covering <
                0.935 * cover.settled - 2 * std::sqrt(0.935 * 0.065 * cover.settled) - 0.5)
            {
                std::cout << key << ": " << name << " is covered in " << cover.covering << " of "
                          << cover.settled << "\n";
            }
        }
    }
}

/// Show how often the first metric of each link program agrees, and differs if it is 5% wrong.
void
ShowPower()
{
    constexpr int RUNS = 100;
    std::vector<std::pair<std::string, Job>> jobs;
    for (const std::string program :
         {"cycle-link", "jitter-buffer", "polling-link", "sleep-link", "sleep-slotted"})
    {
        jobs.emplace_back(program, [program] {
            Campaign campaign({program});
            Tally tally;
            for (int run = 0; run < RUNS; ++run)
            {
                const auto points = campaign.Run({1000000}, run + 1, {1, 1.05, 0.95});
                tally.agreeing += points[0].subjects[0].metrics[0].verdict == Verdict::AGREES;
                tally.covers["high"].covering +=
                    points[1].subjects[0].metrics[0].verdict == Verdict::DIFFERS;
                tally.covers["low"].covering +=
                    points[2].subjects[0].metrics[0].verdict == Verdict::DIFFERS;
            }
            return tally;
        });
    }
    std::cout << "First metric, of " << RUNS
              << " default runs     agrees   differs if 5% high   if 5% low\n";
    for (auto& [program, tally] : Spread(jobs))
    {
        std::cout << Say(std::left,
                         std::setw(34),
                         program,
                         std::right,
                         std::setw(10),
                         tally.agreeing,
                         std::setw(21),
                         tally.covers["high"].covering,
                         std::setw(12),
                         tally.covers["low"].covering,
                         "\n");
    }
    std::cout << std::endl;
}

/// @return the values and verdicts of a program's JSON report, with those of @p kind as the truth
Report::Point
ReadPoint(const std::string& json, const std::string& kind)
{
    Report::Point point;
    const auto report = nlohmann::json::parse(json);
    for (const auto& subject : report.at("points").at(0).at("subjects"))
    {
        auto& metrics = point.subjects.emplace_back().metrics;
        // A replay of the run's own arrivals would be covered for nothing.
        const bool isSteady = subject.value("basis", "") != "trace";
        for (const auto& item : subject.at("metrics").items())
        {
            const auto& each = item.value();
            if (each.contains("verdict") && each["simulated"].contains("low") &&
                each["predicted"].contains(kind))
            {
                const auto& simulated = each["simulated"];
                metrics.push_back({item.key(),
                                   "",
                                   Report::Simulated{simulated["value"],
                                                     simulated["low"].get<double>(),
                                                     simulated["high"].get<double>(),
                                                     0,
                                                     isSteady && simulated["settled"].get<bool>()},
                                   {{PredictionKind::EXACT, each["predicted"][kind]}},
                                   each["verdict"] == "agrees"    ? Verdict::AGREES
                                   : each["verdict"] == "differs" ? Verdict::DIFFERS
                                                                  : Verdict::TOO_SHORT});
            }
        }
    }
    return point;
}

/// Show the same rates for @p lines of the programs, each with its number of runs.
void
ShowRuns(const std::string& title,
         const std::string& kind,
         const std::vector<std::pair<std::string, int>>& lines)
{
    std::vector<std::pair<std::string, Job>> jobs;
    for (const auto& [line, runs] : lines)
    {
        for (int run = 1; run <= runs; ++run)
        {
            jobs.emplace_back(line, [kind, command = Say(line, " --format=json --RngRun=", run)] {
                const Report::Point point = ReadPoint(Execute(command).output, kind);
                Tally tally;
                tally.Add(point, point);
                return tally;
            });
        }
    }
    ShowAll(title, Spread(jobs));
}

void
ShowPrograms()
{
    ShowRuns("In ns-3",
             "exact",
             {{"cycle-link --packets=1e5", 50},
              {"cycle-link --load=0.9 --packets=1e5", 50},
              {"cycle-link --load=0.99 --packets=2e5", 30},
              {"cycle-link --load=0.9 --precision=0.05 --reduceVariance", 20},
              {"sleep-link --arrivalRate=990 --packets=1e5", 30},
              {"sleep-link --arrivalRate=500 --packets=3e4", 40},
              {"sleep-slotted --packets=3e4", 30},
              {"polling-link --packets=6e4", 30},
              {"jitter-buffer --packets=1e5", 30}});
}

void
ShowCells()
{
#ifdef VACATION_HAVE_WIMAX
    const std::string bursts =
        "wimax-sleep --stations=1 --class=2 --arrivalRate=300 --arrivals=bursts:100ms,400ms";
    ShowRuns("In a WiMAX cell",
             "approximate",
             {{bursts + " --packets=1500", 16},
              {"wimax-sleep --stations=1 --arrivalRate=20 --packets=300", 40},
              {"wimax-sleep --stations=1 --arrivalRate=20 --packets=6e3", 20},
              {"wimax-sleep --class=2 --arrivalRate=50 --packets=1e4", 20},
              {"wimax-sleep --class=3 --arrivalRate=20 --packets=5e3", 20},
              {"wimax-gated-uplink --packets=1e4", 10}});
#else
    std::cout << "The cells are left out, as this ns-3 has no wimax module.\n\n";
#endif
}

} // namespace

int
main(int argc, char* argv[])
{
    const std::string part = argc > 1 ? argv[1] : "";
    const double budget = argc > 2 ? std::atof(argv[2]) : 1e6;
    if (!(budget >= 1e4) || (!part.empty() && part != "rates" && part != "power" &&
                             part != "programs" && part != "cells"))
    {
        std::cerr << "Usage: utils/campaign [rates [PACKETS_FOR_EACH_LENGTH] | power | programs | "
                     "cells]\n";
        return 2;
    }
    if (part.empty() || part == "power")
    {
        ShowPower();
    }
    if (part.empty() || part == "programs")
    {
        ShowPrograms();
    }
    if (part.empty() || part == "cells")
    {
        ShowCells();
    }
    if (part.empty() || part == "rates")
    {
        ShowRates(budget);
    }
}

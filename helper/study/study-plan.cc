/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "study-plan.h"

#include "helper/report/child-process.h"
#include "helper/study/capture-check.h"
#include "helper/study/progress-line.h"
#include "helper/study/replication-merge.h"
#include "helper/study/sweep-values.h"
#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"
#include "model/trace/trace-file.h"

#include "ns3/design-search.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <list>
#include <numeric>
#include <set>
#include <thread>
#include <tuple>
#include <utility>

namespace ns3::vacation
{

namespace
{

// A share has a line for each run: its number, one of these marks, and its text.
constexpr char FINISHED = '+';
constexpr char CRASHED = '-';
constexpr char BAD_FLAG = '?';
constexpr char STOPPED = '!';

std::string
MakeLine(std::size_t index, char mark, std::string text)
{
    std::replace(text.begin(), text.end(), '\n', ' ');
    return Say(index, mark, text, "\n");
}

} // namespace

StudyPlan::StudyPlan(std::string program, const FlagSet& flags)
    : m_program(std::move(program)),
      m_flags(flags),
      m_values(1),
      m_replications(flags.Get("replications").AsCount(1, 10000)),
      m_jobs(flags.Get("jobs").AsCount(1, 256)),
      m_firstRngRun(RngSeedManager::GetRun())
{
    for (const auto& sweep : flags.GetSweeps())
    {
        AddSweep({"--sweep", sweep});
    }
    if (flags.GetSweeps().empty() && flags.Get("sweep").IsSet())
    {
        AddSweep(flags.Get("sweep")); // A program's own default
    }
}

void
StudyPlan::AddSweep(const SettingText& sweep)
{
    const auto colon = sweep.GetText().find(':');
    const std::string name = sweep.GetText().substr(0, colon);
    const auto* flag = m_flags.Find(name);
    if (colon != std::string::npos && !flag)
    {
        throw std::invalid_argument(sweep.GetText().find("::") == colon
                                        ? "--sweep takes a flag, and no attribute; see --help"
                                        : "--sweep: there is no flag --" + name +
                                              m_flags.Suggest(name));
    }
    if (colon == std::string::npos || !flag->shapesResult)
    {
        sweep.Refuse("FLAG:V1/V2/V3 or FLAG:FROM..TO:COUNT, with a flag that shapes the result");
    }
    if (!flag->replacedBy.empty() || std::count(m_swept.begin(), m_swept.end(), name) > 0)
    {
        sweep.Refuse("of a flag that no other sweep and no attribute override sets");
    }
    m_swept.push_back(name);
    if (flag->given && flag->value != m_flags.GetDefault(name).GetText())
    {
        m_remarks.push_back(Say("--", name, " is not used, as --sweep sets it"));
    }

    const auto values = ListSweepValues({"--sweep", sweep.GetText().substr(colon + 1)});
    if (m_values.size() * values.size() > MAX_SWEEP_POINTS ||
        std::any_of(values.begin(), values.end(), [](const auto& value) { return value.empty(); }))
    {
        sweep.Refuse(Say("a list with no empty value, and of up to ",
                         MAX_SWEEP_POINTS,
                         " points with any other sweeps"));
    }
    if (values.size() == 1)
    {
        m_remarks.push_back(
            Say("the sweep of --",
                name,
                " has one value; / separates the values of a sweep, and a comma those of a list"));
    }
    for (const auto& point : std::exchange(m_values, {}))
    {
        for (const auto& value : values)
        {
            m_values.emplace_back(point).push_back(value);
        }
    }
}

std::vector<Report::Point>
StudyPlan::PredictBetween(const Worker& worker) const
{
    // Enough for a smooth line at the width of a journal's column
    constexpr std::size_t POINTS_OF_A_CURVE = 30;
    StudyPlan theory = *this;
    auto* mode = theory.m_flags.Find("mode");
    if (m_swept.empty() || !mode ||
        m_flags.Get("mode").AsChoice({"both", "predict", "simulate"}) == 2)
    {
        return {};
    }
    mode->value = "predict";
    for (const char* output : {"pcap", "trace", "precision"})
    {
        if (auto* flag = theory.m_flags.Find(output); flag && m_swept[0] != output)
        {
            flag->value.clear();
            flag->given = false;
        }
    }
    std::vector<std::string> along;
    std::set<std::vector<std::string>> members;
    for (auto values : m_values)
    {
        along.push_back(std::exchange(values[0], ""));
        members.insert(values);
    }
    theory.m_values.clear();
    theory.m_replications = 1;
    for (const auto& value :
         ListValuesBetween(along, std::min(POINTS_OF_A_CURVE, MAX_SWEEP_POINTS / members.size())))
    {
        for (const auto& member : members)
        {
            theory.m_values.emplace_back(member)[0] = value;
        }
    }
    std::vector<std::size_t> runs(theory.m_values.size());
    std::iota(runs.begin(), runs.end(), 0);
    std::map<std::size_t, Report::Point> found;
    const auto lenient = [&worker](const FlagSet& flags, Task task) {
        try
        {
            return worker(flags, task);
        }
        catch (const std::invalid_argument&)
        {
            return Report::Point{}; // A value between two legal ones need not be legal.
        }
    };
    theory.Spread(
        runs,
        lenient,
        EXECUTE,
        true,
        [&](std::size_t index, bool succeeded, const std::string& text) {
            if (const auto run = succeeded ? DecodeRun(text) : std::nullopt)
            {
                found[index] = {theory.GetFlags(index).ListParameters(), run->point.subjects};
            }
        });
    std::vector<Report::Point> points;
    points.reserve(found.size());
    for (const auto& [index, point] : found)
    {
        points.push_back(point);
    }
    return points;
}

bool
StudyPlan::NeedsProcesses() const
{
    return !m_swept.empty() || m_replications > 1 || m_flags.Get("results").IsSet();
}

const std::vector<std::string>&
StudyPlan::GetSweptFlags() const
{
    return m_swept;
}

uint64_t
StudyPlan::GetRngRun(std::size_t index) const
{
    return m_firstRngRun + index % m_replications;
}

FlagSet
StudyPlan::GetFlags(std::size_t index) const
{
    FlagSet flags = m_flags;
    for (std::size_t i = 0; i < m_swept.size(); ++i)
    {
        auto* swept = flags.Find(m_swept[i]);
        swept->value = m_values[index / m_replications][i];
        swept->given = true;
    }
    const std::string suffix = Say(m_swept.empty() ? "" : Say("-point", index / m_replications),
                                   m_replications > 1 ? Say("-run", GetRngRun(index)) : "");
    if (flags.Get("pcap").IsSet())
    {
        flags.Find("pcap")->value += suffix;
    }
    if (flags.Get("trace").IsSet())
    {
        std::string& path = flags.Find("trace")->value;
        path.insert(path.size() - std::filesystem::path(path).extension().string().size(), suffix);
    }
    return flags;
}

std::string
StudyPlan::Name(std::size_t index) const
{
    std::string name = "the run with ";
    for (std::size_t i = 0; i < m_swept.size(); ++i)
    {
        name += Say("--", m_swept[i], "=", m_values[index / m_replications][i], " and ");
    }
    return Say(name, "--RngRun=", GetRngRun(index));
}

void
StudyPlan::Spread(const std::vector<std::size_t>& runs,
                  const Worker& worker,
                  Task task,
                  bool showsProgress,
                  const std::function<void(std::size_t, bool, const std::string&)>& finish) const
{
    ProgressLine progress(showsProgress);
    std::list<std::pair<std::size_t, ChildProcess>> running;
    for (std::size_t started = 0; started < runs.size() || !running.empty();)
    {
        if (started < runs.size() && running.size() < m_jobs)
        {
            const std::size_t index = runs[started++];
            running.emplace_back(std::piecewise_construct,
                                 std::tuple{index},
                                 std::tuple{std::function<int()>([&] {
                                     try
                                     {
                                         RngSeedManager::SetRun(GetRngRun(index));
                                         const auto point = worker(GetFlags(index), task);
                                         std::cout << '\n' << EncodeRun({"", point});
                                         return 0;
                                     }
                                     catch (const TargetUnreachable& error)
                                     {
                                         // In a sweep that is one point's answer, and no bad flag.
                                         std::cerr << error.what();
                                         return m_swept.empty() ? 2 : task == CHECK ? 0 : 1;
                                     }
                                     catch (const std::exception& error)
                                     {
                                         std::cerr << error.what();
                                         return dynamic_cast<const std::invalid_argument*>(&error)
                                                    ? 2
                                                    : 1;
                                     }
                                 })});
            continue;
        }
        const auto ended = std::find_if(running.begin(), running.end(), [](auto& job) {
            return job.second.HasEnded();
        });
        if (ended == running.end())
        {
            const std::size_t done = started - running.size();
            progress.Show(static_cast<double>(done) / runs.size(),
                          Say(done, " of ", runs.size(), " runs"));
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            continue;
        }
        const auto outcome = ended->second.Wait();
        progress.Clear();
        if (outcome.status == 2)
        {
            throw std::invalid_argument(outcome.errors);
        }
        // The result is the last line, after anything that the scenario printed.
        finish(ended->first,
               outcome.status == 0,
               outcome.status == 0 ? outcome.output.substr(outcome.output.rfind('\n') + 1)
                                   : outcome.errors);
        running.erase(ended);
    }
}

std::string
StudyPlan::DoShare(const Worker& worker,
                   const MpiWorld& world,
                   const std::function<void()>& prepare) const
{
    std::string share;
    try
    {
        prepare();
        EncodeRun({}); // A build that cannot store runs says so before any work.
        std::map<std::size_t, RunKey> settings; // By point
        std::map<std::size_t, RunKey> keys;
        std::map<std::size_t, std::string> warnings;
        std::vector<std::size_t> missing;
        std::vector<std::size_t> firstMissing;
        ResultsFolder folder(m_flags.Get("results").GetText());
        for (std::size_t index = world.GetRank(); index < m_values.size() * m_replications;
             index += world.GetSize())
        {
            const std::size_t point = index / m_replications;
            if (settings.count(point) == 0)
            {
                TraceFile::Hold(GetFlags(index).Get("traffic").GetText());
                settings[point] = RunKey::Describe(m_program, GetFlags(index));
                settings[point].inSweep = !m_swept.empty();
            }
            keys[index] = settings[point];
            keys[index].rngRun = Say(GetRngRun(index));
            const auto [stored, warning] = folder.Find(keys[index]);
            if (stored)
            {
                share += MakeLine(index, FINISHED, EncodeRun(*stored));
                continue;
            }
            warnings[index] = warning;
            if (missing.empty() || missing.back() / m_replications != point)
            {
                firstMissing.push_back(index);
            }
            missing.push_back(index);
        }
        Spread(firstMissing,
               worker,
               CHECK,
               false,
               [](std::size_t, bool succeeded, const std::string& text) {
                   if (!succeeded)
                   {
                       throw std::runtime_error(text);
                   }
               });
        Spread(missing,
               worker,
               EXECUTE,
               world.GetRank() == 0,
               [&](std::size_t index, bool succeeded, const std::string& text) {
                   auto run = succeeded ? DecodeRun(text) : std::nullopt;
                   if (!run)
                   {
                       share += MakeLine(index, CRASHED, succeeded ? "it gave no result" : text);
                       return;
                   }
                   if (ListOutputFaults(run->point).empty())
                   {
                       folder.Store(keys[index], run->point);
                   }
                   if (!warnings[index].empty() && !run->point.subjects.empty())
                   {
                       run->point.subjects[0].warnings.push_back(warnings[index]);
                   }
                   share += MakeLine(index, FINISHED, EncodeRun(*run));
               });
    }
    catch (const std::exception& error)
    {
        return MakeLine(0,
                        dynamic_cast<const std::invalid_argument*>(&error) ? BAD_FLAG : STOPPED,
                        error.what());
    }
    return share;
}

void
StudyPlan::AddRemarks(std::vector<Report::Point>& points) const
{
    std::set<std::string> results;
    for (const auto& point : points)
    {
        // A picture's windows are settings, and no result.
        auto subjects = point.subjects;
        for (auto& subject : subjects)
        {
            subject.windows.clear();
        }
        results.insert(EncodeRun({"", {{}, subjects, point.choices}}));
    }
    auto remarks = m_remarks;
    if (points.size() > 1 && results.size() == 1)
    {
        remarks.emplace_back("all points of the sweep have the same result; with these settings, "
                             "the swept flag may not be used");
    }
    for (auto& point : points)
    {
        if (!point.subjects.empty())
        {
            Append(point.subjects[0].warnings, remarks);
        }
    }
}

std::vector<Report::Point>
StudyPlan::Collect(const std::vector<std::string>& shares, std::vector<std::string>& failures) const
{
    std::map<std::size_t, std::pair<char, std::string>> outcomes;
    for (const auto& share : shares)
    {
        std::istringstream lines(share);
        std::size_t index = 0;
        char mark = 0;
        for (std::string text; lines >> index >> mark && std::getline(lines, text);
             outcomes[index] = {mark, text})
        {
            if (mark == BAD_FLAG)
            {
                throw std::invalid_argument(text);
            }
            if (mark == STOPPED)
            {
                throw std::runtime_error(text);
            }
        }
    }
    std::vector<Report::Point> points;
    for (std::size_t first = 0; first < m_values.size() * m_replications; first += m_replications)
    {
        std::vector<Report::Point> runs;
        std::map<std::string, std::size_t> releases;
        const std::size_t earlierFailures = failures.size();
        for (std::size_t index = first; index < first + m_replications; ++index)
        {
            if (const auto& [mark, text] = outcomes.at(index); mark == FINISHED)
            {
                const StoredRun run = DecodeRun(text).value();
                runs.push_back(run.point);
                ++releases[run.release];
            }
            else
            {
                failures.push_back(Say(Name(index),
                                       text.find("cannot be met") == std::string::npos
                                           ? " crashed and is left out: "
                                           : " has no design: ",
                                       text));
            }
        }
        Report::Point point = runs.empty() ? Report::Point{{}, {{"no result", {}, {}, {}, {}}}}
                                           : MergeReplications(runs, REPORT_RISK / m_values.size());
        point.parameters = GetFlags(first).ListParameters();
        point.parameters.insert(
            point.parameters.end(),
            {{"RngSeed", Say(RngSeedManager::GetSeed())}, {"RngRun", Say(m_firstRngRun)}});
        if (m_replications > 1)
        {
            point.parameters.emplace_back("replications", Say(m_replications));
        }
        releases.erase(VACATION_VERSION);
        for (auto& subject : point.subjects)
        {
            for (const auto& [release, count] : releases)
            {
                subject.warnings.push_back(
                    Say("release ",
                        release,
                        " made ",
                        count,
                        " of the ",
                        runs.size(),
                        " runs, which are reused from --results; an empty folder runs them again"));
            }
            subject.warnings.insert(subject.warnings.end(),
                                    failures.begin() + earlierFailures,
                                    failures.end());
        }
        points.push_back(std::move(point));
    }
    AddRemarks(points);
    return points;
}

} // namespace ns3::vacation

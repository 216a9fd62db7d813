/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "show-results.h"

#include "helper/study/corrections.h"
#include "helper/study/replication-merge.h"
#include "helper/study/results-folder.h"
#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"

#include <algorithm>
#include <cmath>
#include <iostream>

namespace ns3::vacation
{

namespace
{

constexpr const char* PROGRAM = "show-results";

/// The replications of one set of settings.
struct Pool
{
    RunKey key;                         //!< That of the first, with no RngRun
    std::string correction;             //!< What outdates them, if anything
    std::map<uint64_t, StoredRun> runs; //!< By RngRun
};

void
AddToPool(const StoredRun& run, std::vector<Pool>& pools)
{
    RunKey key = RunKey::Parse(run.key);
    const uint64_t rngRun = std::strtoull(key.rngRun.c_str(), nullptr, 10);
    key.rngRun.clear();
    const std::string correction = FindCorrection(run);
    // Two runs with one RngRun are no independent replications.
    const auto pool =
        std::find_if(pools.begin(), pools.end(), [&, typed = key.GetTypedPart()](const Pool& each) {
            return each.key.program == key.program && each.correction == correction &&
                   each.runs.count(rngRun) == 0 && each.key.GetTypedPart() == typed &&
                   key.FindChange(each.key).empty();
        });
    (pool != pools.end() ? *pool : pools.emplace_back(Pool{key, correction, {}})).runs[rngRun] =
        run;
}

/// @return whether @p a goes before @p b: by program, and then by each setting, with 2 before 10
bool
GoesBefore(const Pool& a, const Pool& b)
{
    const auto rank = [](const Pool& pool) {
        std::vector<std::tuple<std::string, double, std::string>> ranks{{pool.key.program, 0, ""}};
        for (const auto& [name, value] : pool.key.settings)
        {
            const double number = std::strtod(value.c_str(), nullptr);
            ranks.emplace_back(name, std::isfinite(number) ? number : 0, value);
        }
        return ranks;
    };
    return rank(a) < rank(b);
}

Report::Point
ToPoint(const Pool& pool, double risk)
{
    std::vector<Report::Point> runs;
    std::set<std::string> releases;
    for (const auto& [rngRun, run] : pool.runs)
    {
        runs.push_back(run.point);
        releases.insert(run.release);
    }
    Report::Point point = MergeReplications(runs, risk);
    point.parameters = runs[0].parameters;
    if (runs.size() > 1)
    {
        point.parameters.emplace_back("replications", Say(runs.size()));
    }
    std::vector<std::string> warnings;
    if (releases != std::set<std::string>{VACATION_VERSION} ||
        pool.key.ns3 != "ns-" VACATION_NS3_VERSION)
    {
        warnings.push_back(Say("stored by release ",
                               Join(std::vector(releases.begin(), releases.end()), " and "),
                               " on ",
                               pool.key.ns3));
    }
    if (!pool.correction.empty())
    {
        warnings.push_back("these values are outdated, as " + pool.correction);
    }
    for (auto& subject : point.subjects)
    {
        Append(subject.warnings, warnings);
    }
    return point;
}

/// @return the runs in @p folder; @p faults gets a sentence for each file that is left out
Report
ReadFolder(const std::string& folder, std::vector<std::string>& faults)
{
    std::vector<Pool> pools;
    for (const auto& file : ResultsFolder::ListFiles(folder))
    {
        try
        {
            const auto run = ResultsFolder::Read(file);
            AddToPool(run ? *run : throw std::runtime_error(Say("'", file, "' is damaged")), pools);
        }
        catch (const std::runtime_error& error)
        {
            faults.emplace_back(error.what());
        }
    }
    if (pools.empty())
    {
        throw std::runtime_error(faults.empty() ? Say("there is no stored run in '", folder, "'")
                                                : faults[0]);
    }
    std::stable_sort(pools.begin(), pools.end(), GoesBefore);

    const bool isOneProgram = pools.front().key.program == pools.back().key.program;
    Report report{isOneProgram ? pools[0].key.program : PROGRAM, {}};
    for (const auto& pool : pools)
    {
        auto& parameters =
            report.points.emplace_back(ToPoint(pool, REPORT_RISK / pools.size())).parameters;
        if (!isOneProgram)
        {
            parameters.emplace(parameters.begin(), "program", pool.key.program);
        }
    }
    return report;
}

void
WriteWhole(const Report& report, Report::Format format)
{
    if (format != Report::TEXT)
    {
        report.Write(std::cout, format);
        return;
    }
    // The text of several points is a table with a few metrics of each.
    for (const auto& point : report.points)
    {
        std::cout << (&point == report.points.data() ? "" : "\n")
                  << Report{report.program, {point}};
    }
}

} // namespace

int
ShowResults(int argc, char* argv[])
{
    std::vector<std::string> faults;
    int status = 1;
    try
    {
        FlagSet flags;
        flags.Add({"results", "The folder of stored runs", "", false, false});
        flags.Add({"format", "The report's form: text, json or csv", "text", false, false});
        flags.Parse(PROGRAM,
                    "Reports every run in a results folder, whatever made it.",
                    {argv + 1, argv + argc});
        const auto format =
            static_cast<Report::Format>(flags.Get("format").AsChoice({"text", "json", "csv"}));
        if (!flags.Get("results").IsSet())
        {
            flags.Get("results").Refuse("a folder of stored runs");
        }
        EncodeRun({}); // A build that cannot read runs says so.
        WriteWhole(ReadFolder(flags.Get("results").GetText(), faults), format);
        if (!std::cout.flush())
        {
            faults.emplace_back("cannot write the report to standard output");
        }
    }
    catch (const std::exception& error)
    {
        faults = {error.what()};
        status = dynamic_cast<const std::invalid_argument*>(&error) ? 2 : 1;
    }
    for (const auto& fault : faults)
    {
        std::cerr << PROGRAM << ": " << fault << std::endl;
    }
    return faults.empty() ? 0 : status;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "study-helper.h"

#include "helper/report/html-writer.h"
#include "helper/report/plot.h"
#include "helper/report/report-summary.h"
#include "helper/study/atomic-file.h"
#include "helper/study/capture-check.h"
#include "helper/study/figure-folder.h"
#include "helper/study/progress-line.h"
#include "helper/study/study-plan.h"
#include "model/policy/message-text.h"
#include "model/prediction/meter/measurement.h"
#include "model/trace/trace-file.h"

#include "ns3/abort.h"
#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <sstream>

namespace ns3
{

using vacation::Report;
using vacation::StudyPlan;

namespace
{

constexpr const char* MTU_HELP = "Split records of --traffic into IP packets of at most this size, "
                                 "by default 1500; none sends them whole";
constexpr const char* FIGURES_HELP =
    "Write each plot to this folder, as SVG and PDF with its script and data";
constexpr const char* DRAW_HELP = "The subjects that are plotted, as all or a list of names "
                                  "or numbers; by default the first six";

/// @return the common flag @p name with @p help; unset if a script has taken that name for its own
vacation::SettingText
GetCommonFlag(const vacation::FlagSet& flags, const std::string& name, const char* help)
{
    const auto* flag = flags.Find(name);
    return flag && flag->help == help ? flags.Get(name) : vacation::SettingText(name, "");
}

/// @return the folder of --figures
std::string
GetFigureFolder(const vacation::FlagSet& flags)
{
    return GetCommonFlag(flags, "figures", FIGURES_HELP).GetText();
}

/// @return what --draw asks for
vacation::PlotChoice
ReadPlotChoice(const vacation::FlagSet& flags)
{
    const auto draw = GetCommonFlag(flags, "draw", DRAW_HELP);
    if (!draw.IsSet())
    {
        return {};
    }
    if (!flags.Get("html").IsSet() && GetFigureFolder(flags).empty())
    {
        draw.Refuse("left out unless --figures or --html is given");
    }
    // SettingText::Split would also split "station 7".
    std::vector<std::string> names;
    std::istringstream list(draw.GetText());
    for (std::string name; std::getline(list >> std::ws, name, ',');)
    {
        names.push_back(name);
    }
    return vacation::PlotChoice(names);
}

/// Make --mtu the default of every replay, so that those which a scenario creates follow it too.
void
ApplyMtu(const vacation::FlagSet& flags, const StudyRun& run)
{
    using vacation::TraceFile;
    const std::string attribute = "ns3::CaptureReplaySource::Mtu";
    const auto mtu = GetCommonFlag(flags, "mtu", MTU_HELP);
    if (!mtu.IsSet())
    {
        return;
    }
    if (!flags.Get("traffic").IsSet())
    {
        mtu.Refuse("left out unless --traffic is given");
    }
    if (run.IsOverridden(attribute))
    {
        mtu.Refuse("left out when --" + attribute + " is given");
    }
    uint64_t bytes = 0;
    try
    {
        bytes = mtu.AsLimit(TraceFile::MAX_MTU).value_or(TraceFile::MAX_MTU);
    }
    catch (const std::invalid_argument&)
    {
        // Its message speaks of packets; the one below takes its place.
    }
    if (bytes < TraceFile::MIN_MTU)
    {
        mtu.Refuse(vacation::Say("none, or a whole number of bytes from ",
                                 TraceFile::MIN_MTU,
                                 " to ",
                                 TraceFile::MAX_MTU));
    }
    Config::SetDefault(attribute, UintegerValue(bytes));
}

/// Write the page and the figures that @p flags ask for.
void
WritePlots(const vacation::FlagSet& flags,
           const Report& report,
           const StudyPlan& plan,
           const StudyPlan::Worker& work)
{
    const auto html = flags.Get("html");
    const std::string folder = GetFigureFolder(flags);
    if (!html.IsSet() && folder.empty())
    {
        return;
    }
    const vacation::Sweep sweep{plan.GetSweptFlags(), plan.PredictBetween(work)};
    const auto choice = ReadPlotChoice(flags);
    if (html.IsSet())
    {
        vacation::WriteAtomically(html.GetText(), ToHtml(report, sweep, choice));
    }
    if (!folder.empty())
    {
        WriteFigures(folder, report, sweep, choice);
    }
    choice.CheckNames(report);
    if (const std::string omissions = choice.DescribeOmissions(report); !omissions.empty())
    {
        std::cerr << report.program << ": " << omissions << std::endl;
    }
}

/// Refuse, before any work, an output that this build or this machine cannot give.
void
CheckOutputs(const vacation::FlagSet& flags, Report::Format format)
{
    std::ostringstream trial;
    Report{}.Write(trial, format);
    ReadPlotChoice(flags);
    const auto html = flags.Get("html");
    std::error_code ignored;
    if (html.IsSet())
    {
        if (std::filesystem::equivalent(html.GetText(), flags.Get("traffic").GetText(), ignored) ||
            html.GetText() == flags.Get("trace").GetText())
        {
            html.Refuse("another file than --traffic and --trace");
        }
        vacation::CheckWritable(html.GetText());
        vacation::CheckGnuplot();
    }
    if (const std::string folder = GetFigureFolder(flags); !folder.empty())
    {
        vacation::PrepareFigureFolder(folder);
    }
}

} // namespace

StudyHelper::StudyHelper(std::string program, std::string usage)
    : m_program(std::move(program)),
      m_usage(std::move(usage)),
      m_flags(std::make_unique<vacation::FlagSet>())
{
    const auto addNeutral = [this](const char* name, const char* value, const char* help) {
        m_flags->Add({name, help, value, false, false});
    };
    AddFlag("mode", "both", "What to report: both, predict or simulate");
    AddFlag("packets",
            "1000000",
            "Packets to offer, over all classes or stations; with --precision, the cap");
    AddFlag("quantiles", "0.95,0.99", "Orders of the reported quantiles");
    AddFlag("traffic",
            "",
            "A capture, or a table of times and sizes, that the first class or station replays");
    AddFlag("filter", "", "Replay only the frames of --traffic that match, in tcpdump's syntax");
    AddFlag("mtu", "", MTU_HELP);
    AddFlag("precision",
            "",
            "Run until the first metric's interval is within this share of its value, or up to 1e8 "
            "packets");
    AddFlag("reduceVariance", "false", "Use control variates where the traffic is Poisson");
    addNeutral("replications", "1", "Independent runs, each with its own RngRun");
    addNeutral("sweep",
               "",
               "FLAG:V1/V2/V3 or FLAG:FROM..TO:COUNT[:log] gives a point for each value; several "
               "give a grid");
    addNeutral("jobs", "1", "Processes to use at a time");
    addNeutral("results", "", "Keep finished runs in this folder, and resume from them");
    addNeutral("format", "text", "The report's form: text, json or csv");
    addNeutral("html", "", "Write a page with plots to this file");
    addNeutral("figures", "", FIGURES_HELP);
    addNeutral("draw", "", DRAW_HELP);
    addNeutral("pcap", "", "Write ns-3 captures with this prefix");
    addNeutral("trace", "", "Write a CSV row for each packet to this file");
}

StudyHelper::~StudyHelper() = default;

void
StudyHelper::AddFlag(const std::string& name, const std::string& value, const std::string& help)
{
    m_flags->Add({name, help, value, true, false});
}

bool
StudyHelper::HasFlag(const std::string& name) const
{
    return m_flags->Find(name) != nullptr;
}

void
StudyHelper::AddLawFlags()
{
    m_flags->AddLaws();
}

void
StudyHelper::AddFramingFlag()
{
    AddFlag("framing", "", StudyRun::FRAMING_HELP);
}

void
StudyHelper::LinkFlag(const std::string& name, const std::string& attribute, bool copies)
{
    NS_ABORT_MSG_UNLESS(m_flags->Find(name), "StudyHelper: there is no flag --" << name);
    m_flags->Link(name, attribute, copies);
}

void
StudyHelper::SetDefault(const std::string& name, const std::string& value)
{
    auto* flag = m_flags->Find(name);
    NS_ABORT_MSG_UNLESS(flag, "StudyHelper: there is no flag --" << name);
    flag->value = value;
}

void
StudyHelper::RemoveFlag(const std::string& name)
{
    m_flags->Remove(name);
    if (name == "traffic")
    {
        m_flags->Remove("filter");
        if (const auto* mtu = m_flags->Find("mtu"); mtu && mtu->help == MTU_HELP)
        {
            m_flags->Remove("mtu");
        }
    }
}

int
StudyHelper::Conduct(const Scenario& scenario, const vacation::MpiWorld& world) const
{
    const auto format =
        static_cast<Report::Format>(m_flags->Get("format").AsChoice({"text", "json", "csv"}));
    const StudyPlan plan(m_program, *m_flags);
    const auto work = [&scenario](const vacation::FlagSet& flags, StudyPlan::Task task) {
        const vacation::ProgressDisplay display;
        StudyRun run(flags, task == StudyPlan::CHECK);
        ApplyMtu(flags, run);
        auto point = run.Execute(scenario);
        Simulator::Destroy();
        return point;
    };
    Report report{m_program, {}};
    std::vector<std::string> failures;
    const auto checkOutputs = [&] {
        if (world.GetRank() == 0)
        {
            CheckOutputs(*m_flags, format);
        }
    };
    if (plan.NeedsProcesses())
    {
        const auto shares = world.Gather(plan.DoShare(work, world, checkOutputs));
        if (world.GetRank() == 0)
        {
            report.points = plan.Collect(shares, failures);
        }
    }
    else if (world.GetRank() == 0)
    {
        checkOutputs();
        report.points = {work(*m_flags, StudyPlan::EXECUTE)};
    }
    if (world.GetRank() != 0)
    {
        return 0;
    }

    report.Write(std::cout, format);
    if (!std::cout.flush())
    {
        throw std::runtime_error("cannot write the report to standard output");
    }
    WritePlots(*m_flags, report, plan, work);
    for (const auto& point : report.points)
    {
        vacation::Append(failures, vacation::ListOutputFaults(point));
    }
    for (const auto& failure : failures)
    {
        std::cerr << m_program << ": " << failure << std::endl;
    }
    const bool misses = std::any_of(report.points.begin(),
                                    report.points.end(),
                                    [](const auto& point) { return !point.misses.empty(); });
    if (misses && format != Report::TEXT)
    {
        std::cerr << m_program << ": " << vacation::Join(vacation::ListMisses(report), "; ")
                  << std::endl;
    }
    return !failures.empty() ? 1 : misses ? 2 : 0;
}

int
StudyHelper::Run(int argc, char* argv[], const Scenario& scenario)
{
    // ns-3 prints a fatal error and then calls std::terminate, which would raise a signal.
    const auto previous = std::set_terminate([] { std::_Exit(1); });
    std::optional<vacation::MpiWorld> world;
    int status = 0;
    try
    {
        world.emplace();
        m_flags->Parse(m_program, m_usage, {argv + 1, argv + argc});
        status = Conduct(scenario, *world);
    }
    catch (const std::exception& error)
    {
        if (!world || world->GetRank() == 0)
        {
            const auto remarks = m_flags->ListRemarks();
            std::cerr << m_program << ": " << error.what()
                      << (remarks.empty() ? "" : " (" + vacation::Join(remarks, "; ") + ")")
                      << std::endl;
        }
        status = dynamic_cast<const std::invalid_argument*>(&error) ? 2 : 1;
        Simulator::Destroy();
    }
    std::set_terminate(previous);
    return status;
}

} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-fronts.h"

#include "helper/report/front-plot.h"
#include "helper/study/receiver-flags.h"
#include "helper/study/sweep-values.h"
#include "model/analysis/numerics/progress.h"
#include "model/design/receiver-trial.h"
#include "model/policy/message-text.h"

#include "ns3/drx-design.h"
#include "ns3/eee-policy.h"
#include "ns3/object-factory.h"
#include "ns3/sleep-flags.h"
#include "ns3/uinteger.h"

#include <iomanip>

namespace ns3::vacation::sleep_link
{

namespace
{

/// One setting of one rule.
struct Candidate
{
    std::string family;
    std::string label;
    std::function<Forecast(const ReceiverTrial&, const Questions&)> predict;
    double delay{0};
    double watts{0};
    PredictionKind kind{PredictionKind::EXACT};
};

template <typename Rule>
Candidate
MakeCandidate(const std::string& family, const std::string& label, const Rule& rule)
{
    return {family, label, [rule](const ReceiverTrial& trial, const Questions& questions) {
                return trial.Try(rule, questions);
            }};
}

/// @return the flag @p name, or @p usual in a program whose policy has no such attribute
SettingText
GetOrUsual(const StudyRun& run, const std::string& name, const std::string& usual)
{
    try
    {
        return run.Get(name);
    }
    catch (const std::invalid_argument&)
    {
        return {name, usual};
    }
}

/// Add the settings of the built-in rules that --policies names.
void
AddRivals(const StudyRun& run, std::vector<Candidate>& candidates)
{
    const Time listen = GetOrUsual(run, "listen", "1ms").AsTime(SettingText::NON_NEGATIVE);
    const Time warmUp = GetOrUsual(run, "warmUp", "1ms").AsTime(SettingText::NON_NEGATIVE);
    const Time timer = GetOrUsual(run, "idleTimer", "0").AsTime(SettingText::NON_NEGATIVE);
    const double factor = GetOrUsual(run, "factor", "2").AsNumberIn(1, 1e6);
    const uint64_t exponent = GetOrUsual(run, "maxExponent", "9").AsCount(0, 100);
    std::vector<Time> windows;
    for (const auto& text : ListSweepValues(run.Get("windows")))
    {
        windows.push_back(SettingText("--windows", text).AsTime());
    }
    if (windows.empty())
    {
        run.Get("windows").Refuse("a list or a range of times");
    }
    const auto [shortest, longest] = std::minmax_element(windows.begin(), windows.end());

    const std::vector<std::string> names{"class1", "class2", "class3", "drx", "eee", "none"};
    std::set<std::size_t> rules;
    for (const auto& item : run.Get("policies").Split())
    {
        rules.insert(item.AsChoice(names));
    }
    for (const std::size_t rule : rules)
    {
        const std::string& name = names[rule];
        for (const Time& window : name == "drx" ? DrxDesign::Values().longCycles : windows)
        {
            const std::string value = ToSettingText(window);
            if (rule < 3)
            {
                SleepQueue settings;
                const double first = window.GetSeconds();
                const double final =
                    std::min(first * std::pow(factor, exponent), longest->GetSeconds());
                settings.windows = rule == 0 ? SleepWindows::ClassIUpTo(first, factor, final)
                                             : SleepWindows::OfClass(rule + 1, first, 1, 0);
                settings.listen = listen.GetSeconds();
                settings.warmUp = warmUp.GetSeconds();
                settings.idleTimer = timer.GetSeconds();
                candidates.push_back(MakeCandidate(name, "initialWindow=" + value, settings));
            }
            else if (name == "drx" && window >= *shortest && window <= *longest && window > listen)
            {
                const Ptr<const SleepPolicy> policy =
                    CreateObjectWithAttributes<DrxPolicy>("LongCycle",
                                                          TimeValue(window),
                                                          "OnDuration",
                                                          TimeValue(std::max(listen, Time(1))),
                                                          "IdleTimer",
                                                          TimeValue(timer));
                candidates.push_back(MakeCandidate(name, "longCycle=" + value, policy));
            }
            else if (name == "eee")
            {
                const Ptr<const SleepPolicy> policy =
                    CreateObjectWithAttributes<EeePolicy>("ToSleep",
                                                          TimeValue(listen),
                                                          "WarmUp",
                                                          TimeValue(warmUp),
                                                          "WakeCount",
                                                          UintegerValue(100000),
                                                          "WakeTimeout",
                                                          TimeValue(window));
                candidates.push_back(MakeCandidate(name, "wakeTimeout=" + value, policy));
            }
        }
    }
}

/// Give @p candidate its values. @return what a reader must know of them
std::vector<std::string>
Evaluate(const ReceiverTrial& trial, const Metric& delay, Candidate& candidate)
{
    Questions questions = Ask(Questions::LIMITS, {{delay, 0}});
    questions.limits.clear();
    questions.packets = 2e6; // A quarter of them is drawn where no limit is to be held.
    const Forecast forecast = candidate.predict(trial, questions);
    const auto* time = forecast.FindTypical(delay);
    const auto* watts = forecast.FindTypical(metric::ENERGY_RATE);
    if (!time || !watts || !forecast.applies || forecast.broken)
    {
        candidate.delay = HUGE_VAL;
        return {candidate.label + " is left out: its queue does not settle"};
    }
    candidate.delay = time->number;
    candidate.watts = watts->number;
    candidate.kind = forecast.Find(delay, PredictionKind::ANY_OFFSET) ? PredictionKind::ANY_OFFSET
                     : forecast.Find(delay, PredictionKind::EXACT)    ? PredictionKind::EXACT
                                                                      : PredictionKind::APPROXIMATE;
    std::vector<std::string> notes;
    constexpr double NOTABLE_ERROR = 0.03;
    if (const double error = time->error ? time->error(0.05).high / time->number - 1 : 0;
        error > NOTABLE_ERROR)
    {
        notes.push_back(Say(candidate.label,
                            " has a delay that is known only to ",
                            std::setprecision(2),
                            100 * error,
                            "%"));
    }
    if (forecast.packets && forecast.packets->queued > 0)
    {
        notes.push_back(
            Say(candidate.label, " never serves the last ", forecast.packets->queued, " packets"));
    }
    return notes;
}

void
AddPoint(const Candidate& candidate, const std::string& label, Report::Subject& front)
{
    front.positions.push_back(candidate.delay);
    front.metrics.push_back({label, "W", {}, {{candidate.kind, candidate.watts}}, {}});
}

} // namespace

void
AddRivalFlags(StudyHelper& study, const std::string& policies)
{
    study.AddFlag("policies",
                  policies,
                  "The fronts of any of class1, class2, class3, drx and eee, or none");
    study.AddFlag("windows",
                  "1ms..1s:19:log",
                  "Their first windows, cycles or timeouts, written as the values of --sweep");
    study.AddFlag("delayQuantile", "", "Take this quantile of the sojourn, and not its mean");
}

void
AddFrontFlags(StudyHelper& study)
{
    AddFlags(study);
    AddRivalFlags(study, "class1,class2,class3,drx,eee");
    for (const char* flag : {"class",
                             "initialWindow",
                             "windowLaw",
                             "battery",

                             "precision",

                             "quantiles",
                             "pcap",
                             "trace"})
    {
        study.RemoveFlag(flag);
    }
}

void
ReportFronts(StudyRun& run)
{
    ReportFronts(run, {});
}

void
ReportFronts(StudyRun& run, const PolicyFamily& own)
{
    if (run.Get("mode").AsChoice({"both", "predict", "simulate"}) == 2)
    {
        run.Get("mode").Refuse("both or predict, as a front is made of predictions");
    }
    run.MarkUnused({"mode",
                    "packets",
                    "quantiles",
                    "RngSeed",
                    "RngRun",
                    "stations",
                    "phy",
                    "packetSize",
                    "uplinkRate"});
    if (run.Get("traffic").IsSet())
    {
        run.MarkUnused({"arrivalRate", "serviceLaw"});
    }
    SleepQueue queue = ReadReceiver(run);
    queue.arrivalRate = run.Get("arrivalRate").AsNumberIn(1e-12, 1e9);
    const auto trace = run.ReadTrace(GetLinkRate(queue));
    queue.service = GetFramedService(run, queue);
    const ReceiverTrial trial(queue, run.GetLaws(1)[0], trace);
    const Metric delay =
        run.Get("delayQuantile").IsSet()
            ? metric::SOJOURN.GetQuantile(run.Get("delayQuantile").AsNumberIn(0.01, 0.999999))
            : metric::MEAN_SOJOURN;

    std::vector<Candidate> candidates;
    for (const auto& [label, policy] : own.members)
    {
        candidates.push_back(MakeCandidate(own.name, label, policy));
    }
    AddRivals(run, candidates);

    std::vector<Report::Subject> fronts;
    const auto addFront = [&](const std::string& family) {
        fronts.emplace_back().name = FRONT_PREFIX + family;
        fronts.back().axis = delay.GetKey() + " (s)";
    };
    Progress progress("predicting");
    for (std::size_t i = 0; i < candidates.size(); ++i)
    {
        progress.Set(1.0 * i / candidates.size(), 1.0 / candidates.size());
        if (i == 0 || candidates[i].family != candidates[i - 1].family)
        {
            addFront(candidates[i].family);
        }
        Append(fronts.back().warnings, Evaluate(trial, delay, candidates[i]));
        if (std::isfinite(candidates[i].delay))
        {
            AddPoint(candidates[i], candidates[i].label, fronts.back());
        }
    }

    addFront(UNBEATEN);
    std::stable_sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
        return std::pair(a.delay, a.watts) < std::pair(b.delay, b.watts);
    });
    std::pair<double, double> last{0, HUGE_VAL};
    for (const Candidate& each : candidates)
    {
        if (std::isfinite(each.delay) &&
            (each.watts < last.second || last == std::pair(each.delay, each.watts)))
        {
            last = {each.delay, each.watts};
            AddPoint(each, each.family + " " + each.label, fronts.back());
        }
    }
    if (fronts.back().metrics.empty())
    {
        throw std::invalid_argument(candidates.empty() ? "--policies and --windows give no point"
                                                       : "no delay is finite at this load");
    }
    for (const auto& front : fronts)
    {
        run.AddResult(front);
    }
}

} // namespace ns3::vacation::sleep_link

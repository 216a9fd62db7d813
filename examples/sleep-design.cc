/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Finds the sleep windows that save the most within a delay limit, and then simulates them.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <algorithm>
#include <cmath>

using namespace ns3;
using vacation::SearchRange;
using vacation::SleepDesign;

/// @return the range "LOW:HIGH" or "LOW:HIGH:STEP", in units of @p read
template <typename Read>
static SearchRange
ReadRange(const vacation::SettingText& text, const Read& read, double step = 0)
{
    const auto parts = text.Split(':');
    if (parts.size() < 2 || parts.size() > 3)
    {
        text.Refuse("LOW:HIGH or LOW:HIGH:STEP");
    }
    const SearchRange range{read(parts[0]),
                            read(parts[1]),
                            parts.size() == 3 ? read(parts[2]) : step};
    text.Explain([&] { range.Sample(2); });
    return range;
}

/// @return the seconds of --idleTimers, or else some around the @p limit on the delay
static std::vector<double>
ReadIdleTimers(const StudyRun& run, double limit)
{
    std::vector<double> timers;
    for (const Time& timer :
         run.Get("idleTimers").IsSet()
             ? run.Get("idleTimers").AsTimes(vacation::SettingText::NON_NEGATIVE)
             : std::vector<Time>{})
    {
        timers.push_back(timer.GetSeconds());
    }
    return timers.empty() ? std::vector{0.0, limit / 16, limit / 4, limit, 4 * limit, 16 * limit}
                          : timers;
}

static SleepDesign
ReadDesign(const StudyRun& run)
{
    SleepDesign design;
    design.queue = vacation::sleep_link::ReadQueue(run);
    design.sleepClass = run.Get("class").AsCount(1, 3);
    design.rates = run.Get("arrivalRate").AsNumbersIn(1e-12, 1e9);
    if (run.IsGiven("probability"))
    {
        for (const auto& each : run.Get("probability").SplitInto(design.rates.size()))
        {
            design.probabilities.push_back(each.AsNumberIn(0, 1));
        }
    }
    design.minimizeEnergy = run.Get("objective").AsChoice({"gain", "energy"}) == 1;
    design.worstCase = run.Get("over").AsChoice({"expected", "worst"}) == 1;
    design.softLimit = run.Get("constraint").AsChoice({"hard", "soft"}) == 1;
    design.trace = run.ReadTrace(vacation::sleep_link::GetLinkRate(design.queue));
    if (design.trace && design.rates.size() > 1)
    {
        run.Get("traffic").Refuse("left out with several arrival rates");
    }

    design.law = run.GetLaws(1)[0];
    design.worstWait = run.ReadWorstWait();
    design.maxDelay = std::isfinite(design.worstWait) && !run.IsGiven("maxDelay")
                          ? HUGE_VAL
                          : run.Get("maxDelay").AsTime().GetSeconds();
    const double limit = std::min(design.maxDelay, design.worstWait);
    if (run.IsGiven("delayQuantile"))
    {
        design.quantile = run.Get("delayQuantile").AsNumberIn(0.01, 0.999999);
    }

    const double window = design.queue.windows.Get(0);
    const double factor = run.Get("factor").AsNumber();
    const double exponent = run.Get("maxExponent").AsNumber(vacation::SettingText::NON_NEGATIVE);
    design.initialWindow = {window, window, 0};
    design.factor = {factor, factor, 0};
    design.maxExponent = {exponent, exponent, 1};
    std::vector<std::string> unused{"windowRange", "factorRange", "exponentRange", "idleTimers"};
    const std::vector<std::string> settings{"initialWindow", "factor", "maxExponent", "idleTimer"};
    for (const auto& name : run.Get("optimize").Split())
    {
        const auto chosen = name.AsChoice(settings);
        // The range takes the place of the setting.
        unused[chosen] = settings[chosen];
        if (chosen == 3)
        {
            design.idleTimers = ReadIdleTimers(run, limit);
            continue;
        }
        if (chosen > 0 && design.sleepClass != 1)
        {
            name.Refuse("initialWindow or idleTimer for classes 2 and 3");
        }
        if (chosen == 0)
        {
            design.initialWindow =
                run.IsGiven("windowRange")
                    ? ReadRange(run.Get("windowRange"),
                                [](const auto& text) { return text.AsTime().GetSeconds(); })
                    : SearchRange{limit / 1e3,
                                  limit * (design.sleepClass == 3 ? 1e3 : 1e2),
                                  0,
                                  true};
        }
        else if (chosen == 1)
        {
            design.factor = ReadRange(run.Get("factorRange"),
                                      [](const auto& text) { return text.AsNumberIn(0.001, 1e6); });
            design.factor.widens = !run.IsGiven("factorRange");
        }
        else
        {
            design.maxExponent = ReadRange(
                run.Get("exponentRange"),
                [](const auto& text) -> double { return text.AsCount(0, 100); },
                1);
            design.maxExponent.widens = !run.IsGiven("exponentRange");
        }
    }

    run.MarkUnused(unused);
    if (design.rates.size() == 1)
    {
        run.MarkUnused({"over", "constraint"});
    }
    if (std::isinf(design.maxDelay))
    {
        run.MarkUnused({"maxDelay"});
    }
    if (design.factor.low < 1)
    {
        run.Get("factorRange").Refuse("a range from 1 or more");
    }
    return design;
}

static void
ShowChoice(StudyRun& run, const SleepDesign& design, const SleepDesign::Result& result)
{
    run.AddChoice("initial_window",
                  "s",
                  result.choice.initialWindow * (design.frame > 0 ? design.frame : 1));
    run.AddChoice("factor", "1", design.sleepClass == 1 ? result.choice.factor : 1);
    run.AddChoice("max_exponent", "1", result.choice.maxExponent);
    run.AddChoice("idle_timer", "s", result.idleTimer);
    run.AddChoice(design.minimizeEnergy ? "design_energy_rate" : "design_energy_gain",
                  design.minimizeEnergy ? "W" : "1",
                  result.objective);
    run.AddChoice("design_mean_delay", "s", result.delay);
    run.MarkSampled(result.sampled);

    const char* delay = design.frame > 0 ? "mean_delay" : "mean_sojourn";
    const std::size_t rates = design.rates.size();
    const bool hasUplink = design.uplinkTrace || design.uplinkRate > 0;
    for (uint32_t i = 0; i < (hasUplink ? 2 : 1) * rates; ++i)
    {
        run.AddTarget("max_wait", design.worstWait, i);
        if (!design.softLimit)
        {
            run.AddTarget(delay, design.maxDelay, i, design.quantile.value_or(0));
        }
        else if (i % rates == 0)
        {
            auto weights = design.probabilities;
            weights.resize(rates, 1.0 / rates);
            weights.insert(weights.begin(), i, 0);
            run.AddTarget(delay, design.maxDelay, weights, design.quantile.value_or(0));
        }
    }
}

#if __has_include("ns3/wimax-study-cell.h")

static void
DesignForCell(StudyRun& run, SleepDesign design)
{
    if (design.factor.low != 2 || design.factor.high != 2 || design.queue.exponentialWindows)
    {
        run.Get("frame").Refuse(
            "left out unless the windows are deterministic and the factor stays 2, as in 802.16e");
    }
    WimaxStudyCell network(run, design.rates.size());
    design.frame = run.Get("frame").AsTime().GetSeconds();
    const auto toFrames = [&](double seconds) {
        return std::clamp(std::round(seconds / design.frame),
                          1.0,
                          design.sleepClass == 3 ? 1023.0 : 255.0);
    };
    design.initialWindow = {toFrames(design.initialWindow.low),
                            toFrames(design.initialWindow.high),
                            1};
    design.maxExponent = {std::min(design.maxExponent.low, 7.0),
                          std::min(design.maxExponent.high, 7.0),
                          1};
    design.queue.listen = std::min(255.0, toFrames(design.queue.listen)) * design.frame;
    design.queue.service = vacation::DurationLaw::Constant(network.GetAirtime().GetSeconds());
    design.uplinkTrace = WimaxStudyCell::ReadTraces(run, design.trace);
    design.uplinkRate = run.Get("uplinkRate").AsNumberIn(0, 1e6);
    const auto mixes = run.GetSizes(1);
    design.packetSizes =
        mixes.empty() ? vacation::DurationLaw::Constant(network.GetPacketSize()) : mixes[0];
    design.queue.idleTimer = WimaxStudyCell::ReadIdleFrames(run) * design.frame;
    for (double& timer : design.idleTimers)
    {
        timer = std::round(timer / design.frame) * design.frame;
    }
    design.cell = network.Describe();
    const auto result = design.Solve();
    ShowChoice(run, design, result);

    vacation::SleepClass sleep;
    sleep.type = design.sleepClass;
    sleep.initialWindow = result.choice.initialWindow;
    sleep.finalWindow = sleep.initialWindow << result.choice.maxExponent;
    sleep.listen = std::lround(design.queue.listen / design.frame);
    sleep.idleFrames = std::lround(result.idleTimer / design.frame);
    for (const auto& [field, value] : {std::pair{"type", sleep.type},
                                       {"initialWindow", sleep.initialWindow},
                                       {"finalWindow", sleep.finalWindow},
                                       {"listen", sleep.listen},
                                       {"idleFrames", sleep.idleFrames}})
    {
        run.AddSetting(std::string("SleepClass::") + field, std::to_string(value));
    }
    const auto sources = run.Offer(network.GetCell(), design.rates, network.GetPacketSize());
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        network.GetCell()->AddSleepClass(i, sleep);
        vacation::sleep_link::SetUpRadio(run, network.GetCell()->GetSsSleepManager(i)->GetRadio());
        network.AddSource(sources.Get(i), i, true, WimaxStudyCell::BEST_EFFORT_PORT, true);
    }
    network.AddUplink(run, sources.Get(0));
    WimaxStudyCell::CheckWork(run, design.rates);
}

#else

static void
DesignForCell(StudyRun& run, const SleepDesign& /* design */)
{
    run.Get("frame").Refuse("left out, as this ns-3 has no wimax module");
}

#endif

static void
Build(StudyRun& run)
{
    const SleepDesign design = ReadDesign(run);
    if (run.Get("frame").IsSet())
    {
        run.MarkUnused({"service", "serviceLaw", "warmUp"});
        DesignForCell(run, design);
        return;
    }
    if (run.Get("uplinkFilter").IsSet() || run.Get("uplinkRate").AsNumberIn(0, 1e6) > 0)
    {
        run.Get("frame").Refuse("given with --uplinkRate or --uplinkFilter");
    }
    run.MarkUnused({"phy", "packetSize", "uplinkRate"});
    // The limit leaves room for rounding each window to a nanosecond.
    SleepDesign strict = design;
    strict.queue.service = vacation::sleep_link::GetFramedService(run, design.queue);
    strict.maxDelay -= design.initialWindow.step > 0 || design.trace ? 0 : 2e-9;
    auto result = strict.Solve();
    auto& choice = result.choice;
    choice.initialWindow = std::max(1.0, std::floor(choice.initialWindow * 1e9 + 1e-3)) / 1e9;
    ShowChoice(run, design, result);
    run.AddSetting("ns3::SleepQueueDisc::Class", std::to_string(design.sleepClass));
    run.AddSetting("ns3::SleepQueueDisc::InitialWindow",
                   vacation::ToSettingText(Seconds(choice.initialWindow)));
    if (design.sleepClass == 1)
    {
        run.AddSetting("ns3::SleepQueueDisc::Factor", vacation::ToSettingText(choice.factor));
        run.AddSetting("ns3::SleepQueueDisc::MaxExponent", std::to_string(choice.maxExponent));
    }

    if (result.idleTimer > 0)
    {
        run.AddSetting("ns3::SleepQueueDisc::IdleTimer",
                       vacation::ToSettingText(Seconds(result.idleTimer)));
    }
    auto queue = design.queue;
    queue.idleTimer = result.idleTimer;
    queue.windows = vacation::SleepWindows::OfClass(design.sleepClass,
                                                    choice.initialWindow,
                                                    choice.factor,
                                                    choice.maxExponent);
    run.SplitPackets(design.rates.size());
    for (const double rate : design.rates)
    {
        queue.arrivalRate = rate;
        vacation::sleep_link::Build(run, queue);
    }
}

int
main(int argc, char* argv[])
{
    StudyHelper study("sleep-design",
                      "Finds the sleep windows that save the most within a delay limit.");
    vacation::sleep_link::AddFlags(study);

    study.SetDefault("packets", "200000");
    study.SetDefault("arrivalRate", "20");
    study.AddFlag("probability", "", "The probability of each arrival rate; equal by default");
    study.AddFlag("maxDelay", "50ms", "The limit on the mean sojourn");
    study.AddFlag("worstWait",
                  "",
                  "The limit on every wait of --traffic or of periodic --arrivals");
    study.AddFlag("delayQuantile", "", "Put the limit on this quantile instead");
    study.AddFlag("optimize",
                  "initialWindow",
                  "Any of initialWindow, factor, maxExponent and idleTimer");
    study.AddFlag("objective", "gain", "gain or energy");
    study.AddFlag("over", "expected", "How the objective treats the rates: expected or worst");
    study.AddFlag("constraint", "hard", "hard limits each rate, and soft the expectation");
    study.AddFlag("windowRange",
                  "",
                  "LOW:HIGH or LOW:HIGH:STEP; by default a wide range around --maxDelay");
    study.AddFlag("factorRange", "1:10", "LOW:HIGH or LOW:HIGH:STEP");
    study.AddFlag("exponentRange", "0:10", "LOW:HIGH");
    study.AddFlag("idleTimers", "", "The idle timers to try; by default six around --maxDelay");
    study.AddFlag("frame", "", "Design whole frames of this length, and simulate a WiMAX cell");
    study.AddFlag("phy", "ideal", "With --frame, ofdm or ideal");
    study.AddFlag("packetSize", "200", "With --frame, the bytes of a packet");
    study.AddFlag("uplinkRate", "0", "With --frame, the station's own packets a second");
    study.AddFlag("uplinkFilter",
                  "",
                  "With --frame, the frames of --traffic that the station sends");
    return study.Run(argc, argv, Build);
}

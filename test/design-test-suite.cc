/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/vacation-test.h"

#include "ns3/cycle-design.h"
#include "ns3/cycle-model.h"
#include "ns3/gated-polling-state.h"
#include "ns3/jitter-design.h"
#include "ns3/polling-design.h"
#include "ns3/polling-model.h"
#include "ns3/sleep-design.h"

#include <tuple>
#include <utility>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("design");

/// @return the paper's setting, whose unit of time is the mean service
SleepDesign
Paper(uint32_t sleepClass, bool exponential, std::vector<double> rates, SearchRange windows)
{
    SleepDesign design;
    design.queue = {0, DurationLaw::Exponential(1), {}, exponential, 1, 1, {{1, 0.2, 0.2, 0}}};
    design.sleepClass = sleepClass;
    design.rates = std::move(rates);
    design.maxDelay = exponential ? 100 : 50;
    design.initialWindow = windows;
    return design;
}

SleepModel
ModelOf(const SleepDesign& design, const SleepDesign::Choice& choice, double rate)
{
    SleepQueue queue = design.queue;
    queue.arrivalRate = rate;
    queue.windows = SleepWindows::OfClass(design.sleepClass,
                                          choice.initialWindow,
                                          choice.factor,
                                          choice.maxExponent);
    return SleepModel(queue);
}

VACATION_TEST(DeterministicWindowsOfAloufsTableOne)
{
    for (const auto& [rate, first, second] : {std::tuple{0.02, 64, 96},
                                              {0.03, 84, 96},
                                              {0.04, 92, 96},
                                              {0.05, 94, 96},
                                              {0.1, 96, 96},
                                              {0.2, 96, 96},
                                              {0.4, 94, 94},
                                              {0.6, 94, 94},
                                              {0.8, 88, 88},
                                              {0.9, 78, 78}})
    {
        EXPECT_EQ(Paper(1, false, {rate}, {2, 100, 2}).Solve().choice.initialWindow, first);
        EXPECT_EQ(Paper(2, false, {rate}, {2, 100, 2}).Solve().choice.initialWindow, second);
    }
}

VACATION_TEST(CorrectedValuesOfAloufsTableFour)
{
    for (const auto& [sleepClass, exponential, hard, soft] :
         {std::tuple{1, false, 64, 87}, {2, false, 95, 96}, {1, true, 4, 51}, {2, true, 97, 98}})
    {
        auto design = Paper(sleepClass, exponential, {0.02, 0.05, 0.1, 0.2, 0.5}, {1, 100, 1});
        design.probabilities = {0.3125, 0.3125, 0.1875, 0.125, 0.0625};
        EXPECT_EQ(design.Solve().choice.initialWindow, hard);
        design.softLimit = true;
        EXPECT_EQ(design.Solve().choice.initialWindow, soft);
    }
}

VACATION_TEST(PapersWindowBreaksItsLimit)
{
    const auto design = Paper(1, true, {0.02}, {0.1, 1e4, 0});
    const auto result = design.Solve();
    EXPECT_NEAR(result.choice.initialWindow, 4.3, 0.05);
    EXPECT(result.delay <= 100 && result.delay > 99.999);
    EXPECT_NEAR(ModelOf(design, {20, 2, 9}, 0.02).GetMeanSojourn(), 117.7, 0.05);
}

VACATION_TEST(SleepSearchMatchesEnumeration)
{
    for (int variant = 0; variant < 8; ++variant)
    {
        auto design = Paper(1, false, {0.02, 0.2}, {2, 97, 5});
        design.probabilities = {0.3, 0.7};
        design.factor = {1, 5, 0.5};
        design.maxExponent = {0, 4, 1};
        design.minimizeEnergy = variant % 2 == 1;
        design.worstCase = variant / 2 % 2 == 1;
        design.softLimit = variant >= 4;
        double best = -HUGE_VAL;
        for (int window = 2; window <= 97; window += 5)
        {
            for (int halves = 2; halves <= 10; ++halves)
            {
                for (uint32_t exponent = 0; exponent <= 4; ++exponent)
                {
                    const SleepDesign::Choice choice{static_cast<double>(window),
                                                     halves / 2.0,
                                                     exponent};
                    const auto low = ModelOf(design, choice, 0.02);
                    const auto high = ModelOf(design, choice, 0.2);
                    const auto merit = [&](const SleepModel& model) {
                        return design.minimizeEnergy ? -model.GetEnergyRate()
                                                     : model.GetEnergyGain();
                    };
                    if ((design.softLimit
                             ? 0.3 * low.GetMeanSojourn() + 0.7 * high.GetMeanSojourn()
                             : std::max(low.GetMeanSojourn(), high.GetMeanSojourn())) <= 50)
                    {
                        best = std::max(best,
                                        design.worstCase ? std::min(merit(low), merit(high))
                                                         : 0.3 * merit(low) + 0.7 * merit(high));
                    }
                }
            }
        }
        EXPECT_CLOSE(design.Solve().objective, std::abs(best), 1e-12);
    }
}

VACATION_TEST(RealValuedSearchIsGlobal)
{
    // With a factor of 5 the sojourn dips again, so the allowed windows form several stretches.
    auto design = Paper(1, false, {0.02}, {1, 300, 0});
    design.factor = {5, 5, 0};
    design.maxExponent = {5, 5, 1};
    int stretches = 0;
    for (const double limit : {93, 95, 100, 105, 110})
    {
        design.maxDelay = limit;
        double best = 0;
        bool allowed = false;
        for (int tenths = 10; tenths <= 3000; ++tenths)
        {
            const auto model = ModelOf(design, {tenths / 10.0, 5, 5}, 0.02);
            stretches += !std::exchange(allowed, model.GetMeanSojourn() <= limit) &&
                         model.GetMeanSojourn() <= limit;
            best = allowed ? std::max(best, model.GetEnergyGain()) : best;
        }
        const auto result = design.Solve();
        EXPECT(result.delay <= limit && result.objective >= best);
    }
    EXPECT(stretches > 5);
}

VACATION_TEST(QuantileLimitIsMetExactly)
{
    auto design = Paper(1, false, {0.05}, {1, 1000, 0});
    design.quantile = 0.95;
    const double reached = ModelOf(design, design.Solve().choice, 0.05).GetSojournQuantile(0.95);
    EXPECT(reached <= 50 + 1e-6 && reached > 49.99);
}

VACATION_TEST(CycleSearchMatchesEnumeration)
{
    const CycleDesign design{{{0.1, 1, 6, 1e-2}, {0.12, 2, 9, 1e-3}}, {1, 14, 1}, 12};
    double best = HUGE_VAL;
    for (int period = 1; period <= 14; ++period)
    {
        double used = 0;
        for (const auto& demand : design.demands)
        {
            double shortest = HUGE_VAL;
            for (int packets = 1; packets * demand.service <= period; ++packets)
            {
                for (uint32_t buffer = 1; buffer <= 12; ++buffer)
                {
                    const CycleModel model({packets * demand.service,
                                            static_cast<double>(period),
                                            demand.service,
                                            demand.arrivalRate,
                                            buffer});
                    if (model.GetLoss() <= demand.maxLoss && model.GetMeanWait() <= demand.maxWait)
                    {
                        shortest = std::min(shortest, packets * demand.service);
                    }
                }
            }
            used += shortest;
        }
        best = std::min(best, used / period);
    }
    const auto result = design.Solve();
    EXPECT_CLOSE(result.share, best, 1e-12);
    for (std::size_t i = 0; i < 2; ++i)
    {
        const CycleModel model(result.classes[i]);
        EXPECT(model.GetLoss() <= design.demands[i].maxLoss &&
               model.GetMeanWait() <= design.demands[i].maxWait);
    }
}

JitterDesign
Jitter(double variance, double wait, double loss)
{
    return {1, 1, 2, 0, {}, false, {0.25, 4, 0.125}, 40, variance, wait, loss};
}

VACATION_TEST(JitterSearchMatchesEnumeration)
{
    for (const auto& design : {Jitter(0.1, 8, 1e-6), Jitter(0.5, 6, 1e-3), Jitter(1, 9, 1e-9)})
    {
        std::pair<double, double> best;
        for (uint32_t capacity = 40; capacity >= 8; capacity -= 2)
        {
            for (int eighths = 2; eighths <= 32; ++eighths)
            {
                if (design.Allows(JitterModel(design.Describe(capacity, eighths / 8.0))))
                {
                    best = {capacity, eighths / 8.0};
                }
            }
        }
        const auto queue = design.Solve();
        EXPECT_EQ(queue.intervals.size(), best.first);
        EXPECT_EQ(queue.vacation, best.second);
    }
}

PollingDesign
MakePollingDesign(const std::string& reserved = "0,1:0.9,0.1,0.2,0.8")
{
    return {ReadGatedLimits(2, {"", "16"}, {"", "0.6,0.4"}, {"", reserved}),
            1,
            {0.2, 0.15},
            {0.5, 1},
            {1, 2},
            {20, 30}};
}

VACATION_TEST(PollingSearchesMatchEnumeration)
{
    uint32_t largest = 0;
    std::pair<double, uint32_t> cheapest{HUGE_VAL, 0};
    for (uint32_t peak = 1; peak <= 8; ++peak)
    {
        const PollingModel model(MakePollingDesign(Say("0,", peak, ":0.9,0.1,0.2,0.8")).limits,
                                 1,
                                 16);
        const auto delay = [&](uint32_t station, double rate) {
            return model.Solve(station, rate, false).GetMeanWait() + 16;
        };
        if (std::max({delay(0, 0.1), delay(0, 0.2), delay(1, 0.075), delay(1, 0.15)}) <= 42)
        {
            largest = peak;
        }
        cheapest =
            std::min(cheapest, {delay(0, 0.2) + 2 * delay(1, 0.15) + 50 / (peak / 3.0), peak});
    }
    EXPECT(largest > 0 && largest < 8);
    EXPECT_EQ(MakePollingDesign().FindLargest(42).peak, largest);
    EXPECT_EQ(MakePollingDesign().FindCheapest(HUGE_VAL).peak, cheapest.second);
    EXPECT_CLOSE(MakePollingDesign().FindCheapest(HUGE_VAL).cost, cheapest.first, 1e-9);
}

VACATION_TEST(ImpossibleTargetsNameTheLimitAndTheBest)
{
    auto sleep = Paper(2, false, {0.1}, {2, 100, 2});
    sleep.maxDelay = 1;
    EXPECT_THROWS(sleep.Solve(),
                  Say("delay limit of 1000ms cannot be met; the best within reach is ",
                      std::lround(1e3 * ModelOf(sleep, {2, 1, 0}, 0.1).GetMeanSojourn())));
    EXPECT_THROWS((CycleDesign{{{0.3, 1, 0.5, 1e-2}, {0.3, 1, 0.5, 1e-2}}, {1, 8, 1}, 20}.Solve()),
                  "the delay limits cannot be met at a load of 0.6; the best within reach");
    EXPECT_THROWS((CycleDesign{{{0.6, 1, 50, 1e-2}, {0.6, 1, 50, 1e-2}}, {1, 8, 1}, 20}.Solve()),
                  "the loss limits cannot be met");
    EXPECT_THROWS(Jitter(0.1, 1, 1e-6).Solve(), "the wait limit");
    EXPECT_THROWS(Jitter(0.1, 4.5, 1e-12).Solve(), "the loss limit");
    EXPECT_THROWS(Jitter(0.001, 8, 1e-6).Solve(),
                  "the variance limit of 0.001 s^2 cannot be met; the best within reach");
    EXPECT_THROWS(MakePollingDesign().FindLargest(20), "the best within reach");
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "program-test.h"

#include <boost/math/distributions/binomial.hpp>
#include <iostream>
#include <nlohmann/json.hpp>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("coverage");

/// Each link mechanism at a load of 0.9, with its first metric.
const std::vector<std::pair<std::string, std::string>> MECHANISMS{
    {"cycle-link --windows=10ms --gaps=20ms --load=0.9", "mean_wait"},
    {"sleep-link --arrivalRate=900", "mean_sojourn"},
    {"jitter-buffer --arrivalRate=900 --meanInterval=1ms", "idt_variance"},
    {"polling-link --stations=1 --slots=6 --arrivalRate=650", "mean_wait"}};

/// @return how many of @p seeds runs have an interval that holds the exact value
int
CountCovering(const std::pair<std::string, std::string>& mechanism,
              const std::string& flags,
              int seeds)
{
    int covering = 0;
    for (int seed = 1; seed <= seeds; ++seed)
    {
        const auto report = nlohmann::json::parse(
            Execute(
                Say(mechanism.first, " ", flags, " --quantiles=0.5 --format=json --RngRun=", seed))
                .output);
        const auto& metric = report["points"][0]["subjects"][0]["metrics"][mechanism.second];
        covering += metric["simulated"]["low"] <= metric["predicted"]["exact"] &&
                    metric["predicted"]["exact"] <= metric["simulated"]["high"];
    }
    return covering;
}

VACATION_TEST(IntervalsCoverInASmallSample)
{
    // Fewer would happen once in a thousand if the true coverage were 90%.
    constexpr int SEEDS = 6;
    const double least = quantile(boost::math::binomial(SEEDS * MECHANISMS.size(), 0.9), 1e-3);
    for (const char* flags : {"--packets=30000", "--precision=0.15 --reduceVariance"})
    {
        int covering = 0;
        for (const auto& mechanism : MECHANISMS)
        {
            covering += CountCovering(mechanism, flags, SEEDS);
        }
        EXPECT(covering >= least);
    }
}

VACATION_EXTENSIVE_TEST(IntervalsCoverInNineOfTenRuns)
{
    for (const auto& mechanism : MECHANISMS)
    {
        for (const char* flags : {"--packets=50000",
                                  "--precision=0.15",
                                  "--packets=50000 --reduceVariance",
                                  "--precision=0.15 --reduceVariance"})
        {
            const int covering = CountCovering(mechanism, flags, 200);
            std::cout << mechanism.first << " " << flags << ": " << covering << " of 200"
                      << std::endl;
            EXPECT(covering >= 180);
        }
    }
}

} // namespace

} // namespace ns3::vacation::test

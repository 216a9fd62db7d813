/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// A seeded slice of utils/campaign.

#include "test/campaign.h"
#include "test/vacation-test.h"

#include <boost/math/distributions/binomial.hpp>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("verdict");

/// @return the fewest successes of @p trials that a chance of @p rate gives in all but 1 of 1,000
/// tries
double
GetLeast(uint64_t trials, double rate)
{
    return quantile(boost::math::binomial(trials, rate), 1e-3);
}

Tally
Count(const Scenario& scenario, const Plan& plan, uint64_t reports)
{
    Campaign campaign(scenario);
    Tally tally;
    while (tally.reports < reports)
    {
        tally.Add(campaign.Run(plan, tally.reports + 1)[0], campaign.GetTruth());
    }
    return tally;
}

VACATION_TEST(ShortRunsAtHighLoadSayNothingFalse)
{
    // By their batches alone, about a fifth of these reports differ.
    for (const auto& scenario : {Scenario{"cycle", 0.99}, {"sleep", 0.99}, {"polling", 0.95}})
    {
        const Tally tally = Count(scenario, {20000}, 15);
        EXPECT_EQ(tally.differing + tally.farOff, 0);
        EXPECT_EQ(tally.GetCover("mean").settled + tally.GetCover("quantile").settled, 0);
    }
}

VACATION_LONG_TEST(SettledIntervalsCover)
{
    // The shortest runs that settle are the worst case, and a coarse precision ends at those.
    Tally all;
    for (const auto& mechanism : ListMechanisms())
    {
        constexpr uint64_t REPORTS = 20;
        const Tally tally = Count({mechanism, 0.3}, {1000000, true, false, 0.1}, REPORTS);
        EXPECT_EQ(tally.agreeing > 0 ? "" : mechanism, "");
        EXPECT(std::any_of(tally.covers.begin(), tally.covers.end(), [](const auto& entry) {
            return entry.second.settled == REPORTS;
        }));
        all.Merge(tally);
    }
    EXPECT_EQ(all.farOff, 0);
    EXPECT(all.reports - all.differing >= GetLeast(all.reports, 0.999));
    for (const auto& entry : all.covers)
    {
        EXPECT(entry.second.covering >= GetLeast(entry.second.settled, 0.935));
    }
}

VACATION_TEST(PredictionThatIsFivePercentWrongDiffers)
{
    for (const std::string program :
         {"cycle-link", "sleep-link", "sleep-slotted", "polling-link", "jitter-buffer"})
    {
        const auto points = Campaign({program}).Run({1000000}, 1, {1, 1.05});
        EXPECT_AGREES(points[0].subjects[0], points[0].subjects[0].metrics[0].name);
        EXPECT(points[1].subjects[0].metrics[0].verdict == Verdict::DIFFERS);
    }
}

VACATION_TEST(TooShortSaysWhatWouldSettleIt)
{
    // At a load of 0.9 a queue forgets in 0.9 / 0.1^2 = 90 packets, and a mean needs 1,000 times
    // that.
    Campaign campaign({"cycle", 0.9});
    const auto subject = campaign.Run({5000}, 1)[0].subjects[0];
    const auto& wait = subject.GetMetric("mean_wait");
    EXPECT(wait.verdict == Verdict::TOO_SHORT);
    EXPECT_NEAR(wait.packetsNeeded.value(), 150000, 60000);
    EXPECT_HAS(Say(Report{"", {{{}, {subject}}}}),
               Say("about ", std::lround(*wait.packetsNeeded), " packets for mean_wait"));
    EXPECT_HAS(Say(Report{"", {{{}, {subject}}}}), "?  ");
    EXPECT_AGREES(campaign.Run({static_cast<uint64_t>(*wait.packetsNeeded)}, 1)[0].subjects[0],
                  "mean_wait");
}

VACATION_TEST(UnseenLossDoesNotAgree)
{
    const auto loss =
        Campaign({"cycle, buffer of 15", 0.3}).Run({20000}, 1)[0].subjects[0].GetMetric("loss");
    EXPECT(loss.simulated->value == 0 && loss.verdict == Verdict::TOO_SHORT);
    EXPECT(loss.packetsNeeded.value() * loss.predicted.at(PredictionKind::EXACT) > 100);
}

VACATION_TEST(MoreReplicationsAllowLess)
{
    Campaign campaign({"cycle", 0.5});
    double last = HUGE_VAL;
    for (const uint32_t replications : {1, 2, 3, 9, 10, 11})
    {
        const auto wait =
            campaign.Run({5000, false, false, 0, replications}, 1)[0].subjects[0].GetMetric(
                "mean_wait");
        const double width = wait.allowed.value().second - wait.allowed->first;
        EXPECT(width < last && (replications == 1 || wait.verdict == Verdict::AGREES));
        last = width;
    }
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAMPAIGN_H
#define VACATION_CAMPAIGN_H

// Counts how often reports are wrong. The estimators, the models and the verdicts are the real
// ones, and the recursions stand in for the simulator, which makes a report a hundred times faster.

#include "ns3/vacation-report.h"

#include <map>
#include <memory>
#include <string>

namespace ns3::vacation::test
{

/// A link mechanism with its traffic.
struct Scenario
{
    std::string
        mechanism;  //!< One of ListMechanisms, or the name of a link program with its defaults
    double load{0}; //!< The share of the capacity; a program has its own
};

/// @return the mechanisms that a campaign covers
std::vector<std::string> ListMechanisms();

/// How a scenario is run.
struct Plan
{
    uint64_t packets{0};        //!< Of each run; with a precision, the cap
    bool declared{true};        //!< Whether the traffic is declared, and not measured
    bool reduceVariance{false}; //!< As the flag
    double precision{0};        //!< As the flag; zero is off
    uint32_t replications{1};   //!< As the flag
};

/// Makes reports of one scenario.
class Campaign
{
  public:
    explicit Campaign(const Scenario& scenario);
    ~Campaign();

    /// @return a report's point for each of @p errors, the factors on the prediction; equal seeds
    /// give equal runs
    std::vector<Report::Point> Run(const Plan& plan,
                                   uint64_t seed,
                                   const std::vector<double>& errors = {1});

    /// @return the steady state
    const Report::Point& GetTruth() const;

  private:
    struct Link;
    std::unique_ptr<Link> m_link;
};

/// What reports got right and wrong.
struct Tally
{
    /// Settled intervals, and those of them that hold the true value.
    struct Cover
    {
        uint64_t settled{0};
        uint64_t covering{0};
    };

    /// Count @p report against the exact values of @p truth.
    void Add(const Report::Point& report, const Report::Point& truth);

    /// Add another tally.
    void Merge(const Tally& other);

    /// @return the cover of "mean", "quantile", "loss" or "variance"
    Cover GetCover(const std::string& statistic) const;

    uint64_t reports{0};
    uint64_t differing{0};               //!< Reports with a "differs"
    uint64_t agreeing{0};                //!< Verdicts "agrees"
    uint64_t farOff{0};                  //!< Those whose value is over 25% off
    std::map<std::string, Cover> covers; //!< By metric
};

} // namespace ns3::vacation::test

#endif // VACATION_CAMPAIGN_H

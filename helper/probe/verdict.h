/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_VERDICT_H
#define VACATION_VERDICT_H

#include "../../model/statistics/estimate.h"

#include "ns3/vacation-report.h"

namespace ns3::vacation
{

/// The probability that chance makes any verdict of a report "differs".
constexpr double REPORT_RISK = 1e-3;

/// The most points of a sweep. Each point's run takes this share of REPORT_RISK.
constexpr std::size_t MAX_SWEEP_POINTS = 200;

/// The probability that a reported interval misses.
constexpr double INTERVAL_RISK = 0.05;

/**
 * @param estimate a simulated value
 * @param predicted the range of its prediction, which is wide if the traffic was measured
 * @param risk the probability with which chance may give DIFFERS
 * @return how the two compare
 */
Verdict Judge(const Estimate& estimate, Bounds predicted, double risk);

/// @return AGREES if a value in @p unit is the recursion's, but for the rounding of @p terms terms
Verdict JudgeToRounding(double simulated,
                        double predicted,
                        const std::string& unit,
                        uint64_t terms);

/// @return @p estimate as it is reported, or nothing if it has no value
std::optional<Report::Simulated> Summarize(const Estimate& estimate);

} // namespace ns3::vacation

#endif // VACATION_VERDICT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_VERDICT_H
#define VACATION_VERDICT_H

#include "model/prediction/forecast.h"
#include "model/statistics/estimate.h"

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
 * Set the values that a right simulation of @p metric may converge to.
 * @param metric the metric
 * @param value its prediction
 * @param risk the probability with which the prediction's own error may be exceeded
 * @param range its values over the sampling error of measured traffic
 */
void Allow(Report::Metric& metric, const Forecast::Value& value, double risk, Bounds range);

/**
 * Set the verdict of @p metric, and the packets that it would need if that is TOO_SHORT.
 * @param metric has the prediction, and the range that is allowed for it
 * @param estimate its simulated value
 * @param risk the probability with which chance may give DIFFERS
 * @param packets those that the run offered
 */
void Judge(Report::Metric& metric, const Estimate& estimate, double risk, double packets);

/// @return AGREES if a value in @p unit is the recursion's, but for the rounding of @p terms terms
Verdict JudgeToRounding(double simulated,
                        double predicted,
                        const std::string& unit,
                        uint64_t terms);

/// @return the verdict on a value that a recursion puts at @p predicted, and surely within @p
/// allowed
Verdict JudgeWithin(double simulated, double predicted, Bounds allowed);

/// @return @p estimate as it is reported, or nothing if it has no value
std::optional<Report::Simulated> Summarize(const Estimate& estimate);

} // namespace ns3::vacation

#endif // VACATION_VERDICT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ASSESSMENT_H
#define VACATION_ASSESSMENT_H

#include "probe.h"
#include "traffic-survey.h"

namespace ns3::vacation
{

/// Which halves of a report are wanted.
struct Halves
{
    bool simulated{true}; //!< The run's values
    bool predicted{true}; //!< The model's values
};

/// Sets one subject's measurement beside its forecast.
class Assessment
{
  public:
    /**
     * Measure the subject and solve its model.
     * @param probe the mechanism's probe
     * @param subject the class or station
     * @param questions what the user asks
     * @param halves what to work out
     * @param known keeps the forecast for declared traffic from one assessment to the next
     */
    Assessment(Probe& probe,
               uint32_t subject,
               const Questions& questions,
               Halves halves,
               std::optional<Forecast>& known);

    /// @return the number of metrics that get a verdict
    std::size_t CountComparisons() const;

    /// @return why the model was not solved, if for its size
    const std::string& GetSizeLimit() const;

    /// @return the subject's part of the report, with each verdict at @p risk
    Report::Subject Conclude(double risk) const;

  private:
    /// @return the model's answers to @p questions for @p traffic
    Forecast Solve(const Traffic& traffic, const Questions& questions) const;

    /// @return the forecasts at both ends of the sampling error of measured traffic
    std::vector<Forecast> SolveExtremes(double risk) const;

    /// @return each failed assumption
    std::vector<std::string> ListViolations() const;

    /// @return the simulated and predicted tail of @p spread
    std::optional<Report::Distribution> Tabulate(const Measurement::Spread& spread) const;

    Probe& m_probe;            //!< The mechanism's probe
    uint32_t m_subject;        //!< The class or station
    Questions m_questions;     //!< What the user asks
    Halves m_halves;           //!< What is worked out
    TrafficSurvey m_survey;    //!< The traffic
    Measurement m_measurement; //!< The run's values
    Forecast m_forecast;       //!< The model's values
};

} // namespace ns3::vacation

#endif // VACATION_ASSESSMENT_H

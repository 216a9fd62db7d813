/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ASSESSMENT_H
#define VACATION_ASSESSMENT_H

#include "helper/probe/method.h"

namespace ns3::vacation
{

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

     */
    Assessment(Probe& probe, uint32_t subject, const Questions& questions, Halves halves);

    /// @return the number of metrics that get a verdict
    std::size_t CountComparisons() const;

    /// @return why there is no prediction, if for the model's size
    const std::string& GetSizeLimit() const;

    /// @return the subject's part of the report, with each verdict at @p risk
    Report::Subject Conclude(double risk) const;

  private:
    /// @return the model's answers to @p questions for @p traffic
    Forecast Solve(const Arrivals& traffic, const Questions& questions, bool aside = false) const;

    /// Make the forecast of the chosen method, with @p steady beside it or in its place.
    void Foresee(const Forecast& steady);

    /// Set the verdict on a metric that was simulated, and what it allows.
    void Compare(const Estimate& estimate,
                 const std::vector<Forecast>& extremes,
                 double risk,
                 Report::Metric& metric) const;

    /// @return the forecasts at both ends of the sampling error of measured traffic
    std::vector<Forecast> SolveExtremes(double risk) const;

    /// @return whether the recursion delivers or drops other packets than the run did
    bool DepartsFromRule() const;

    /// @return what a reader must know
    std::vector<std::string> ListWarnings() const;

    Probe& m_probe;            //!< The mechanism's probe
    uint32_t m_subject;        //!< The class or station
    Questions m_questions;     //!< What the user asks
    Halves m_halves;           //!< What is worked out
    TrafficSurvey m_survey;    //!< The traffic
    Transient m_transient;     //!< Whether the start of the run is left out
    Measurement m_measurement; //!< The run's values
    Method m_method;           //!< How it is predicted
    Forecast m_poisson;        //!< The values for Poisson arrivals, to stand beside others
    Forecast m_forecast;       //!< The model's values
};

} // namespace ns3::vacation

#endif // VACATION_ASSESSMENT_H

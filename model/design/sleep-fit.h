/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_FIT_H
#define VACATION_SLEEP_FIT_H

#include "model/design/design-flow.h"

#include "ns3/sleep-design.h"

namespace ns3::vacation
{

/// Judges a choice of sleep windows over the possible rates, by the engine's forecasts.
class SleepFit
{
  public:
    /// @param design must outlive this object @throws std::invalid_argument if it is inconsistent
    explicit SleepFit(const SleepDesign& design);

    /// @return the result of @p choice, or nothing if it breaks a limit, as far as @p scope shows
    std::optional<SleepDesign::Result> Evaluate(const SleepDesign::Choice& choice,
                                                Questions::Scope scope);

    /// @return whether a first look has been all that there is to know, so far
    bool IsExact() const;

    /// @return the mean delay of @p choice, as the limit takes it; infinite if there is none
    double FindMeanDelay(const SleepDesign::Choice& choice, Questions::Scope scope);

    /// @return the message for a design whose quickest windows are those of @p choice
    std::string DescribeFloor(const SleepDesign::Choice& choice);

  private:
    /// The forecasts of a choice.
    struct Outcomes
    {
        std::vector<std::vector<Forecast>>
            directions;      //!< In each, by rate; none if a window is too long
        bool sampled{false}; //!< Whether chance has a part in them
    };

    /// @return the forecasts of @p choice
    Outcomes ListOutcomes(const SleepDesign::Choice& choice, const Questions& questions);

    /// @return the mechanism with @p windows
    std::shared_ptr<Mechanism> Describe(const SleepWindows& windows) const;

    /// @return the greatest of @p value over the rates, or its expectation
    double Combine(const std::vector<Forecast>& forecasts,
                   bool greatest,
                   const std::function<double(const Forecast&)>& value) const;

    /// @return the value of @p metric as a limit takes it, in the slower direction
    double Combine(const Outcomes& outcomes, const Metric& metric) const;

    const SleepDesign& m_design;    //!< The settings
    Quantity m_delay;               //!< What its limit is on
    Limit m_limit;                  //!< That limit
    std::vector<Traffic> m_traffic; //!< On a link, by rate; in a cell, a station for each
    bool m_isExact{true};           //!< Whether models have given every forecast
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_FIT_H

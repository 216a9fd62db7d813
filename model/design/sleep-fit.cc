/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-fit.h"

#include "model/design/frame-mechanism.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/cell-mechanism.h"
#include "model/prediction/mechanism/sleep-mechanism.h"
#include "model/prediction/trace-forecast.h"

#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// @return the downlinks and then the uplinks of a station for each rate
Traffic
DescribeStations(const SleepDesign& design)
{
    const std::size_t stations = design.trace ? 1 : design.rates.size();
    Traffic traffic{std::vector<Flow>(2 * stations)};
    for (std::size_t i = 0; i < stations; ++i)
    {
        traffic.flows[i] = design.trace ? ToFlow(design.trace)
                                        : ToFlow(design.law, design.rates[i], design.packetSizes);
        Flow& uplink = traffic.flows[stations + i];
        uplink.isAsked = false;
        if (design.uplinkTrace || design.uplinkRate > 0)
        {
            uplink = design.uplinkTrace ? ToFlow(design.uplinkTrace)
                                        : ToFlow(design.law, design.uplinkRate, design.packetSizes);
        }
    }
    return traffic;
}

} // namespace

SleepFit::SleepFit(const SleepDesign& design)
    : m_design(design),
      m_delay(design.frame > 0 ? metric::DELAY : metric::SOJOURN),
      m_limit{design.quantile ? m_delay.GetQuantile(*design.quantile) : m_delay.mean,
              design.maxDelay}
{
    ReadResolution();
    const bool isPeriodic =
        design.law.GetShape() == ArrivalLaw::PERIODIC && !design.queue.service.GetAtoms().empty();
    if (design.frame > 0 && !design.cell &&
        (design.trace || design.law.GetShape() != ArrivalLaw::POISSON))
    {
        throw std::invalid_argument(
            "without a cell, a design in frames takes Poisson arrivals alone");
    }
    if (std::isfinite(design.worstWait) && (design.frame > 0 || !(design.trace || isPeriodic)))
    {
        throw std::invalid_argument("a worst wait needs a link, with a trace or with periodic "
                                    "packets whose service is not exponential");
    }
    if (std::isfinite(design.worstWait) && design.queue.exponentialWindows)
    {
        throw std::invalid_argument("exponential windows have no worst wait");
    }
    if (design.cell || design.trace)
    {
        m_traffic = {design.cell ? DescribeStations(design) : Traffic{{ToFlow(design.trace)}}};
        return;
    }
    for (const double rate : design.rates)
    {
        m_traffic.push_back({{ToFlow(design.law, rate, ToSizes(design.queue.service))}});
    }
}

std::shared_ptr<Mechanism>
SleepFit::Describe(const SleepWindows& windows) const
{
    const SleepQueue& queue = m_design.queue;
    if (m_design.cell)
    {
        CellDescription cell = *m_design.cell;
        cell.stations.resize(m_traffic[0].flows.size() / 2, cell.stations.at(0));
        for (auto& station : cell.stations)
        {
            const auto idle = static_cast<uint32_t>(std::lround(queue.idleTimer / m_design.frame));
            station.sleepType = m_design.sleepClass == 2 && idle > 0 ? 1 : m_design.sleepClass;
            station.radio = queue.radio;
            station.windows = windows;
            station.listen = std::lround(queue.listen / m_design.frame);
            station.classes = {{station.sleepType,
                                windows,
                                station.listen,
                                {},
                                false,
                                station.sleepType == 1,
                                idle}};
            station.sleepClasses = 1;
            station.coversAllFlows = true;
        }
        const auto mechanism = CellMechanism::Create(cell);
        mechanism->getRadio = [radio = RadioCosts{queue.power, queue.radio}](
                                  uint32_t /* station */) { return radio; };
        return mechanism;
    }
    if (m_design.frame > 0)
    {
        const auto mechanism = std::make_shared<FrameMechanism>();
        mechanism->sleepClass = m_design.sleepClass;
        mechanism->frame = m_design.frame;
        mechanism->queue = queue;
        mechanism->queue.windows = windows;
        return mechanism;
    }
    const auto mechanism = std::make_shared<SleepMechanism>();
    mechanism->settings = {windows,
                           {1, queue.exponentialWindows},
                           ToTicks(queue.listen),
                           ToTicks(queue.warmUp),
                           0,
                           ToTicks(queue.idleTimer)};
    mechanism->radio = {queue.power, queue.radio};
    mechanism->link = ToLink(m_design.trace);
    return mechanism;
}

SleepFit::Outcomes
SleepFit::ListOutcomes(const SleepDesign::Choice& choice, const Questions& questions)
{
    constexpr double MAX_WINDOW_SECONDS = 1e6;
    constexpr double MAX_WINDOW_FRAMES = 130944;
    const auto windows = SleepWindows::OfClass(m_design.sleepClass,
                                               choice.initialWindow,
                                               choice.factor,
                                               choice.maxExponent);
    Outcomes outcomes;
    if (windows.GetStages().back() > (m_design.frame > 0 ? MAX_WINDOW_FRAMES : MAX_WINDOW_SECONDS))
    {
        return outcomes;
    }
    const auto mechanism = Describe(windows);
    for (const Traffic& traffic : m_traffic)
    {
        auto forecasts = Predict(*mechanism, traffic, questions);
        for (std::size_t i = 0; i < forecasts.size() && traffic.flows[i].isAsked; ++i)
        {
            m_isExact = m_isExact && forecasts[i].basis < Basis::SAMPLED;
            outcomes.sampled = outcomes.sampled || IsSampled(forecasts[i], *mechanism);
            const std::size_t direction = m_design.cell ? 2 * i / forecasts.size() : 0;
            outcomes.directions.resize(direction + 1);
            outcomes.directions[direction].push_back(std::move(forecasts[i]));
        }
    }
    return outcomes;
}

double
SleepFit::Combine(const std::vector<Forecast>& forecasts,
                  bool greatest,
                  const std::function<double(const Forecast&)>& value) const
{
    const auto& probabilities = m_design.probabilities;
    double combined = greatest ? -HUGE_VAL : 0;
    for (std::size_t i = 0; i < forecasts.size(); ++i)
    {
        const double weight =
            probabilities.size() == forecasts.size() ? probabilities[i] : 1.0 / forecasts.size();
        combined = greatest ? std::max(combined, value(forecasts[i]))
                            : combined + (weight > 0 ? weight * value(forecasts[i]) : 0);
    }
    return combined;
}

double
SleepFit::Combine(const Outcomes& outcomes, const Metric& metric) const
{
    double greatest = outcomes.directions.empty() ? HUGE_VAL : 0;
    for (const auto& forecasts : outcomes.directions)
    {
        greatest = std::max(
            greatest,
            Combine(forecasts,
                    !m_design.softLimit || metric.kind == Metric::MAXIMUM,
                    [&metric](const Forecast& forecast) { return GetWorst(forecast, metric); }));
    }
    return greatest;
}

std::optional<SleepDesign::Result>
SleepFit::Evaluate(const SleepDesign::Choice& given, Questions::Scope scope)
{
    // A nanosecond can move a packet into another window, so the value tried is one that can be
    // set.
    SleepDesign::Choice choice = given;
    if (m_design.frame == 0 && !m_traffic[0].flows[0].startIsKnown)
    {
        choice.initialWindow = std::max(1.0, std::round(given.initialWindow * 1e9)) / 1e9;
    }
    const bool isSoft = m_design.softLimit && m_design.rates.size() > 1;
    Questions questions = Ask(scope, {m_limit});
    questions.packets /= m_design.cell ? 8 : 1; // Each takes several frames.
    questions.limits.resize(isSoft ? 0 : 1, m_limit);
    if (std::isfinite(m_design.worstWait))
    {
        questions.limits.push_back({metric::MAX_WAIT, m_design.worstWait});
    }
    const Outcomes outcomes = ListOutcomes(choice, questions);
    const double delay = Combine(outcomes, m_delay.mean);
    if (std::isinf(delay))
    {
        return std::nullopt;
    }
    for (const auto& forecasts : outcomes.directions)
    {
        // Where the start is not known there is no tail, and the worst quantile stands for it.
        const auto getLate = [this](const Forecast& forecast) -> double {
            const auto tail = forecast.tails.find(m_delay.name);
            return tail != forecast.tails.end() ? tail->second.above(m_limit.most)
                                                : GetWorst(forecast, m_limit.metric) > m_limit.most;
        };
        const auto getHigh = [this](const Forecast& forecast) {
            const auto* value = forecast.FindWorst(m_limit.metric);
            return value->error ? value->error(LIMIT_RISK).high : value->number;
        };
        const auto allows = [&questions](const Forecast& forecast) {
            return Allows(forecast, questions);
        };
        const double allowed = 1 - m_limit.metric.order;
        if (!std::all_of(forecasts.begin(), forecasts.end(), allows) ||
            (isSoft &&
             (m_design.quantile
                  ? delay > allowed * m_limit.most && Combine(forecasts, false, getLate) > allowed
                  : (scope == Questions::LIMITS || m_isExact ? Combine(forecasts, false, getHigh)
                                                             : delay) > m_limit.most)))
        {
            return std::nullopt;
        }
    }
    const double sign = m_design.minimizeEnergy ? 1 : -1;
    const double cost =
        Combine(outcomes.directions[0], m_design.worstCase, [&](const Forecast& forecast) {
            const auto* value = forecast.FindTypical(m_design.minimizeEnergy ? metric::ENERGY_RATE
                                                                             : metric::ENERGY_GAIN);
            return value ? sign * value->number : 0;
        });
    return SleepDesign::Result{choice,
                               sign * cost,
                               delay,
                               outcomes.sampled,
                               m_design.queue.idleTimer};
}

bool
SleepFit::IsExact() const
{
    return m_isExact;
}

double
SleepFit::FindMeanDelay(const SleepDesign::Choice& choice, Questions::Scope scope)
{
    return Combine(ListOutcomes(choice, Ask(scope, {})), m_delay.mean);
}

std::string
SleepFit::DescribeFloor(const SleepDesign::Choice& choice)
{
    Questions questions = Ask(Questions::ALL, {m_limit});
    const Outcomes outcomes = ListOutcomes(choice, questions);
    const auto describe = [this](const char* name, double limit, double reached) {
        return Say(std::setprecision(4),
                   "the ",
                   name,
                   " limit of ",
                   1e3 * limit,
                   "ms cannot be met; ",
                   std::isinf(reached)
                       ? "no delay is finite at this load"
                       : Say(std::setprecision(4),
                             "the best within reach",
                             m_design.trace && !m_design.cell ? ", with the shortest windows," : "",
                             " is ",
                             1e3 * reached,
                             "ms"));
    };
    if (outcomes.directions.empty())
    {
        throw std::invalid_argument("every choice has a final window that is too long");
    }
    if (const double worst = Combine(outcomes, metric::MAX_WAIT); worst > m_design.worstWait)
    {
        return describe("worst wait", m_design.worstWait, worst);
    }
    const double reached = Combine(outcomes, m_limit.metric);
    return describe("delay",
                    m_limit.most,
                    Combine(outcomes, metric::LOAD) > MAX_TRACE_LOAD && m_design.trace ? HUGE_VAL
                                                                                       : reached);
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-model.h"

#include "model/analysis/jitter/busy-periods.h"
#include "model/analysis/numerics/count-law.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

constexpr double MAX_ARRIVALS = 1e4; // In an interval or a vacation

/// @return the law of the arrivals in one vacation
CountLaw
GetVacationArrivals(const JitterQueue& queue)
{
    const double mean = queue.arrivalRate * queue.vacation;
    if (!queue.exponentialVacation || mean == 0)
    {
        return mean == 0 ? CountLaw{1} : PoissonLaw(mean);
    }
    CountLaw law{1 / (1 + mean)};
    while (law.back() > 1e-45)
    {
        law.push_back(law.back() * mean / (1 + mean));
    }
    return law;
}

/// @return the law of the packets that the vacations of an empty buffer gather, with no cap
CountLaw
GetGathered(const CountLaw& inVacation)
{
    if (inVacation.size() == 1)
    {
        return {0, 1};
    }
    CountLaw law;
    AddScaled(law, inVacation, 1 / GetTails(inVacation)[0]);
    law[0] = 0;
    return law;
}

/// @return the law of @p present packets and @p arrivals, with those above @p capacity lost
Eigen::RowVectorXd
Join(std::size_t present, const CountLaw& arrivals, std::size_t capacity)
{
    Eigen::RowVectorXd law = Eigen::RowVectorXd::Zero(capacity + 1);
    for (std::size_t count = arrivals.size(); count-- > 0;)
    {
        law[std::min(capacity, present + count)] += arrivals[count];
    }
    return law;
}

} // namespace

void
JitterQueue::Check() const
{
    if (!(arrivalRate > 0 && vacation >= 0) || limit == 0 || intervals.empty() ||
        !(*std::min_element(intervals.begin(), intervals.end()) > 0))
    {
        throw std::invalid_argument("the arrival rate, the limit and the intervals must be above "
                                    "0, and the vacation 0 or more");
    }
}

JitterModel::JitterModel(JitterQueue queue)
    : m_queue(std::move(queue))
{
    const auto& intervals = m_queue.intervals;
    const std::size_t capacity = intervals.size();

    m_queue.Check();
    if (capacity > MAX_CAPACITY ||
        m_queue.arrivalRate *
                std::max(m_queue.vacation, *std::max_element(intervals.begin(), intervals.end())) >
            MAX_ARRIVALS)
    {
        throw ModelTooLarge(Say("the jitter model solves buffers of up to ",
                                MAX_CAPACITY,
                                " packets, with up to ",
                                MAX_ARRIVALS,
                                " arrivals in an interval or a vacation"));
    }
    const CountLaw inVacation = GetVacationArrivals(m_queue);
    m_quiet = inVacation[0];

    // An empty buffer stays so for the rest of its busy period's Limit steps.
    Eigen::MatrixXd service = Eigen::MatrixXd::Zero(capacity + 1, capacity + 1);
    Eigen::MatrixXd away(capacity + 1, capacity + 1);
    service(0, 0) = 1;
    away.row(0) = Join(0, GetGathered(inVacation), capacity);
    for (std::size_t packets = 1; packets <= capacity; ++packets)
    {
        service.row(packets).head(capacity) =
            Join(packets, PoissonLaw(m_queue.arrivalRate * intervals[packets - 1]), capacity)
                .tail(capacity);
        away.row(packets) = Join(packets, inVacation, capacity);
    }
    const uint32_t limit =
        m_queue.vacation == 0 ? 1 : m_queue.limit; // With no vacation it has no effect.

    auto [endings, openings, services] = SolveBusyPeriods(service, away, limit);
    services[0] = 0;
    const Eigen::RowVectorXd afterEmpty = away.row(0);
    m_services.assign(services.begin(), services.end());
    m_openings.assign(openings.begin(), openings.end());
    m_afterEmpty.assign(afterEmpty.begin(), afterEmpty.end());
    m_endings.assign(endings.begin(), endings.end());
    m_departures = services.sum();
    CountArrivals(inVacation);
    SumGaps(inVacation);
}

void
JitterModel::CountArrivals(const CountLaw& inVacation)
{
    // Poisson arrivals see the time average. The kth of a period finds k - 1 more than its start.
    const std::size_t capacity = m_queue.intervals.size();
    const CountLaw laterInVacation = GetTails(inVacation);
    Eigen::RowVectorXd seen = m_endings[0] * Join(0, GetTails(GetGathered(inVacation)), capacity);
    double inService = 0;
    for (std::size_t packets = 1; packets <= capacity; ++packets)
    {
        const double interval = m_queue.intervals[packets - 1];
        seen += m_services[packets] *
                    Join(packets, GetTails(PoissonLaw(m_queue.arrivalRate * interval)), capacity) +
                m_endings[packets] * Join(packets, laterInVacation, capacity);
        inService += m_services[packets] * interval / m_departures;
    }
    const double accepted = seen.head(capacity).sum() / seen.sum();
    seen /= seen.sum();
    m_queueLaw.assign(seen.begin(), seen.end());
    m_meanWait = std::max(0.0, GetMean(m_queueLaw) / (m_queue.arrivalRate * accepted) - inService);
}

void
JitterModel::SumGaps(const CountLaw& inVacation)
{
    const std::size_t capacity = m_queue.intervals.size();
    const double rate = m_queue.arrivalRate;
    const double vacation = m_queue.vacation;
    const bool memoryless = m_queue.exponentialVacation || vacation == 0;
    double sum = 0;
    double squares = 0;
    // Adds gaps made of a time with this mean and variance, and the interval for `packets`.
    const auto add = [&](double weight, double mean, double variance, std::size_t packets) {
        mean += m_queue.intervals[std::min(packets, capacity) - 1];
        sum += weight * mean;
        squares += weight * (variance + mean * mean);
    };
    const double erlangStep = vacation / (1 + rate * vacation);
    for (std::size_t packets = 1; packets <= capacity; ++packets)
    {
        add(m_services[packets] - m_openings[packets], 0, 0, packets);
        if (!memoryless)
        {
            const double ending = -std::expm1(-rate * vacation);
            const double afterEmpty = m_endings[0] * m_afterEmpty[packets];
            add(m_openings[packets] - afterEmpty, vacation, 0, packets);
            add(afterEmpty, vacation / ending, std::pow(vacation / ending, 2) * m_quiet, packets);
        }
        // An exponential vacation with k arrivals is the sum of k + 1 shorter exponentials.
        for (std::size_t count = 0;
             memoryless && count < inVacation.size() &&
             (packets == 1 || m_endings[packets] * inVacation[count] > 1e-30);
             ++count)
        {
            const double mean = (count + 1) * erlangStep;
            add(m_endings[packets] * inVacation[count], mean, mean * erlangStep, packets + count);
            if (packets == 1)
            {
                add(m_endings[0] * inVacation[count],
                    1 / rate + mean,
                    1 / (rate * rate) + mean * erlangStep,
                    1 + count);
            }
        }
    }
    m_meanGap = sum / m_departures;
    m_gapVariance = std::max(0.0, squares / m_departures - m_meanGap * m_meanGap);
}

double
JitterModel::GetLoss() const
{
    return m_queueLaw.back();
}

const std::vector<double>&
JitterModel::GetQueueLaw() const
{
    return m_queueLaw;
}

double
JitterModel::GetMeanWait() const
{
    return m_meanWait;
}

double
JitterModel::GetMeanGap() const
{
    return m_meanGap;
}

double
JitterModel::GetGapVariance() const
{
    return m_gapVariance;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gap-controls.h"

#include "model/analysis/arrivals/arrival-sample.h"

namespace ns3::vacation
{

namespace
{

constexpr std::size_t MAX_BATCHES = 128;
constexpr std::size_t MIN_BATCHES = 32;

double
GetWidth(const Estimate& estimate)
{
    return estimate.interval ? estimate.interval(0.05).high - estimate.interval(0.05).low
                             : UNBOUNDED;
}

} // namespace

std::optional<GapControls>
GapControls::Create(const Arrivals& traffic)
{
    const auto shape = traffic.law.GetShape();
    if (traffic.sampler || traffic.phases || shape == ArrivalLaw::PERIODIC ||
        shape == ArrivalLaw::MARKOV)
    {
        return std::nullopt;
    }
    GapControls controls;
    controls.m_rate = traffic.rate;
    controls.m_variance = GetDispersion(traffic.law, traffic.rate);
    return controls;
}

void
GapControls::CloseBatch(const Measurement& soFar)
{
    Mark& mark = m_marks.emplace_back(Mark{{}, m_sums});
    for (const auto& [metric, estimate, isModelled, isCertain, isDetail] : soFar.entries)
    {
        if (estimate.samples > 0 &&
            (estimate.statistic == Estimate::MEAN || estimate.statistic == Estimate::VARIANCE))
        {
            mark.totals[metric] = estimate.value * m_packets;
        }
    }
    if (m_marks.size() == MAX_BATCHES)
    {
        for (std::size_t i = 0; i < MAX_BATCHES / 2; ++i)
        {
            m_marks[i] = m_marks[2 * i + 1];
        }
        m_marks.resize(MAX_BATCHES / 2);
        m_batchSize *= 2;
    }
}

void
GapControls::Apply(Measurement& measurement) const
{
    for (auto& entry : measurement.entries)
    {
        Estimate& estimate = entry.estimate;
        if (m_marks.size() < MIN_BATCHES || !estimate.interval ||
            m_marks[0].totals.count(entry.metric) == 0)
        {
            continue;
        }
        // What a batch adds to a total is its share of the metric. The first is the transient.
        std::vector<double> values;
        std::vector<Controls> controls(m_marks.size() - 1);
        for (std::size_t i = 1; i < m_marks.size(); ++i)
        {
            values.push_back(
                (m_marks[i].totals.at(entry.metric) - m_marks[i - 1].totals.at(entry.metric)) /
                m_batchSize);
            for (std::size_t k = 0; k < m_sums.size(); ++k)
            {
                controls[i - 1][k] = (m_marks[i].sums[k] - m_marks[i - 1].sums[k]) / m_batchSize;
            }
        }
        Estimate controlled = RegressOnControls(values, controls, estimate.samples);
        controlled.statistic = estimate.statistic;
        // To take every narrower one would favour those that are narrow by chance.
        if (controlled.value > 0 && GetWidth(controlled) < GetWidth(estimate) / 2)
        {
            estimate = controlled;
        }
    }
}

} // namespace ns3::vacation

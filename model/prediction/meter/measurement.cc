/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "measurement.h"

namespace ns3::vacation
{

void
Measurement::Add(const Metric& metric, const Estimate& estimate)
{
    main = entries.empty() ? metric : main;
    entries.push_back({metric, estimate});
}

void
Measurement::AddTimes(const Quantity& quantity,
                      const DistributionEstimator& times,
                      const Questions& questions,
                      Transient transient)
{
    Add(quantity.mean, times.GetMean(transient));
    for (const double order : questions.quantiles)
    {
        Add(quantity.GetQuantile(order), times.GetQuantile(order, transient));
    }
    spreads.push_back({quantity, &times});
}

Estimate*
Measurement::Find(const Metric& metric)
{
    for (auto& entry : entries)
    {
        if (entry.metric == metric)
        {
            return &entry.estimate;
        }
    }
    return nullptr;
}

} // namespace ns3::vacation

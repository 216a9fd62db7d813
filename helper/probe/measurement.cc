/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "measurement.h"

#include "model/policy/message-text.h"

#include <iomanip>

namespace ns3::vacation
{

std::string
NameQuantile(double order, const std::string& quantity)
{
    return Say("p", std::setprecision(12), 100 * order, "_", quantity);
}

void
Measurement::Add(const std::string& name, const std::string& unit, const Estimate& estimate)
{
    entries.push_back({name, unit, estimate});
}

void
Measurement::AddTimes(const std::string& quantity,
                      const DistributionEstimator& times,
                      const Questions& questions,
                      Transient transient)
{
    Add("mean_" + quantity, "s", times.GetMean(transient));
    for (const double order : questions.quantiles)
    {
        Add(NameQuantile(order, quantity), "s", times.GetQuantile(order, transient));
    }
    spreads.push_back({quantity, "s", &times});
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "metric.h"

#include "model/statistics/metrics.h"

#include <iomanip>
#include <sstream>

namespace ns3::vacation
{

std::optional<Metric>
Metric::Find(const std::string& key)
{
    for (const Metric& each : metric::ALL)
    {
        if (each.name == key)
        {
            return each;
        }
    }
    std::istringstream text(key);
    double percent = 0;
    std::string name;
    if (text.get() == 'p' && text >> percent && text.get() == '_' && text >> name)
    {
        for (const Quantity& quantity : metric::TIMES)
        {
            if (quantity.name == name)
            {
                return quantity.GetQuantile(percent / 100);
            }
        }
    }
    return std::nullopt;
}

std::string
Metric::GetKey() const
{
    std::ostringstream key;
    if (order > 0)
    {
        key << 'p' << std::setprecision(12) << 100 * order << '_';
    }
    key << name;
    return key.str();
}

} // namespace ns3::vacation

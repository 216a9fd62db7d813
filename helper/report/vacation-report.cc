/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "ns3/vacation-report.h"

#include "helper/report/report-writers.h"

#include <stdexcept>

namespace ns3::vacation
{

const Report::Metric&
Report::Subject::GetMetric(const std::string& metricName) const
{
    for (const auto& metric : metrics)
    {
        if (metric.name == metricName)
        {
            return metric;
        }
    }
    throw std::out_of_range(name + " has no metric " + metricName);
}

uint64_t
Report::Subject::GetCount(const std::string& countName) const
{
    for (const auto& [key, count] : counts)
    {
        if (key == countName)
        {
            return count;
        }
    }
    throw std::out_of_range(name + " has no count " + countName);
}

std::string
ReadParameter(const Report::Point& point, const std::string& name)
{
    for (const auto& [key, value] : point.parameters)
    {
        if (key == name)
        {
            return value;
        }
    }
    return "";
}

void
Report::Write(std::ostream& stream, Format format) const
{
    stream << (format == JSON ? ToJson(*this) : format == CSV ? ToCsv(*this) : ToText(*this));
}

std::ostream&
operator<<(std::ostream& stream, const Report& report)
{
    report.Write(stream, Report::TEXT);
    return stream;
}

} // namespace ns3::vacation

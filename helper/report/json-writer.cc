/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/report-writers.h"

#include <stdexcept>

#ifdef VACATION_HAVE_JSON
#include <nlohmann/json.hpp>
#endif

namespace ns3::vacation
{

#ifdef VACATION_HAVE_JSON

namespace
{

using Json = nlohmann::ordered_json;

Json
ToObject(const Report::Metric& metric)
{
    Json json{{"unit", metric.unit}};
    if (const auto& simulated = metric.simulated)
    {
        json["simulated"]["value"] = simulated->value;
        if (simulated->low && simulated->high)
        {
            json["simulated"]["low"] = *simulated->low;
            json["simulated"]["high"] = *simulated->high;
            json["simulated"]["settled"] = simulated->settled;
        }
        json["simulated"]["samples"] = simulated->samples;
    }
    for (const auto& [kind, value] : metric.predicted)
    {
        json["predicted"][KIND_NAMES[static_cast<int>(kind)]] = value;
    }
    if (metric.verdict)
    {
        json["verdict"] = VERDICT_NAMES[static_cast<int>(*metric.verdict)];
    }
    if (metric.budget)
    {
        json["budget"] = *metric.budget;
    }
    if (metric.packetsNeeded)
    {
        json["packets_needed"] = *metric.packetsNeeded;
    }
    return json;
}

Json
ToObject(const Report::Subject& subject)
{
    Json json{{"name", subject.name}};
    if (!subject.basis.empty())
    {
        json["basis"] = subject.basis;
    }
    for (const auto& [name, count] : subject.counts)
    {
        json["counts"][name] = count;
    }
    json["warnings"] = subject.warnings;
    json["metrics"] = Json::object();
    for (const auto& metric : subject.metrics)
    {
        json["metrics"][metric.name] = ToObject(metric);
    }
    for (std::size_t i = 0; i < subject.positions.size(); ++i)
    {
        json["axis"] = subject.axis;
        json["metrics"][subject.metrics.at(i).name]["position"] = subject.positions[i];
    }
    for (const auto& hop : subject.hops)
    {
        json["hops"].push_back(hop.name);
    }
    if (subject.deadline)
    {
        json["deadline"] = *subject.deadline;
    }
    for (const auto& distribution : subject.distributions)
    {
        Json& entry = json["distributions"][distribution.name];
        entry["unit"] = distribution.unit;
        entry["above"] = distribution.above;
        if (!distribution.simulated.empty())
        {
            entry["simulated"] = distribution.simulated;
        }
        if (!distribution.predicted.empty())
        {
            entry["predicted"] = distribution.predicted;
        }
    }
    return json;
}

Json
ToObject(const Report::Point& point)
{
    Json json{{"parameters", Json::object()}, {"subjects", Json::array()}};
    for (const auto& [name, value] : point.parameters)
    {
        json["parameters"][name] =
            name == "RngRun" || name == "RngSeed" ? Json(std::stoull(value)) : Json(value);
    }
    for (const auto& [name, value] : point.choices)
    {
        json["choices"][name] = value;
    }
    if (!point.misses.empty())
    {
        json["misses"] = point.misses;
    }
    for (const auto& subject : point.subjects)
    {
        json["subjects"].push_back(ToObject(subject));
    }
    return json;
}

} // namespace

std::string
ToJson(const Report& report)
{
    Json json{{"schema", 1}};
    if (!report.program.empty())
    {
        json["program"] = report.program;
    }
    json["versions"] = {{"vacation-queues", VACATION_VERSION}, {"ns-3", VACATION_NS3_VERSION}};
    json["points"] = Json::array();
    for (const auto& point : report.points)
    {
        json["points"].push_back(ToObject(point));
    }
    // A file's name need not be UTF-8.
    return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

#else

std::string
ToJson(const Report& /* report */)
{
    throw std::runtime_error("JSON needs nlohmann/json: install nlohmann-json3-dev and rebuild");
}

#endif

} // namespace ns3::vacation

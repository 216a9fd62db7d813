/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stored-run.h"

#include "helper/report/report-writers.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#ifdef VACATION_HAVE_JSON
#include <nlohmann/json.hpp>
#endif

namespace ns3::vacation
{

#ifdef VACATION_HAVE_JSON

namespace
{

using Json = nlohmann::ordered_json; // As the report uses it: a second kind doubles the build.

template <typename Names>
int
FindName(const Names& names, const std::string& name)
{
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? throw std::invalid_argument(name) : found - names.begin();
}

/// Each kind of input would make its own instance of the parser.
Json
Parse(const std::string& text)
{
    std::istringstream stream(text);
    return Json::parse(stream);
}

Json
Encode(const Report::Metric& metric)
{
    Json json{{"name", metric.name}, {"unit", metric.unit}, {"predicted", Json::object()}};
    if (const auto& simulated = metric.simulated)
    {
        json["simulated"] = {{"value", simulated->value},
                             {"samples", simulated->samples},
                             {"settled", simulated->settled},
                             {"shortfall", std::min(simulated->shortfall, 1e300)}};
        if (simulated->low && simulated->high)
        {
            json["simulated"]["interval"] = {*simulated->low, *simulated->high};
        }
    }
    for (const auto& [kind, value] : metric.predicted)
    {
        json["predicted"][KIND_NAMES[static_cast<int>(kind)]] = value;
    }
    if (metric.verdict)
    {
        json["verdict"] = VERDICT_NAMES[static_cast<int>(*metric.verdict)];
    }
    if (metric.allowed)
    {
        json["allowed"] = {metric.allowed->first, std::min(metric.allowed->second, 1e300)};
        json["sampling_share"] = metric.samplingShare;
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

Report::Metric
DecodeMetric(const Json& json)
{
    Report::Metric metric{json.at("name"), json.at("unit"), {}, {}, {}};
    if (json.contains("simulated"))
    {
        const Json& simulated = json["simulated"];
        metric.simulated = Report::Simulated{simulated.at("value"),
                                             {},
                                             {},
                                             simulated.at("samples"),
                                             simulated.at("settled"),
                                             simulated.value("shortfall", 1.0)};
        if (simulated.contains("interval"))
        {
            metric.simulated->low = simulated["interval"].at(0).get<double>();
            metric.simulated->high = simulated["interval"].at(1).get<double>();
        }
    }
    for (const auto& item : json.at("predicted").items())
    {
        metric.predicted[static_cast<PredictionKind>(FindName(KIND_NAMES, item.key()))] =
            item.value();
    }
    if (json.contains("verdict"))
    {
        metric.verdict = static_cast<Verdict>(FindName(VERDICT_NAMES, json["verdict"]));
    }
    if (json.contains("allowed"))
    {
        metric.allowed = json["allowed"].get<std::pair<double, double>>();
        metric.samplingShare = json.value("sampling_share", 0.0);
    }
    if (json.contains("budget"))
    {
        metric.budget = json["budget"].get<double>();
    }
    if (json.contains("packets_needed"))
    {
        metric.packetsNeeded = json["packets_needed"].get<double>();
    }
    return metric;
}

/// A list of pairs is written as a list, which keeps its order.
template <typename Pairs>
Json
EncodePairs(const Pairs& pairs)
{
    Json json = Json::array();
    for (const auto& [name, value] : pairs)
    {
        json.push_back(Json::array({name, value}));
    }
    return json;
}

Json
Encode(const Report::Subject& subject)
{
    Json json{{"name", subject.name},
              {"counts", EncodePairs(subject.counts)},
              {"warnings", subject.warnings},
              {"metrics", Json::array()},
              {"distributions", Json::array()},
              {"timeline", subject.timeline},
              {"windows", subject.windows},
              {"axis", subject.axis},
              {"positions", subject.positions},
              {"basis", subject.basis},
              {"replayed", subject.replayed},
              {"overloaded", subject.overloaded}};
    for (const auto& hop : subject.hops)
    {
        json["hops"].push_back(
            {{"name", hop.name}, {"passages", hop.passages}, {"windows", hop.windows}});
    }
    if (subject.deadline)
    {
        json["deadline"] = *subject.deadline;
    }
    for (const auto& metric : subject.metrics)
    {
        json["metrics"].push_back(Encode(metric));
    }
    for (const auto& [name, unit, above, simulated, predicted, coarser] : subject.distributions)
    {
        json["distributions"].push_back({{"name", name},
                                         {"unit", unit},
                                         {"above", above},
                                         {"simulated", simulated},
                                         {"predicted", predicted},
                                         {"coarser", coarser}});
    }
    return json;
}

/// A subject with no basis was predicted for Poisson arrivals, whatever its traffic was.
void
LabelAsPoisson(Report::Subject& subject)
{
    for (auto& metric : subject.metrics)
    {
        for (const auto kind : {PredictionKind::EXACT, PredictionKind::APPROXIMATE})
        {
            if (auto value = metric.predicted.extract(kind))
            {
                metric.predicted[PredictionKind::POISSON] = value.mapped();
            }
        }
    }
    subject.warnings.emplace_back("this stored run has only the Poisson model's values, which do "
                                  "not fit its traffic; run it into a new folder for a prediction");
}

Report::Subject
DecodeSubject(const Json& json)
{
    Report::Subject subject;
    json.at("name").get_to(subject.name);
    json.at("counts").get_to(subject.counts);
    json.at("warnings").get_to(subject.warnings);
    json.at("timeline").get_to(subject.timeline);
    subject.windows = json.value("windows", subject.windows);
    for (const Json& hop : json.value("hops", Json::array()))
    {
        Report::Hop& added = subject.hops.emplace_back();
        hop.at("name").get_to(added.name);
        hop.at("passages").get_to(added.passages);
        hop.at("windows").get_to(added.windows);
    }
    if (json.contains("deadline"))
    {
        subject.deadline = json["deadline"].get<double>();
    }
    json.at("axis").get_to(subject.axis);
    json.at("positions").get_to(subject.positions);
    for (const Json& metric : json.at("metrics"))
    {
        subject.metrics.push_back(DecodeMetric(metric));
    }
    for (const Json& each : json.at("distributions"))
    {
        subject.distributions.push_back(
            {each.at("name"),
             each.at("unit"),
             each.at("above"),
             each.at("simulated"),
             each.at("predicted"),
             each.value("coarser", std::vector<std::array<double, 3>>{})});
    }
    subject.basis = json.value("basis", "");
    subject.overloaded = json.value("overloaded", false);
    subject.replayed = json.value("replayed", false);
    if (!json.contains("basis") &&
        std::any_of(subject.warnings.begin(),
                    subject.warnings.end(),
                    [](const std::string& warning) {
                        return warning.find("arrivals are not Poisson") != std::string::npos;
                    }))
    {
        LabelAsPoisson(subject);
    }
    return subject;
}

} // namespace

std::string
EncodeRun(const StoredRun& run)
{
    Json json{{"format", STORED_RUN_FORMAT},
              {"vacation-queues", run.release},
              {"key", run.key},
              {"parameters", EncodePairs(run.point.parameters)},
              {"choices", EncodePairs(run.point.choices)},
              {"misses", run.point.misses},
              {"unused", run.point.unused},
              {"subjects", Json::array()}};
    for (const auto& subject : run.point.subjects)
    {
        json["subjects"].push_back(Encode(subject));
    }
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::optional<StoredRun>
DecodeRun(const std::string& text)
{
    try
    {
        const Json json = Parse(text);
        if (json.at("format").get<int>() > STORED_RUN_FORMAT)
        {
            throw std::runtime_error(Say("it has format ",
                                         json["format"].get<int>(),
                                         ", and this version reads up to ",
                                         STORED_RUN_FORMAT));
        }
        StoredRun run{json.at("key"), {}, json.at("vacation-queues")};
        json.at("parameters").get_to(run.point.parameters);
        json.at("choices").get_to(run.point.choices);
        run.point.misses = json.value("misses", run.point.misses);
        run.point.unused = json.value("unused", run.point.unused);
        for (const Json& subject : json.at("subjects"))
        {
            run.point.subjects.push_back(DecodeSubject(subject));
        }
        return run;
    }
    catch (const Json::exception&)
    {
        return std::nullopt;
    }
    catch (const std::invalid_argument&)
    {
        return std::nullopt;
    }
}

std::string
DecodeKey(const std::string& text)
{
    // No other member has this name, and in a text its quotes would be escaped.
    const std::string_view name = "\"key\":";
    std::istringstream rest(text);
    Json key;
    try
    {
        if (const std::size_t at = text.find(name); at != std::string::npos)
        {
            rest.seekg(at + name.size()) >> key;
        }
    }
    catch (const Json::exception&)
    {
        return "";
    }
    return key.is_string() ? key.get<std::string>() : "";
}

#else

std::string
DecodeKey(const std::string& /* text */)
{
    return "";
}

std::string
EncodeRun(const StoredRun& /* run */)
{
    throw std::runtime_error("replications, sweeps and stored results need nlohmann/json: install "
                             "nlohmann-json3-dev and rebuild");
}

std::optional<StoredRun>
DecodeRun(const std::string& /* text */)
{
    return std::nullopt;
}

#endif

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sweep-values.h"

#include "helper/report/plots.h"
#include "helper/report/swept-value.h"
#include "model/prediction/verdict.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::vacation
{

std::vector<std::string>
ListSweepValues(const SettingText& text)
{
    const std::string& whole = text.GetText();
    const std::size_t dots = whole.find("..");
    const auto from =
        dots == std::string::npos ? std::nullopt : SweptValue::Read(whole.substr(0, dots));
    std::vector<std::string> values;
    if (!from)
    {
        // Some values hold slashes themselves.
        for (const auto& value : text.Split(whole.find('|') == std::string::npos ? '/' : '|'))
        {
            values.push_back(value.GetText());
        }
        return values;
    }
    const auto parts = SettingText("--sweep", whole.substr(dots + 2)).Split(':');
    const auto to = parts.empty() ? std::nullopt : SweptValue::Read(parts[0].GetText());
    const bool byRatios = parts.size() == 3 && parts[2].GetText() == "log";
    if (!to || parts.size() != (byRatios ? 3 : 2) ||
        (from->unit != to->unit && from->value != 0 && to->value != 0) ||
        (byRatios && std::min(from->value, to->value) <= 0))
    {
        text.Refuse(
            "FROM..TO:COUNT with ends of one kind, or FROM..TO:COUNT:log with ends above 0");
    }
    const uint64_t count = parts[1].AsCount(2, MAX_SWEEP_POINTS);
    std::vector<std::string> rounded;
    for (uint64_t i = 0; i < count; ++i)
    {
        const SweptValue value = from->Toward(*to, i / (count - 1.0), byRatios);
        values.push_back(value.ToText());
        rounded.push_back(SweptValue{std::round(value.value), ""}.ToText());
    }
    // Equal ratios between two counts seldom give counts.
    const bool rounds = byRatios && from->IsWhole() && to->IsWhole() &&
                        std::adjacent_find(rounded.begin(), rounded.end()) == rounded.end();
    return rounds ? rounded : values;
}

std::vector<std::string>
ListValuesBetween(const std::vector<std::string>& values, std::size_t count)
{
    std::set<double> given;
    std::string unit;
    bool areWhole = true;
    for (const auto& text : values)
    {
        const auto value = SweptValue::Read(text);
        if (!value || (!unit.empty() && !value->unit.empty() && value->unit != unit))
        {
            return {};
        }
        given.insert(value->value);
        unit = unit.empty() ? value->unit : unit;
        areWhole = areWhole && value->IsWhole();
    }
    const std::vector<double> ends(given.begin(), given.end());
    const std::size_t each = ends.size() > 1 ? count / (ends.size() - 1) : 0;
    std::vector<std::string> between;
    for (std::size_t gap = 1; gap < ends.size(); ++gap)
    {
        for (std::size_t i = 1; i <= each; ++i)
        {
            SweptValue value = SweptValue{ends[gap - 1], unit}.Toward({ends[gap], unit},
                                                                      i / (each + 1.0),
                                                                      SuitsRatios(ends));
            value.value = areWhole ? std::round(value.value) : value.value;
            if (given.insert(value.value).second)
            {
                between.push_back(value.ToText());
            }
        }
    }
    return between;
}

} // namespace ns3::vacation

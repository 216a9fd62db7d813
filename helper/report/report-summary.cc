/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "report-summary.h"

#include "helper/report/report-tables.h"
#include "helper/report/warning-groups.h"
#include "model/policy/message-text.h"

#include <set>

namespace ns3::vacation
{

std::string
SumUp(const Report& report)
{
    std::map<Verdict, std::size_t> counts;
    std::size_t replayed = 0;
    std::size_t overloaded = 0;
    std::map<std::string, uint64_t> packets;
    std::set<std::string> warnings; // A sweep shows equal ones once.
    for (const auto& point : report.points)
    {
        std::vector<const Report::Subject*> subjects;
        for (const auto& subject : point.subjects)
        {
            overloaded += subject.overloaded;
            for (const auto& [name, count] : subject.counts)
            {
                packets[name] += count;
            }
            subjects.push_back(&subject);
            for (const auto& metric : subject.metrics)
            {
                // Only a steady state has an allowed range; the rest read the run's own arrivals.
                if (metric.verdict)
                {
                    ++(metric.verdict == Verdict::AGREES && !metric.allowed
                           ? replayed
                           : counts[*metric.verdict]);
                }
            }
        }
        for (const auto& group : GroupWarnings(subjects, LEAST_ALIKE))
        {
            warnings.insert(group.Describe());
        }
    }

    std::vector<std::string> parts;
    const auto add = [&parts](std::size_t count, const std::string& noun, const char* words) {
        if (count > 0)
        {
            parts.push_back(Say(count, " ", noun, count == 1 ? "" : "s", words));
        }
    };
    add(counts[Verdict::DIFFERS], "prediction", " contradicted by the run");
    add(overloaded, "queue", " overloaded");
    if (packets["dropped"] > 0)
    {
        parts.push_back(Say(packets["dropped"], " of ", packets["offered"], " packets dropped"));
    }
    add(counts[Verdict::NOT_APPLICABLE], "value", " outside the model");
    add(counts[Verdict::AGREES], "prediction", " confirmed by the run");
    add(replayed, "value", " matched by a replay of its arrivals");
    add(counts[Verdict::TOO_SHORT], "prediction", " in need of a longer run");
    add(warnings.size(), "warning", "");
    return Join(parts, ", ");
}

std::vector<std::string>
ListMisses(const Report& report)
{
    std::vector<std::string> misses;
    for (std::size_t i = 0; i < report.points.size(); ++i)
    {
        for (const auto& miss : report.points[i].misses)
        {
            misses.push_back(report.points.size() > 1 ? Say("at point ", i, ", ", miss) : miss);
        }
    }
    return misses;
}

std::vector<std::string>
SumUpFirstMetrics(const std::vector<const Report::Subject*>& subjects)
{
    std::map<std::string, std::multimap<double, std::string>> values; // By metric, with subjects
    for (const auto* subject : subjects)
    {
        const Report::Metric metric = FindLeadingMetric(*subject);
        if (metric.unit == "s" && (metric.simulated || !metric.predicted.empty()))
        {
            values[metric.name].emplace(metric.simulated ? metric.simulated->value
                                                         : metric.predicted.begin()->second,
                                        subject->name);
        }
    }
    std::vector<std::string> ranges;
    for (const auto& [name, each] : values)
    {
        const auto& [least, best] = *each.begin();
        const auto& [most, worst] = *each.rbegin();
        ranges.push_back(Say(name,
                             " of ",
                             each.size(),
                             each.size() == 1 ? " subject is " : " subjects is ",
                             ToTimeText(least) == ToTimeText(most) ? ToTimeText(least)
                                                                   : Say("from ",
                                                                         ToTimeText(least),
                                                                         " (",
                                                                         best,
                                                                         ") to ",
                                                                         ToTimeText(most),
                                                                         " (",
                                                                         worst,
                                                                         ")")));
    }
    return ranges;
}

} // namespace ns3::vacation

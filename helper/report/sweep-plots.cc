/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sweep-plots.h"

#include "helper/report/front-plot.h"
#include "helper/report/glossary.h"
#include "helper/report/plots.h"
#include "helper/report/report-writers.h"
#include "helper/report/swept-value.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// The values of a swept flag as numbers, if all are quantities of one kind, and else as names.
class SweepAxis
{
  public:
    SweepAxis(const Report& report, std::string flag)
        : m_flag(std::move(flag))
    {
        std::vector<double> places;
        std::string unit;
        bool hasNumbers = true;
        for (const auto& point : report.points)
        {
            const std::string text = ReadParameter(point, m_flag);
            const auto quantity = SweptValue::Read(text);
            // A bare number, such as 0, may stand among times.
            hasNumbers = hasNumbers && quantity &&
                         (unit.empty() || quantity->unit.empty() || quantity->unit == unit);
            unit = hasNumbers && unit.empty() ? quantity->unit : unit;
            places.push_back(quantity ? quantity->value : 0);
            if (std::count(axis.names.begin(), axis.names.end(), text) == 0)
            {
                axis.names.push_back(text);
            }
        }
        axis.label = ToWords(m_flag);
        if (hasNumbers)
        {
            static const std::map<std::string, std::string> bareUnits{
                {"arrivalRate", " (packets/s)"},
                {"uplinkRate", " (packets/s)"},
                {"buffer", " (packets)"},
                {"capacity", " (packets)"},
                {"packetSize", " (bytes)"},
                {"clockOffset", " (ppm)"}};
            const auto bare = bareUnits.find(m_flag);
            m_factor = unit == "s" ? 1e3 : unit == "bps" ? 1e-6 : 1;
            axis.label += unit == "s"               ? " (ms)"
                          : unit == "bps"           ? " (Mbit/s)"
                          : bare == bareUnits.end() ? ""
                                                    : bare->second;
            axis.logarithmic = SuitsRatios(places);
            axis.names.clear();
        }
    }

    double Place(const Report::Point& point) const
    {
        const std::string text = ReadParameter(point, m_flag);
        return axis.names.empty() ? m_factor * SweptValue::Read(text).value().value
                                  : 1.0 + (std::find(axis.names.begin(), axis.names.end(), text) -
                                           axis.names.begin());
    }

    Plot::Axis axis;

  private:
    std::string m_flag;
    double m_factor{1};
};

/// @return the settings of @p flags at @p point, from the flag @p first on
std::string
NameMember(const Report::Point& point, const std::vector<std::string>& flags, std::size_t first)
{
    std::vector<std::string> settings;
    for (std::size_t i = first; i < flags.size(); ++i)
    {
        settings.push_back(flags[i] + "=" + ReadParameter(point, flags[i]));
    }
    return Join(settings, ", ");
}

/// The curves of one metric of one subject.
struct Family
{
    std::string subject;
    std::string metric;
    std::vector<Curve> curves{};

    /// @return whether a plot would show more than a constant prediction and no events
    bool Varies() const
    {
        const auto& first = curves[0].metrics.begin()->second;
        return std::any_of(curves.begin(), curves.end(), [&first](const Curve& curve) {
            return std::any_of(curve.metrics.begin(),
                               curve.metrics.end(),
                               [&first](const auto& each) {
                                   return each.second.predicted != first.predicted ||
                                          (each.second.simulated &&
                                           each.second.simulated->value != 0);
                               });
        });
    }
};

/// @return the item of @p items that @p matches; @p fresh is added if there is none
template <typename Item, typename Matches>
Item&
FindOrAdd(std::vector<Item>& items, const Item& fresh, const Matches& matches)
{
    const auto found = std::find_if(items.begin(), items.end(), matches);
    return found != items.end() ? *found : items.emplace_back(fresh);
}

/// @return whether the simulated points of @p subject were all predicted as the theory was
bool
SharesBasis(const Report& report, const Report::Subject& subject)
{
    for (const auto& point : report.points)
    {
        for (const auto& other : point.subjects)
        {
            if (other.name == subject.name &&
                (other.basis == "trace") != (subject.basis == "trace"))
            {
                return false;
            }
        }
    }
    return true;
}

std::vector<Family>
ListFamilies(const Report& report,
             const Sweep& sweep,
             const SweepAxis& axis,
             const PlotChoice& choice)
{
    std::vector<Family> families;
    for (const auto* points : {&report.points, &sweep.theory})
    {
        for (const auto& point : *points)
        {
            const std::string title = NameMember(point, sweep.flags, 1);
            for (std::size_t i = 0; i < point.subjects.size(); ++i)
            {
                const auto& subject = point.subjects[i];
                if (!choice.Draws(point, i) || !subject.positions.empty() ||
                    (points == &sweep.theory && !SharesBasis(report, subject)))
                {
                    continue;
                }
                for (const auto& metric : subject.metrics)
                {
                    auto& family =
                        FindOrAdd(families, {subject.name, metric.name}, [&](const Family& each) {
                            return each.subject == subject.name && each.metric == metric.name;
                        });
                    FindOrAdd(family.curves, {title, {}}, [&title](const Curve& each) {
                        return each.title == title;
                    }).metrics.emplace(axis.Place(point), metric);
                }
            }
        }
    }
    return families;
}

/// @return @p members in groups that each fit one plot
template <typename Member>
std::vector<std::vector<Member>>
Group(const std::vector<Member>& members)
{
    std::vector<std::vector<Member>> groups((members.size() + MAX_PLOTTED - 1) / MAX_PLOTTED);
    for (std::size_t i = 0; i < members.size(); ++i)
    {
        groups[i / MAX_PLOTTED].push_back(members[i]);
    }
    return groups;
}

} // namespace

std::vector<Plot>
PlotSweep(const Report& report, const Sweep& sweep, const PlotChoice& choice)
{
    if (sweep.flags.empty())
    {
        return {};
    }
    const SweepAxis axis(report, sweep.flags[0]);
    std::vector<Plot> plots;
    for (const auto& family : ListFamilies(report, sweep, axis, choice))
    {
        for (const auto& group : Group(family.Varies() ? family.curves : std::vector<Curve>{}))
        {
            auto& plot = plots.emplace_back(PlotCurves(group, axis.axis, ToWords(family.metric)));
            plot.name = family.subject + " " + family.metric;
            plot.caption =
                family.subject + ": " + plot.caption +
                (group.size() > 1 || group[0].title.empty() ? "" : ", " + group[0].title);
        }
    }
    std::map<std::string, CurveFamily> curves;
    for (const auto& point : report.points)
    {
        for (std::size_t i = 0; i < point.subjects.size(); ++i)
        {
            if (const auto& subject = point.subjects[i];
                !subject.positions.empty() && !IsFront(subject) && choice.Draws(point, i))
            {
                curves[subject.name].emplace_back(NameMember(point, sweep.flags, 0), &subject);
            }
        }
    }
    for (const auto& [name, members] : curves)
    {
        for (const auto& group : Group(members))
        {
            for (Plot& plot : PlotCurveSubjects(group))
            {
                plot.name = plot.name.empty() ? name : name + " " + plot.name;
                plots.push_back(std::move(plot));
            }
        }
    }
    return plots;
}

} // namespace ns3::vacation

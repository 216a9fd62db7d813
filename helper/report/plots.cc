/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "plots.h"

#include "helper/report/front-plot.h"
#include "helper/report/glossary.h"
#include "helper/report/report-writers.h"
#include "helper/report/schedule-plot.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::vacation
{

namespace
{

// The colours stay apart with colour blindness. In grey, dashes and marks tell the series apart.
constexpr std::array<const char*, MAX_PLOTTED> MEMBER_COLOURS{"#0072b2",
                                                              "#d55e00",
                                                              "#009e73",
                                                              "#222222",
                                                              "#cc79a7",
                                                              "#e69f00"};
constexpr std::array<int, MAX_PLOTTED> MEMBER_MARKS{6, 5, 8, 13, 2, 11};
constexpr std::array<const char*, KIND_NAMES.size()> KIND_COLOURS{"#222222",
                                                                  "#222222",
                                                                  "#009e73",
                                                                  "#d55e00",
                                                                  "#777777",
                                                                  "#cc79a7",
                                                                  "#b07800",
                                                                  "#56b4e9"};
constexpr std::array<const char*, KIND_NAMES.size()>
    KIND_DASHES{"solid", "solid", "(2,4)", "(8,5)", "(4,4)", "(10,4,2,4)", "(16,5)", "(6,3,2,3)"};

std::string
Line(std::size_t kind, const char* colour, bool isJoined = true)
{
    return Say("using 1:2 with ",
               isJoined ? Say("lines dashtype ", KIND_DASHES.at(kind))
                        : Say("points pointsize 1.3 pointtype ",
                              std::array{1, 1, 3, 2, 4, 8, 10, 12}.at(kind)),
               " linewidth 1.5 linecolor rgb '",
               colour,
               "'");
}

// An interval that reaches zero runs off the foot of a logarithmic axis.
std::string
Marks(std::size_t member, bool hasBars)
{
    return Say(hasBars ? "using 1:2:($3 == 0 ? 1e-99 : $3):4 with yerrorbars"
                       : "using 1:2 with points",
               " pointtype ",
               MEMBER_MARKS.at(member),
               " pointsize 0.7 linecolor rgb '",
               MEMBER_COLOURS.at(member),
               "'");
}

/// @return the factor from SI, and the label, for values of @p quantity up to @p largest
std::pair<double, std::string>
ScaleAxis(const std::string& quantity, const std::string& unit, double largest)
{
    if (unit != "s" && unit != "s^2")
    {
        return {1, quantity + (unit == "1" ? "" : " (" + unit + ")")};
    }
    const double power = unit == "s" ? 1 : 2;
    const double seconds = std::pow(largest, 1 / power);
    const int step = seconds >= 10 ? 0 : seconds >= 3e-4 || seconds == 0 ? 1 : 2;
    return {std::pow(1e3, step * power),
            quantity + std::array{" (", " (m", " (u"}[step] + unit + ")"};
}

/// Give the vertical axis of @p plot, whose values are in @p unit, its scale and its label.
void
FitValues(Plot& plot, const std::string& quantity, const std::string& unit, bool inRatios)
{
    double least = HUGE_VAL;
    double leastPositive = HUGE_VAL;
    double largest = 0;
    for (const auto& series : plot.series)
    {
        for (const auto& row : series.rows)
        {
            least = std::min(least, row[1]);
            leastPositive = row[1] > 0 ? std::min(leastPositive, row[1]) : leastPositive;
            largest = std::max(largest, std::abs(row[1]));
        }
    }
    const auto [factor, label] = ScaleAxis(quantity, unit, largest);
    const bool isLoss = quantity.find("loss") != std::string::npos && unit == "1";
    plot.up = {label,
               (inRatios && largest > 0) ||
                   (least >= 0 &&
                    largest > (isLoss || plot.across.logarithmic ? 10 : 50) * leastPositive &&
                    (isLoss || least > 0))};
    // Nine decades show any loss that a link could be held to.
    const double floor =
        std::pow(10, std::floor(std::log10(std::max(leastPositive, 1e-9 * largest)))) * factor;
    if (plot.up.logarithmic || (least >= 0 && least < largest / 2))
    {
        plot.up.low = plot.up.logarithmic ? floor : 0;
    }
    for (auto& series : plot.series)
    {
        for (auto& row : series.rows)
        {
            row = {row[0], row[1] * factor, row[2] * factor, row[3] * factor};
        }
    }
}

Plot
PlotDistribution(const Report::Distribution& distribution)
{
    const std::string words = ToWords(distribution.name);
    const auto [factor, label] = ScaleAxis(words, distribution.unit, distribution.above.back());
    Plot plot{distribution.name + " tail",
              "The distribution of " + words,
              {label, false, 0, distribution.above.back() * factor},
              {"share above that", true, 1e-4, 1.3},
              {{"predicted", Line(0, KIND_COLOURS[0])}, {"simulated", Marks(0, false)}}};
    for (const int simulated : {0, 1})
    {
        const auto& shares = simulated != 0 ? distribution.simulated : distribution.predicted;
        for (std::size_t i = 0; i < shares.size(); ++i)
        {
            plot.series[simulated].rows.push_back(
                {distribution.above[i] * factor, shares[i], 0, 0});
        }
    }
    return plot;
}

Plot
PlotTimeline(const Report::Subject& subject)
{
    Plot plot{
        "timeline",
        "The first packets, each from its arrival to the end of its service",
        {"time (ms)"},
        {"packet", false, 0, subject.timeline.size() + 1.0},
        {{"waiting", "using 1:2:3:4 with vectors nohead linewidth 1.5 linecolor rgb '#e69f00'"},
         {"in service", "using 1:2:3:4 with vectors nohead linewidth 4 linecolor rgb '#0072b2'"},
         {"", "using 1:2 with points pointtype 7 pointsize 0.25 linecolor rgb '#0072b2'"}}};
    double row = 0;
    for (const auto& [arrival, start, end] : subject.timeline)
    {
        ++row;
        plot.series[0].rows.push_back({1e3 * arrival, row, 1e3 * (start - arrival), 0});
        plot.series[1].rows.push_back({1e3 * start, row, 1e3 * (end - start), 0});
        plot.series[2].rows.push_back({1e3 * end, row, 0, 0});
    }
    return plot;
}

/// @return the predictions of @p kind along @p curve; exact and approximate ones are one line
std::vector<std::array<double, 4>>
ListPredictions(const Curve& curve, std::size_t kind, std::string& title)
{
    std::vector<std::array<double, 4>> rows;
    for (const auto& [place, metric] : curve.metrics)
    {
        for (const auto& [each, value] : metric.predicted)
        {
            const bool isApproximate = each == PredictionKind::APPROXIMATE;
            if ((isApproximate ? 0 : static_cast<std::size_t>(each)) == kind &&
                std::isfinite(value) && (value >= 0 || each != PredictionKind::LIGHT_TRAFFIC))
            {
                title = isApproximate ? "approximate" : title;
                rows.push_back({place, value, value, value});
            }
        }
    }
    return rows;
}

/// @return a sign beside each simulated point of @p family that must not be taken at face value
std::array<Plot::Series, 2>
MarkDoubts(const std::vector<Curve>& family)
{
    const auto sign = [](char text) {
        return Say("using 1:2:('", text, "') with labels offset -1,0.4");
    };
    std::array<Plot::Series, 2> doubts{
        {{"? unsettled", sign('?')}, {"! not applicable", sign('!')}}};
    for (const Curve& curve : family)
    {
        for (const auto& [place, metric] : curve.metrics)
        {
            const auto& run = metric.simulated;
            const bool isOutside = metric.verdict == Verdict::NOT_APPLICABLE;
            if (run &&
                (isOutside || (run->low && !run->settled && metric.verdict != Verdict::AGREES)))
            {
                doubts.at(isOutside ? 1 : 0).rows.push_back({place, run->value, 0, 0});
            }
        }
    }
    return doubts;
}

/// @return whether @p quantity is one of those that standards draw on logarithmic axes
bool
IsOfClock(const std::string& quantity)
{
    return quantity == "MTIE" || quantity == "TDEV";
}

Plot::Series
ListBudgets(const Curve& curve)
{
    Plot::Series budgets{"G.8261 budget (second-hand)",
                         "using 1:2 with lines linewidth 2 linecolor rgb '#d55e00'"};
    for (const auto& [place, metric] : curve.metrics)
    {
        if (metric.budget)
        {
            budgets.rows.push_back({place, *metric.budget, 0, 0});
        }
    }
    return budgets;
}

/// @return the tops of the intervals of those points of @p curve at which the run saw no event
Plot::Series
ListUpperLimits(const Curve& curve, std::size_t member)
{
    Plot::Series limits{"upper limit",
                        Say("using 1:2 with points pointtype 11 pointsize 0.8 linecolor rgb '",
                            MEMBER_COLOURS.at(member),
                            "'")};
    for (const auto& [place, metric] : curve.metrics)
    {
        if (const auto& run = metric.simulated; run && run->value == 0 && run->high > 0.0)
        {
            limits.rows.push_back({place, run->high.value_or(0), 0, 0});
        }
    }
    return limits;
}

} // namespace

std::string
JoinedMarks(std::size_t member)
{
    return Say("using 1:2 with linespoints pointtype ",
               std::array{7, 5, 9, 13, 2, 11}.at(member),
               " pointsize 0.4 linecolor rgb '",
               MEMBER_COLOURS.at(member),
               "'");
}

bool
SuitsRatios(const std::vector<double>& places)
{
    std::vector<double> sorted = places;
    std::sort(sorted.begin(), sorted.end());
    // Most of the places would crowd into the first fifth of a linear axis.
    return !sorted.empty() && sorted[0] > 0 && sorted.back() >= 20 * sorted[0] &&
           sorted[(sorted.size() - 1) / 2] < sorted.back() / 5;
}

Plot
PlotCurves(const std::vector<Curve>& family, const Plot::Axis& across, const std::string& quantity)
{
    Plot plot{quantity, quantity, across, {}};
    const bool isFamily = family.size() > 1;
    double first = HUGE_VAL;
    double last = -HUGE_VAL;
    for (std::size_t member = 0; member < family.size(); ++member)
    {
        const Curve& curve = family[member];
        first = std::min(first, curve.metrics.begin()->first);
        last = std::max(last, curve.metrics.rbegin()->first);
        Plot::Series marks{isFamily ? curve.title : "simulated", Marks(member, true)};
        for (const auto& [place, metric] : curve.metrics)
        {
            if (const auto& run = metric.simulated)
            {
                marks.rows.push_back({place,
                                      run->value,
                                      run->low.value_or(run->value),
                                      run->high.value_or(run->value)});
            }
        }
        for (std::size_t kind = 0; kind < KIND_NAMES.size(); ++kind)
        {
            std::string title = ToWords(KIND_NAMES[kind]);
            const auto rows = ListPredictions(curve, kind, title);
            plot.series.push_back({title,
                                   Line(kind,
                                        isFamily ? MEMBER_COLOURS.at(member) : KIND_COLOURS[kind],
                                        across.names.empty() && rows.size() > 1),
                                   rows});
            if (isFamily && marks.rows.empty() && !rows.empty())
            {
                // With no simulation, a few marks on the line name the member.
                marks = {curve.title,
                         Say("every ", rows.size() / 6 + 1, " ", Marks(member, false)),
                         rows};
            }
        }
        plot.series.push_back(marks);
        plot.series.push_back(ListUpperLimits(curve, member));
    }
    for (const auto& doubts : MarkDoubts(family))
    {
        plot.series.push_back(doubts);
    }
    const double margin = !across.names.empty() ? 0.5
                          : last > first        ? (last - first) / 30
                                                : 1e-9 + std::abs(first) / 10;
    const double ratio = across.logarithmic ? std::pow(last / first, 1.0 / 30) : 1;
    plot.across.low = across.logarithmic ? first / ratio : first - margin;
    plot.across.high = across.logarithmic ? last * ratio : last + margin;
    plot.series.push_back(ListBudgets(family[0]));
    FitValues(plot, quantity, family[0].metrics.begin()->second.unit, IsOfClock(quantity));
    // The key names each thing once, and nothing that the axis cannot show.
    std::set<std::string> named;
    for (auto& series : plot.series)
    {
        series.isInKey =
            std::any_of(series.rows.begin(),
                        series.rows.end(),
                        [&plot](const auto& row) { return !plot.up.logarithmic || row[1] > 0; }) &&
            named.insert(series.title).second;
    }
    return plot;
}

namespace
{

/// @return the plot of the points whose keys start with @p clock, which is mtie, tdev or empty
std::optional<Plot>
PlotCurveFamily(const CurveFamily& family, const std::string& clock)
{
    std::vector<Curve> curves;
    std::vector<double> places;
    for (const auto& [title, subject] : family)
    {
        auto& curve = curves.emplace_back(Curve{title, {}});
        for (std::size_t i = 0; i < subject->positions.size(); ++i)
        {
            if (subject->metrics.at(i).name.rfind(clock, 0) == 0)
            {
                curve.metrics.emplace(subject->positions[i], subject->metrics[i]);
                places.push_back(subject->positions[i]);
            }
        }
        if (curve.metrics.empty())
        {
            curves.pop_back();
        }
    }
    if (curves.empty())
    {
        return std::nullopt;
    }
    // Such a subject is named "source: quantity, circumstances".
    const Report::Subject& subject = *family.at(0).second;
    const std::size_t colon = subject.name.rfind(": ");
    std::string quantity = subject.name.substr(colon == std::string::npos ? 0 : colon + 2);
    for (const char* end : {",", " by ", " with ", " for ", " against ", " that "})
    {
        quantity = quantity.substr(0, quantity.find(end));
    }
    quantity = clock.empty() ? quantity : clock;
    const bool spansDecades =
        !clock.empty() ||
        (SuitsRatios(places) && *std::max_element(places.begin(), places.end()) > 10);
    Plot plot = PlotCurves(curves, {subject.axis, spansDecades}, ToWords(quantity));
    plot.name = clock == "tdev" ? clock : "";
    plot.caption = subject.name;
    return plot;
}

} // namespace

std::vector<Plot>
PlotCurveSubjects(const CurveFamily& family)
{
    const bool isWander = family.at(0).second->metrics.at(0).name.rfind("mtie_", 0) == 0;
    std::vector<Plot> plots;
    for (const char* clock : isWander ? std::vector{"mtie", "tdev"} : std::vector{""})
    {
        if (const auto plot = PlotCurveFamily(family, clock))
        {
            plots.push_back(*plot);
        }
    }
    return plots;
}

std::vector<Plot>
PlotSubject(const Report& report, std::size_t point, std::size_t index, const PlotChoice& choice)
{
    const Report::Subject& subject = report.points.at(point).subjects.at(index);
    const bool inFull = choice.DrawsInFull(report.points[point], index, point);
    std::vector<Plot> plots;
    if (IsFront(subject))
    {
        return subject.name == FRONT_PREFIX + UNBEATEN
                   ? std::vector{PlotFronts(report.points[point])}
                   : plots;
    }
    if (!subject.positions.empty() && choice.Draws(report.points[point], index))
    {
        plots = PlotCurveSubjects({{"", &subject}});
    }
    for (std::size_t i = 0; inFull && i < subject.distributions.size(); ++i)
    {
        plots.push_back(PlotDistribution(subject.distributions[i]));
    }
    if (const auto schedule = inFull ? PlotSchedule(report.points[point], index) : std::nullopt)
    {
        plots.push_back(*schedule);
    }
    if (const auto way = inFull ? PlotWay(subject) : std::nullopt)
    {
        plots.push_back(*way);
    }
    if (inFull && !subject.timeline.empty())
    {
        plots.push_back(PlotTimeline(subject));
    }
    return plots;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "plot-choice.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

/// Each plot takes a run of gnuplot, and a cell may have hundreds of subjects.
constexpr std::size_t DRAWN_BY_DEFAULT = 6;

/// @return whether @p typed picks the subject @p name, as "station 7" and "7" both pick "station 7"
bool
PicksSubject(const std::string& typed, const std::string& name)
{
    const auto squeeze = [](std::string text) {
        text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
        return text;
    };
    return typed == "all" || squeeze(typed) == squeeze(name) ||
           (" " + name + " ").find(" " + typed + " ") != std::string::npos;
}

} // namespace

PlotChoice::PlotChoice(std::vector<std::string> names)
    : m_names(std::move(names))
{
}

bool
PlotChoice::Draws(const Report::Point& point, std::size_t index) const
{
    const auto& subject = point.subjects.at(index);
    if (m_names.empty())
    {
        return index < DRAWN_BY_DEFAULT || !subject.positions.empty();
    }
    return std::any_of(m_names.begin(), m_names.end(), [&subject](const std::string& typed) {
        return PicksSubject(typed, subject.name);
    });
}

bool
PlotChoice::DrawsInFull(const Report::Point& point, std::size_t index, std::size_t place) const
{
    return m_names.empty() ? std::max(index, place) < DRAWN_BY_DEFAULT : Draws(point, index);
}

std::string
PlotChoice::DescribeOmissions(const Report& report) const
{
    bool omitsSubjects = false;
    bool omitsPoints = false;
    std::size_t subjects = 0;
    for (std::size_t i = 0; m_names.empty() && i < report.points.size(); ++i)
    {
        const auto& point = report.points[i];
        subjects = std::max(subjects, point.subjects.size());
        for (std::size_t j = 0; j < point.subjects.size(); ++j)
        {
            const auto& subject = point.subjects[j];
            const bool hasDetail = !subject.distributions.empty() || !subject.timeline.empty();
            omitsSubjects =
                omitsSubjects || (!Draws(point, j) && (hasDetail || report.points.size() > 1));
            omitsPoints = omitsPoints || (hasDetail && i >= DRAWN_BY_DEFAULT);
        }
    }
    std::vector<std::string> parts;
    if (omitsSubjects)
    {
        parts.push_back(
            Say("only the first ", DRAWN_BY_DEFAULT, " of ", subjects, " subjects are drawn"));
    }
    if (omitsPoints)
    {
        parts.push_back(Say("tails and timelines are drawn for only the first ",
                            DRAWN_BY_DEFAULT,
                            " of ",
                            report.points.size(),
                            " points"));
    }
    return parts.empty()
               ? ""
               : Join(parts, ", and ") +
                     "; --draw=all, or --draw with a list of subjects, draws those at every point";
}

void
PlotChoice::CheckNames(const Report& report) const
{
    std::set<std::string> subjects;
    for (const auto& point : report.points)
    {
        for (const auto& subject : point.subjects)
        {
            subjects.insert(subject.name);
        }
    }
    for (const auto& typed : m_names)
    {
        if (!subjects.empty() &&
            std::none_of(subjects.begin(), subjects.end(), [&typed](const std::string& name) {
                return PicksSubject(typed, name);
            }))
        {
            throw std::invalid_argument(
                Say("--draw: '",
                    typed,
                    "' is none of the report's subjects, which are such as '",
                    *subjects.begin(),
                    "'"));
        }
    }
}

} // namespace ns3::vacation

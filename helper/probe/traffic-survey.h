/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRAFFIC_SURVEY_H
#define VACATION_TRAFFIC_SURVEY_H

#include "subject-watch.h"

namespace ns3::vacation
{

/// A subject's traffic, from its declared source where that gives a law, and else from the trace.
struct TrafficSurvey
{
    /// Survey what @p watch has seen. Before a run, a declared capture is read instead.
    explicit TrafficSurvey(const SubjectWatch& watch);

    std::optional<Traffic> traffic;      //!< Nothing if too little is known
    std::vector<std::string> notes;      //!< The source's own warnings
    std::vector<std::string> violations; //!< Ways in which the trace contradicts the declaration
    std::vector<std::string> notPoisson; //!< The tests of Poisson arrivals that the trace fails
};

} // namespace ns3::vacation

#endif // VACATION_TRAFFIC_SURVEY_H

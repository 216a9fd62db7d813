/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRAFFIC_SURVEY_H
#define VACATION_TRAFFIC_SURVEY_H

#include "helper/probe/subject-watch.h"
#include "model/analysis/arrivals/arrivals.h"

#include "ns3/capture-replay-source.h"

namespace ns3::vacation
{

/// A subject's traffic, from its declared source where that gives a law, and else from the trace.
struct TrafficSurvey
{
    /// Survey what @p watch has seen. Before a run, a declared capture is read instead.
    explicit TrafficSurvey(const SubjectWatch& watch);

    std::optional<Arrivals> traffic;     //!< Nothing if too little is known
    std::vector<std::string> notes;      //!< The source's own warnings
    std::vector<std::string> violations; //!< Ways in which the trace contradicts the declaration
    std::vector<std::string> notPoisson; //!< The tests of Poisson arrivals that the trace fails
    uint64_t horizon{0}; //!< The packets of declared traffic that came, or are to come; or zero
    uint64_t packets{0}; //!< The arrivals that were surveyed
    Ptr<CaptureReplaySource> replay; //!< The declared source, if it replays a capture
    bool foreseen{false};            //!< Whether they were read from that, before a run
    bool wholeCapture{false};        //!< Whether they are all of its frames and no other
    uint32_t largestIpSize{0};       //!< The largest packet of a foreseen capture
};

/// @return Poisson traffic with the rate and the sizes of @p arrivals, and their sampling error
Arrivals MeasureTraffic(const ArrivalStatistics& arrivals);

/// Call @p visit with the time since the first, and the IP size, of each packet that @p source
/// sends.
void ForEachFrame(const CaptureReplaySource& source,
                  const std::function<void(Ticks, uint32_t)>& visit);

} // namespace ns3::vacation

#endif // VACATION_TRAFFIC_SURVEY_H

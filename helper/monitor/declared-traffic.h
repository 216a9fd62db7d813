/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DECLARED_TRAFFIC_H
#define VACATION_DECLARED_TRAFFIC_H

#include "helper/monitor/subject-monitor.h"
#include "model/analysis/arrivals/arrivals.h"

namespace ns3::vacation
{

/// What the attributes of a subject's declared sources say of its traffic.
struct DeclaredTraffic
{
    DeclaredTraffic() = default;

    /// Read the sources of @p monitor, and add them up.
    explicit DeclaredTraffic(const SubjectMonitor& monitor);

    /// Its rate is zero if none is declared, and its sizes count only if `declared` is set
    Arrivals traffic;
    DurationLaw sentSizes; //!< The sizes that are sent, which a law with a name may only come near
    std::vector<std::string> notes; //!< What a reader must know of the reading
};

} // namespace ns3::vacation

#endif // VACATION_DECLARED_TRAFFIC_H

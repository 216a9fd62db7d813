/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLOW_DESCRIPTION_H
#define VACATION_FLOW_DESCRIPTION_H

#include "helper/monitor/subject-monitor.h"
#include "model/prediction/traffic.h"

namespace ns3::vacation
{

/// @return a subject's traffic, from its declared source where that gives a law, and else from
/// what @p monitor has seen. Before a run, a declared capture is read instead.
Flow DescribeFlow(const SubjectMonitor& monitor);

/// @return Poisson traffic with the rate and the sizes of @p arrivals, and their sampling error
Arrivals MeasureTraffic(const ArrivalStatistics& arrivals);

} // namespace ns3::vacation

#endif // VACATION_FLOW_DESCRIPTION_H

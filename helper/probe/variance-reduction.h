/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_VARIANCE_REDUCTION_H
#define VACATION_VARIANCE_REDUCTION_H

#include "helper/probe/probe.h"
#include "helper/probe/traffic-survey.h"

namespace ns3::vacation
{

/// Give a subject a ShadowQueue before the run, or note in its watch why it gets none.
void StartVarianceReduction(Probe& probe, uint32_t subject);

/// Replace the first metric's estimate by the controlled one, or note why that is not valid.
/// If the subject is @p traced, its prediction is of this very run and not of the steady state.
void ApplyVarianceReduction(const SubjectWatch& watch,
                            const TrafficSurvey& survey,
                            bool traced,
                            Measurement& measurement);

} // namespace ns3::vacation

#endif // VACATION_VARIANCE_REDUCTION_H

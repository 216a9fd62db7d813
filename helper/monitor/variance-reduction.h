/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_VARIANCE_REDUCTION_H
#define VACATION_VARIANCE_REDUCTION_H

#include "helper/monitor/subject-monitor.h"
#include "model/prediction/mechanism.h"

namespace ns3::vacation
{

/// Give a subject a ShadowQueue before the run, or note in its monitor why it gets none.
void StartVarianceReduction(const Mechanism& mechanism,
                            uint32_t subject,
                            const Flow& flow,
                            SubjectMonitor& monitor);

/// Replace the main metric's estimate by the controlled one, or note why that is not valid.
/// If the subject is @p traced, its prediction is of this very run and not of the steady state.
void ApplyVarianceReduction(const SubjectMonitor& monitor,
                            const Flow& flow,
                            bool traced,
                            Measurement& measurement);

} // namespace ns3::vacation

#endif // VACATION_VARIANCE_REDUCTION_H

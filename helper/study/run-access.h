/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RUN_ACCESS_H
#define VACATION_RUN_ACCESS_H

#include "helper/probe/probe-set.h"

#include "ns3/study-run.h"

namespace ns3::vacation
{

/// Lets the module's own scenarios at the parts of a StudyRun that are no public promise.
class RunAccess
{
  public:
    /// @return the probes of the run's predictor
    static ProbeSet& GetProbes(StudyRun& run)
    {
        return run.GetProbes();
    }

    /// Open the report with @p miss.
    static void AddMiss(StudyRun& run, const std::string& miss)
    {
        run.m_added.misses.push_back(miss);
    }

    /// @return whether the scenario is built only to check its flags
    static bool OnlyChecks(const StudyRun& run)
    {
        return run.m_onlyChecks;
    }
};

} // namespace ns3::vacation

#endif // VACATION_RUN_ACCESS_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_POLICY_STUDY_H
#define VACATION_SLEEP_POLICY_STUDY_H

#include "ns3/sleep-model.h"
#include "ns3/sleep-policy.h"
#include "ns3/study-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Turns a SleepPolicy into a program, which runs it on a link or in a cell, or draws its front.
 *
 * Each attribute of the policy becomes a flag, as IdleTimer becomes --idleTimer.
 */
class SleepPolicyStudy : public StudyHelper
{
  public:
    /// @param program the program's name @param usage the first lines of its --help
    /// @param policy a child of SleepPolicy that has a constructor
    SleepPolicyStudy(const std::string& program, const std::string& usage, TypeId policy);

    using StudyHelper::Run;
    /// Parse the flags, and report on the policy. @return the exit status
    int Run(int argc, char* argv[]);

    /// @return the policy that the flags of @p run describe
    Ptr<SleepPolicy> ReadPolicy(const StudyRun& run) const;
    /// @return the rate, the service and the radio that they describe
    static vacation::SleepQueue ReadQueue(const StudyRun& run);
    /// Build the link or the cell of @p run with @p policy, and offer its traffic.
    static void Build(StudyRun& run, Ptr<SleepPolicy> policy);

  private:
    /// Report the front of --front, beside those of --policies.
    void ReportFront(StudyRun& run) const;

    TypeId m_type;                                          //!< The policy's
    std::vector<TypeId::AttributeInformation> m_attributes; //!< Those that are flags
};

} // namespace ns3

#endif // VACATION_SLEEP_POLICY_STUDY_H

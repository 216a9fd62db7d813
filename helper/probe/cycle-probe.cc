/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-probe.h"

#include "model/prediction/mechanism/cycle-mechanism.h"

#include "ns3/fifo-queue-disc.h"

namespace ns3::vacation
{

CycleProbe::CycleProbe(Ptr<CycleQueueDisc> disc)
    : DiscProbe(disc, {"Windows", "Gaps", "Buffers", "Offset", "DefaultClass"}),
      m_disc(disc)
{
}

uint32_t
CycleProbe::GetNSubjects() const
{
    return m_disc->GetSchedule().GetNClasses();
}

std::shared_ptr<LinkMechanism>
CycleProbe::ReadSettings() const
{
    const auto mechanism = std::make_shared<CycleMechanism>();
    const CycleSchedule schedule = m_disc->GetSchedule();
    for (uint32_t i = 0; i < schedule.GetNClasses(); ++i)
    {
        mechanism->classes.push_back({schedule.GetWindow(i).GetTimeStep(),
                                      schedule.GetPeriod().GetTimeStep(),
                                      schedule.GetLastOpening(i, Time(0)).GetTimeStep(),
                                      m_disc->GetBuffer(i)});
        if (i < m_disc->GetNQueueDiscClasses() && !IsReplayed(i))
        {
            mechanism->managed.insert(i);
        }
    }
    return mechanism;
}

void
CycleProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject,
               {{CycleQueueDisc::BUFFER_FULL_DROP}, {CycleQueueDisc::NEVER_FITS_DROP}},
               measurement);
    if (subject < m_disc->GetNQueueDiscClasses() && !IsReplayed(subject))
    {
        const auto child = m_disc->GetQueueDiscClass(subject)->GetQueueDisc();
        measurement.reasons.Add(Reason::OUTSIDE_RULE,
                                "the class queues in " + child->GetInstanceTypeId().GetName() +
                                    ", and the model in a FIFO of so many packets");
    }
}

bool
CycleProbe::IsReplayed(uint32_t subject) const
{
    const auto child = m_disc->GetQueueDiscClass(subject)->GetQueueDisc();
    return child->GetInstanceTypeId() == FifoQueueDisc::GetTypeId() &&
           child->GetMaxSize().GetUnit() == QueueSizeUnit::PACKETS;
}

} // namespace ns3::vacation

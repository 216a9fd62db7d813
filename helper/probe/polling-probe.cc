/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "polling-probe.h"

#include "model/policy/message-text.h"
#include "model/prediction/mechanism/polling-mechanism.h"
#include "model/prediction/meter/gate-meter.h"

#include "ns3/uinteger.h"

namespace ns3::vacation
{

PollingProbe::PollingProbe(Ptr<GatedPollingQueueDisc> disc)
    : DiscProbe(disc, {"Stations", "Slot", "Slots", "Weights", "Reserved", "DefaultClass"}),
      m_disc(disc)
{
    Listen(disc, "GateSample", MakeCallback(&PollingProbe::OnGate, this));
}

void
PollingProbe::OnGate(const GatedCycle& cycle, uint64_t cycles)
{
    static_cast<PollingMeter&>(GetMeter(cycle.station)).OnGate(cycle.queued, cycle.limit, cycles);
}

uint32_t
PollingProbe::GetNSubjects() const
{
    return Read<UintegerValue>(m_disc, "Stations").Get();
}

std::string
PollingProbe::GetName(uint32_t subject) const
{
    return Say("station ", subject);
}

std::shared_ptr<LinkMechanism>
PollingProbe::ReadSettings() const
{
    return std::make_shared<PollingMechanism>(m_disc->GetLimits(),
                                              Read<TimeValue>(m_disc, "Slot").Get().GetTimeStep(),
                                              m_disc->GetStartTime().GetTimeStep());
}

void
PollingProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject,
               {{}, {GatedPollingQueueDisc::NEVER_FITS_DROP, GatedPollingQueueDisc::NO_SLOTS_DROP}},
               measurement);
}

} // namespace ns3::vacation

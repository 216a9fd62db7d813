/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "jitter-probe.h"

#include "model/prediction/mechanism/jitter-mechanism.h"
#include "model/prediction/meter/jitter-meter.h"

#include "ns3/uinteger.h"

namespace ns3::vacation
{

JitterProbe::JitterProbe(Ptr<JitterBufferQueueDisc> disc, Metric loss)
    : DiscProbe(disc,
                {"Capacity",
                 "Rule",
                 "Margin",
                 "MeanInterval",
                 "MinInterval",
                 "Intervals",
                 "PreFill",
                 "Limit",
                 "Vacation",
                 "BackgroundLimit"}),
      m_disc(disc),
      m_loss(loss)
{
    Listen(disc, "Arrival", MakeCallback(&JitterProbe::OnArrival, this));
    Listen(disc, "Departure", MakeCallback(&JitterProbe::OnDeparture, this));
}

uint32_t
JitterProbe::GetNSubjects() const
{
    return m_hasBackground ? 2 : 1;
}

uint32_t
JitterProbe::GetNClasses() const
{
    return 2;
}

void
JitterProbe::OnArrival(uint32_t subject, Ptr<const QueueDiscItem> /* item */)
{
    m_hasBackground = m_hasBackground || subject != 0;
}

void
JitterProbe::OnDeparture(Time gap, Time late)
{
    static_cast<JitterMeter&>(GetMeter(0)).OnRelease(gap.GetTimeStep(), late.GetTimeStep());
}

std::shared_ptr<LinkMechanism>
JitterProbe::ReadSettings() const
{
    const auto count = [this](const char* attribute) {
        return static_cast<uint32_t>(Read<UintegerValue>(m_disc, attribute).Get());
    };
    const auto mechanism = std::make_shared<JitterMechanism>();
    mechanism->rule = {m_disc->GetIntervals(),
                       count("Limit"),
                       {},
                       count("PreFill"),
                       Read<TimeValue>(m_disc, "MeanInterval").Get().GetTimeStep() *
                           count("PreFill"),
                       count("BackgroundLimit")};
    mechanism->vacation = ReadVariable(m_disc, "Vacation");
    mechanism->start = m_disc->GetStartTime().GetTimeStep();
    mechanism->loss = m_loss;
    mechanism->servesInSlots = true;
    return mechanism;
}

void
JitterProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(
        subject,
        {{JitterBufferQueueDisc::BUFFER_FULL_DROP}, {JitterBufferQueueDisc::NEVER_FITS_DROP}},
        measurement);
}

} // namespace ns3::vacation

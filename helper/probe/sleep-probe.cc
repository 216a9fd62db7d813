/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-probe.h"

#include "helper/monitor/attribute-list.h"
#include "model/prediction/mechanism/policy-mechanism.h"
#include "model/prediction/mechanism/sleep-mechanism.h"

#include "ns3/pointer.h"
#include "ns3/simulator.h"

namespace ns3::vacation
{

void
ReportDeath(const SleepRadio& radio, Measurement& measurement)
{
    if (const auto time = radio.GetStopTime())
    {
        measurement.entries.push_back(
            {metric::BATTERY_DIED, {ToSeconds(*time), 1, true, {}}, false, true});
    }
}

SleepProbe::SleepProbe(Ptr<SleepQueueDisc> disc)
    : DiscProbe(disc,
                {"Class",
                 "InitialWindow",
                 "Factor",
                 "MaxExponent",
                 "FinalWindow",
                 "Windows",
                 "WindowScale",
                 "Listen",
                 "WarmUp",
                 "IdleTimer",
                 "Policy",
                 "Slot",
                 "Radio"}),
      m_disc(disc)
{
    Listen(disc, "Cycle", MakeCallback(&SleepProbe::OnCycle, this));
}

void
SleepProbe::Start()
{
    DiscProbe::Start();
    ListenToChanges(m_disc->GetRadio(), [this](const std::string& change) {
        RefreshMeters();
        if (Simulator::Now().IsStrictlyPositive())
        {
            m_powerChanges.Add("the radio's " + change);
        }
    });
}

uint32_t
SleepProbe::GetNSubjects() const
{
    return 1;
}

std::string
SleepProbe::GetName(uint32_t /* subject */) const
{
    return "receiver";
}

SleepListener&
SleepProbe::GetListener()
{
    return static_cast<SleepMeter&>(GetMeter(0));
}

void
SleepProbe::OnCycle(const SleepQueueDisc::Cycle& cycle)
{
    GetListener().OnSleepCycle({cycle.vacations,
                                cycle.idle,
                                cycle.windowSquares,
                                cycle.timeIn,
                                cycle.tally,
                                cycle.warmUp});
}

void
SleepProbe::ShowOpen()
{
    const SleepQueueDisc::Cycle cycle = m_disc->GetOpenCycle();
    GetListener().OnOpenCycle({cycle.vacations,
                               cycle.idle,
                               cycle.windowSquares,
                               cycle.timeIn,
                               cycle.tally,
                               cycle.warmUp});
}

std::shared_ptr<LinkMechanism>
SleepProbe::ReadSettings() const
{
    const auto readTicks = [this](const char* attribute) {
        return Read<TimeValue>(m_disc, attribute).Get().GetTimeStep();
    };
    std::shared_ptr<ReceiverMechanism> mechanism;
    if (const auto policy = m_disc->GetPolicy())
    {
        const auto withPolicy = std::make_shared<PolicyMechanism>();
        withPolicy->policy = policy;
        mechanism = withPolicy;
    }
    else
    {
        const auto withClass = std::make_shared<SleepMechanism>();
        withClass->settings = {m_disc->GetWindows(),
                               ReadVariable(m_disc, "WindowScale"),
                               readTicks("Listen"),
                               readTicks("WarmUp"),
                               readTicks("Slot"),
                               readTicks("IdleTimer")};
        withClass->servesInSlots = withClass->settings.slot > 0;
        mechanism = withClass;
    }
    mechanism->radio = {m_disc->GetRadio()->GetPower(), m_disc->GetRadio()->GetProfile()};
    mechanism->start = m_disc->GetStartTime().GetTimeStep();
    return mechanism;
}

void
SleepProbe::CheckRun(uint32_t subject, Measurement& measurement)
{
    CheckDrops(subject, {}, measurement);

    measurement.reasons.AddEach(
        Reason::UNSTEADY_RUN,
        FindSilence(subject, GetStart(), GetCoverage(subject, Transient::KEEP).end, 0));
    measurement.reasons.AddEach(Reason::UNSTEADY_RUN, m_powerChanges.Get());
    ReportDeath(*m_disc->GetRadio(), measurement);
    const auto given = Read<PointerValue>(m_disc, "Policy").GetObject();
    if (given && ListAttributeValues(*given) != ListAttributeValues(*m_disc->GetPolicy()))
    {
        measurement.notes.emplace_back("an attribute of the policy changed after the disc had "
                                       "taken its copy, and has no part in these results");
    }
}

} // namespace ns3::vacation

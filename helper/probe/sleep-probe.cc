/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-probe.h"

#include "model/prediction/mechanism/sleep-mechanism.h"

#include "ns3/simulator.h"

namespace ns3::vacation
{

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
    GetListener().OnSleepCycle({cycle.vacations, cycle.idle, cycle.windowSquares, cycle.timeIn});
}

void
SleepProbe::ShowOpen()
{
    const SleepQueueDisc::Cycle cycle = m_disc->GetOpenCycle();
    GetListener().OnOpenCycle({cycle.vacations, cycle.idle, cycle.windowSquares, cycle.timeIn});
}

std::shared_ptr<LinkMechanism>
SleepProbe::ReadSettings() const
{
    const auto readTicks = [this](const char* attribute) {
        return Read<TimeValue>(m_disc, attribute).Get().GetTimeStep();
    };
    const auto mechanism = std::make_shared<SleepMechanism>();
    mechanism->settings = {m_disc->GetWindows(),
                           ReadVariable(m_disc, "WindowScale"),
                           readTicks("Listen"),
                           readTicks("WarmUp"),
                           readTicks("Slot"),
                           m_disc->GetRadio()->GetPower()};
    mechanism->start = m_disc->GetStartTime().GetTimeStep();
    mechanism->servesInSlots = mechanism->settings.slot > 0;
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
}

} // namespace ns3::vacation

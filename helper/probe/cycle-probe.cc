/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-probe.h"

#include "model/policy/message-text.h"
#include "model/prediction/mechanism/cycle-mechanism.h"
#include "model/prediction/mechanism/gate-mechanism.h"

#include "ns3/fifo-queue-disc.h"

namespace ns3::vacation
{

std::shared_ptr<const GateTable>
ReadGateTable(const CycleQueueDisc& disc)
{
    const auto table = std::make_shared<GateTable>(disc.GetSchedule());
    for (uint32_t i = 0; i < table->gates.size(); ++i)
    {
        table->gates[i].buffer = disc.GetBuffer(i);
        if (const auto bytes = disc.GetMaxSdu(i))
        {
            table->gates[i].longestService =
                disc.GetTransmissionTime(disc.GetWireBytes(std::min(*bytes, 1U << 24)))
                    .GetTimeStep();
        }
    }
    return table;
}

CycleProbe::CycleProbe(Ptr<CycleQueueDisc> disc)
    : DiscProbe(disc, {"Windows", "Gaps", "Gates", "Buffers", "Offset", "DefaultClass"}),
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
    const CycleSchedule schedule = m_disc->GetSchedule();
    auto mechanism = std::make_shared<CycleMechanism>();
    if (m_disc->GetGates())
    {
        mechanism = std::make_shared<GateMechanism>(ReadGateTable(*m_disc));
    }
    for (uint32_t i = 0; i < schedule.GetNClasses(); ++i)
    {
        if (!m_disc->GetGates())
        {
            mechanism->classes.push_back({schedule.GetWindow(i).GetTimeStep(),
                                          schedule.GetPeriod().GetTimeStep(),
                                          schedule.GetLastOpening(i, Time(0)).GetTimeStep(),
                                          m_disc->GetBuffer(i)});
        }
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
               {{CycleQueueDisc::BUFFER_FULL_DROP},
                {CycleQueueDisc::NEVER_FITS_DROP, CycleQueueDisc::MAX_SDU_DROP}},
               measurement);
    if (subject < m_disc->GetNQueueDiscClasses() && !IsReplayed(subject))
    {
        const auto child = m_disc->GetQueueDiscClass(subject)->GetQueueDisc();
        measurement.reasons.Add(Reason::OUTSIDE_RULE,
                                "the class queues in " + child->GetInstanceTypeId().GetName() +
                                    ", and the model in a FIFO of so many packets");
    }
    const auto& mechanism = static_cast<const CycleMechanism&>(GetMechanism());
    for (const uint32_t other : mechanism.managed)
    {
        if (other != subject && mechanism.IsMovedBy(subject, other))
        {
            measurement.reasons.Add(
                Reason::OUTSIDE_RULE,
                Say("class ",
                    other,
                    " can delay this one, and queues in no FIFO of so many packets"));
        }
    }
    if (const auto* gates = m_disc->GetGates(); gates && subject == 0)
    {
        Append(measurement.notes, gates->notes);
    }
    measurement.windows = ListFirstWindows(subject);
}

std::vector<std::array<double, 2>>
CycleProbe::ListFirstWindows(uint32_t subject)
{
    // Three cycles from that of the first packet, or as much of them as a picture can show
    constexpr std::size_t MAX_WINDOWS = 30;
    const CycleSchedule schedule = m_disc->GetSchedule();
    const Ticks period = schedule.GetPeriod().GetTimeStep();
    Ticks first = FOREVER;
    for (uint32_t i = 0; i < schedule.GetNClasses(); ++i)
    {
        first =
            std::min(first,
                     GetMonitor(i).arrivals.GetCount() > 0 ? GetMonitor(i).firstArrival : FOREVER);
    }
    first = first == FOREVER ? 0 : first;
    std::vector<std::array<double, 2>> windows;
    const Ticks end = first + 3 * period;
    for (Time time(first); !schedule.GetWindows(subject).empty() && windows.size() < MAX_WINDOWS &&
                           time.GetTimeStep() < end;
         time = schedule.GetNextOpening(subject, time))
    {
        const Ticks close = std::min(end, schedule.GetClosing(subject, time).GetTimeStep());
        if (close > time.GetTimeStep())
        {
            windows.push_back({ToSeconds(time), ToSeconds(close)});
        }
    }
    return windows;
}

Probe::Description
CycleProbe::Describe()
{
    // Only a run knows in which order the packets of one instant reach classes that share a window.
    Description description = DiscProbe::Describe();
    auto& flows = description.traffic.flows;
    for (uint32_t i = 0; description.mechanism->coupling == Mechanism::STRONG && i < flows.size();
         ++i)
    {
        for (uint32_t other = 0; other < flows.size() && flows[i].hasRun; ++other)
        {
            if (other != i && flows[other].law && flows[other].law->repeats &&
                description.mechanism->IsMovedBy(i, other))
            {
                flows[i].startIsKnown = false;
            }
        }
    }
    return description;
}

bool
CycleProbe::IsReplayed(uint32_t subject) const
{
    const auto child = m_disc->GetQueueDiscClass(subject)->GetQueueDisc();
    return child->GetInstanceTypeId() == FifoQueueDisc::GetTypeId() &&
           child->GetMaxSize().GetUnit() == QueueSizeUnit::PACKETS;
}

} // namespace ns3::vacation

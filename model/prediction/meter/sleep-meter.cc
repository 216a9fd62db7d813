/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-meter.h"

#include "model/policy/message-text.h"
#include "model/prediction/mechanism/sleep-mechanism.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

SleepPeriods
Subtract(SleepPeriods whole, const SleepPeriods& part)
{
    whole.vacations -= part.vacations;
    whole.idle -= part.idle;
    whole.windowSquares -= part.windowSquares;
    for (std::size_t i = 0; i < whole.timeIn.values.size(); ++i)
    {
        whole.timeIn.values[i] -= part.timeIn.values[i];
    }
    whole.tally.Add(part.tally, -1);
    return whole;
}

} // namespace

SleepMeter::SleepMeter(QueueMeter& queue, const Mechanism& mechanism)
    : ClassMeter(queue)
{
    Take(mechanism);
}

void
SleepMeter::Take(const Mechanism& mechanism)
{
    m_radio = dynamic_cast<const ReceiverMechanism&>(mechanism).radio;
    if (const auto* withClass = dynamic_cast<const SleepMechanism*>(&mechanism))
    {
        m_slot = withClass->settings.slot;
        m_warmUp = withClass->settings.warmUp;
    }
}

void
SleepMeter::Inherit(const ServerState& state, uint32_t subject)
{
    ClassMeter::Inherit(state, subject);
    m_before = m_paid = m_open;
    m_start = state.now;
    m_busySince = state.serviceEnd ? std::optional(state.now) : std::nullopt;
}

void
SleepMeter::Follow(const Mechanism& changed)
{
    const SleepPeriods unpaid = Subtract(m_open, m_paid);
    m_cycles.energy.Add(unpaid.timeIn, unpaid.tally, m_radio);
    m_paid = m_open;
    Take(changed);
}

void
SleepMeter::SkipOpenEnergy()
{
    m_paid = m_open;
}

Ticks
SleepMeter::GetDelay(Ticks now, const TracedPacket& packet) const
{
    // Slotted time counts from the end of the arrival's slot.
    const Ticks wait = now - packet.arrival;
    return (m_slot == 0 ? wait : (wait - 1) / m_slot * m_slot) + packet.service;
}

void
SleepMeter::OnStart(Ticks now, const TracedPacket& packet)
{
    ClassMeter::OnStart(now, packet);
    m_busySince = m_busySince.value_or(now);
    if (m_slot == 0 && packet.arrival < *m_busySince)
    {
        m_early.push_back(packet.arrival);
    }
    else if (m_slot > 0)
    {
        m_cycleWork += ToSeconds(packet.service) *
                       (ToSeconds(GetDelay(now, packet)) - ToSeconds(packet.service + m_slot) / 2);
    }
}

void
SleepMeter::Add(const SleepPeriods& shown, Cycles& cycles) const
{
    const SleepPeriods periods = Subtract(shown, m_before);
    const double busy = periods.timeIn[RadioState::BUSY];
    if (m_slot > 0)
    {
        const double listening = periods.timeIn[RadioState::LISTENING];
        const double windows = periods.timeIn[RadioState::ASLEEP] + listening;
        const double length = periods.idle + busy + periods.timeIn[RadioState::OFF];
        cycles.virtualWait.Add(m_cycleWork +
                                   (periods.windowSquares - ToSeconds(m_slot) * windows) / 2,
                               length);
        cycles.antennaOn.Add(busy + listening + periods.timeIn[RadioState::IDLE], length);
        return;
    }
    const SleepPeriods unpaid = Subtract(shown, m_paid);
    cycles.energy.Add(unpaid.timeIn, unpaid.tally, m_radio);
    if (periods.idle > ToSeconds(Ticks{1}) / 2)
    {
        cycles.vacations.Add(periods.vacations);
        cycles.idle.Add(periods.idle);
    }
    if (m_busySince)
    {
        cycles.busy.Add(busy);
        const double warmUp = m_warmUp ? ToSeconds(*m_warmUp) : shown.warmUp;
        double backlog = 0;
        for (const Ticks arrival : m_early)
        {
            backlog += std::max(0.0, ToSeconds(*m_busySince - arrival) - warmUp);
        }
        cycles.backlog.Add(backlog);
    }
}

void
SleepMeter::OnSleepCycle(const SleepPeriods& periods)
{
    Add(periods, m_cycles);
    m_open = m_before = m_paid = {};
    m_cycleWork = 0;
    m_early.clear();
    m_busySince.reset();
}

void
SleepMeter::OnOpenCycle(const SleepPeriods& periods)
{
    m_open = periods;
}

Measurement
SleepMeter::Measure(const Questions& questions, const Coverage& coverage) const
{
    // A reader should know of a cut period that is this share of the run.
    constexpr double NOTABLE_SHARE = 0.05;
    const Transient transient = coverage.transient;
    Measurement measurement = Begin();
    Cycles cycles = m_cycles;
    const double notable = NOTABLE_SHARE * ToSeconds(coverage.end - m_start);
    const SleepPeriods open = Subtract(m_open, m_before);
    // A policy may leave the last packets waiting for ever.
    if (coverage.coversSilence || m_busySince || (m_queue.GetQueued() > 0 && m_warmUp))
    {
        Add(m_open, cycles);
        const double busy = open.timeIn[RadioState::BUSY];
        if (std::max(busy, open.idle) > notable && m_slot == 0)
        {
            measurement.notes.push_back(Say("the last ",
                                            busy > notable ? "busy" : "idle",
                                            " period is still open after ",
                                            std::setprecision(4),
                                            busy > notable ? busy : open.idle,
                                            " s, and counts as far as it went"));
        }
    }
    else if (open.idle > notable)
    {
        measurement.notes.push_back(Say("the time averages end with the source's last packet, ",
                                        std::setprecision(4),
                                        open.idle,
                                        " s before the run does"));
    }

    measurement.AddTimes(m_slot == 0 ? metric::SOJOURN : metric::DELAY,
                         m_queue.delays,
                         questions,
                         transient);
    measurement.Add(metric::MEAN_VIRTUAL_WAIT, cycles.virtualWait.GetMean(transient));
    measurement.Add(metric::ANTENNA_ON, cycles.antennaOn.GetMean(transient, PROBABILITY));
    if (m_slot == 0)
    {
        cycles.energy.Report(measurement, transient, m_radio);
        measurement.Add(metric::MEAN_VACATIONS, cycles.vacations.GetMean(transient));
        measurement.Add(metric::MEAN_IDLE, cycles.idle.GetMean(transient));
        measurement.Add(metric::MEAN_BUSY, cycles.busy.GetMean(transient));
        measurement.Add(metric::MEAN_QUEUE, m_queue.GetMeanQueue(coverage.end, transient));
        measurement.Add(metric::MEAN_BACKLOG, cycles.backlog.GetMean(transient));
    }
    AddMaxima(measurement);
    return measurement;
}

} // namespace ns3::vacation

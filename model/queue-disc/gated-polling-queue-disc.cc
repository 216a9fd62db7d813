/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gated-polling-queue-disc.h"

#include "model/policy/long-silence.h"
#include "model/policy/server-state.h"

#include "ns3/log.h"
#include "ns3/queue.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("GatedPollingQueueDisc");

using vacation::GatedLimits;

NS_OBJECT_ENSURE_REGISTERED(GatedPollingQueueDisc);

TypeId
GatedPollingQueueDisc::GetTypeId()
{
    using Disc = GatedPollingQueueDisc;
    static TypeId tid =
        TypeId("ns3::GatedPollingQueueDisc")
            .SetParent<TimedServerQueueDisc>()
            .SetGroupName("VacationQueues")
            .AddConstructor<Disc>()
            .AddAttribute("Stations",
                          "The number of classes.",
                          UintegerValue(2),
                          Fixed(MakeUintegerAccessor(&Disc::m_stations)),
                          MakeUintegerChecker<uint32_t>(1, GatedLimits::MAX_STATIONS))
            .AddAttribute("Slot",
                          "The length of a slot.",
                          TimeValue(MilliSeconds(1)),
                          Live(MakeTimeAccessor(&Disc::m_slot)),
                          MakeTimeChecker(Time(1)))
            .AddAttribute("Slots",
                          "The slots of a cycle.",
                          UintegerValue(12),
                          Live(MakeUintegerAccessor(&Disc::m_slots)),
                          MakeUintegerChecker<uint32_t>(1, GatedLimits::MAX_SLOTS))
            .AddAttribute(
                "Weights",
                "Each class's share of the slots that are not reserved. Empty means equal shares.",
                StringValue(""),
                Live(vacation::MakeListAccessor(&Disc::m_weights)),
                vacation::MakeListChecker("Weights", &vacation::ReadWeights))
            .AddAttribute(
                "Reserved",
                "Each class's chain of reserved slots, as values:matrix, separated by '/'.",
                StringValue("0"),
                Live(vacation::MakeListAccessor(&Disc::m_reserved)),
                vacation::MakeListChecker("Reserved", &vacation::ReadReservationList))
            .AddAttribute("DefaultClass",
                          "The class of packets that no filter assigns to an existing class.",
                          UintegerValue(0),
                          Live(MakeUintegerAccessor(&Disc::m_defaultClass)),
                          MakeUintegerChecker<uint32_t>())
            .AddTraceSource("Gate",
                            "A class's reservation, limit and grant in a cycle. For an empty disc "
                            "it fires when the next packet comes.",
                            MakeTraceSourceAccessor(&Disc::m_gateTrace),
                            "ns3::vacation::GatedCycleTracedCallback")
            .AddTraceSource("GateSample",
                            "As Gate, but unless Gate has a listener, a few cycles stand for all "
                            "those of a long silence.",
                            MakeTraceSourceAccessor(&Disc::m_sampleTrace),
                            "ns3::GatedPollingQueueDisc::GateSampleTracedCallback");
    return tid;
}

void
GatedPollingQueueDisc::DoDispose()
{
    m_queues.clear();
    TimedServerQueueDisc::DoDispose();
}

GatedLimits
GatedPollingQueueDisc::GetLimits() const
{
    return vacation::MakeGatedLimits(m_stations, m_slots, m_weights, m_reserved);
}

int64_t
GatedPollingQueueDisc::AssignStreams(int64_t stream)
{
    return m_chains.AssignStreams(stream);
}

void
GatedPollingQueueDisc::Configure()
{
    Reconfigure();
    CheckNoChildren();
    while (m_queues.size() < m_stations)
    {
        m_queues.push_back(AddUnlimitedQueue());
    }
    m_nextGate = Simulator::Now();
}

void
GatedPollingQueueDisc::Describe(vacation::ServerState& state) const
{
    TimedServerQueueDisc::Describe(state);
    auto& own = state.own.emplace<vacation::PollingState>();
    own.nextGate = m_nextGate.GetTimeStep();
    for (const auto& [start, station] : m_plan)
    {
        own.grants.emplace_back(start.GetTimeStep(), station);
    }
}

void
GatedPollingQueueDisc::Reconfigure()
{
    NS_LOG_FUNCTION(this);
    const GatedLimits limits = GetLimits();
    if (m_defaultClass >= m_stations)
    {
        throw std::invalid_argument("DefaultClass must be below Stations");
    }
    if (limits.GetReservations() != m_limits.GetReservations())
    {
        m_chains.Restart();
    }
    m_limits = limits;
    m_leastReserved = 0;
    for (const auto& reservation : m_limits.GetReservations())
    {
        m_leastReserved += *std::min_element(reservation.slots.begin(), reservation.slots.end());
    }
}

void
GatedPollingQueueDisc::CatchUp(Time now)
{
    NS_LOG_FUNCTION(this << now);
    while (m_nextGate <= now)
    {
        m_plan.clear();
        const Time length = m_slot * m_slots;
        const auto& reserved = m_chains.Step(m_limits, m_stride);
        m_stride = GetNPackets() == 0 && m_gateTrace.IsEmpty()
                       ? vacation::GetStrideExponent(Div(now - m_nextGate, length))
                       : 0;
        const uint64_t cycles = uint64_t{1} << m_stride;
        const uint32_t allReserved = std::accumulate(reserved.begin(), reserved.end(), 0U);
        NoteDraw(cycles, allReserved);
        uint32_t offset = allReserved;
        for (uint32_t station = 0; station < m_stations; ++station)
        {
            // New settings may have taken a station's last slot.
            while (!m_queues[station]->IsEmpty() &&
                   m_limits.GetLimit(station, m_leastReserved) == 0)
            {
                Discard(station, m_queues[station]->Dequeue(), NO_SLOTS_DROP);
            }
            const uint32_t queued = m_queues[station]->GetNPackets();
            const uint32_t limit = m_limits.GetLimit(station, allReserved);
            const uint32_t granted = std::min(queued, limit);
            for (uint32_t i = 0; i < granted; ++i)
            {
                m_plan.emplace_back(m_nextGate + m_slot * (offset + i), station);
            }
            offset += limit;
            const vacation::GatedCycle cycle{m_nextGate,
                                             station,
                                             queued,
                                             reserved[station],
                                             limit,
                                             granted};
            m_gateTrace(cycle);
            m_sampleTrace(cycle, cycles);
        }
        m_nextGate += length * cycles;
    }
}

bool
GatedPollingQueueDisc::DoEnqueue(Ptr<QueueDiscItem> item)
{
    NS_LOG_FUNCTION(this << item);
    const auto matched = static_cast<uint32_t>(FindClass(item));
    const uint32_t station = matched < m_stations ? matched : m_defaultClass;
    NoteArrival(station, item);
    CatchUp(Simulator::Now());
    if (GetTransmissionTime(item) > m_slot)
    {
        Refuse(station, item, NEVER_FITS_DROP);
        return false;
    }
    if (m_limits.GetLimit(station, m_leastReserved) == 0)
    {
        Refuse(station, item, NO_SLOTS_DROP);
        return false;
    }
    return m_queues[station]->Enqueue(item);
}

Ptr<QueueDiscItem>
GatedPollingQueueDisc::DoDequeue()
{
    NS_LOG_FUNCTION(this);
    if (GetNPackets() == 0)
    {
        return nullptr;
    }
    const Time now = Simulator::Now();
    CatchUp(now);
    Ptr<QueueDiscItem> item;
    if (!m_plan.empty() && m_plan.front().first <= now)
    {
        const uint32_t station = m_plan.front().second;
        m_plan.pop_front();
        item = m_queues[station]->Dequeue();
        if (GetTransmissionTime(item) > m_slot)
        {
            Discard(station, std::exchange(item, nullptr), NEVER_FITS_DROP);
        }
        else
        {
            Pace(item);
            NoteWait(station, item, m_slot);
        }
    }
    if (GetNPackets() > 0)
    {
        WakeAt(m_plan.empty() ? m_nextGate : m_plan.front().first);
    }
    return item;
}

} // namespace ns3

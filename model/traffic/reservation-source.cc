/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "reservation-source.h"

#include "ns3/abort.h"
#include "ns3/log.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("ReservationSource");

NS_OBJECT_ENSURE_REGISTERED(ReservationSource);

TypeId
ReservationSource::GetTypeId()
{
    static TypeId tid = TypeId("ns3::ReservationSource")
                            .SetParent<UdpFrameSource>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<ReservationSource>();
    return tid;
}

void
ReservationSource::Follow(Ptr<Object> scheduler, uint32_t station, uint32_t wireBytes)
{
    NS_LOG_FUNCTION(this << scheduler << station << wireBytes);
    m_station = station;
    m_wireBytes = wireBytes;
    const bool connected = scheduler->TraceConnectWithoutContext(
        "Gate",
        MakeCallback(&ReservationSource::OnGate, Ptr<ReservationSource>(this)));
    NS_ABORT_MSG_UNLESS(connected, "ReservationSource: it can only follow a gated scheduler");
}

std::optional<UdpFrameSource::Frame>
ReservationSource::GetNextFrame()
{
    return std::nullopt;
}

void
ReservationSource::OnGate(const vacation::GatedCycle& cycle)
{
    for (uint32_t i = 0; cycle.station == m_station && i < cycle.reserved; ++i)
    {
        SendNow(m_wireBytes);
    }
}

} // namespace ns3

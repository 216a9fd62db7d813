/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RESERVATION_SOURCE_H
#define VACATION_RESERVATION_SOURCE_H

#include "ns3/gated-polling-state.h"
#include "ns3/udp-frame-source.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Sends one UDP packet for each slot that a gated scheduler's chain reserves for a station, when
 * the scheduler decides on the frame.
 */
class ReservationSource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// Follow the trace source Gate of @p scheduler, for @p station, with packets of @p wireBytes.
    void Follow(Ptr<Object> scheduler, uint32_t station, uint32_t wireBytes);

  private:
    std::optional<Frame> GetNextFrame() override;

    /// Sink of Gate.
    void OnGate(const vacation::GatedCycle& cycle);

    uint32_t m_station{0};   //!< The station
    uint32_t m_wireBytes{0}; //!< Size of a packet
};

} // namespace ns3

#endif // VACATION_RESERVATION_SOURCE_H

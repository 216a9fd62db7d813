/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_STATION_ENTRY_H
#define VACATION_WIMAX_STATION_ENTRY_H

#include "ns3/ss-net-device.h"
#include "ns3/ul-mac-messages.h"
#include "ns3/wimax-frame-layout.h"

namespace ns3::vacation
{

/**
 * Leads ns-3's subscriber station through network entry, and then frees it from the maps.
 *
 * The cell admits one station at a time, so the station is shown a backoff window of one. That
 * also keeps the C library's rand(), which ns-3 draws the backoff from, out of the results.
 */
class StationEntry
{
  public:
    /// Take over the reception of @p device.
    explicit StationEntry(Ptr<SubscriberStationNetDevice> device);

    /// Give a PDU to the device's own MAC.
    void Pass(Ptr<const Packet> pdu) const;

    /// Handle a message on the broadcast connection, other than the uplink map.
    void ReceiveBroadcast(Ptr<const Packet> pdu, uint8_t type);

    /// Let the device range in the opportunity that begins @p delay after @p frameStart.
    void OfferRanging(Time frameStart, Time delay) const;

  private:
    /// Give the device a broadcast message of @p type.
    void Pass(const Header& body, uint8_t type) const;

    /// Give the device an uplink map with at most one ranging opportunity.
    void PassMap(const OfdmUlMapIe* opportunity, uint32_t startSlot) const;

    SubscriberStationNetDevice* m_device;              //!< The device
    Callback<void, Ptr<const PacketBurst>> m_stockMac; //!< Its own reception
    bool m_timersStopped{false};                       //!< Whether it has stopped expecting maps
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_STATION_ENTRY_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_STOCK_TRAFFIC_H
#define VACATION_STOCK_TRAFFIC_H

#include "model/analysis/arrivals/arrivals.h"

#include "ns3/application.h"

namespace ns3::vacation
{

/**
 * Read the law of one of ns-3's own applications from its attributes.
 * @param source the application
 * @param framing the bytes that the link adds to a packet
 * @param mtu the largest packet that IP does not fragment
 * @return the traffic of an OnOffApplication or a UdpClient; nothing for another application
 * @throws std::invalid_argument, with the cause, if its settings give no law
 */
std::optional<Arrivals> ReadStockTraffic(Ptr<Application> source, uint32_t framing, uint32_t mtu);

/// @return the packets after which a source of any kind stops, or zero
uint64_t ReadMaxPackets(Ptr<Application> source);

} // namespace ns3::vacation

#endif // VACATION_STOCK_TRAFFIC_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DISC_PLACEMENT_H
#define VACATION_DISC_PLACEMENT_H

// Where a disc stands among ns-3's devices and other discs.

#include "ns3/net-device.h"
#include "ns3/queue-disc.h"

namespace ns3::vacation
{

/// @return the device of which @p disc is the root disc, or null
Ptr<NetDevice> FindDevice(const QueueDisc& disc);

/// @throws std::invalid_argument if @p disc could not send by its own timer, or would be passed by
void CheckPlacement(const QueueDisc& disc, Ptr<NetDevice> device);

/**
 * Give the discs below @p disc what they would take from a device of @p mtu if they were its root.
 * @throws std::invalid_argument for one that sends by a timer of its own
 */
void PrepareChildren(const QueueDisc& disc, uint32_t mtu);

} // namespace ns3::vacation

#endif // VACATION_DISC_PLACEMENT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROBE_TABLE_H
#define VACATION_PROBE_TABLE_H

#include "helper/probe/probe.h"

namespace ns3::vacation
{

/// Makes the probe of a mechanism.
using ProbeFactory = std::function<std::unique_ptr<Probe>(Ptr<Object>)>;

/// Use @p factory for objects of @p type, and of derived types that have none of their own.
void RegisterProbe(TypeId type, ProbeFactory factory);

/// @return the factory for @p mechanism; an empty one if its type has none
ProbeFactory FindProbeFactory(Ptr<Object> mechanism);

} // namespace ns3::vacation

#endif // VACATION_PROBE_TABLE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PSEUDOWIRE_PROBE_H
#define PSEUDOWIRE_PROBE_H

#include "helper/probe/probe.h"

namespace ns3::vacation
{

/// @return the probe of a TdmPseudowire: that of its jitter buffer, if it has one, with the results
/// from end to end added
std::unique_ptr<Probe> CreatePseudowireProbe(Ptr<Object> mechanism);

} // namespace ns3::vacation

#endif // PSEUDOWIRE_PROBE_H

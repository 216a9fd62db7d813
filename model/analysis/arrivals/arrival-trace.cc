/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-trace.h"

#include <algorithm>

namespace ns3::vacation
{

int64_t
ArrivalTrace::GetService(uint32_t bytes) const
{
    return std::max<uint64_t>(1, bytes * uint64_t{8000000000} / bitRate);
}

} // namespace ns3::vacation

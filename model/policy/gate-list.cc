/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-list.h"

#include <algorithm>

namespace ns3::vacation
{

uint32_t
GateList::GetNClasses() const
{
    uint32_t masks = 0;
    for (const Entry& entry : entries)
    {
        masks |= entry.mask;
    }
    uint32_t classes = map.empty() ? 0 : 1 + *std::max_element(map.begin(), map.end());
    while (classes < 32 && masks >> classes != 0)
    {
        ++classes;
    }
    return classes;
}

} // namespace ns3::vacation

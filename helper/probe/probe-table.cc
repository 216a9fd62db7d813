/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe-table.h"

#include "helper/probe/cycle-probe.h"
#include "helper/probe/jitter-probe.h"
#include "helper/probe/polling-probe.h"
#include "helper/probe/sleep-probe.h"

#ifdef VACATION_HAVE_WIMAX
#include "helper/probe/wimax-gated-probe.h"
#include "helper/probe/wimax-rule-probe.h"
#endif

namespace ns3::vacation
{

namespace
{

template <typename Mechanism, typename ItsProbe>
std::pair<TypeId, ProbeFactory>
Pair()
{
    return {Mechanism::GetTypeId(), [](Ptr<Object> mechanism) {
                return std::make_unique<ItsProbe>(DynamicCast<Mechanism>(mechanism));
            }};
}

#ifdef VACATION_HAVE_WIMAX
std::unique_ptr<Probe>
CreateCellProbe(Ptr<Object> mechanism)
{
    const auto cell = DynamicCast<WimaxCell>(mechanism);
    if (DynamicCast<GatedUplinkScheduler>(cell->GetUplinkScheduler()))
    {
        return std::make_unique<WimaxGatedProbe>(cell);
    }
    if (cell->GetUplinkScheduler()->GetRule())
    {
        return std::make_unique<WimaxRuleProbe>(cell);
    }
    return std::make_unique<WimaxProbe>(cell);
}
#endif

std::map<TypeId, ProbeFactory>&
GetTable()
{
    static std::map<TypeId, ProbeFactory> table{
        Pair<CycleQueueDisc, CycleProbe>(),
        Pair<SleepQueueDisc, SleepProbe>(),
        Pair<GatedPollingQueueDisc, PollingProbe>(),
        Pair<JitterBufferQueueDisc, JitterProbe>(),
#ifdef VACATION_HAVE_WIMAX
        {WimaxCell::GetTypeId(), &CreateCellProbe},
#endif
    };
    return table;
}

} // namespace

void
RegisterProbe(TypeId type, ProbeFactory factory)
{
    GetTable()[type] = std::move(factory);
}

ProbeFactory
FindProbeFactory(Ptr<Object> mechanism)
{
    TypeId type = mechanism ? mechanism->GetInstanceTypeId() : Object::GetTypeId();
    while (GetTable().count(type) == 0 && type.HasParent())
    {
        type = type.GetParent();
    }
    return GetTable().count(type) > 0 ? GetTable()[type] : nullptr;
}

} // namespace ns3::vacation

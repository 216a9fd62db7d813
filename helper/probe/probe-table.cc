/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-probe.h"
#include "polling-probe.h"
#include "pseudowire-probe.h"
#include "sleep-probe.h"

#ifdef VACATION_HAVE_WIMAX
#include "../wimax/wimax-gated-probe.h"
#include "../wimax/wimax-sleep-probe.h"
#endif

namespace ns3::vacation
{

namespace
{

template <typename Mechanism, typename ItsProbe>
void
Try(Ptr<Object> object, std::unique_ptr<Probe>& probe)
{
    if (const auto mechanism = DynamicCast<Mechanism>(object))
    {
        probe = std::make_unique<ItsProbe>(mechanism);
    }
}

} // namespace

std::unique_ptr<Probe>
CreateProbe(Ptr<Object> mechanism)
{
    std::unique_ptr<Probe> probe;
    Try<CycleQueueDisc, CycleProbe>(mechanism, probe);
    Try<SleepQueueDisc, SleepProbe>(mechanism, probe);
    Try<GatedPollingQueueDisc, PollingProbe>(mechanism, probe);
    Try<JitterBufferQueueDisc, JitterProbe>(mechanism, probe);
    Try<TdmPseudowire, PseudowireProbe>(mechanism, probe);
#ifdef VACATION_HAVE_WIMAX
    const auto cell = DynamicCast<WimaxCell>(mechanism);
    if (cell && DynamicCast<GatedUplinkScheduler>(cell->GetUplinkScheduler()))
    {
        Try<WimaxCell, WimaxGatedProbe>(mechanism, probe);
    }
    else
    {
        Try<WimaxCell, WimaxSleepProbe>(mechanism, probe);
    }
#endif
    return probe;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "untracked-time.h"

#include "ns3/nstime.h"

namespace ns3::vacation
{

namespace
{

void ClearMarkedTimes();

/// ns-3 offers this call to the Simulator alone, but an explicit instantiation may name it too.
template <void (*Clear)()>
struct TimeTracking
{
    friend void ClearMarkedTimes()
    {
        Clear();
    }
};

template struct TimeTracking<&Time::ClearMarkedTimes>;

} // namespace

void
StopTrackingTimes()
{
    ClearMarkedTimes();
}

} // namespace ns3::vacation

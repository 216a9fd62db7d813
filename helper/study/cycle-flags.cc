/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-flags.h"

#include "model/analysis/cycle/gate-capacity.h"
#include "model/policy/ethernet-sizes.h"
#include "model/prediction/ticks.h"

#include "ns3/cycle-queue.h"

#include <bitset>

namespace ns3::vacation::cycle_link
{

void
AddTaprioFlag(StudyHelper& study)
{
    study.AddFlag("taprio", "", "Report the schedule as a tc command for the device of this name");
}

void
ShowTaprio(StudyRun& run, const CycleQueueDisc& disc)
{
    const SettingText device = run.Get("taprio");
    if (!device.IsSet())
    {
        return;
    }
    run.AddSetting("taprio", device.Explain([&] {
        const GateList timed = disc.GetSchedule().ToGateList();
        GateList gates = disc.GetGates() ? *disc.GetGates() : timed;
        gates.baseTime = timed.baseTime;
        if (run.HasEthernetFraming())
        {
            gates.overhead = ethernet::FRAMING - ethernet::HEADER;
            gates.minFrame = ethernet::FRAMING + ethernet::MIN_PAYLOAD;
        }
        return ToTaprio(gates, device.GetText());
    }));
    device.Remark("Linux sends a frame only if it ends before its gate closes, so a window that "
                  "frames fill exactly needs a little more time there");
    if (!run.HasEthernetFraming() && !(disc.GetGates() && disc.GetGates()->overhead))
    {
        device.Remark("a real frame takes more time than these sizes; give --framing=ethernet");
    }
}

double
GetFullRate(const CycleQueueDisc& disc, uint32_t classIndex, const DurationLaw& sizes)
{
    ReadResolution();
    auto services = sizes.GetAtoms();
    for (auto& service : services)
    {
        service.value = disc.GetTransmissionTime(service.value).GetTimeStep();
    }
    const CycleSchedule schedule = disc.GetSchedule();
    const Arrivals law{1, DurationLaw::Discrete(services)};
    double capacity = 0;
    if (schedule.GetWindows(classIndex).size() == 1)
    {
        capacity = GetCycleCapacity(ToSeconds(schedule.GetWindow(classIndex)),
                                    ToSeconds(schedule.GetPeriod()),
                                    law.size.Scale(1 / GetTicksPerSecond()));
    }
    else
    {
        std::vector<const Arrivals*> laws(schedule.GetNClasses());
        laws.at(classIndex) = &law;
        capacity = FindGateCapacity(std::make_shared<GateTable>(schedule),
                                    {},
                                    GetTicksPerSecond(),
                                    laws,
                                    classIndex);
    }
    if (!disc.GetGates() || std::isinf(capacity))
    {
        return std::isinf(capacity) ? 0 : capacity;
    }
    double open = 0;
    double own = 0;
    for (const auto& [mask, length] : disc.GetGates()->entries)
    {
        const double time = (mask >> classIndex & 1) != 0 ? length.GetTimeStep() : 0;
        open += time;
        own += time > 0 ? time / std::bitset<GateList::MAX_CLASSES>(mask).count() : 0;
    }
    return capacity * (own / open);
}

} // namespace ns3::vacation::cycle_link

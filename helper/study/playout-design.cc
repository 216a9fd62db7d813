/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/flow/wire-probe.h"
#include "helper/study/run-access.h"

#include "ns3/pseudowire-flags.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3::vacation::pseudowire_path
{

namespace
{

Time
RoundUpToNanoseconds(double seconds)
{
    // A bound is a whole number of them already.
    return NanoSeconds(std::llround(std::ceil(seconds * 1e9 - 1e-3)));
}

} // namespace

void
DesignPlayout(StudyRun& run,
              const std::vector<Ptr<TdmPseudowire>>& wires,
              double lateLoss,
              double checkLoss)
{
    const auto findProbe = [&run](Ptr<TdmPseudowire> wire) -> WireProbe& {
        return dynamic_cast<WireProbe&>(*RunAccess::GetProbes(run).Find(wire));
    };
    std::vector<LineMechanism::Playout> playouts;
    std::vector<double> checks;
    Time delay;
    for (const auto& wire : wires)
    {
        run.Get(run.Get("queue").GetText() == "cycle" ? "windows" : "crossLoad").Explain([&] {
            const auto [mechanism, line] = findProbe(wire).GetLine();
            playouts.push_back(mechanism->SizePlayout(line, lateLoss));
            checks.push_back(playouts.back().isLossless
                                 ? 0
                                 : mechanism->GetTail(line).waits->FindWait(checkLoss));
        });
        delay = std::max(delay, RoundUpToNanoseconds(playouts.back().delay));
    }
    ReadPlayoutDelay(run, {"the playout delay for this path", ToSettingText(delay)});

    run.AddSetting("ns3::TdmSink::PlayoutDelay", ToSettingText(delay));
    for (uint32_t i = 0; i < wires.size(); ++i)
    {
        wires[i]->sink->SetAttribute("PlayoutDelay", TimeValue(delay));
        wires[i]->sink->SetAttribute("SlipPackets", UintegerValue(0));
        wires[i]->sink->SetStopTime(Read<TimeValue>(wires[i]->sink, "StopTime").Get() + 2 * delay);
        if (const std::string move = findProbe(wires[i]).FindPlayoutMove(); !move.empty() && i == 0)
        {
            RunAccess::AddMiss(run, "the playout delay may not keep --lateLoss, as " + move);
        }
        const double latency =
            wires[i]->source->GetPeriod() + playouts[i].lock + delay.GetSeconds();
        run.AddEstimate("playout_delay", "s", delay.GetSeconds(), i);
        run.AddEstimate("design_latency", "s", latency, i);
        if (!playouts[i].isLossless)
        {
            run.AddEstimate("checked_playout_delay",
                            "s",
                            RoundUpToNanoseconds(checks[i]).GetSeconds(),
                            i);
        }
    }
}

} // namespace ns3::vacation::pseudowire_path

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "uplink-load.h"

#include "model/analysis/cell/cell-recursion.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

/// Follows the packets of a subject that have come and were not delivered.
class BacklogListener : public QueueListener
{
  public:
    void OnStart(Ticks /* now */, const TracedPacket& /* packet */) override
    {
        ++delivered;
    }

    uint64_t offered{0};
    uint64_t delivered{0};
    /// The least backlog in each quarter of the trial, which leaves out that of a passing sleep
    std::array<uint64_t, 4> least{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
};

/// @return the frames in a quarter of a trial, which holds a whole sleep
uint64_t
CountQuarterFrames(const CellDescription& cell)
{
    double frames = 1000;
    for (const auto& station : cell.stations)
    {
        for (const auto& each : station.classes)
        {
            frames = std::max(frames, 2 * (each.windows.GetStages().back() + each.listen));
        }
    }
    return frames;
}

/// @return for each subject, whether its backlog stays level under @p factor times the traffic
std::vector<bool>
TryUplinks(const CellDescription& cell, const std::vector<EvenTraffic>& uplinks, double factor)
{
    std::vector<BacklogListener> backlogs(uplinks.size());
    std::vector<QueueListener*> listeners;
    std::vector<double> perFrame;
    for (std::size_t i = 0; i < uplinks.size(); ++i)
    {
        listeners.push_back(&backlogs[i]);
        // More than twice the subframe would only make the trial slow.
        const double most = 2.0 * cell.uplinkSymbols *
                            cell.stations[i % cell.stations.size()].symbolBytes /
                            std::max(1U, uplinks[i].bytes);
        perFrame.push_back(std::min(factor * uplinks[i].rate * cell.frame, most));
    }

    CellRecursion recursion(cell, listeners, {}, nullptr);
    const uint64_t quarter = CountQuarterFrames(cell);
    for (uint64_t frame = 0; frame < 4 * quarter; ++frame)
    {
        for (uint32_t i = 0; i < uplinks.size(); ++i)
        {
            BacklogListener& backlog = backlogs[i];
            for (; backlog.offered < perFrame[i] * frame; ++backlog.offered)
            {
                recursion.Offer(i, {static_cast<Ticks>(frame) * cell.frameTicks, uplinks[i].bytes});
            }
            uint64_t& least = backlog.least[frame / quarter];
            least = std::min(least, backlog.offered - backlog.delivered);
        }
        recursion.Advance(static_cast<Ticks>(frame + 1) * cell.frameTicks);
    }

    // Rounding to whole packets and to whole grants moves a level backlog by less than this.
    constexpr double SLACK_PACKETS = 2;
    constexpr double SLACK_SHARE = 0.001;
    std::vector<bool> keepsUp;
    for (const BacklogListener& backlog : backlogs)
    {
        keepsUp.push_back(backlog.least[3] <=
                          backlog.least[1] + SLACK_PACKETS + SLACK_SHARE * backlog.offered);
    }
    return keepsUp;
}

} // namespace

std::vector<double>
FindUplinkLoads(const CellDescription& cell, const std::vector<EvenTraffic>& uplinks)
{
    // A small buffer must not pass for a rule that grants too little.
    CellDescription roomy = cell;
    roomy.bufferLimit = std::max(cell.bufferLimit, CellDescription().bufferLimit);

    // The steps are closer near 1, where the length of a run depends most on the load.
    std::vector<double> loads(uplinks.size(), 1);
    double previous = 1;
    for (const double load : {0.995, 0.98, 0.95, 0.92, 0.88, 0.82, 0.75, 0.65, 0.5, 0.3})
    {
        std::vector<bool> keepsUp;
        try
        {
            keepsUp = TryUplinks(roomy, uplinks, 1 / load);
        }
        catch (const std::runtime_error& fault)
        {
            throw std::runtime_error(Say(fault.what(),
                                         " (in the predictor's trial with ",
                                         std::lround(100 / load),
                                         "% of the traffic)"));
        }
        bool goesOn = false;
        for (std::size_t i = 0; i < uplinks.size(); ++i)
        {
            if (keepsUp[i] && loads[i] == previous)
            {
                loads[i] = load;
                goesOn = goesOn || uplinks[i].rate > 0;
            }
        }
        if (!goesOn)
        {
            break;
        }
        previous = load;
    }
    return loads;
}

} // namespace ns3::vacation

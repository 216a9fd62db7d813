/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "frame-sleep-model.h"

#include <cmath>

namespace ns3::vacation
{

FrameSleepModel::FrameSleepModel(uint32_t type,
                                 const SleepWindows& windows,
                                 uint32_t listen,
                                 double arrivals,
                                 uint32_t idle)
{
    double reached = 1;
    const auto add = [&](double asleep, bool listens, bool followsData = false) {
        m_gaps.push_back({1 + asleep, asleep, listens, followsData, reached});
        reached *= type == 2 ? 1 : std::exp(-arrivals * (1 + asleep));
    };
    if (type == 1 || type == 3)
    {
        if (idle > 1)
        {
            // The timer's frames are alike, so one gap stands for all.
            const double quiet = std::exp(-arrivals * (idle - 1));
            m_gaps.push_back(
                {1, 0, false, false, std::expm1(-arrivals * (idle - 1)) / std::expm1(-arrivals)});
            reached = quiet;
        }
        add(0, false, true);
    }
    const auto& stages = windows.GetStages();
    for (std::size_t i = 0; type > 0 && i < stages.size(); ++i)
    {
        if (type == 1 && i + 1 == stages.size())
        {
            reached /= -std::expm1(-arrivals * (stages[i] + listen));
        }
        add(stages[i], type != 3);
        for (uint32_t frame = 1; type != 3 && frame < listen; ++frame)
        {
            add(0, true);
        }
    }
    if (type == 0 || type == 3)
    {
        reached /= -std::expm1(-arrivals);
        add(0, false);
    }
    double frames = 0;
    for (const auto& gap : m_gaps)
    {
        frames += gap.frames * gap.rate;
    }
    for (auto& gap : m_gaps)
    {
        gap.rate /= frames;
    }
}

const std::vector<FrameSleepModel::Gap>&
FrameSleepModel::GetGaps() const
{
    return m_gaps;
}

ByRadioState
FrameSleepModel::GetShares() const
{
    ByRadioState shares;
    for (const auto& gap : m_gaps)
    {
        shares[RadioState::ASLEEP] += gap.rate * gap.asleep;
        shares[gap.listens ? RadioState::LISTENING : RadioState::IDLE] += gap.rate;
    }
    return shares;
}

RadioTally
FrameSleepModel::GetTally(const RadioProfile& radio, double frame) const
{
    RadioTally tally;
    for (const auto& gap : m_gaps)
    {
        tally.Add(radio.Expect(gap.asleep * frame, false), gap.asleep > 0 ? gap.rate / frame : 0);
    }
    return tally;
}

} // namespace ns3::vacation

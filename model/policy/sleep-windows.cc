/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-windows.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::vacation
{

SleepWindows
SleepWindows::ClassI(double initial, double factor, uint32_t maxExponent)
{
    if (maxExponent >= MAX_STAGES)
    {
        throw std::invalid_argument(Say("the largest exponent must be below ", MAX_STAGES));
    }
    return ClassIUpTo(initial, factor, initial * std::pow(factor, maxExponent));
}

SleepWindows
SleepWindows::ClassIUpTo(double initial, double factor, double final)
{
    if (!(factor >= 1))
    {
        throw std::invalid_argument(Say("the factor must be 1 or more; got ", factor));
    }
    if (final < initial)
    {
        throw std::invalid_argument("the final window must not be below the initial one");
    }
    std::vector<double> windows{initial};
    while (factor > 1 && windows.back() < final && windows.size() <= MAX_STAGES)
    {
        windows.push_back(std::min(final, initial * std::pow(factor, windows.size())));
    }
    return Listed(windows);
}

SleepWindows
SleepWindows::ClassII(double window)
{
    return Listed({window});
}

SleepWindows
SleepWindows::ClassIII(double window)
{
    SleepWindows windows = Listed({window});
    windows.m_repeats = false;
    return windows;
}

SleepWindows
SleepWindows::OfClass(uint32_t number, double initial, double factor, uint32_t maxExponent)
{
    if (number < 1 || number > 3)
    {
        throw std::invalid_argument("the power saving class must be 1, 2 or 3");
    }
    return number == 1   ? ClassI(initial, factor, maxExponent)
           : number == 2 ? ClassII(initial)
                         : ClassIII(initial);
}

SleepWindows
SleepWindows::Listed(std::vector<double> windows)
{
    if (windows.empty() || windows.size() > MAX_STAGES)
    {
        throw std::invalid_argument(
            Say("there must be from 1 to ", MAX_STAGES, " different windows"));
    }
    for (const double window : windows)
    {
        if (!(window > 0) || !std::isfinite(window))
        {
            throw std::invalid_argument(
                Say("a sleep window must be finite and above 0; got ", window));
        }
    }
    SleepWindows listed;
    listed.m_stages = std::move(windows);
    return listed;
}

double
SleepWindows::Get(uint64_t earlier) const
{
    return m_stages[std::min<uint64_t>(earlier, m_stages.size() - 1)];
}

const std::vector<double>&
SleepWindows::GetStages() const
{
    return m_stages;
}

bool
SleepWindows::Repeats() const
{
    return m_repeats;
}

} // namespace ns3::vacation

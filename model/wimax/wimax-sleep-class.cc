/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-sleep-class.h"

#include "model/policy/message-text.h"

#include <stdexcept>

namespace ns3::vacation
{

uint32_t
GetWindowExponent(uint64_t frames)
{
    uint32_t exponent = 0;
    while (frames >> exponent > 1023)
    {
        ++exponent;
    }
    return exponent;
}

void
CheckFinalWindow(uint64_t frames)
{
    const uint32_t exponent = GetWindowExponent(frames);
    const uint64_t below = frames >> exponent << exponent;
    if (frames == 0 || exponent > 7 || below != frames)
    {
        throw std::invalid_argument(
            Say("the window must be a base of 1 to 1023 frames times a power of two up to 128, so "
                "at most 130944",
                frames > 0 && frames < 130944
                    ? Say("; the nearest are ", below, " and ", below + (1U << exponent))
                    : "",
                "; got ",
                frames));
    }
}

bool
SleepClass::EndsOnTraffic() const
{
    return type == 1 && trafficTriggeredWakening;
}

bool
SleepClass::ServesWhileListening() const
{
    return type != 3 && !EndsOnTraffic();
}

SleepWindows
SleepClass::GetWindows() const
{
    return type == 1 ? SleepWindows::ClassIUpTo(initialWindow, 2, finalWindow)
                     : SleepWindows::OfClass(type, initialWindow, 1, 0);
}

void
SleepClass::Check() const
{
    if (type != 3 && (initialWindow < 1 || initialWindow > 255 || listen < 1 || listen > 255))
    {
        throw std::invalid_argument("initialWindow and listen must be from 1 to 255 frames");
    }
    if (idleFrames > 0 && type == 1 && !trafficTriggeredWakening)
    {
        throw std::invalid_argument(
            "an idle timer keeps a station awake after traffic, so it needs the wakening flag");
    }
    if (policy && (type != 1 || !trafficTriggeredWakening || idleFrames > 0 || !flows.empty() ||
                   baseStationStarts))
    {
        throw std::invalid_argument("a policy runs at the station and covers all of its flows, so "
                                    "leave the other fields of its class as they are");
    }
    if (flows.size() > 7)
    {
        throw std::invalid_argument("a sleep class lists at most 7 flows");
    }
    if (type != 2)
    {
        CheckFinalWindow(type == 1 ? finalWindow : initialWindow);
    }
    GetWindows();
}

} // namespace ns3::vacation

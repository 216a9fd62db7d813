/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-doubts.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

constexpr uint64_t FEWEST_FOR_A_PATTERN = 10;
constexpr uint32_t UDP_AND_IP_BYTES = 28;

} // namespace

void
TraceDoubts::Add(Stamp stamp, uint32_t bytes)
{
    if (++m_records > 1)
    {
        const double step = static_cast<double>(stamp.seconds - m_lastStamp.seconds) +
                            1e-9 * (stamp.nanoseconds - m_lastStamp.nanoseconds);
        m_travel += std::abs(step);
        m_ties += step == 0;
        if (std::abs(step) > m_longestStep)
        {
            m_longestStep = std::abs(step);
            m_longestStepRecord = m_records;
        }
        if (-step > m_longestFall)
        {
            m_longestFall = -step;
            m_longestFallRecord = m_records;
        }
    }
    m_tiny += bytes < UDP_AND_IP_BYTES;
    m_largest = std::max(m_largest, bytes);
    m_wholeSeconds = m_wholeSeconds && stamp.nanoseconds == 0;
    m_sizesRise = m_sizesRise && bytes > m_lastBytes;
    m_sizesAreEights = m_sizesAreEights && bytes % 8 == 0;
    m_lastStamp = stamp;
    m_lastBytes = bytes;
}

void
TraceDoubts::Warn(TraceReading& reading) const
{
    // This module wrote a packet trace, and two records show no pattern.
    if (reading.form != TraceForm::PACKET_TRACE && m_records > 2)
    {
        WarnOfTimes(reading);
        WarnOfSizes(reading);
    }
}

void
TraceDoubts::WarnOfTimes(TraceReading& reading) const
{
    constexpr double HOUR = 3600;
    constexpr double LONG_MEAN_GAP = 5;
    constexpr double LONGEST_REORDERING = 1;
    auto& warnings = reading.warnings;
    const bool isLong = m_records >= FEWEST_FOR_A_PATTERN;
    const double meanGap = m_travel / (m_records - 1);
    if (m_travel == 0)
    {
        warnings.push_back(Say("has all its ",
                               m_records,
                               " frames at one instant",
                               reading.form == TraceForm::TABLE
                                   ? "; if that column holds gaps or sizes, say so in a header "
                                     "such as 'delta,bytes' or 'bytes,delta'"
                                   : ""));
        return;
    }
    // A stray stamp in the middle makes two long steps.
    if (isLong && m_longestStep > HOUR && m_longestStep > 0.45 * m_travel)
    {
        warnings.push_back(Say(
            "jumps by ",
            m_longestStep / HOUR,
            " hours at frame ",
            m_longestStepRecord,
            "; if that is a wrong stamp or a clock that was set, its rate and load are too low"));
    }
    else if (reading.assumesSeconds && (m_wholeSeconds || (isLong && meanGap > LONG_MEAN_GAP)))
    {
        warnings.push_back(
            Say("states no unit of time, and is read in seconds, which puts its frames ",
                meanGap,
                " s apart on average; a header such as 'time (ms),bytes' or 'time (s),bytes' "
                "settles it"));
    }
    if (m_longestFall > LONGEST_REORDERING && !reading.doubtsOrder)
    {
        warnings.push_back(Say("goes back by ",
                               m_longestFall,
                               " s at frame ",
                               m_longestFallRecord,
                               ", and is sorted by time; if it is several traces joined, or its "
                               "clock wraps, the parts now overlap"));
    }
    if (isLong && m_ties > m_records / 2)
    {
        warnings.push_back(Say("has ",
                               m_ties,
                               " of ",
                               m_records,
                               " frames with the stamp of the one before; if the times were "
                               "rounded, the replay has bursts that the traffic had not"));
    }
}

void
TraceDoubts::WarnOfSizes(TraceReading& reading) const
{
    constexpr uint32_t LARGEST_USUAL_FRAME = 1522;
    auto& warnings = reading.warnings;
    if (m_tiny > m_records / 2)
    {
        warnings.push_back(Say("has ",
                               m_tiny,
                               " of ",
                               m_records,
                               " sizes under ",
                               UDP_AND_IP_BYTES,
                               " bytes, less than the headers of UDP and IP; they may be payloads, "
                               "counts or another unit"));
    }
    if (reading.form != TraceForm::TABLE || m_records < FEWEST_FOR_A_PATTERN)
    {
        return;
    }
    if (m_sizesRise)
    {
        warnings.emplace_back(
            "has sizes that rise in every row; they may be a running total, or times");
    }
    else if (reading.assumesBytes && m_sizesAreEights && m_largest > LARGEST_USUAL_FRAME)
    {
        warnings.emplace_back("has large sizes that are all multiples of 8, and are read as bytes; "
                              "naming their column 'bits' or 'bytes' settles it");
    }
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_READING_H
#define VACATION_TRACE_READING_H

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3::vacation
{

constexpr int64_t NANOSECONDS_PER_SECOND = 1000000000; //!< The resolution of a trace
constexpr uint32_t ETHERNET_HEADER_BYTES = 14;         //!< Two addresses and a type
constexpr uint64_t MAX_TRACE_FRAMES = 1000000000;      //!< The most frames, before the filter

/// An instant, in two parts because files count from origins that nanoseconds cannot reach.
struct Stamp
{
    int64_t seconds{0};     //!< Less than 2^61 in magnitude
    int64_t nanoseconds{0}; //!< Added to the seconds; may be negative, or a few seconds
};

/// What a trace is read from.
enum class TraceForm
{
    CAPTURE,      //!< pcap or pcapng
    TABLE,        //!< Times and sizes of unknown origin
    PACKET_TRACE, //!< This module's table of single packets, in order of departure
};

/// What the reader of a format is asked for, and what it finds besides the frames.
struct TraceReading
{
    std::string filter;                       //!< Which frames to keep; empty for all
    std::function<void(Stamp, uint32_t)> add; //!< Takes each kept frame's stamp and size
    bool cutOff{false};                       //!< Whether the input ends in the middle of something
    std::vector<std::string> warnings{};      //!< Sentences that follow the name of the file
    TraceForm form{TraceForm::CAPTURE};       //!< Known before the first frame
    bool assumesSeconds{false};               //!< Whether times are numbers with no stated unit
    bool assumesBytes{false};                 //!< Whether sizes have no stated unit
    bool doubtsOrder{false}; //!< Whether a warning already says that the times do not rise
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_READING_H

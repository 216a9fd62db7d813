/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-reader.h"

#include "model/policy/message-text.h"
#include "model/traffic/capture-filter.h"
#include "model/traffic/link-layer.h"

#include <array>
#include <set>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

/// Counts of the frames of a capture.
struct Census
{
    uint64_t read{0};                                              //!< All
    uint64_t matched{0};                                           //!< Those that pass the filter
    uint64_t tcp{0};                                               //!< Those of them with TCP
    std::array<uint64_t, CarriedPacket::UNKNOWN_LINK + 1> kinds{}; //!< Those of each kind
    std::set<uint16_t> unknownLinks;                               //!< The unknown link types
};

/// Refuse a filter that keeps nothing, and warn of link types to which it does not apply.
void
JudgeFilter(const CaptureFilter& filter, const Census& census, TraceReading& reading)
{
    if (!filter.GetFaults().empty() && !filter.IsUsable())
    {
        throw std::runtime_error(Say("the filter '",
                                     reading.filter,
                                     "' is not valid here (",
                                     filter.GetFaults().begin()->second,
                                     "); it takes tcpdump's syntax, such as 'udp src port 5004'"));
    }
    if (census.read > 0 && census.matched == 0)
    {
        throw std::runtime_error(
            Say("the filter '", reading.filter, "' matches none of its ", census.read, " frames"));
    }
    for (const auto& [linkType, fault] : filter.GetFaults())
    {
        reading.warnings.push_back(Say("has frames of link type ",
                                       linkType,
                                       ", which are left out because the filter does not apply (",
                                       fault,
                                       ")"));
    }
}

void
WarnOfContents(const Census& census, TraceReading& reading)
{
    const auto warn = [&](uint64_t count, const std::string& what) {
        if (count > 0)
        {
            reading.warnings.push_back(Say("has ", count, " ", what));
        }
    };
    warn(census.kinds[CarriedPacket::NO_PACKET],
         "frames that carry no packet, such as 802.11 beacons and ACKs; they are left out");
    warn(census.kinds[CarriedPacket::ENCRYPTED],
         "encrypted 802.11 frames; their sizes assume the 16 bytes that CCMP adds");
    warn(census.kinds[CarriedPacket::TOO_SHORT],
         "frames of which too little was captured to find the packet; they keep their lengths");
    warn(census.kinds[CarriedPacket::UNKNOWN_LINK],
         Say("frames of an unknown link type (",
             Join(census.unknownLinks, ", "),
             "); they keep their lengths"));
    warn(census.tcp,
         "TCP frames; a real TCP's arrivals would change with the settings, while the replay's do "
         "not");
}

} // namespace

bool
IsCapture(ByteStream& stream)
{
    const std::string_view head = stream.Peek(4);
    return IsPcap(head) || IsPcapng(head);
}

void
ReadCapture(ByteStream& stream, TraceReading& reading)
{
    CaptureFilter filter(reading.filter);
    Census census;
    const auto keep = [&](const CaptureRecord& record) {
        const CarriedPacket packet = FindPacket(record);
        ++census.matched;
        ++census.kinds[packet.kind];
        census.tcp += packet.isTcp;
        if (packet.kind == CarriedPacket::UNKNOWN_LINK)
        {
            census.unknownLinks.insert(record.linkType);
        }
        if (packet.kind != CarriedPacket::NO_PACKET)
        {
            reading.add(record.stamp, packet.ethernetBytes);
        }
    };
    const RecordVisitor visit = [&](const CaptureRecord& record) {
        if (census.read == MAX_TRACE_FRAMES)
        {
            throw std::runtime_error(Say("a trace may hold at most ", MAX_TRACE_FRAMES, " frames"));
        }
        if (filter.Matches(record))
        {
            keep(record);
        }
        ++census.read;
    };
    try
    {
        const bool whole =
            IsPcap(stream.Peek(4)) ? ReadPcap(stream, visit) : ReadPcapng(stream, visit);
        reading.cutOff = reading.cutOff || !whole;
    }
    catch (const std::runtime_error& error)
    {
        throw std::runtime_error(Say("at frame ", census.read + 1, ", ", error.what()));
    }

    JudgeFilter(filter, census, reading);
    if (census.matched > 0 && census.matched == census.kinds[CarriedPacket::NO_PACKET])
    {
        throw std::runtime_error(Say("none of the ",
                                     census.matched,
                                     " frames carries a packet; 802.11 beacons and ACKs do not"));
    }
    WarnOfContents(census, reading);
}

} // namespace ns3::vacation

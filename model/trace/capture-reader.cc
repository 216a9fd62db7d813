/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-reader.h"

#include "model/policy/message-text.h"
#include "model/trace/capture-filter.h"
#include "model/trace/link-layer.h"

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
    uint64_t overlong{0};     //!< Kept frames with more bytes captured than they had
    uint64_t badStamps{0};    //!< Those whose fraction of a second exceeds one
    uint64_t understated{0};  //!< Those shorter than their IP packet
    uint64_t withChecksum{0}; //!< Those that seem to end in an undeclared checksum
    uint64_t repeats{0};      //!< Those with the packet of the frame before
    std::string lastIdentity; //!< What tells the last frame's packet from others
    uint64_t misjudged{0};    //!< Frames that the filter would judge otherwise without their shim
    std::string shimKeywords; //!< What the filter lacks for the first of them
};

/// Count the signs that the size or the stamp of @p record is not that of a packet on a link.
void
CountOddities(const CaptureRecord& record, const CarriedPacket& packet, Census& census)
{
    constexpr uint32_t LARGEST_PADDED_FRAME = 64;
    census.overlong += record.bytes.size() > record.length;
    census.badStamps += record.stamp.nanoseconds > NANOSECONDS_PER_SECOND;
    census.understated += packet.trailerBytes.value_or(0) < 0;
    census.withChecksum += packet.trailerBytes == 4 && packet.ethernetBytes > LARGEST_PADDED_FRAME;

    // A router changes the TTL and the checksum. Many senders keep one identification, so the
    // sequence numbers of TCP and RTP count too.
    const std::string_view header = packet.ipv4Start;
    std::string identity;
    if (!header.empty() && Load<uint16_t>(header, 4, true) != 0)
    {
        identity.append(header.substr(2, 6)).append(header.substr(12));
        census.repeats += identity == census.lastIdentity;
    }
    census.lastIdentity = std::move(identity);
}

/// Count @p record if only the shim of its @p packet decides whether it @p matches.
void
CountMisjudged(CaptureFilter& filter,
               CaptureRecord record,
               const CarriedPacket& packet,
               bool matches,
               Census& census)
{
    const std::string bare = RemoveShim(record, packet.shim);
    record.bytes = bare;
    if (!bare.empty() && filter.Matches(record) != matches && census.misjudged++ == 0)
    {
        census.shimKeywords = packet.shim.keywords;
    }
}

/// @return whether @p expression shows that its writer has thought of tags and labels
bool
NamesShims(const std::string& expression)
{
    const auto has = [&](const char* word) { return expression.find(word) != std::string::npos; };
    return has("vlan") || has("mpls") || has("pppoes");
}

/// @return the advice for a filter that has misjudged frames
std::string
DescribeMisjudged(const Census& census, const std::string& expression)
{
    return Say(census.misjudged,
               " frames that the filter misjudges, as it does not look behind a VLAN tag, an MPLS "
               "label or PPPoE unless told to; on Ethernet, '",
               census.shimKeywords,
               "(",
               expression,
               ")' does, and '(",
               expression,
               ") or (",
               census.shimKeywords,
               "(",
               expression,
               "))' takes plain frames too");
}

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
        throw std::runtime_error(Say(
            "the filter '",
            reading.filter,
            "' matches none of its ",
            census.read,
            " frames",
            census.misjudged > 0 ? "; it has " + DescribeMisjudged(census, reading.filter) : ""));
    }
    if (census.misjudged > 0)
    {
        reading.warnings.push_back("has " + DescribeMisjudged(census, reading.filter));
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
    warn(census.overlong,
         "frames whose stated length is less than what was captured of them; the stated one is "
         "used");
    warn(census.badStamps,
         "stamps whose fraction exceeds a second; if nanoseconds were written as microseconds, its "
         "times are wrong");
    warn(census.understated,
         "frames that are shorter than their IP headers say; if a tool has cut them and their "
         "lengths, its load is too low");
    warn(census.withChecksum,
         "frames that end 4 bytes after their IP packets, as with a checksum that the file does "
         "not declare; those bytes count");
    // A few repeats are retries, which were on the link.
    warn(census.repeats > census.matched / 10 ? census.repeats : 0,
         "frames that repeat the packet before them, as when a packet is captured on two "
         "interfaces; each one is replayed");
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
    const bool mayMisjudge = !reading.filter.empty() && !NamesShims(reading.filter);
    const auto keep = [&](const CaptureRecord& record, const CarriedPacket& packet) {
        CountOddities(record, packet, census);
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
        const CarriedPacket packet = FindPacket(record);
        const bool matches = filter.Matches(record);
        if (matches)
        {
            keep(record, packet);
        }
        if (mayMisjudge && !packet.shim.keywords.empty())
        {
            CountMisjudged(filter, record, packet, matches, census);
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

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_RECORDS_H
#define VACATION_CAPTURE_RECORDS_H

#include "model/trace/byte-stream.h"
#include "model/trace/trace-reading.h"

namespace ns3::vacation
{

/// A frame as a capture holds it.
struct CaptureRecord
{
    Stamp stamp;            //!< When it was captured
    std::string_view bytes; //!< The part of it that was kept
    uint32_t length{0};     //!< Its original length
    uint16_t linkType{0};   //!< The LINKTYPE_ number of its first header
    uint32_t fcsBytes{0};   //!< Bytes of checksum at its end, if the file says so
    bool bigEndian{false};  //!< Byte order of the host that wrote it
};

/// Takes the records of a capture in turn.
using RecordVisitor = std::function<void(const CaptureRecord&)>;

/// The most bytes in a record of pcap or a block of pcapng.
constexpr uint32_t MAX_RECORD_BYTES = 16 << 20;

/// @return whether @p head is the start of a pcap file
bool IsPcap(std::string_view head);
/// @return whether @p head is the start of a pcapng file
bool IsPcapng(std::string_view head);

/// Visit the records of a pcap file. @return whether its end is whole
/// @throws std::runtime_error if it is damaged
bool ReadPcap(ByteStream& stream, const RecordVisitor& visit);
/// Visit the records of a pcapng file. @return whether its end is whole
/// @throws std::runtime_error if it is damaged
bool ReadPcapng(ByteStream& stream, const RecordVisitor& visit);

} // namespace ns3::vacation

#endif // VACATION_CAPTURE_RECORDS_H

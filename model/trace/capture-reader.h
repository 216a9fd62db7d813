/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_READER_H
#define VACATION_CAPTURE_READER_H

#include "model/trace/byte-stream.h"
#include "model/trace/trace-reading.h"

namespace ns3::vacation
{

/// @return whether @p stream is at the start of a pcap or pcapng file
bool IsCapture(ByteStream& stream);

/**
 * Give @p reading each frame of a capture that passes its filter, with its size on Ethernet.
 * @throws std::runtime_error if the capture is damaged, or the filter is bad or keeps nothing
 */
void ReadCapture(ByteStream& stream, TraceReading& reading);

} // namespace ns3::vacation

#endif // VACATION_CAPTURE_READER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DECOMPRESSION_H
#define VACATION_DECOMPRESSION_H

#include "model/trace/byte-stream.h"

namespace ns3::vacation
{

/**
 * @param packed a stream at its start, which must outlive the result
 * @param cutOff set when the result ends, if that is inside a gzip member
 * @return the bytes of @p packed, unpacked if they are gzip
 * @throws std::runtime_error, also from the result, if they are damaged
 */
ByteStream::Source Decompress(ByteStream& packed, bool& cutOff);

/// @throws std::runtime_error that says what to do, if @p stream is compressed or an archive
void RefusePacked(ByteStream& stream);

} // namespace ns3::vacation

#endif // VACATION_DECOMPRESSION_H

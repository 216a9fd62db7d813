/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_READER_H
#define VACATION_TABLE_READER_H

#include "model/trace/byte-stream.h"
#include "model/trace/trace-reading.h"

namespace ns3::vacation
{

/**
 * Give @p reading each row of a text table of times and sizes. Only a table with a column
 * "subject" takes a filter, which is the name of a subject.
 * @throws std::runtime_error, naming a line if one is at fault, for a bad table or filter
 */
void ReadTable(ByteStream& stream, TraceReading& reading);

} // namespace ns3::vacation

#endif // VACATION_TABLE_READER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_NOTES_H
#define VACATION_TABLE_NOTES_H

#include "model/trace/table-layout.h"

namespace ns3::vacation
{

/**
 * Refuse a title or a comment that names a unit in which the rows would not be read.
 * @param note a line above the rows, other than their header
 * @param columns what the header says, if there is one
 * @throws std::runtime_error, naming the line
 */
void CheckUnitsOfNote(const SampleLine& note, const TableColumns& columns);

} // namespace ns3::vacation

#endif // VACATION_TABLE_NOTES_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_LAYOUT_H
#define VACATION_TABLE_LAYOUT_H

#include "model/trace/table-header.h"

namespace ns3::vacation
{

/// A line that is kept while the layout of its table is found.
struct SampleLine
{
    std::string text; //!< Its text
    uint64_t number;  //!< Its number, from 1
    bool ended;       //!< Whether a line break follows
};

/// How a table is written.
struct TableLayout
{
    TableColumns columns;       //!< What its columns mean
    char separator{','};        //!< What is between them
    std::string header{};       //!< The line that names them, if any
    std::size_t firstRow{0};    //!< The place in the sample where the rows begin
    std::string doubt{};        //!< A warning on how the times are read, if any
    std::string unreadHeader{}; //!< A comment that seems to name the columns, and is not understood
};

/**
 * @param sample the first lines of a table, without the empty ones
 * @return its layout
 * @throws std::runtime_error, naming a line, if it has none or more than one
 */
TableLayout FindLayout(const std::vector<SampleLine>& sample);

/// @return whether @p comment is a header that gives @p columns another meaning
bool ContradictsHeader(const std::string& comment, const TableColumns& columns);

/// Throw a std::runtime_error about line @p number of a table.
[[noreturn]] void RefuseLine(uint64_t number, const std::string& cause);

} // namespace ns3::vacation

#endif // VACATION_TABLE_LAYOUT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_HEADER_H
#define VACATION_TABLE_HEADER_H

#include "model/trace/table-fields.h"

#include <cstdint>
#include <optional>

namespace ns3::vacation
{

/// What the columns of a table mean.
struct TableColumns
{
    std::size_t count{2};               //!< How many there are
    std::size_t time{0};                //!< Which has the time
    std::size_t size{1};                //!< Which has the size
    std::optional<std::size_t> date;    //!< Which has the date of a time of day
    std::optional<std::size_t> subject; //!< Which has the subject of a packet trace
    std::optional<int> timeExponent;    //!< The stated unit of time, as a power of ten seconds
    std::optional<uint32_t> sizeBits;   //!< The stated unit of size, in bits
    bool areNamed{false};               //!< Whether a header names them
    bool isPacketTrace{false};          //!< Whether they are those of this module's packet trace
    bool isOfTshark{false};   //!< Whether the time is one of tshark's, which are in seconds
    bool timesAreGaps{false}; //!< Whether each time counts from the row before
    uint32_t missingBytes{0}; //!< What a size lacks of the size on Ethernet
    bool endsWithText{false}; //!< Whether the last column may hold bare separators
    std::string ambiguity;    //!< Why the choice of columns is not certain, if so
};

/// @return the meaning of the columns with these @p names, if they have a time and a size
std::optional<TableColumns> InterpretHeader(const Fields& names);

/// @return whether one of @p names is that of a time, a gap or a size
bool NamesAnyColumn(const Fields& names);

} // namespace ns3::vacation

#endif // VACATION_TABLE_HEADER_H

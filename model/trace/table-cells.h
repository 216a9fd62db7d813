/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TABLE_CELLS_H
#define VACATION_TABLE_CELLS_H

#include "model/trace/table-header.h"
#include "model/trace/table-values.h"

namespace ns3::vacation
{

/**
 * Reads the times and sizes of a table, row after row, and holds them to one notation.
 *
 * Errors are std::runtime_error. Only that of Finish names its line.
 */
class TableCells
{
  public:
    /// Read a table with these @p columns.
    explicit TableCells(TableColumns columns);

    /// @return the time in @p fields, which are from line @p line
    Stamp ReadTime(const Fields& fields, uint64_t line);
    /// @return the size on Ethernet in @p fields, after their time has been read
    uint32_t ReadSize(const Fields& fields) const;
    /// Refuse what no row has settled, and tell @p reading what was assumed.
    void Finish(TraceReading& reading) const;

  private:
    /// The ways to write a time.
    enum class Notation
    {
        NUMBER,
        TIME_OF_DAY,
        DATE_AND_TIME,
    };

    /// @return the stamp for @p number, which was read from @p text on line @p line
    Stamp FromNumber(const TableNumber& number, std::string_view text, uint64_t line);
    /// @return the stamp for @p text, which should be a time of day or a date and time
    Stamp FromInstant(std::string_view text);
    /// Refuse @p text if earlier rows have another @p notation or @p zone.
    void KeepNotation(Notation notation, std::string_view zone, std::string_view text);

    TableColumns m_columns;             //!< What the columns mean
    std::optional<Notation> m_notation; //!< That of the first row
    std::string m_zone;                 //!< The name of the first row's time zone
    char m_mark{'\0'};                  //!< The decimal mark of the times so far
    bool m_markIsCertain{false};        //!< Whether it cannot be a separator of thousands
    uint64_t m_markLine{0};             //!< The first line that has it
    Stamp m_sumOfGaps;                  //!< The last row's time, if times are gaps
    uint64_t m_negativeGaps{0};         //!< Gaps below zero
    std::optional<int64_t> m_lastClock; //!< The last row's second of the day
    int64_t m_day{0};                   //!< Midnights before the last row
    bool m_passedMidnight{false};       //!< Whether m_day has ever changed
};

} // namespace ns3::vacation

#endif // VACATION_TABLE_CELLS_H

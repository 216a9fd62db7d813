/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "table-reader.h"

#include "model/policy/message-text.h"
#include "model/trace/table-cells.h"
#include "model/trace/table-layout.h"
#include "model/trace/text-lines.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

using Line = TextLines::Line;

constexpr std::size_t SAMPLE_LINES = 1000;
constexpr std::size_t SAMPLE_BYTES = 4 << 20;
constexpr uint64_t MAX_LINES_WITHOUT_ROW = 2000000; // More than a spreadsheet has rows
constexpr std::size_t MAX_NAMED_SUBJECTS = 20;

void
CheckProgress(uint64_t line, uint64_t lastRow)
{
    if (line - lastRow > MAX_LINES_WITHOUT_ROW)
    {
        RefuseLine(line,
                   Say("more than ", MAX_LINES_WITHOUT_ROW, " lines have passed without a row"));
    }
}

/// @return whether @p field begins a row that a spreadsheet's user has added below the frames
bool
IsSummaryLabel(std::string_view field)
{
    static constexpr std::string_view LABELS[] =
        {"total", "totals", "grand total", "sum", "average", "mean"};
    field.remove_suffix(!field.empty() && field.back() == ':' ? 1 : 0);
    return std::any_of(std::begin(LABELS), std::end(LABELS), [&](std::string_view label) {
        return std::equal(field.begin(),
                          field.end(),
                          label.begin(),
                          label.end(),
                          [](char a, char b) { return (a | 0x20) == b; });
    });
}

std::vector<SampleLine>
TakeSample(TextLines& lines)
{
    std::vector<SampleLine> sample;
    for (std::size_t bytes = 0; sample.size() < SAMPLE_LINES && bytes < SAMPLE_BYTES;)
    {
        const auto line = lines.Next();
        if (!line)
        {
            break;
        }
        CheckProgress(line->number, sample.empty() ? 0 : sample.back().number);
        if (!IsEmptyRow(line->text))
        {
            sample.push_back({std::string(line->text), line->number, line->ended});
            bytes += line->text.size();
        }
    }
    return sample;
}

/// Turns the lines below a header into frames.
class RowReader
{
  public:
    RowReader(const TableLayout& layout, TraceReading& reading)
        : m_layout(layout),
          m_reading(reading),
          m_cells(layout.columns)
    {
    }

    /// Take the next line.
    void Take(Line line);
    /// Judge the table as a whole.
    void Finish();

  private:
    /// Read the row that is in m_fields, and began on line m_rowLine.
    void ReadRow(bool spansLines);
    /// @return whether the filter keeps the row in m_fields
    bool IsKept();
    /// @return the subjects, for a message
    std::string ListSubjects() const;

    const TableLayout& m_layout;                   //!< How the table is written
    TraceReading& m_reading;                       //!< Where frames go
    TableCells m_cells;                            //!< Reads times and sizes
    Fields m_fields;                               //!< The current row
    std::string m_openRow;                         //!< The lines of a row with an open quote
    uint64_t m_rowLine{0};                         //!< The line on which the last row began
    uint64_t m_rows{0};                            //!< Rows read
    uint64_t m_kept{0};                            //!< Rows that passed the filter
    std::set<std::string, std::less<>> m_subjects; //!< Up to one more than are named
};

void
RowReader::Take(Line line)
{
    CheckProgress(line.number, m_rowLine);
    const bool spansLines = !m_openRow.empty();
    if (spansLines)
    {
        const bool mayClose = line.text.find('"') != std::string_view::npos;
        line.text = m_openRow.append(" ").append(line.text);
        if (m_openRow.size() > TextLines::MAX_BYTES)
        {
            RefuseLine(m_rowLine, "a quote is not closed");
        }
        if (!mayClose)
        {
            return;
        }
    }
    else if (IsEmptyRow(line.text) || IsComment(line.text) || line.text == m_layout.header)
    {
        if (m_rows > 0 && IsComment(line.text) &&
            ContradictsHeader(std::string(line.text), m_layout.columns))
        {
            RefuseLine(line.number,
                       Quote(line.text) +
                           " names other columns or units than the rows above it have");
        }
        return;
    }
    else
    {
        m_rowLine = line.number;
    }

    const bool closed = SplitFields(line.text, m_layout.separator, m_fields);
    const TableColumns& columns = m_layout.columns;
    // A last line without a line break is common, so it counts as cut only if it lacks something.
    if (!line.ended && !spansLines && m_rows > 0 &&
        (m_reading.cutOff || !closed || m_fields.size() < columns.count ||
         m_fields[columns.time].empty() || m_fields[columns.size].empty()))
    {
        m_reading.cutOff = true;
        return;
    }
    if (!closed)
    {
        m_openRow = std::string(line.text);
        return;
    }
    try
    {
        ReadRow(spansLines);
    }
    catch (const std::runtime_error& error)
    {
        RefuseLine(m_rowLine, error.what());
    }
    m_openRow.clear();
}

void
RowReader::ReadRow(bool spansLines)
{
    const TableColumns& columns = m_layout.columns;
    while (m_fields.size() > columns.count && m_fields.back().empty())
    {
        m_fields.pop_back();
    }
    // A quote that was never closed would otherwise swallow the next row unnoticed.
    const bool tooMany = m_fields.size() > columns.count && (!columns.endsWithText || spansLines);
    const std::size_t needed =
        m_layout.separator == ' ' && !columns.subject
            ? columns.count
            : std::max({columns.time, columns.size, columns.subject.value_or(0)}) + 1;
    if (tooMany || m_fields.size() < needed)
    {
        throw std::runtime_error(
            Say("the table has ", columns.count, " columns, and this row has ", m_fields.size()));
    }
    if (IsSummaryLabel(m_fields[0]))
    {
        throw std::runtime_error(Say("the row ", Quote(m_fields[0]), " is not a frame; remove it"));
    }
    if (++m_rows > MAX_TRACE_FRAMES)
    {
        throw std::runtime_error(Say("a trace may hold at most ", MAX_TRACE_FRAMES, " frames"));
    }
    const Stamp stamp = m_cells.ReadTime(m_fields, m_rowLine);
    const uint32_t bytes = m_cells.ReadSize(m_fields);
    if (IsKept())
    {
        ++m_kept;
        m_reading.add(stamp, bytes);
    }
}

bool
RowReader::IsKept()
{
    if (!m_layout.columns.subject)
    {
        return true;
    }
    const std::string_view subject = m_fields[*m_layout.columns.subject];
    if (m_subjects.size() <= MAX_NAMED_SUBJECTS && m_subjects.find(subject) == m_subjects.end())
    {
        m_subjects.emplace(subject);
    }
    return m_reading.filter.empty() || subject == m_reading.filter;
}

std::string
RowReader::ListSubjects() const
{
    std::vector<std::string> names;
    for (const std::string& subject : m_subjects)
    {
        names.push_back(names.size() < MAX_NAMED_SUBJECTS ? Quote(subject) : "and more");
    }
    return Join(names, ", ");
}

void
RowReader::Finish()
{
    if (!m_openRow.empty())
    {
        RefuseLine(m_rowLine, "a quote is not closed");
    }
    if (m_rows == 0)
    {
        throw std::runtime_error("the table has no rows");
    }
    m_cells.Finish(m_reading);
    if (m_kept == 0)
    {
        throw std::runtime_error(
            Say("the filter '", m_reading.filter, "' is none of its subjects: ", ListSubjects()));
    }
    if (m_reading.filter.empty() && m_subjects.size() > 1)
    {
        m_reading.warnings.push_back(
            Say("has several subjects (",
                ListSubjects(),
                "), which are replayed together; a filter with one's name picks it"));
    }
    if (!m_layout.doubt.empty())
    {
        m_reading.warnings.push_back(m_layout.doubt);
    }
    if (!m_layout.unreadHeader.empty())
    {
        m_reading.warnings.push_back(Say("has the comment ",
                                         Quote(m_layout.unreadHeader),
                                         ", which is not understood as a header; the columns are "
                                         "read as seconds and then bytes"));
    }
}

} // namespace

void
ReadTable(ByteStream& stream, TraceReading& reading)
{
    TextLines lines(stream);
    const std::vector<SampleLine> sample = TakeSample(lines);
    const TableLayout layout = FindLayout(sample);
    if (!reading.filter.empty() && !layout.columns.subject)
    {
        throw std::runtime_error(Say("the filter '",
                                     reading.filter,
                                     "' needs a capture, or a packet trace with subjects; this is "
                                     "a table of times and sizes"));
    }
    reading.form = layout.columns.isPacketTrace ? TraceForm::PACKET_TRACE : TraceForm::TABLE;
    reading.doubtsOrder = !layout.doubt.empty() || layout.columns.timesAreGaps;
    RowReader rows(layout, reading);
    for (std::size_t i = layout.firstRow; i < sample.size(); ++i)
    {
        rows.Take({sample[i].text, sample[i].number, sample[i].ended});
    }
    while (const auto line = lines.Next())
    {
        rows.Take(*line);
    }
    rows.Finish();
}

} // namespace ns3::vacation

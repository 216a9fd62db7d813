/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RECORD_SPLITTER_H
#define VACATION_RECORD_SPLITTER_H

#include "model/trace/trace-reading.h"

namespace ns3::vacation
{

/**
 * Cuts a record above the MTU into the packets that it stands for.
 *
 * The pieces depend on the record's size alone, so a capture and its export replay alike.
 */
class RecordSplitter
{
  public:
    /// Split at IP packets of @p mtu bytes.
    explicit RecordSplitter(uint32_t mtu);

    /// Count a record of @p bytes from a trace of @p form.
    /// @throws std::runtime_error if the pieces become too many
    void Add(uint32_t bytes, TraceForm form);

    /// @return how many pieces a record of @p bytes has
    uint32_t CountPieces(uint32_t bytes) const;
    /// @return the size on Ethernet of piece number @p piece of a record of @p bytes
    uint32_t GetPiece(uint32_t bytes, uint32_t piece) const;

    /// @return the pieces of all records
    uint64_t GetNPieces() const;
    /// @return the size of the largest piece
    uint32_t GetLargest() const;
    /// Add to @p warnings what was done with the large records.
    void Warn(std::vector<std::string>& warnings) const;

  private:
    uint32_t m_mtu;                       //!< The largest IP packet
    uint32_t m_fullPiece;                 //!< The size of each piece but the last
    TraceForm m_form{TraceForm::CAPTURE}; //!< Where the records are from
    uint64_t m_records{0};                //!< All records
    uint64_t m_pieces{0};                 //!< Their pieces
    uint64_t m_split{0};                  //!< Records with several pieces
    uint64_t m_largeAndWhole{0};          //!< The others that are too large for Ethernet or the MTU
    uint32_t m_largestRecord{0};          //!< The greatest size of a record
    uint32_t m_largestPiece{0};           //!< The greatest size of a piece
};

} // namespace ns3::vacation

#endif // VACATION_RECORD_SPLITTER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "record-splitter.h"

#include "model/policy/message-text.h"
#include "model/trace/trace-file.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

/// Ethernet and IPv4, with either TCP or UDP and RTP.
constexpr uint32_t PIECE_HEADER_BYTES = ETHERNET_HEADER_BYTES + 20 + 20;

/// @return whether a frame of @p bytes is one packet on a link of @p mtu
bool
FitsMtu(uint32_t bytes, uint32_t mtu)
{
    constexpr uint32_t TAG_AND_CHECKSUM_BYTES = 8;
    return bytes <= mtu + ETHERNET_HEADER_BYTES + TAG_AND_CHECKSUM_BYTES;
}

} // namespace

RecordSplitter::RecordSplitter(uint32_t mtu)
    : m_mtu(mtu),
      // A source on a link with no framing could not send more.
      m_fullPiece(std::min(mtu + ETHERNET_HEADER_BYTES, TraceFile::MAX_MTU))
{
}

void
RecordSplitter::Add(uint32_t bytes, TraceForm form)
{
    m_form = form;
    const uint32_t pieces = CountPieces(bytes);
    ++m_records;
    m_pieces += pieces;
    m_split += pieces > 1;
    m_largeAndWhole += pieces == 1 && !FitsMtu(bytes, std::min(m_mtu, TraceFile::DEFAULT_MTU));
    m_largestRecord = std::max(m_largestRecord, bytes);
    m_largestPiece = std::max(m_largestPiece, GetPiece(bytes, 0));
    if (m_pieces > MAX_TRACE_FRAMES)
    {
        throw std::runtime_error(Say("its records, of up to ",
                                     m_largestRecord,
                                     " bytes, make more than ",
                                     MAX_TRACE_FRAMES,
                                     " packets at an MTU of ",
                                     m_mtu));
    }
}

uint32_t
RecordSplitter::CountPieces(uint32_t bytes) const
{
    if (FitsMtu(bytes, m_form == TraceForm::PACKET_TRACE ? TraceFile::MAX_MTU : m_mtu))
    {
        return 1;
    }
    return (bytes - PIECE_HEADER_BYTES - 1) / (m_fullPiece - PIECE_HEADER_BYTES) + 1;
}

uint32_t
RecordSplitter::GetPiece(uint32_t bytes, uint32_t piece) const
{
    return piece + 1 < CountPieces(bytes) ? m_fullPiece
                                          : bytes - piece * (m_fullPiece - PIECE_HEADER_BYTES);
}

uint64_t
RecordSplitter::GetNPieces() const
{
    return m_pieces;
}

uint32_t
RecordSplitter::GetLargest() const
{
    return m_largestPiece;
}

void
RecordSplitter::Warn(std::vector<std::string>& warnings) const
{
    const char* cause = m_form == TraceForm::CAPTURE
                            ? "as segmentation offload makes them"
                            : "such as video frames or the work of segmentation offload";
    if (m_split > 0)
    {
        warnings.push_back(Say("has ",
                               m_split,
                               " records above the MTU of ",
                               m_mtu,
                               ", of up to ",
                               m_largestRecord,
                               " bytes, ",
                               cause,
                               "; they are split into ",
                               m_pieces - (m_records - m_split),
                               " packets with ",
                               PIECE_HEADER_BYTES,
                               " bytes of headers each",
                               m_mtu == TraceFile::MAX_MTU
                                   ? ", since no IP packet is larger"
                                   : "; --mtu=none (the attribute Mtu at 65535) sends them whole"));
    }
    if (m_largeAndWhole > 0)
    {
        warnings.push_back(
            Say("has ",
                m_largeAndWhole,
                " records too large for an MTU of ",
                std::min(m_mtu, TraceFile::DEFAULT_MTU),
                m_form == TraceForm::PACKET_TRACE
                    ? "; they are sent whole, since a packet trace lists single packets"
                    : Say(", ", cause, "; they are sent whole, since the MTU is set to ", m_mtu)));
    }
}

} // namespace ns3::vacation

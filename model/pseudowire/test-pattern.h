/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef TEST_PATTERN_H
#define TEST_PATTERN_H

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/// Checks a bit stream against the pseudo-random sequence of x^15 + x^14 + 1, as a line tester
/// does.
class TestPattern
{
  public:
    /// @return @p bytes of the sequence, from the byte @p position on
    static std::vector<uint8_t> Read(uint64_t position, uint32_t bytes);

    /// @param filler the byte that stands for a missing one
    explicit TestPattern(uint8_t filler);

    /// @return the wrong bits of the next @p payload. A clean one from elsewhere in the sequence
    /// has none, and the check goes on from there.
    uint64_t Check(const std::vector<uint8_t>& payload);

    /// @return the wrong bits if the next @p bytes are filler
    uint64_t Fill(uint32_t bytes);

  private:
    std::vector<uint32_t> m_wrongBefore; //!< The filler's wrong bits, up to each byte of two turns
    uint32_t m_position{0};              //!< The byte that is due
};

} // namespace ns3::vacation

#endif // TEST_PATTERN_H

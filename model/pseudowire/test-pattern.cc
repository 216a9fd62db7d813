/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test-pattern.h"

#include <algorithm>
#include <bitset>

namespace ns3::vacation
{

namespace
{

/// The bits repeat on a byte boundary after as many bytes as the sequence has bits.
constexpr uint32_t TURN = 32767;

/// @return two turns, so that a payload never wraps
const std::vector<uint8_t>&
GetSequence()
{
    static const auto sequence = [] {
        std::vector<uint8_t> bytes(std::size_t{2} * TURN);
        uint32_t state = 1;
        for (auto& byte : bytes)
        {
            for (int bit = 0; bit < 8; ++bit)
            {
                state = (state << 1 | ((state >> 14 ^ state >> 13) & 1U)) & 0x7fffU;
            }
            byte = state & 0xffU;
        }
        return bytes;
    }();
    return sequence;
}

uint32_t
CountDifferences(uint8_t first, uint8_t second)
{
    return std::bitset<8>(first ^ second).count();
}

} // namespace

std::vector<uint8_t>
TestPattern::Read(uint64_t position, uint32_t bytes)
{
    std::vector<uint8_t> payload(bytes);
    for (uint32_t done = 0; done < bytes; done += TURN)
    {
        std::copy_n(GetSequence().begin() + position % TURN,
                    std::min(TURN, bytes - done),
                    payload.begin() + done);
    }
    return payload;
}

TestPattern::TestPattern(uint8_t filler)
    : m_wrongBefore{0}
{
    for (const uint8_t byte : GetSequence())
    {
        m_wrongBefore.push_back(m_wrongBefore.back() + CountDifferences(byte, filler));
    }
}

uint64_t
TestPattern::Check(const std::vector<uint8_t>& payload)
{
    const auto& sequence = GetSequence();
    uint64_t wrong = 0;
    if (!std::equal(payload.begin(), payload.end(), sequence.begin() + m_position))
    {
        for (std::size_t i = 0; i < payload.size(); ++i)
        {
            wrong += CountDifferences(payload[i], sequence[m_position + i]);
        }
    }
    // Out of step, half of the bits are wrong; an eighth is far more than noise makes.
    if (wrong > payload.size())
    {
        const auto found =
            std::search(sequence.begin(), sequence.end(), payload.begin(), payload.end());
        m_position = found == sequence.end() ? m_position : found - sequence.begin();
        wrong = found == sequence.end() ? wrong : 0;
    }
    m_position = (m_position + payload.size()) % TURN;
    return wrong;
}

uint64_t
TestPattern::Fill(uint32_t bytes)
{
    const uint64_t wrong = m_wrongBefore[m_position + bytes] - m_wrongBefore[m_position];
    m_position = (m_position + bytes) % TURN;
    return wrong;
}

} // namespace ns3::vacation

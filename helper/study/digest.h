/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DIGEST_H
#define VACATION_DIGEST_H

#include "model/policy/message-text.h"

#include <iomanip>
#include <string_view>

namespace ns3::vacation
{

/// FNV-1a, whose value is the same on every machine and in every ns-3.
class Digest
{
  public:
    /// Take the next @p bytes. @return this object
    Digest& Add(std::string_view bytes)
    {
        for (const uint8_t byte : bytes)
        {
            m_hash = (m_hash ^ byte) * 0x100000001b3;
        }
        return *this;
    }

    /// @return the value in hexadecimal
    std::string GetText() const
    {
        return Say(std::hex, std::setfill('0'), std::setw(16), m_hash);
    }

  private:
    uint64_t m_hash{0xcbf29ce484222325}; //!< The value so far
};

} // namespace ns3::vacation

#endif // VACATION_DIGEST_H

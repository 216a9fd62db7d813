/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "byte-stream.h"

#include <algorithm>
#include <cstring>

namespace ns3::vacation
{

ByteStream::ByteStream(Source source)
    : m_source(std::move(source)),
      m_buffer(2 * BLOCK)
{
}

void
ByteStream::Fill(std::size_t least)
{
    if (m_next > 0)
    {
        std::memmove(m_buffer.data(), m_buffer.data() + m_next, m_end - m_next);
        m_end -= m_next;
        m_next = 0;
    }
    m_buffer.resize(std::max(m_buffer.size(), least + BLOCK));
    while (m_source && m_end < least)
    {
        const std::size_t count = m_source(m_buffer.data() + m_end, m_buffer.size() - m_end);
        m_end += count;
        if (count == 0)
        {
            m_source = nullptr;
        }
    }
}

} // namespace ns3::vacation

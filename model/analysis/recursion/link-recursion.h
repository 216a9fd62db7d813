/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINK_RECURSION_H
#define VACATION_LINK_RECURSION_H

#include "model/analysis/recursion/recursion.h"

namespace ns3::vacation
{

/// How long a link takes for a packet. By default a byte takes a tick.
class LinkTiming
{
  public:
    LinkTiming() = default;

    /// @param bitRate the link's rate @param ticksPerSecond the unit @param gap its pause after a
    /// frame
    LinkTiming(uint64_t bitRate, uint64_t ticksPerSecond, Ticks gap = 0);

    /// @return how long @p bytes occupy the link, rounded down as by the queue discs
    Ticks GetService(uint64_t bytes) const;

    /// @return the ticks of a byte, before any rounding
    double GetTicksPerByte() const;

    /// @return @p packet with its service
    TracedPacket Place(const FlowPacket& packet) const
    {
        if (packet.bytes != m_lastBytes)
        {
            m_lastBytes = packet.bytes;
            m_lastService = GetService(packet.bytes);
        }
        return {packet.arrival, m_lastService, packet.bytes, packet.flow};
    }

  private:
    uint64_t m_bitRate{8};                    //!< Bits a second
    uint64_t m_ticksPerSecond{1};             //!< The unit
    Ticks m_gap{0};                           //!< The pause after each frame
    mutable uint64_t m_lastBytes{UINT64_MAX}; //!< Most packets are like the last
    mutable Ticks m_lastService{0};           //!< Their service
};

/// The recursion of a mechanism that sends on a link.
class LinkRecursion : public Recursion
{
  public:
    bool Offer(uint32_t subject, const FlowPacket& packet) final
    {
        return Queue(subject, link.Place(packet));
    }

    /// The same, for a packet whose service is known.
    virtual bool Queue(uint32_t subject, const TracedPacket& packet) = 0;

    LinkTiming link; //!< The link
};

} // namespace ns3::vacation

#endif // VACATION_LINK_RECURSION_H

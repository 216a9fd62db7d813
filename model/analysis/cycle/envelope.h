/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ENVELOPE_H
#define VACATION_ENVELOPE_H

#include "model/analysis/recursion/recursion.h"

#include <array>

namespace ns3::vacation
{

/// How densely a class's packets can come, whenever they start.
class Envelope
{
  public:
    /// Packets of up to @p most ticks of service and at least @p least, of which no more is known.
    static Envelope OfSizes(Ticks least, Ticks most);
    /// The same, but one comes every @p period ticks, to within a tick.
    static Envelope Periodic(Ticks least, Ticks most, double period);

    /// Add the next packet of a trace. The memory grows with the logarithm of their number.
    void Add(const TracedPacket& packet);

    /// @return whether there is no packet
    bool IsEmpty() const;
    /// @return whether the times are known, and not only the sizes
    bool HasTimes() const;
    /// @return the least time from the first of @p count packets in a row to the last, or less;
    /// FOREVER if there are not so many
    Ticks GetSpan(uint64_t count) const;
    /// @return the most service of @p count packets in a row, or more
    Ticks GetWork(uint64_t count) const;
    /// @return the most packets that come within @p span, with both its ends, or more
    uint64_t CountWithin(Ticks span) const;

    Ticks shortest{FOREVER}; //!< The least service
    Ticks longest{0};        //!< The greatest

  private:
    /// Runs of up to so many packets are known exactly, and longer ones to two parts in so many.
    static constexpr std::size_t MARKS = 64;

    /// Every packet, every second one, every fourth, ...
    struct Level
    {
        /// Add a mark at @p time, with @p work of service before it.
        void Mark(Ticks time, Ticks work, std::size_t nearest);

        std::array<Ticks, 2 * MARKS> times{}; //!< The last marks, newest first from the head, twice
        std::array<Ticks, 2 * MARKS> works{}; //!< The service before each
        std::array<Ticks, MARKS> spans{};     //!< The least time to the mark so many on, less one
        std::array<Ticks, MARKS> loads{};     //!< The most service up to it
        uint64_t marks{0};                    //!< How many there have been
    };

    std::vector<Level> m_levels; //!< Of a trace
    uint64_t m_count{0};         //!< Its packets
    Ticks m_work{0};             //!< Their service
    double m_period{0};          //!< Of periodic packets, or zero
};

} // namespace ns3::vacation

#endif // VACATION_ENVELOPE_H

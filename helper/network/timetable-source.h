/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TIMETABLE_SOURCE_H
#define VACATION_TIMETABLE_SOURCE_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/analysis/recursion/recursion.h"

#include "ns3/udp-frame-source.h"

namespace ns3::vacation
{

/// Packets of one size, each of which comes at its offset into its period.
struct Timetable
{
    /// @return the time of packet number @p index
    Ticks GetRelease(uint64_t index) const;
    /// @return it as a law that repeats
    Arrivals ToLaw() const;

    double period;              //!< In ticks
    std::vector<Ticks> offsets; //!< They take turns
    uint32_t bytes;             //!< On the wire
};

/// Sends by a Timetable, from time zero.
class TimetableSource : public UdpFrameSource
{
  public:
    /// Send by @p timetable.
    explicit TimetableSource(Timetable timetable);

  private:
    std::optional<Frame> GetNextFrame() override;

    Timetable m_timetable; //!< The packets
    uint64_t m_next{0};    //!< The number of the next
};

} // namespace ns3::vacation

#endif // VACATION_TIMETABLE_SOURCE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PATTERN_SOURCE_H
#define VACATION_PATTERN_SOURCE_H

#include "ns3/random-variable-stream.h"
#include "ns3/traffic-lists.h"
#include "ns3/udp-frame-source.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Sends UDP packets by an ArrivalLaw, with independent sizes.
 *
 * A Markovian law starts in its steady state, and on-off traffic at the start of an on period. The
 * first periodic packet comes one gap after the start.
 */
class PatternSource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    PatternSource();

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

  private:
    double GetResizeTolerance() const override;
    std::optional<Frame> GetNextFrame() override;

    /// Start the law afresh.
    void Restart();
    /// @return the seconds to the next arrival
    double DrawGap();
    /// @return an exponential time of @p mean
    double DrawTime(double mean);
    /// @return the next size
    uint32_t DrawSize();

    double m_rate;                       //!< Packets a second
    vacation::ArrivalLawValue m_law;     //!< The Arrivals attribute
    vacation::PairListValue m_sizes;     //!< The Sizes attribute
    Ptr<RandomVariableStream> m_size;    //!< The PacketSize attribute
    Ptr<UniformRandomVariable> m_random; //!< Gaps, phases and listed sizes

    bool m_begun{false};                 //!< Whether the state below is set
    vacation::ArrivalLaw::Rates m_rates; //!< Of a Markovian law
    std::size_t m_phase{0};              //!< Its phase
    double m_onLeft{0};                  //!< Seconds left of an on period
    double m_owed{0};                    //!< The part of a tick that rounding has left out
};

} // namespace ns3

#endif // VACATION_PATTERN_SOURCE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_POISSON_SOURCE_H
#define VACATION_POISSON_SOURCE_H

#include "ns3/random-variable-stream.h"
#include "ns3/udp-frame-source.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Sends UDP packets at the instants of a Poisson process, with sizes from any random variable.
 */
class PoissonSource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    PoissonSource();

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

  private:
    double GetResizeTolerance() const override;
    std::optional<Frame> GetNextFrame() override;

    double m_rate;                        //!< Packets a second
    Ptr<RandomVariableStream> m_size;     //!< Size on the wire
    Ptr<ExponentialRandomVariable> m_gap; //!< Gaps, in units of their mean
};
} // namespace ns3

#endif // VACATION_POISSON_SOURCE_H

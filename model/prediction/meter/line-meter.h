/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINE_METER_H
#define VACATION_LINE_METER_H

#include "model/analysis/network/network.h"
#include "model/prediction/meter/flow-meter.h"

namespace ns3::vacation
{

/// The metrics of a pseudowire's flow: its delay to the gateway, and the packets that come too late
/// for a sink which locks to the first and keeps the line's own beat.
class LineMeter : public FlowMeter
{
  public:
    /// @param queue counts the packets @param ends they are read when the first packet comes
    LineMeter(QueueMeter& queue, std::shared_ptr<const LineEnds> ends);

    void OnGateway(Ticks delay) override;
    void OnStart(Ticks now, const TracedPacket& packet) override;
    Measurement Measure(const Questions& questions, const Coverage& coverage) const override;

  private:
    std::shared_ptr<const LineEnds> m_ends; //!< The settings
    DistributionEstimator m_delays;         //!< To the gateway
    Ticks m_longest{0};                     //!< Of those
    MeanEstimator m_lateLosses;             //!< One for each packet that came too late
    Ticks m_firstRelease{0};                //!< Of the packet to which the sink locks
    std::optional<Ticks> m_firstDue;        //!< When that is played
};

/// Add the mean, the quantiles and the @p longest of a pseudowire's @p delays to its gateway.
void AddNetworkDelays(Measurement& measurement,
                      const DistributionEstimator& delays,
                      Ticks longest,
                      const Questions& questions,
                      Transient transient);

} // namespace ns3::vacation

#endif // VACATION_LINE_METER_H

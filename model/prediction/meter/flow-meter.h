/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLOW_METER_H
#define VACATION_FLOW_METER_H

#include "model/prediction/meter/class-meter.h"

namespace ns3::vacation
{

/// @return the mean wait at a flow's hop number @p hop, counted from 0; its key counts from 1
Metric GetHopWait(uint32_t hop);

/// The metrics of a flow through a network. A start is a packet's arrival at a destination.
class FlowMeter : public ClassMeter
{
  public:
    /// @param queue keeps the delays and losses @param deadline zero for none
    FlowMeter(QueueMeter& queue, Ticks deadline);

    void OnArrival(Ticks now) override;
    void OnStart(Ticks now, const TracedPacket& packet) override;
    void OnDrop(Ticks now, const char* reason) override;
    void OnHop(uint32_t hop, Ticks wait) override;
    Measurement Measure(const Questions& questions, const Coverage& coverage) const override;

    /// @return the mean wait at @p hop over the whole run
    Estimate GetWait(uint32_t hop) const;

  private:
    Ticks m_deadline;                   //!< Zero for none
    Ticks m_shortest{FOREVER};          //!< The least delay
    MeanEstimator m_misses;             //!< One for each packet that is late or lost
    std::vector<MeanEstimator> m_waits; //!< By hop
};

} // namespace ns3::vacation

#endif // VACATION_FLOW_METER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_CLASS_H
#define VACATION_CYCLE_CLASS_H

#include "model/design/design-flow.h"

#include "ns3/cycle-design.h"

namespace ns3::vacation
{

/// One class of a cycle design, as the engine predicts it.
class CycleClass
{
  public:
    /// @param demand its traffic and limits @param maxBuffer the largest buffer to use
    CycleClass(const CycleDesign::Demand& demand, uint32_t maxBuffer);

    /// @return the limits with @p buffer. A guarantee is for every packet, so it allows no loss.
    std::vector<Limit> ListLimits(uint32_t buffer) const;

    /// @return the forecast for @p window in @p period, with @p buffer
    Forecast Predict(Ticks window, Ticks period, uint32_t buffer, const Questions& questions) const;

    /// @return whether that keeps the limits; in the @p scope of a first look, whether it may
    bool Allows(Ticks window, Ticks period, uint32_t buffer, Questions::Scope scope) const;

    /// @return the smallest buffer that keeps the limits, as @p enough does
    uint32_t FindBuffer(Ticks window, Ticks period, uint32_t enough) const;

    const CycleDesign::Demand demand; //!< Its traffic and limits
    const uint32_t maxBuffer;         //!< The largest buffer
    const Traffic traffic;            //!< Its one flow
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_CLASS_H

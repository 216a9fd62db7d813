/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RECEIVER_MECHANISM_H
#define VACATION_RECEIVER_MECHANISM_H

#include "model/prediction/mechanism/link-mechanism.h"
#include "model/prediction/meter/energy-meter.h"

namespace ns3::vacation
{

/// What the sleeping receivers on a link share, whether a class or a policy decides.
class ReceiverMechanism : public LinkMechanism
{
  public:
    std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    std::optional<ShadowQueue::Service> GetControl(uint32_t subject,
                                                   const Arrivals& law) const override;

    RadioCosts radio; //!< What the radio costs
    Ticks start{0};   //!< When its first idle period starts

  protected:
    /// @return whether the queue is stable for @p law; if so, @p forecast allows for its sizes
    bool CheckLoad(const Arrivals& law, const Questions& questions, Forecast& forecast) const;
};

} // namespace ns3::vacation

#endif // VACATION_RECEIVER_MECHANISM_H

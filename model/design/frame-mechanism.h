/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FRAME_MECHANISM_H
#define VACATION_FRAME_MECHANISM_H

#include "model/prediction/mechanism.h"

#include "ns3/sleep-model.h"

namespace ns3::vacation
{

/// A station that sleeps in frames, in a cell of which nothing more is known. A burst is taken to
/// end half a frame in, as late as it can.
class FrameMechanism : public Mechanism
{
  public:
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;

    uint32_t sleepClass{1}; //!< The class
    double frame{0};        //!< In seconds
    SleepQueue queue;       //!< The other settings, with the windows in frames
};

} // namespace ns3::vacation

#endif // VACATION_FRAME_MECHANISM_H

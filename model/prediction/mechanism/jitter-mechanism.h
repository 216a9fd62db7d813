/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_MECHANISM_H
#define VACATION_JITTER_MECHANISM_H

#include "model/analysis/jitter/jitter-recursion.h"
#include "model/prediction/mechanism/link-mechanism.h"

#include "ns3/jitter-model.h"

namespace ns3::vacation
{

/// A jitter buffer. Class 1 has the link in its vacations.
class JitterMechanism : public LinkMechanism
{
  public:
    std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    bool CanRecur(uint32_t subject) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const override;
    Starts GetStarts(uint32_t subject) const override;

    JitterRule rule;           //!< The settings, but for the vacation
    RandomSetting vacation;    //!< In seconds
    Ticks start{0};            //!< When the first begins
    Metric loss{metric::LOSS}; //!< Names the loss of class 0

  private:
    /// @return a class as its model takes it @throws std::invalid_argument if it does not
    JitterQueue Describe(uint32_t subject, const Arrivals& law) const;
};

} // namespace ns3::vacation

#endif // VACATION_JITTER_MECHANISM_H

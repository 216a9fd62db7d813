/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVAL_SAMPLE_H
#define VACATION_ARRIVAL_SAMPLE_H

#include "model/analysis/arrivals/arrivals.h"

namespace ns3::vacation
{

/// Arrivals that are drawn from a declared law, on a random stream that no simulation uses.
class ArrivalSample
{
  public:
    /// A packet.
    struct Frame
    {
        double time; //!< Its arrival in seconds; it may be infinite
        double size; //!< A draw of the traffic's sizes
    };

    virtual ~ArrivalSample() = default;

    /// @return the next packet
    virtual Frame Next() = 0;

    /// @return the time that Next takes, in units of that for a Poisson packet
    virtual double GetCost() const = 0;

    /// @return a sample of @p traffic; equal seeds give equal samples
    static std::unique_ptr<ArrivalSample> Create(const Arrivals& traffic, uint64_t seed);
};

/// @return the variance of a long count of the arrivals of @p law at @p rate, over its mean
double GetDispersion(const ArrivalLaw& law, double rate);

} // namespace ns3::vacation

#endif // VACATION_ARRIVAL_SAMPLE_H

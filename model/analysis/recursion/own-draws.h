/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_OWN_DRAWS_H
#define VACATION_OWN_DRAWS_H

// A mechanism's random values for a recursion that has no simulation to take them from. Each
// source has a generator of its own, so equal seeds give equal values and no ns-3 stream is used.

#include "model/analysis/recursion/recursion.h"

#include "ns3/gated-limits.h"

#include <random>

namespace ns3::vacation
{

/// Exponential window scales or vacations.
class ExponentialDraws : public DrawSource
{
  public:
    /// @param mean the mean of a value @param seed tells one run of values from another
    ExponentialDraws(double mean, uint64_t seed);

    std::optional<Draw> Next(double room, double fixed) override;

  private:
    double m_mean;               //!< The mean of a value
    std::mt19937_64 m_generator; //!< The random bits
};

/// The reserved slots of each polling cycle. Each chain starts in its first phase.
class ReservationDraws : public DrawSource
{
  public:
    /**
     * @param limits the rule
     * @param seed tells one run of values from another
     * @param samplesSilence whether the gates of a silence matter; if not, it takes far fewer draws
     */
    ReservationDraws(const GatedLimits& limits, uint64_t seed, bool samplesSilence);

    std::optional<Draw> Next(double room, double fixed) override;

    bool IsRandom() const override;

  private:
    /// The chains that vary, each with the slots of its phases
    std::vector<std::pair<PhaseWalk, std::vector<uint32_t>>> m_walks;
    uint32_t m_constant{0};      //!< The slots of the others
    bool m_samplesSilence;       //!< Whether the gates of a silence matter
    std::mt19937_64 m_generator; //!< The random bits
};

} // namespace ns3::vacation

#endif // VACATION_OWN_DRAWS_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ARRIVALS_H
#define VACATION_ARRIVALS_H

#include "ns3/arrival-law.h"
#include "ns3/dbmap.h"
#include "ns3/duration-law.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace ns3::vacation
{

class ArrivalSample;

/// What a steady-state model is told of its traffic. It is Poisson unless it has a shape.
struct Arrivals
{
    /// A batch Markovian process in slots.
    struct Phases
    {
        Dbmap process;   //!< Before thinning
        double thinning; //!< The probability that an arrival is kept
        double slot;     //!< Seconds of a slot
    };

    double rate{0};       //!< Packets a second
    DurationLaw size;     //!< Bytes on the wire
    double rateError{0};  //!< Relative standard error of a measured rate
    double sizeError{0};  //!< The same for the scale of measured sizes
    bool declared{false}; //!< Whether all of it comes from a source's attributes
    double sizeBias{0};   //!< The share by which the mean size that is sent misses the law's
    double dispersion{1}; //!< The variance of a long count over its mean, if it is not Poisson's
    std::optional<Phases> phases{}; //!< The declared process, if it has phases
    ArrivalLaw law{};               //!< The declared law in continuous time
    std::string shape{};            //!< What the declared traffic is, if it is not Poisson
    bool repeats{false};            //!< Whether chance has no part in the declared times
    double start{0};                //!< The second at which the declared source starts
    /// Draws declared traffic that the fields above do not describe
    std::function<std::unique_ptr<ArrivalSample>(uint64_t seed)> sampler{};

    /// Give the arrivals @p declaredLaw, which a reader knows as @p name.
    void SetLaw(const ArrivalLaw& declaredLaw, const std::string& name);

    /// @return whether the exact models take the law with its phases
    bool IsMarkovian() const;

    /// @return Poisson traffic of the same rate and sizes
    Arrivals AsPoisson() const;
};

} // namespace ns3::vacation

#endif // VACATION_ARRIVALS_H

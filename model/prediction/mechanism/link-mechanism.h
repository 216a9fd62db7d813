/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINK_MECHANISM_H
#define VACATION_LINK_MECHANISM_H

#include "model/prediction/mechanism.h"

namespace ns3::vacation
{

/// A setting that a random variable gives.
struct RandomSetting
{
    /// @return its value, if that is always the same
    std::optional<double> GetConstant() const;

    /// @throws std::invalid_argument unless it is constant or exponential
    void Check() const;

    /// @return its draws for a prediction with no run; null if it is constant @throws as Check
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const;

    double mean{1};          //!< Its mean
    bool exponential{false}; //!< Whether it is exponential, and not constant
    std::string unknown{};   //!< If it is of another kind, the name of its attribute
};

/// What the mechanisms on a link share.
class LinkMechanism : public Mechanism
{
  public:
    bool TakesShape(const Arrivals& law) const override;
    bool CanRecur(uint32_t subject) const override;

    /// @return a note if the resolution of Time changes the transmissions of @p sizes enough to
    /// matter
    std::vector<std::string> CheckRounding(const DurationLaw& sizes) const;

    bool servesInSlots{false}; //!< Whether periods of its own, and not that time, pace the packets

  protected:
    /// @return the law of the transmission time
    DurationLaw GetServiceLaw(const Arrivals& law) const;

    /// @return @p recursion, on this link
    std::unique_ptr<Recursion> OnLink(std::unique_ptr<LinkRecursion> recursion) const;
};

} // namespace ns3::vacation

#endif // VACATION_LINK_MECHANISM_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DURATION_LAW_H
#define VACATION_DURATION_LAW_H

#include <utility>
#include <vector>

namespace ns3::vacation
{

/// The law of a service time, in seconds: exponential, or a list of values.
class DurationLaw
{
  public:
    /// A value and its probability.
    struct Atom
    {
        double value;       //!< Seconds
        double probability; //!< Its probability
    };

    /// @return the law that always gives @p value
    static DurationLaw Constant(double value);
    /// @return the exponential law of @p mean
    static DurationLaw Exponential(double mean);
    /// @return the law of @p atoms, whose probabilities are scaled to sum to 1
    static DurationLaw Discrete(std::vector<Atom> atoms);

    /// @return the law of this duration multiplied by @p factor
    DurationLaw Scale(double factor) const;

    /// @return the values, or none for an exponential law
    const std::vector<Atom>& GetAtoms() const;
    /// @return the mean
    double GetMean() const;
    /// @return the greatest value; infinite for an exponential law
    double GetGreatest() const;
    /// @return the mean square
    double GetSecondMoment() const;

  private:
    std::vector<Atom> m_atoms; //!< Empty for an exponential law
    double m_mean{0};          //!< The mean
    double m_secondMoment{0};  //!< The mean square
};
} // namespace ns3::vacation

#endif // VACATION_DURATION_LAW_H

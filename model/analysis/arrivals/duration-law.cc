/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "duration-law.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::vacation
{

DurationLaw
DurationLaw::Constant(double value)
{
    return Discrete({{value, 1}});
}

DurationLaw
DurationLaw::Exponential(double mean)
{
    if (!(mean > 0) || !std::isfinite(mean))
    {
        throw std::invalid_argument("the mean of a duration must be above 0");
    }
    DurationLaw law;
    law.m_mean = mean;
    law.m_secondMoment = 2 * mean * mean;
    return law;
}

DurationLaw
DurationLaw::Discrete(std::vector<Atom> atoms)
{
    double total = 0;
    for (const auto& atom : atoms)
    {
        if (!(atom.value > 0 && atom.probability >= 0) || !std::isfinite(atom.value))
        {
            throw std::invalid_argument(
                "a duration must be above 0, and its probability 0 or more");
        }
        total += atom.probability;
    }
    if (!(total > 0))
    {
        throw std::invalid_argument("a duration needs a value with a probability above 0");
    }
    DurationLaw law;
    for (auto& atom : atoms)
    {
        atom.probability /= total;
        law.m_mean += atom.probability * atom.value;
        law.m_secondMoment += atom.probability * atom.value * atom.value;
    }
    law.m_atoms = std::move(atoms);
    return law;
}

DurationLaw
DurationLaw::Scale(double factor) const
{
    auto atoms = m_atoms;
    for (auto& atom : atoms)
    {
        atom.value *= factor;
    }
    return atoms.empty() ? Exponential(m_mean * factor) : Discrete(atoms);
}

const std::vector<DurationLaw::Atom>&
DurationLaw::GetAtoms() const
{
    return m_atoms;
}

double
DurationLaw::GetMean() const
{
    return m_mean;
}

double
DurationLaw::GetGreatest() const
{
    double greatest = m_atoms.empty() ? HUGE_VAL : 0;
    for (const auto& atom : m_atoms)
    {
        greatest = std::max(greatest, atom.probability > 0 ? atom.value : 0);
    }
    return greatest;
}

double
DurationLaw::GetSecondMoment() const
{
    return m_secondMoment;
}
} // namespace ns3::vacation

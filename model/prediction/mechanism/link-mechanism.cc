/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "link-mechanism.h"

#include "model/analysis/recursion/own-draws.h"
#include "model/policy/message-text.h"

#include <iomanip>

namespace ns3::vacation
{

std::optional<double>
RandomSetting::GetConstant() const
{
    return exponential || !unknown.empty() ? std::nullopt : std::optional(mean);
}

void
RandomSetting::Check() const
{
    if (!unknown.empty())
    {
        throw std::invalid_argument("the model needs a " + unknown +
                                    " that is constant, or exponential with no bound");
    }
}

std::unique_ptr<DrawSource>
RandomSetting::CreateDraws(uint64_t seed) const
{
    Check();
    return exponential ? std::make_unique<ExponentialDraws>(mean, seed) : nullptr;
}

bool
LinkMechanism::TakesShape(const Arrivals& law) const
{
    return law.IsMarkovian();
}

bool
LinkMechanism::CanRecur(uint32_t /* subject */) const
{
    return true;
}

std::vector<std::string>
LinkMechanism::CheckRounding(const DurationLaw& sizes) const
{
    // At a load of 0.9 this share of a service moves the wait by 1%.
    constexpr double MAX_SHARE = 1e-3;
    const double ticksPerByte = link.GetTicksPerByte();
    double lost = sizes.GetAtoms().empty() && ticksPerByte != std::floor(ticksPerByte) ? 0.5 : 0;
    for (const auto& [bytes, probability] : sizes.GetAtoms())
    {
        const double ticks = std::round(bytes) * ticksPerByte;
        lost += probability * std::abs(ticks - std::max(1.0, std::floor(ticks + 1e-6)));
    }
    if (const double mean = sizes.GetMean() * ticksPerByte;
        !servesInSlots && lost > MAX_SHARE * mean)
    {
        return {
            Say(std::setprecision(3),
                "a transmission of ",
                1e9 * mean / GetTicksPerSecond(),
                " ns is rounded to the resolution of Time, so these results are for a link whose "
                "rate is ",
                100 * lost / mean,
                "% off; scale all times up, or call Time::SetResolution(Time::PS) in a script")};
    }
    return {};
}

DurationLaw
LinkMechanism::GetServiceLaw(const Arrivals& law) const
{
    const auto getTime = [this](double bytes) {
        const auto whole = static_cast<uint64_t>(bytes);
        const double below = ToSeconds(link.GetService(whole));
        return below + (bytes - whole) * (ToSeconds(link.GetService(whole + 1)) - below);
    };
    auto atoms = law.size.GetAtoms();
    for (auto& atom : atoms)
    {
        atom.value = getTime(atom.value);
    }
    return atoms.empty() ? DurationLaw::Exponential(getTime(law.size.GetMean()))
                         : DurationLaw::Discrete(atoms);
}

std::unique_ptr<Recursion>
LinkMechanism::OnLink(std::unique_ptr<LinkRecursion> recursion) const
{
    recursion->link = link;
    return recursion;
}

} // namespace ns3::vacation

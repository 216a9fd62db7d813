/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The part of StudyRun that follows --framing.

#include "helper/study/flag-set.h"
#include "model/policy/ethernet-sizes.h"

#include "ns3/integer.h"
#include "ns3/study-run.h"
#include "ns3/timed-server-queue-disc.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3
{

using vacation::DurationLaw;
namespace ethernet = vacation::ethernet;

bool
StudyRun::HasEthernetFraming() const
{
    const auto* flag = m_flags.Find("framing");
    return flag && flag->help == FRAMING_HELP && Get("framing").IsSet() &&
           Get("framing").AsChoice({"none", "ethernet"}) == 1;
}

double
StudyRun::GetWireBytes(double bytes) const
{
    return HasEthernetFraming()
               ? std::max<double>(bytes - ethernet::HEADER, ethernet::MIN_PAYLOAD) +
                     ethernet::FRAMING
               : bytes;
}

DurationLaw
StudyRun::GetWireBytes(const DurationLaw& sizes) const
{
    if (!HasEthernetFraming())
    {
        return sizes;
    }
    std::map<double, double> merged;
    for (const auto& [bytes, probability] : sizes.GetAtoms())
    {
        merged[GetWireBytes(bytes)] += probability;
    }
    // Each fiftieth of the mean stands at its own mean, which keeps the second moment to 2e-5.
    constexpr double STEP = 0.02;
    for (double low = 0; sizes.GetAtoms().empty() && low < 16; low += STEP)
    {
        const double middle = low + 1 - STEP / std::expm1(STEP);
        merged[GetWireBytes(middle * sizes.GetMean())] += std::exp(-low);
    }
    std::vector<DurationLaw::Atom> atoms;
    for (const auto& [bytes, probability] : merged)
    {
        atoms.push_back({bytes, probability});
    }
    return DurationLaw::Discrete(atoms);
}

void
StudyRun::ApplyFraming(Ptr<Object> mechanism, const ApplicationContainer& sources) const
{
    if (!HasEthernetFraming())
    {
        return;
    }
    if (!DynamicCast<TimedServerQueueDisc>(mechanism))
    {
        Get("framing").Refuse("left out in a cell");
    }
    mechanism->SetAttribute("Framing", IntegerValue(ethernet::FRAMING));
    mechanism->SetAttribute("Padding", IntegerValue(ethernet::MIN_PAYLOAD));
    for (auto source = sources.Begin(); source != sources.End(); ++source)
    {
        (*source)->SetAttribute("Framing", UintegerValue(ethernet::HEADER));
    }
}

} // namespace ns3

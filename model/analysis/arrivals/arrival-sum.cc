/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-sum.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <map>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// The samples of several sources, in order of time.
class MergedSample : public ArrivalSample
{
  public:
    MergedSample(const std::vector<Arrivals>& parts, uint64_t seed)
    {
        for (const auto& part : parts)
        {
            m_samples.push_back(Create(part, (seed << 20) + m_samples.size()));
            m_next.push_back(m_samples.back()->Next());
        }
    }

    Frame Next() override
    {
        const auto first =
            std::min_element(m_next.begin(), m_next.end(), [](const auto& a, const auto& b) {
                return a.time < b.time;
            });
        return std::exchange(*first, m_samples[first - m_next.begin()]->Next());
    }

    double GetCost() const override
    {
        double cost = 0;
        for (const auto& sample : m_samples)
        {
            cost = std::max(cost, sample->GetCost());
        }
        // Looking at a source's next packet takes about a twentieth of a draw.
        return cost + m_samples.size() / 20.0;
    }

  private:
    std::vector<std::unique_ptr<ArrivalSample>> m_samples;
    std::vector<Frame> m_next;
};

} // namespace

Arrivals
AddUp(const std::vector<Arrivals>& parts)
{
    Arrivals sum;
    sum.declared = true;
    sum.repeats = true;
    bool isPoisson = true;
    double variance = 0;
    std::map<double, double> rateBySize;
    for (const auto& part : parts)
    {
        sum.rate += part.rate;
        sum.repeats = sum.repeats && part.repeats;
        isPoisson = isPoisson && part.shape.empty();
        variance += part.rate * part.dispersion;
        for (const auto& [bytes, probability] : part.size.GetAtoms())
        {
            rateBySize[bytes] += part.rate * probability;
        }
    }
    std::vector<DurationLaw::Atom> sizes;
    for (const auto& [bytes, rate] : rateBySize)
    {
        sizes.push_back({bytes, rate});
    }
    sum.size = DurationLaw::Discrete(sizes);
    if (!isPoisson)
    {
        sum.dispersion = variance / sum.rate;
        sum.shape = Say("those of ", parts.size(), " sources together");
        sum.sampler = [parts](uint64_t seed) {
            return std::make_unique<MergedSample>(parts, seed);
        };
    }
    return sum;
}

} // namespace ns3::vacation

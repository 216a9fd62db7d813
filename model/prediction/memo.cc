/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "memo.h"

#include "model/analysis/arrivals/arrival-sample.h"

#include <sstream>
#include <utility>

namespace ns3::vacation
{

void
Memo::KeepFor(const std::string& settings)
{
    if (std::exchange(m_settings, settings) != settings)
    {
        m_results.clear();
    }
}

Forecast
Memo::Get(Work work, uint32_t subject, const std::string& input, const Solver& solve)
{
    if (const auto kept = m_results.find({work, subject});
        kept == m_results.end() || kept->second.first != input)
    {
        for (auto& [each, forecast] : solve())
        {
            // A report's table asks a model's tail at the same points each time.
            for (auto& [name, tail] : forecast.tails)
            {
                tail.above = [known = std::make_shared<std::map<double, double>>(),
                              above = tail.above](double value) {
                    const auto found = known->find(value);
                    return found != known->end() ? found->second : (*known)[value] = above(value);
                };
            }
            m_results[{work, each}] = {input, std::move(forecast)};
        }
    }
    return m_results.at({work, subject}).second;
}

std::string
Fingerprint(const Flow& flow)
{
    std::ostringstream text;
    text << std::hexfloat << flow.startIsKnown << flow.FollowsItsLaw() << ' ' << flow.doubt;
    if (!flow.law)
    {
        return text.str();
    }
    const Arrivals& law = *flow.law;
    text << ' ' << law.rate << ' ' << law.dispersion << ' ' << law.shape << ' ' << law.start << ' '
         << law.size.GetMean() << ' ' << (law.repeats ? flow.horizon : 0) << ' '
         << (law.declared ? 0 : flow.packets);
    for (const auto& [bytes, probability] : law.size.GetAtoms())
    {
        text << ' ' << bytes << ' ' << probability;
    }
    // The first draws of a law show what its name and its moments do not.
    const auto sample = law.shape.empty() ? nullptr : ArrivalSample::Create(law, 0);
    for (int i = 0; sample && i < 100 / sample->GetCost() && i < 100; ++i)
    {
        text << ' ' << sample->Next().time;
    }
    return text.str();
}

std::string
Fingerprint(const Questions& questions)
{
    std::ostringstream text;
    text << std::hexfloat << questions.scope << ' ' << questions.lossTarget.value_or(0);
    for (const double order : questions.quantiles)
    {
        text << ' ' << order;
    }
    return text.str();
}

} // namespace ns3::vacation

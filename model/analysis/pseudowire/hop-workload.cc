/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "hop-workload.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/analysis/numerics/root-search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

namespace
{

/// The law is followed until its tail has fallen by e to this power.
constexpr double LOG_ODDS = 42;

/// Rounding can leave work just short of the whole number that it stands for.
std::size_t
CountWholeSteps(double work)
{
    return static_cast<std::size_t>(work + 1e-9);
}

CountLaw
SplitWork(const DurationLaw& law)
{
    CountLaw split(CountWholeSteps(law.GetGreatest()) + 2);
    for (const auto& [value, probability] : law.GetAtoms())
    {
        if (probability > 0)
        {
            const std::size_t steps = CountWholeSteps(value);
            const double upper = std::max(0.0, value - steps);
            split.at(steps) += probability * (1 - upper);
            split.at(steps + 1) += probability * upper;
        }
    }
    return split;
}

/// Takes a law of the work from one of the stream's packets to the next.
class Period
{
  public:
    explicit Period(const HopTraffic& hop)
        : m_steps(hop.period),
          m_own(SplitWork(DurationLaw::Constant(hop.service)))
    {
        const CountLaw one = SplitWork(hop.crossService);
        CountLaw several{1};
        CountLaw arriving;
        for (const double probability : PoissonLaw(hop.crossRate))
        {
            if (probability > 1e-18 || arriving.empty())
            {
                AddScaled(arriving, several, probability);
                several = Convolve(several, one);
            }
        }
        for (std::size_t count = 0; count < arriving.size(); ++count)
        {
            if (arriving[count] > 1e-20)
            {
                m_arriving.emplace_back(count, arriving[count]);
            }
        }
    }

    /// @return about the work of Follow, for a law of @p length
    double GetCost(double length) const
    {
        return length * m_steps * m_arriving.size();
    }

    /// @return the law a period after @p law, cut at @p length
    CountLaw Follow(const CountLaw& start, std::size_t length, WorkLimit& work) const
    {
        CountLaw law = Convolve(start, m_own);
        CountLaw next;
        for (std::size_t step = 0; step < m_steps; ++step)
        {
            law.resize(std::max<std::size_t>(law.size(), 2));
            law[1] += law[0];
            const std::size_t left = law.size() - 1;
            next.assign(std::min(length, left + m_arriving.back().first), 0);
            work.Spend(1.0 * left * m_arriving.size());
            for (const auto& [count, probability] : m_arriving)
            {
                if (count < next.size())
                {
                    const Eigen::Index size = std::min(left, next.size() - count);
                    Eigen::ArrayXd::Map(&next[count], size) +=
                        probability * Eigen::ArrayXd::Map(&law[1], size);
                }
            }
            Trim(next, 1e-30);
            law.swap(next);
        }
        return law;
    }

  private:
    std::size_t m_steps;
    CountLaw m_own;
    std::vector<std::pair<std::size_t, double>> m_arriving; //!< A step's work, where it has weight
};

/// @return the law by the chain from packet to packet, whose steps lie in a band
CountLaw
SolveChain(const Period& period, Eigen::Index steps, Eigen::Index length, WorkLimit& work)
{
    const auto follow = [&](Eigen::Index from) {
        CountLaw law(from + 1);
        law.back() = 1;
        return period.Follow(law, NO_CAP, work);
    };
    // From this much work on, the link is busy for the whole period.
    const CountLaw busy = follow(steps);
    const Eigen::Index up = std::min<Eigen::Index>(length, busy.size());
    WorkLimit("band of the path model", 4e7).Spend(1.0 * length * (steps + up));
    work.Spend(1.0 * length * steps * up);
    BandedChain chain(length, steps, up);
    for (Eigen::Index from = 0; from < length; ++from)
    {
        const CountLaw early = from < steps ? follow(from) : CountLaw{};
        const CountLaw& next = from < steps ? early : busy;
        const Eigen::Index first = std::max<Eigen::Index>(0, from - steps);
        for (std::size_t count = 0; count < next.size(); ++count)
        {
            chain.GetSteps(
                from,
                std::min({first + static_cast<Eigen::Index>(count), length - 1, from + up - 1}),
                1)(0) += next[count];
        }
    }
    const Eigen::VectorXd law = chain.Solve();
    return {law.begin(), law.end()};
}

} // namespace

HopWorkload
SolveHopWorkload(const HopTraffic& hop, WorkLimit& work)
{
    // The logarithm of the mean of exp(s times the work that a period adds), over s
    const auto getGrowth = [&hop](double s) {
        double sum = 0;
        for (const auto& [value, probability] : hop.crossService.GetAtoms())
        {
            sum += probability > 0 ? probability * std::expm1(s * value) : 0;
        }
        return hop.period * (hop.crossRate * sum / s - 1) + hop.service;
    };
    const double longest = hop.crossService.GetGreatest();
    const double decay = getGrowth(100 / longest) < 0
                             ? 100 / longest
                             : FindRoot(getGrowth, 1e-12 / longest, 100 / longest);
    const double length = LOG_ODDS / decay + 2 * longest + hop.service + 4;
    WorkLimit("length of the path model", 1e7).Spend(length);
    // The waits of a few hops will be convolved, which is refused before anything is begun.
    WorkLimit(work).Spend(4 * length * length);

    constexpr double SHORT_WORK = 3e8;
    const Period period(hop);
    if (hop.period * (period.GetCost(hop.period) + length * hop.period) < SHORT_WORK)
    {
        return {SolveChain(period, hop.period, length, work), 0};
    }
    const Period trickle({1, hop.service / hop.period, hop.crossRate, hop.crossService});
    const double share = hop.service / hop.period;
    const double slack = 1 - share - hop.crossRate * hop.crossService.GetMean();
    HopWorkload workload{
        SolveChain(trickle, 1, length, work),
        std::min(share / slack,
                 hop.service * slack / (hop.crossRate * hop.crossService.GetSecondMoment()))};

    // The chance that work of n periods ago still counts is below exp(n s growth(s)), for any s.
    constexpr double NEGLIGIBLE_ERROR = 1e-4;
    const double remembered = std::exp(0.6 * decay * getGrowth(0.6 * decay));
    for (double spent = period.GetCost(length);
         workload.error > NEGLIGIBLE_ERROR && spent < 2 * SHORT_WORK;
         spent += period.GetCost(length))
    {
        workload.law = period.Follow(workload.law, length, work);
        workload.error *= remembered;
    }
    return workload;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-sample.h"

#include "model/analysis/arrivals/phased-arrivals.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace ns3::vacation
{

namespace
{

/// Picks an outcome by its weight.
class Choice
{
  public:
    void Add(double weight, uint32_t outcome)
    {
        if (weight > 0)
        {
            m_upTo.push_back(GetTotal() + weight);
            m_outcomes.push_back(outcome);
        }
    }

    double GetTotal() const
    {
        return m_upTo.empty() ? 0 : m_upTo.back();
    }

    uint32_t Pick(double uniform) const
    {
        return m_outcomes[std::lower_bound(m_upTo.begin(),
                                           m_upTo.end() - 1,
                                           uniform * m_upTo.back()) -
                          m_upTo.begin()];
    }

  private:
    std::vector<double> m_upTo;
    std::vector<uint32_t> m_outcomes;
};

/// States the laws of the sources a second time, as the recursions do the rules.
class LawSample : public ArrivalSample
{
  public:
    LawSample(const Arrivals& traffic, uint64_t seed)
        : m_traffic(traffic),
          m_shape(traffic.law.GetShape()),
          m_generator(seed),
          m_time(traffic.start),
          m_phases(traffic.phases ? traffic.phases->process.GetChain().GetNPhases()
                                  : traffic.law.GetNPhases()),
          m_moves(m_phases)
    {
        const auto& atoms = traffic.size.GetAtoms();
        for (uint32_t i = 0; i < atoms.size(); ++i)
        {
            m_sizes.Add(atoms[i].probability, i);
        }
        // A move's outcome is its arrivals times the phases, plus the next phase.
        const auto rates = traffic.law.GetRates(traffic.rate);
        const auto matrices =
            traffic.phases ? traffic.phases->process.Thin(traffic.phases->thinning).GetMatrices()
                           : std::vector{rates.hidden, rates.arriving};
        for (uint32_t from = 0; from < m_phases; ++from)
        {
            for (uint32_t move = 0; move < matrices.size() * m_phases; ++move)
            {
                m_moves[from].Add(
                    move == from ? 0 : matrices[move / m_phases][from * m_phases + move % m_phases],
                    move);
            }
            m_cost += traffic.phases ? m_moves[from].GetTotal() / m_phases /
                                           (traffic.rate * traffic.phases->slot)
                                     : 0;
        }
        m_cost += traffic.law.CountSteps(traffic.rate) / (m_shape == ArrivalLaw::ERLANG ? 4 : 1);
    }

    Frame Next() override
    {
        if (m_traffic.phases)
        {
            StepSlots();
        }
        else if (m_shape == ArrivalLaw::PERIODIC)
        {
            m_time = m_traffic.start + ++m_count / m_traffic.rate;
        }
        else
        {
            m_time += DrawGap();
        }
        const auto& atoms = m_traffic.size.GetAtoms();
        return {m_time,
                atoms.empty() ? m_traffic.size.GetMean() * DrawTime()
                              : atoms[atoms.size() == 1 ? 0 : m_sizes.Pick(Draw())].value};
    }

    double GetCost() const override
    {
        return m_cost;
    }

  private:
    /// The standard library's distributions differ between its makers, and this does not.
    double Draw()
    {
        return (static_cast<int64_t>(m_generator() >> 12) + 0.5) * 0x1p-52;
    }

    double DrawTime()
    {
        return -std::log(Draw());
    }

    /// Change the phase. @return the arrivals
    uint32_t Move()
    {
        const uint32_t move = m_moves[m_phase].Pick(Draw());
        m_phase = move % m_phases;
        return move / m_phases;
    }

    double DrawGap()
    {
        double gap = 0;
        if (m_shape == ArrivalLaw::POISSON || m_shape == ArrivalLaw::ERLANG)
        {
            double product = 1; // Of 200 stages it is near 10^-87.
            for (uint32_t stage = 0; stage < m_phases; ++stage)
            {
                product *= Draw();
            }
            return -std::log(product) / (m_phases * m_traffic.rate);
        }
        if (m_shape == ArrivalLaw::ON_OFF)
        {
            const double on = m_traffic.law.GetOn();
            const double off = m_traffic.law.GetOff();
            gap = on / ((on + off) * m_traffic.rate);
            for (m_onTime += gap; m_onTime > 0; m_onTime -= on * DrawTime())
            {
                gap += off * DrawTime();
            }
            return gap;
        }
        do
        {
            gap += DrawTime() / m_moves[m_phase].GetTotal();
        } while (Move() == 0);
        return gap;
    }

    void StepSlots()
    {
        for (; m_batch == 0; m_batch = Move())
        {
            const double staying = std::log1p(-std::min(1.0, m_moves[m_phase].GetTotal()));
            m_count += 1 + std::floor(-DrawTime() / staying);
        }
        --m_batch;
        m_time = m_traffic.start + (m_count - 1) * m_traffic.phases->slot;
    }

    Arrivals m_traffic;
    ArrivalLaw::Shape m_shape;
    std::mt19937_64 m_generator;
    double m_time;
    uint32_t m_phases;
    std::vector<Choice> m_moves;
    Choice m_sizes;
    double m_cost{0};
    uint32_t m_phase{0};
    uint32_t m_batch{0};
    double m_count{0};  //!< Periods or slots so far
    double m_onTime{0}; //!< On-time past the next switch
};

} // namespace

std::unique_ptr<ArrivalSample>
ArrivalSample::Create(const Arrivals& traffic, uint64_t seed)
{
    // The mechanisms' own draws use small seeds.
    seed += uint64_t{1} << 32;
    return traffic.sampler ? traffic.sampler(seed) : std::make_unique<LawSample>(traffic, seed);
}

double
GetDispersion(const ArrivalLaw& law, double rate)
{
    if (law.GetShape() == ArrivalLaw::ON_OFF)
    {
        return 2 * rate * law.GetOff() * law.GetOff() / (law.GetOn() + law.GetOff());
    }
    return law.GetNPhases() == 0 ? 0 : PhasedArrivals(law, rate).GetDispersion();
}

} // namespace ns3::vacation

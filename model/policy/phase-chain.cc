/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "phase-chain.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>
#include <stdexcept>

namespace ns3::vacation
{

PhaseChain::PhaseChain(RowMajor transitions)
    : m_transitions(std::move(transitions)),
      m_phases(std::lround(std::sqrt(m_transitions.size())))
{
    if (m_phases == 0 || m_phases > MAX_PHASES || m_phases * m_phases != m_transitions.size())
    {
        throw std::invalid_argument(Say("a matrix must be square, with 1 to ",
                                        MAX_PHASES,
                                        " rows; got ",
                                        m_transitions.size(),
                                        " entries"));
    }
    for (std::size_t from = 0; from < m_phases; ++from)
    {
        const auto row = m_transitions.begin() + from * m_phases;
        const double sum = std::accumulate(row, row + m_phases, 0.0);
        if (!(std::abs(sum - 1) <= 1.0001e-6))
        {
            throw std::invalid_argument(Say("each row must sum to 1, and row ",
                                            from,
                                            " sums to ",
                                            std::setprecision(9),
                                            sum));
        }
        for (auto entry = row; entry != row + m_phases; ++entry)
        {
            if (*entry < 0)
            {
                throw std::invalid_argument("a probability must not be negative");
            }
            *entry /= sum;
        }
    }
    for (const bool backwards : {false, true})
    {
        const auto steps = CountSteps(backwards);
        for (std::size_t phase = 0; phase < m_phases; ++phase)
        {
            if (steps[phase] < 0)
            {
                throw std::invalid_argument(Say("the chain is reducible: phase ",
                                                backwards ? phase : 0,
                                                " never leads to phase ",
                                                backwards ? 0 : phase));
            }
        }
    }
}

std::vector<int>
PhaseChain::CountSteps(bool backwards) const
{
    std::vector<int> steps(m_phases, -1);
    std::vector<std::size_t> reached{0};
    steps[0] = 0;
    for (std::size_t i = 0; i < reached.size(); ++i)
    {
        for (std::size_t other = 0; other < m_phases; ++other)
        {
            if (steps[other] < 0 &&
                (backwards ? Get(other, reached[i]) : Get(reached[i], other)) > 0)
            {
                steps[other] = steps[reached[i]] + 1;
                reached.push_back(other);
            }
        }
    }
    return steps;
}

std::size_t
PhaseChain::GetNPhases() const
{
    return m_phases;
}

double
PhaseChain::Get(std::size_t from, std::size_t to) const
{
    return m_transitions[from * m_phases + to];
}

std::size_t
PhaseChain::Step(std::size_t from, double uniform) const
{
    std::size_t last = from;
    for (std::size_t to = 0; to < m_phases && uniform >= 0; ++to)
    {
        if (Get(from, to) > 0)
        {
            uniform -= Get(from, to);
            last = to;
        }
    }
    return last;
}

std::size_t
PhaseChain::GetPeriod() const
{
    const auto steps = CountSteps(false);
    int period = 0;
    for (std::size_t from = 0; from < m_phases; ++from)
    {
        for (std::size_t to = 0; to < m_phases; ++to)
        {
            period = Get(from, to) > 0 ? std::gcd(period, steps[from] + 1 - steps[to]) : period;
        }
    }
    return period;
}

PhaseChain
PhaseChain::Square() const
{
    PhaseChain square = *this;
    for (std::size_t from = 0; from < m_phases; ++from)
    {
        const auto row = square.m_transitions.begin() + from * m_phases;
        std::fill_n(row, m_phases, 0.0);
        for (std::size_t via = 0; via < m_phases; ++via)
        {
            for (std::size_t to = 0; to < m_phases; ++to)
            {
                row[to] += Get(from, via) * Get(via, to);
            }
        }
        // Each squaring would double the rounding error of a row's sum.
        const double sum = std::accumulate(row, row + m_phases, 0.0);
        std::for_each(row, row + m_phases, [sum](double& entry) { entry /= sum; });
    }
    return square;
}

bool
PhaseChain::operator==(const PhaseChain& other) const
{
    return m_transitions == other.m_transitions;
}

PhaseWalk::PhaseWalk(const PhaseChain& chain)
    : m_powers{chain}
{
}

void
PhaseWalk::Step(uint32_t exponent, double uniform)
{
    while (m_powers.size() <= exponent)
    {
        m_powers.push_back(m_powers.back().Square());
    }
    m_phase = m_powers[exponent].Step(m_phase, uniform);
}

std::size_t
PhaseWalk::GetPhase() const
{
    return m_phase;
}

} // namespace ns3::vacation

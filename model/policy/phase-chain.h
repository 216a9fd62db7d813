/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PHASE_CHAIN_H
#define VACATION_PHASE_CHAIN_H

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/// A square matrix, row after row.
using RowMajor = std::vector<double>;

/// The transition matrix of a finite Markov chain in which each phase can reach every other.
class PhaseChain
{
  public:
    static constexpr std::size_t MAX_PHASES = 200; //!< Most phases

    /**
     * @param transitions the matrix; a row may miss 1 by 10^-6, and is then scaled
     * @throws std::invalid_argument unless it is square, stochastic and irreducible
     */
    explicit PhaseChain(RowMajor transitions = {1});

    /// @return the number of phases
    std::size_t GetNPhases() const;

    /// @return the probability of going from phase @p from to phase @p to
    double Get(std::size_t from, std::size_t to) const;

    /// @return the phase after @p from, for a draw @p uniform from [0, 1)
    std::size_t Step(std::size_t from, double uniform) const;

    /// @return the greatest common divisor of the lengths of the chain's loops
    std::size_t GetPeriod() const;

    /// @return the chain that takes two of these steps at a time; this one must not be periodic
    PhaseChain Square() const;

    /// @return whether the matrices are equal
    bool operator==(const PhaseChain& other) const;

  private:
    /// @return the fewest steps from phase 0 to each phase, or back; -1 if there is no way
    std::vector<int> CountSteps(bool backwards) const;

    RowMajor m_transitions; //!< The matrix
    std::size_t m_phases;   //!< Its order
};

/// A walk on a chain, from its first phase, that can take many steps at once.
class PhaseWalk
{
  public:
    /// Start on @p chain.
    explicit PhaseWalk(const PhaseChain& chain);

    /// Take two to the power of @p exponent steps, by a draw @p uniform from [0, 1).
    void Step(uint32_t exponent, double uniform);

    /// @return the current phase
    std::size_t GetPhase() const;

  private:
    std::vector<PhaseChain> m_powers; //!< The chain, its square, the square of that, ...
    std::size_t m_phase{0};           //!< The current phase
};

} // namespace ns3::vacation

#endif // VACATION_PHASE_CHAIN_H

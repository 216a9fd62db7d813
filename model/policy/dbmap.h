/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DBMAP_H
#define VACATION_DBMAP_H

#include "ns3/phase-chain.h"

#include <stdexcept>

namespace ns3::vacation
{

/// A discrete-time batch Markovian arrival process.
class Dbmap
{
  public:
    static constexpr std::size_t MAX_BATCH = 200; //!< Most arrivals in a slot

    /**
     * @param matrices entry (i, j) of the kth is the probability that a slot of phase i has k
     *        arrivals and is followed by phase j
     * @throws std::invalid_argument unless they sum to a PhaseChain and give some arrivals
     */
    explicit Dbmap(std::vector<RowMajor> matrices);

    /// @return a source that is on (phase 0) or off, with one arrival or none in an on slot
    static Dbmap OnOff(double leaveOn, double leaveOff, double arrival);

    /// @return the process in which each arrival is kept with probability @p kept
    Dbmap Thin(double kept) const;

    /// @return the matrices, by number of arrivals
    const std::vector<RowMajor>& GetMatrices() const;

    /// @return the chain of phases
    const PhaseChain& GetChain() const;

  private:
    std::vector<RowMajor> m_matrices; //!< By number of arrivals
    PhaseChain m_chain;               //!< Their sum
};

} // namespace ns3::vacation

#endif // VACATION_DBMAP_H

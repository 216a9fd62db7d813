/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MPI_WORLD_H
#define VACATION_MPI_WORLD_H

#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// The ranks that mpirun started; or this process alone, which then never touches MPI.
class MpiWorld
{
  public:
    /// @throws std::runtime_error under mpirun in a build without MPI
    MpiWorld();
    MpiWorld(const MpiWorld&) = delete;
    MpiWorld& operator=(const MpiWorld&) = delete;
    ~MpiWorld();

    /// @return this process's rank
    int GetRank() const;

    /// @return the number of ranks
    int GetSize() const;

    /// Every rank must call this once. @return at rank 0, each rank's @p text in order
    std::vector<std::string> Gather(const std::string& text) const;

  private:
    int m_rank{0};         //!< This process's rank
    int m_size{1};         //!< The number of ranks
    bool m_started{false}; //!< Whether this object started MPI
};

} // namespace ns3::vacation

#endif // VACATION_MPI_WORLD_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mpi-world.h"

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <thread>

#ifdef VACATION_HAVE_MPI
#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <mpi.h>
#endif

namespace ns3::vacation
{

namespace
{

/// @return the number in the first of @p variables that is set
std::optional<int>
ReadVariable(std::initializer_list<const char*> variables)
{
    for (const char* variable : variables)
    {
        if (const char* value = std::getenv(variable))
        {
            return std::atoi(value);
        }
    }
    return std::nullopt;
}

/// @return whether a launcher may have started other ranks; one of PMIx does not say how many
bool
HasSeveralRanks()
{
    const auto size = ReadVariable({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"});
    return size ? *size > 1 : ReadVariable({"PMIX_RANK"}).has_value();
}

/// Say so if this is one of several tasks that cannot reach each other.
void
WarnIfAlone(int size)
{
    if (size == 1 && ReadVariable({"SLURM_STEP_NUM_TASKS"}) > 1 &&
        ReadVariable({"SLURM_PROCID"}) == 0)
    {
        std::cerr << "warning: srun has started several tasks without MPI, so each runs its whole "
                     "study; try srun --mpi=pmix"
                  << std::endl;
    }
}

} // namespace

int
MpiWorld::GetRank() const
{
    return m_rank;
}

int
MpiWorld::GetSize() const
{
    return m_size;
}

#ifdef VACATION_HAVE_MPI

MpiWorld::MpiWorld()
{
    if (!HasSeveralRanks())
    {
        WarnIfAlone(1);
        return;
    }
    int running = 0;
    MPI_Initialized(&running);
    m_started = running == 0;
    if (m_started)
    {
        MPI_Init(nullptr, nullptr);
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &m_rank);
    MPI_Comm_size(MPI_COMM_WORLD, &m_size);
    WarnIfAlone(m_size);
}

MpiWorld::~MpiWorld()
{
    if (m_started)
    {
        MPI_Finalize();
    }
}

std::vector<std::string>
MpiWorld::Gather(const std::string& text) const
{
    // A blocking call would spin on a core that an unfinished rank may need.
    const auto pause = [] { std::this_thread::sleep_for(std::chrono::milliseconds(2)); };
    std::vector<std::string> texts{text};
    if (m_rank > 0)
    {
        MPI_Request request{};
        MPI_Issend(text.data(), text.size(), MPI_CHAR, 0, 0, MPI_COMM_WORLD, &request);
        for (int sent = 0; sent == 0; pause())
        {
            MPI_Test(&request, &sent, MPI_STATUS_IGNORE);
        }
        return {};
    }
    for (int rank = 1; rank < m_size; ++rank)
    {
        MPI_Status status{};
        for (int arrived = 0; arrived == 0; pause())
        {
            MPI_Iprobe(rank, 0, MPI_COMM_WORLD, &arrived, &status);
        }
        int bytes = 0;
        MPI_Get_count(&status, MPI_CHAR, &bytes);
        MPI_Recv(texts.emplace_back(bytes, ' ').data(),
                 bytes,
                 MPI_CHAR,
                 rank,
                 0,
                 MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    }
    return texts;
}

#else

MpiWorld::MpiWorld()
{
    if (ReadVariable({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) > 1 ||
        (HasSeveralRanks() && ReadVariable({"PMIX_RANK"}) > 0))
    {
        throw std::runtime_error(
            "running under an MPI launcher needs MPI: install libopenmpi-dev and rebuild");
    }
    WarnIfAlone(1);
}

MpiWorld::~MpiWorld() = default;

std::vector<std::string>
MpiWorld::Gather(const std::string& text) const
{
    return {text};
}

#endif

} // namespace ns3::vacation

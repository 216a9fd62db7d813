/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mpi-world.h"

#include <chrono>
#include <cstdlib>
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

bool
HasSeveralRanks()
{
    const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
    size = size ? size : std::getenv("PMI_SIZE");
    return size && std::atoi(size) > 1;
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
    if (HasSeveralRanks())
    {
        throw std::runtime_error(
            "running under mpirun needs MPI: install libopenmpi-dev and rebuild");
    }
}

MpiWorld::~MpiWorld() = default;

std::vector<std::string>
MpiWorld::Gather(const std::string& text) const
{
    return {text};
}

#endif

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-input.h"

#include "model/policy/message-text.h"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <sys/stat.h>
#include <unistd.h>

namespace ns3::vacation
{

namespace
{

using Pipes = std::map<std::string, std::shared_ptr<TraceInput>>;

/// A pipe may have several names, such as "-" and "/dev/fd/0".
Pipes g_pipesByInode;
/// A pipe's name may be gone by the time it is opened again.
Pipes g_pipesByPath;

bool
IsStandardInput(const std::string& path)
{
    return path == "-" || path == "/dev/stdin";
}

bool
ReadStatus(const std::string& path, struct stat& status)
{
    return (IsStandardInput(path) ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) ==
           0;
}

bool
CanBeReadOnlyOnce(const struct stat& status)
{
    return !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

} // namespace

bool
TraceInput::IsPipe(const std::string& path)
{
    struct stat status = {};
    return ReadStatus(path, status) ? CanBeReadOnlyOnce(status) : g_pipesByPath.count(path) > 0;
}

std::shared_ptr<TraceInput>
TraceInput::Open(const std::string& path)
{
    struct stat status = {};
    if (!ReadStatus(path, status))
    {
        const int cause = errno;
        if (const auto held = g_pipesByPath.find(path); held != g_pipesByPath.end())
        {
            return held->second;
        }
        throw std::runtime_error(std::strerror(cause));
    }
    const std::string inode = Say(status.st_dev, ":", status.st_ino);
    if (const auto held = g_pipesByInode.find(inode); held != g_pipesByInode.end())
    {
        return g_pipesByPath[path] = held->second;
    }

    auto input = std::make_shared<TraceInput>();
    auto file = std::make_unique<OpenFile>(IsStandardInput(path) ? dup(STDIN_FILENO)
                                                                 : open(path.c_str(), O_RDONLY));
    if (CanBeReadOnlyOnce(status))
    {
        input->m_file = OpenFile::MakeTemporary();
        input->m_pipe = std::move(file);
        input->m_flowing = true;
        input->m_version = inode;
        g_pipesByInode[inode] = g_pipesByPath[path] = input;
        return input;
    }
    // The field of stat with the nanoseconds has another name on each system.
    std::error_code ignored;
    const auto changed =
        std::filesystem::last_write_time(path == "-" ? "/dev/stdin" : path, ignored);
    input->m_file = std::move(file);
    input->m_version = Say(inode,
                           ":",
                           status.st_size,
                           ":",
                           static_cast<int64_t>(changed.time_since_epoch().count()));
    return input;
}

std::size_t
TraceInput::ReadAt(uint64_t offset, char* to, std::size_t size)
{
    if (!m_flowing || offset < m_copied)
    {
        return m_file->ReadAt(offset, to, size);
    }
    try
    {
        const std::size_t count = m_pipe->ReadNext(to, size);
        if (m_copied + count > MAX_PIPE_BYTES)
        {
            throw std::runtime_error(
                Say("a pipe may bring at most ", MAX_PIPE_BYTES >> 30, " GiB"));
        }
        m_file->Append(to, count);
        m_copied += count;
        m_flowing = count > 0;
        return count;
    }
    catch (const std::runtime_error& error)
    {
        // Bytes are lost, so a second reader must not take the rest for the whole.
        Abandon(error.what());
        throw;
    }
}

bool
TraceInput::IsFlowing() const
{
    return m_flowing;
}

void
TraceInput::Abandon(const std::string& fault)
{
    if (m_flowing)
    {
        m_flowing = false;
        m_fault = fault;
    }
}

const std::string&
TraceInput::GetFault() const
{
    return m_fault;
}

const std::string&
TraceInput::GetVersion() const
{
    return m_version;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "open-file.h"

#include "model/policy/message-text.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <stdexcept>
#include <unistd.h>

namespace ns3::vacation
{

namespace
{

std::string
GetTemporaryFolder()
{
    const char* folder = std::getenv("TMPDIR");
    return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void
FailToWrite()
{
    const std::string cause = std::strerror(errno);
    throw std::runtime_error(Say("a temporary file in '",
                                 GetTemporaryFolder(),
                                 "' cannot be written (",
                                 cause,
                                 "); set TMPDIR to a folder with room"));
}

} // namespace

OpenFile::OpenFile(int descriptor)
    : m_descriptor(descriptor)
{
    if (descriptor < 0)
    {
        throw std::runtime_error(std::strerror(errno));
    }
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
}

OpenFile::~OpenFile()
{
    close(m_descriptor);
}

std::unique_ptr<OpenFile>
OpenFile::MakeTemporary()
{
    std::string name = GetTemporaryFolder() + "/vacation-trace-XXXXXX";
    const int descriptor = mkstemp(name.data());
    if (descriptor < 0)
    {
        FailToWrite();
    }
    unlink(name.c_str());
    return std::make_unique<OpenFile>(descriptor);
}

std::size_t
OpenFile::ReadAt(uint64_t offset, void* to, std::size_t size) const
{
    std::size_t done = 0;
    while (done < size)
    {
        const ssize_t count =
            pread(m_descriptor, static_cast<char*>(to) + done, size - done, offset + done);
        if (count == 0)
        {
            break;
        }
        if (count > 0)
        {
            done += count;
        }
        else if (errno != EINTR)
        {
            throw std::runtime_error(std::strerror(errno));
        }
    }
    return done;
}

std::size_t
OpenFile::ReadNext(void* to, std::size_t size) const
{
    while (true)
    {
        const ssize_t count = read(m_descriptor, to, size);
        if (count >= 0)
        {
            return count;
        }
        if (errno == EAGAIN)
        {
            // The parent process may have left standard input non-blocking.
            pollfd wanted{m_descriptor, POLLIN, 0};
            poll(&wanted, 1, -1);
        }
        else if (errno != EINTR)
        {
            throw std::runtime_error(std::strerror(errno));
        }
    }
}

void
OpenFile::Append(const void* from, std::size_t size) const
{
    for (std::size_t done = 0; done < size;)
    {
        const ssize_t count =
            write(m_descriptor, static_cast<const char*>(from) + done, size - done);
        if (count >= 0)
        {
            done += count;
        }
        else if (errno != EINTR)
        {
            FailToWrite();
        }
    }
}

} // namespace ns3::vacation

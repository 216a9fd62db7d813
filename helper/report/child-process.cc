/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "child-process.h"

#include "model/policy/message-text.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <iostream>
#include <stdexcept>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace ns3::vacation
{

namespace
{

std::string
ReadAll(FILE* file)
{
    std::string text;
    std::array<char, 4096> block{};
    std::rewind(file);
    while (const std::size_t bytes = std::fread(block.data(), 1, block.size(), file))
    {
        text.append(block.data(), bytes);
    }
    return text;
}

} // namespace

ChildProcess::ChildProcess(const std::function<int()>& work)
    : m_output(std::tmpfile(), std::fclose),
      m_errors(std::tmpfile(), std::fclose)
{
    std::cout.flush();
    std::fflush(nullptr);
    if (!m_output || !m_errors || (m_id = fork()) < 0)
    {
        throw std::runtime_error(
            Say("cannot start a process with its temporary files: ", std::strerror(errno)));
    }
    if (m_id != 0)
    {
        return;
    }
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); // A killed study leaves nothing running.
#endif
    dup2(fileno(m_output.get()), STDOUT_FILENO);
    dup2(fileno(m_errors.get()), STDERR_FILENO);
    int status = work();
    if (!std::cout.flush())
    {
        std::cerr << "cannot write to a temporary file; is the disk full?";
        status = 1;
    }
    _exit(status); // The parent's objects are not this process's to clean up.
}

ChildProcess::~ChildProcess()
{
    if (m_id > 0)
    {
        kill(m_id, SIGKILL);
        waitpid(m_id, nullptr, 0);
    }
}

bool
ChildProcess::HasEnded()
{
    if (m_id > 0 && waitpid(m_id, &m_status, WNOHANG) == m_id)
    {
        m_id = 0;
    }
    return m_id == 0;
}

ChildProcess::Outcome
ChildProcess::Wait()
{
    while (m_id > 0 && waitpid(m_id, &m_status, 0) < 0 && errno == EINTR)
    {
    }
    m_id = 0;
    Outcome outcome{WIFEXITED(m_status) ? WEXITSTATUS(m_status) : 1,
                    ReadAll(m_output.get()),
                    ReadAll(m_errors.get())};
    outcome.errors += WIFSIGNALED(m_status) ? strsignal(WTERMSIG(m_status)) : "";
    outcome.errors.erase(outcome.errors.find_last_not_of('\n') + 1);
    return outcome;
}

} // namespace ns3::vacation

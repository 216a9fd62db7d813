/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "process.h"

#include <chrono>
#include <cstdio>
#include <iterator>
#include <sstream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::vacation::test
{

namespace
{

std::string
Drain(FILE* file)
{
    std::string text;
    std::rewind(file);
    for (int c = std::fgetc(file); c != EOF; c = std::fgetc(file))
    {
        text += static_cast<char>(c);
    }
    std::fclose(file);
    return text;
}

} // namespace

double
ReadClock()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

Process::Process(std::vector<std::string> command)
    : m_output(std::tmpfile()),
      m_errors(std::tmpfile()),
      m_start(ReadClock()),
      m_id(fork())
{
    if (m_id != 0)
    {
        return;
    }
    const std::string example = VACATION_PROGRAM_DIR "/" + command[0];
    if (access(example.c_str(), X_OK) == 0)
    {
        command[0] = example;
    }
    std::vector<char*> words;
    for (auto& word : command)
    {
        words.push_back(word.data());
    }
    words.push_back(nullptr);
    dup2(fileno(m_output), STDOUT_FILENO);
    dup2(fileno(m_errors), STDERR_FILENO);
    execvp(words[0], words.data());
    std::perror(words[0]);
    _exit(127);
}

pid_t
Process::GetId() const
{
    return m_id;
}

Outcome
Process::Wait()
{
    int status = 0;
    rusage usage{};
    wait4(m_id, &status, 0, &usage);
    const double seconds = ReadClock() - m_start;
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            Drain(m_output),
            Drain(m_errors),
            seconds,
            usage.ru_maxrss * 1024.0};
}

Outcome
Execute(const std::string& line, const std::vector<std::string>& more)
{
    std::istringstream words(line);
    std::vector<std::string> command(std::istream_iterator<std::string>(words), {});
    command.insert(command.end(), more.begin(), more.end());
    return Process(command).Wait();
}

} // namespace ns3::vacation::test

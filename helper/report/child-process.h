/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CHILD_PROCESS_H
#define VACATION_CHILD_PROCESS_H

#include <cstdio>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <sys/types.h>

namespace ns3::vacation
{

/// A copy of this process that does one piece of work. It is killed if it is not waited for.
class ChildProcess
{
  public:
    /// How the work ended.
    struct Outcome
    {
        int status;         //!< The exit status; 0 is success
        std::string output; //!< What the child wrote to its standard output
        std::string errors; //!< What it wrote to its standard error, and any signal that ended it
    };

    /// Start @p work, which returns the exit status. @throws std::runtime_error
    explicit ChildProcess(const std::function<int()>& work);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess();

    /// @return whether it has ended; this does not block
    bool HasEnded();

    /// Wait for its end.
    Outcome Wait();

  private:
    using File = std::unique_ptr<FILE, int (*)(FILE*)>; //!< An unnamed temporary file

    File m_output;   //!< Holds its standard output
    File m_errors;   //!< Holds its standard error
    pid_t m_id{0};   //!< Its process number; zero once it has ended
    int m_status{0}; //!< Its wait status then
};

} // namespace ns3::vacation

#endif // VACATION_CHILD_PROCESS_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROCESS_H
#define VACATION_PROCESS_H

#include <string>
#include <sys/types.h>
#include <vector>

namespace ns3::vacation::test
{

/// How a program ended.
struct Outcome
{
    int status;         //!< Its exit status, or minus the signal that ended it
    std::string output; //!< Its standard output
    std::string errors; //!< Its standard error
    double seconds;     //!< Its time on the wall clock
    double peakBytes;   //!< Its peak resident memory
};

/// A child process whose output is kept.
class Process
{
  public:
    /// Start @p command, with no shell. A first word that names one of the examples runs that.
    explicit Process(std::vector<std::string> command);

    /// @return its process number
    pid_t GetId() const;

    /// Wait for its end.
    Outcome Wait();

  private:
    FILE* m_output; //!< Holds its standard output
    FILE* m_errors; //!< Holds its standard error
    double m_start; //!< When it started
    pid_t m_id;     //!< Its process number
};

/// Run the words of @p line, and then @p more, which may hold spaces.
Outcome Execute(const std::string& line, const std::vector<std::string>& more = {});

/// @return the seconds on a steady clock
double ReadClock();

} // namespace ns3::vacation::test

#endif // VACATION_PROCESS_H

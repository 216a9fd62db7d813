/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RESULTS_FOLDER_H
#define VACATION_RESULTS_FOLDER_H

#include "helper/report/stored-run.h"
#include "helper/study/flag-set.h"

namespace ns3::vacation
{

/// @return everything that shapes the result of a run of @p program with @p flags, but its RngRun
std::string DescribeSettings(const std::string& program, const FlagSet& flags);

/// Keeps each finished run in a file of its own, named by a hash of its key.
class ResultsFolder
{
  public:
    /// Make the folder @p path; an empty one keeps nothing. @throws std::runtime_error
    explicit ResultsFolder(std::string path);

    /// @return the text of the run with @p key, unless it is missing or damaged
    std::optional<std::string> Find(const std::string& key) const;

    /// Keep the @p text of the run with @p key. @throws std::runtime_error
    void Store(const std::string& key, const std::string& text) const;

  private:
    /// @return the file of @p key
    std::string Locate(const std::string& key) const;

    std::string m_path; //!< The folder
};

} // namespace ns3::vacation

#endif // VACATION_RESULTS_FOLDER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RESULTS_FOLDER_H
#define VACATION_RESULTS_FOLDER_H

#include "helper/report/stored-run.h"
#include "helper/study/run-key.h"

namespace ns3::vacation
{

/// Keeps each finished run in a file of its own, named by a hash of its key.
class ResultsFolder
{
  public:
    /// Make the folder @p path; an empty one keeps nothing. @throws std::runtime_error
    explicit ResultsFolder(std::string path);

    /// @return the files of runs in the folder @p path, by name @throws std::runtime_error
    static std::vector<std::string> ListFiles(const std::string& path);

    /// @return the run in @p file, unless it is damaged @throws std::runtime_error if it is newer
    static std::optional<StoredRun> Read(const std::string& file);

    /// The result of a search.
    struct Found
    {
        std::optional<StoredRun> run; //!< Nothing if it is missing, damaged or outdated
        std::string warning;          //!< Why a run of the same command does not serve
    };

    /// @return the run with @p key, whichever release made it
    Found Find(const RunKey& key);

    /// Keep @p point as the run with @p key. @throws std::runtime_error
    void Store(const RunKey& key, const Report::Point& point) const;

  private:
    /// @return the file that this release gives @p key
    std::string Locate(const RunKey& key) const;

    std::string m_path; //!< The folder
    /// The files by the typed part of their keys, once a run has been missed
    std::optional<std::multimap<std::string, std::string>> m_index;
};

} // namespace ns3::vacation

#endif // VACATION_RESULTS_FOLDER_H

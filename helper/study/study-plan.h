/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_STUDY_PLAN_H
#define VACATION_STUDY_PLAN_H

#include "helper/study/flag-set.h"
#include "helper/study/mpi-world.h"
#include "helper/study/results-folder.h"

#include <functional>

namespace ns3::vacation
{

/// The runs of a study, one for each point of the sweeps' grid and replication, each in a process
/// of its own.
class StudyPlan
{
  public:
    /// What a run is to do.
    enum Task
    {
        CHECK,  //!< Only build the scenario, which checks its flags
        EXECUTE //!< Predict and simulate
    };

    /// Does a task with the given flags, in the calling process.
    using Worker = std::function<Report::Point(const FlagSet&, Task)>;

    /// Read --sweep, --replications and --jobs. @throws std::invalid_argument
    StudyPlan(std::string program, const FlagSet& flags);

    /// @return whether there is more to do than one run whose result is not kept
    bool NeedsProcesses() const;

    /// @return the swept flags; the last varies fastest
    const std::vector<std::string>& GetSweptFlags() const;

    /// Call @p prepare, then do this rank's missing runs.
    /// @return their outcomes, or the error that stopped them
    std::string DoShare(const Worker& worker,
                        const MpiWorld& world,
                        const std::function<void()>& prepare) const;

    /**
     * @param shares what each rank's DoShare returned
     * @param failures gets a sentence for each run that crashed
     * @return a point for each sweep value
     * @throws std::invalid_argument or std::runtime_error if a rank was stopped
     */
    std::vector<Report::Point> Collect(const std::vector<std::string>& shares,
                                       std::vector<std::string>& failures) const;

    /// @return predictions between the values of the first sweep, wherever the program gives one
    std::vector<Report::Point> PredictBetween(const Worker& worker) const;

  private:
    /// Add the values of one --sweep to the grid.
    void AddSweep(const SettingText& sweep);

    /// @return the flags of the run @p index
    FlagSet GetFlags(std::size_t index) const;

    /// @return the RngRun of the run @p index
    uint64_t GetRngRun(std::size_t index) const;

    /// @return words that tell the run @p index from the others
    std::string Name(std::size_t index) const;

    /// Do @p task for each of @p runs, --jobs at a time, and pass on each one's text or crash.
    void Spread(const std::vector<std::size_t>& runs,
                const Worker& worker,
                Task task,
                bool showsProgress,
                const std::function<void(std::size_t, bool, const std::string&)>& finish) const;

    /// Warn in each of @p points of a sweep that is likely to be a slip.
    void AddRemarks(std::vector<Report::Point>& points) const;

    std::string m_program;              //!< The program's name
    FlagSet m_flags;                    //!< Its flags
    std::vector<std::string> m_remarks; //!< On the sweeps as they were typed
    std::vector<std::string> m_swept;   //!< The swept flags
    std::vector<std::vector<std::string>>
        m_values;            //!< Theirs at each point; one point with no sweep
    uint64_t m_replications; //!< Runs for each value
    uint64_t m_jobs;         //!< Processes at a time
    uint64_t m_firstRngRun;  //!< That of the first replication
};

} // namespace ns3::vacation

#endif // VACATION_STUDY_PLAN_H

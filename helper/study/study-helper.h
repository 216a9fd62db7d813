/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_STUDY_HELPER_H
#define VACATION_STUDY_HELPER_H

#include "ns3/study-run.h"

#include <functional>
#include <memory>

namespace ns3
{

namespace vacation
{
class MpiWorld;
}

/**
 * @ingroup vacation-queues
 * Turns a scenario into a program with the module's common flags and its report.
 *
 * @code
 * StudyHelper study("my-link", "What the program does.");
 * study.AddFlag("load", "0.8", "The load");
 * return study.Run(argc, argv, [](StudyRun& run) { ... });
 * @endcode
 */
class StudyHelper
{
  public:
    /// Builds the network and installs the run's predictor. It does not call Simulator::Run.
    using Scenario = std::function<void(StudyRun&)>;

    /// @param program the program's name @param usage the first lines of its --help
    StudyHelper(std::string program, std::string usage);
    ~StudyHelper();

    /// Add the flag --@p name with the default @p value, which may be empty.
    void AddFlag(const std::string& name, const std::string& value, const std::string& help);

    /**
     * Let an override of @p attribute, such as "ns3::Type::Name", win over the default of a flag.
     * Giving both is an error.
     * @param name the flag
     * @param attribute the attribute
     * @param copies whether the flag takes the override's text; if not, see StudyRun::IsOverridden
     */
    void LinkFlag(const std::string& name, const std::string& attribute, bool copies = true);

    /// Change the default of a flag, such as --packets.
    void SetDefault(const std::string& name, const std::string& value);

    /// Take away a common flag that the scenario cannot honour.
    void RemoveFlag(const std::string& name);

    /// Add --arrivals and --sizes, which StudyRun::Offer then follows.
    void AddLawFlags();

    /// Add --framing, which StudyRun::Offer then follows on a disc of this module.
    void AddFramingFlag();

    /**
     * Parse the flags, run @p scenario and write the report to standard output.
     * With a sweep, replications or stored results, each run has a process of its own.
     * @return the exit status: 0, 2 after a bad flag, or 1 after another error
     */
    int Run(int argc, char* argv[], const Scenario& scenario);

  protected:
    /// @return whether there is a flag --@p name
    bool HasFlag(const std::string& name) const;

  private:
    /// Do the runs that the parsed flags ask for, and write the outputs. @return the exit status
    int Conduct(const Scenario& scenario, const vacation::MpiWorld& world) const;

    std::string m_program;                      //!< The program's name
    std::string m_usage;                        //!< What it does
    std::unique_ptr<vacation::FlagSet> m_flags; //!< Its flags
};

} // namespace ns3

#endif // VACATION_STUDY_HELPER_H

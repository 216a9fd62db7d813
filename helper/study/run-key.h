/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RUN_KEY_H
#define VACATION_RUN_KEY_H

#include "helper/study/flag-set.h"

namespace ns3::vacation
{

/// Everything that shapes the result of a run.
struct RunKey
{
    /// @return the key of a run of @p program with @p flags, but for its RngRun
    static RunKey Describe(const std::string& program, const FlagSet& flags);

    /// @return the key whose text is @p text, from any release
    static RunKey Parse(const std::string& text);

    /// @return the form in which it is stored
    std::string ToText() const;

    /// @return the part that no release changes: what the user typed, and the run's number
    std::string GetTypedPart() const;

    /**
     * A flag that only one of the two has was added in between, with a default that changes
     * nothing.
     * @return what has changed since the run @p stored, of the same typed part; empty if nothing
     */
    std::string FindChange(const RunKey& stored) const;

    /// @return the value of the setting @p name, or an empty text
    std::string Find(const std::string& name) const;

    std::string program;                                       //!< The program's name
    std::string ns3;                                           //!< Such as "ns-3.37"
    std::vector<std::pair<std::string, std::string>> settings; //!< In order of name
    bool inSweep{false}; //!< Whether its verdicts have the risk of a sweep's point
    std::string rngRun;  //!< Its number
};

} // namespace ns3::vacation

#endif // VACATION_RUN_KEY_H

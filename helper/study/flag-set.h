/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLAG_SET_H
#define VACATION_FLAG_SET_H

#include "ns3/setting-text.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// A program's flags, each held as the text that was typed.
class FlagSet
{
  public:
    /// One flag.
    struct Flag
    {
        std::string name;  //!< Without the dashes
        std::string help;  //!< Its line in --help
        std::string value; //!< Its text; empty if it is off

        bool shapesResult; //!< False if it only says how to run or where to write
        bool given;        //!< Whether the user typed it
    };

    /// Add a flag, or replace one of the same name.
    void Add(const Flag& flag);

    /// Take a flag away.
    void Remove(const std::string& name);

    /// @return the flag of that name, or null
    Flag* Find(const std::string& name);

    /// @return a flag's value; that of an unknown flag is not set
    SettingText Get(const std::string& name) const;

    /// @return whether the user typed a flag
    bool IsGiven(const std::string& name) const;

    /// @return the value that the flag --@p name had before the command line was parsed
    SettingText GetDefault(const std::string& name) const;

    /**
     * Read the command line. ns-3's CommandLine gets --help, global values and attributes.
     * @throws std::invalid_argument for any other argument that is not a flag
     */
    void Parse(const std::string& program,
               const std::string& usage,
               std::vector<std::string> arguments);

    /// @return the flags that shape the result and are set, then the overrides of ns-3's defaults
    std::vector<std::pair<std::string, std::string>> ListParameters() const;

    /// @return the names of those flags that the user typed, which a scenario may ask
    std::vector<std::string> ListTyped() const;

  private:
    std::vector<Flag> m_flags;                                    //!< In the order of --help
    std::map<std::string, std::string> m_defaults;                //!< By name
    std::vector<std::pair<std::string, std::string>> m_overrides; //!< Of attributes and globals
};

} // namespace ns3::vacation

#endif // VACATION_FLAG_SET_H

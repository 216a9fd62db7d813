/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLAG_SET_H
#define VACATION_FLAG_SET_H

#include "ns3/setting-text.h"

#include <map>
#include <set>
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
        std::string name;         //!< Without the dashes
        std::string help;         //!< Its line in --help
        std::string value;        //!< Its text; empty if it is off
        bool shapesResult;        //!< False if it only says how to run or where to write
        bool given;               //!< Whether the user typed it
        std::string replacedBy{}; //!< The attribute whose override takes its place, if any
    };

    /// Add a flag, or replace one of the same name.
    void Add(const Flag& flag);

    /// Add --arrivals and --sizes.
    void AddLaws();

    /// @return whether it has these; a script may have flags of its own by their names
    bool HasLaws() const;

    /// Take a flag away; it then reads as off.
    void Remove(const std::string& name);

    /**
     * Let an override of an attribute take the place of a flag.
     * @param name the flag
     * @param attribute the attribute's full name
     * @param copies whether its text is a value of the flag; if not, the scenario must ask for it
     */
    void Link(const std::string& name, const std::string& attribute, bool copies);

    /// @return whether an override of @p attribute takes the place of a flag
    bool IsLinked(const std::string& attribute) const;

    /// @return the flag of that name, or null
    Flag* Find(const std::string& name);
    /// @return the same
    const Flag* Find(const std::string& name) const;

    /// @return a flag's value @throws std::invalid_argument if there never was such a flag
    SettingText Get(const std::string& name) const;

    /// @return whether the user gave a flag @throws std::invalid_argument as Get does
    bool IsGiven(const std::string& name) const;

    /// @return the value that the flag --@p name had before the command line was parsed
    SettingText GetDefault(const std::string& name) const;

    /**
     * Read the command line. ns-3's CommandLine gets --help, global values and attributes.
     * @throws std::invalid_argument for any other argument that is not a flag
     */
    void Parse(const std::string& program,
               const std::string& usage,
               const std::vector<std::string>& arguments);

    /// @return the text of each --sweep
    const std::vector<std::string>& GetSweeps() const;

    /// @return the overrides of attributes and globals, with their text
    const std::vector<std::pair<std::string, std::string>>& GetOverrides() const;

    /// @return what the readers of the values have remarked, in this process
    std::vector<std::string> ListRemarks() const;

    /// @return the flags that shape the result and are on or typed, then the overrides
    std::vector<std::pair<std::string, std::string>> ListParameters() const;

    /// @return the names of those flags that the user typed, which a scenario may ask
    std::vector<std::string> ListTyped() const;

    /// @return the end of a message about the unknown flag @p name
    std::string Suggest(const std::string& name) const;

  private:
    /// What Link was told.
    struct Alias
    {
        std::string flag;      //!< The flag
        std::string attribute; //!< The attribute
        bool copies;           //!< Whether the flag gets the override's text
    };

    /// @return the flag of that name, or null if it was removed @throws std::invalid_argument
    const Flag* Look(const std::string& name) const;

    /// Give @p flag the text that was typed.
    void Set(Flag& flag, const std::string& text);

    /// Override an attribute's default or a global value.
    void Override(const std::string& name, const std::string& text);

    /// Let each override take the place of its flags. @throws std::invalid_argument for a clash
    void ApplyLinks();

    std::vector<Flag> m_flags;                                    //!< In the order of --help
    std::set<std::string> m_removed;                              //!< The names taken away
    std::vector<Alias> m_links;                                   //!< Flags with their attributes
    std::map<std::string, std::string> m_defaults;                //!< By name
    std::vector<std::string> m_sweeps;                            //!< Each --sweep
    std::vector<std::pair<std::string, std::string>> m_overrides; //!< Of attributes and globals
    /// Shared with each value
    std::shared_ptr<std::set<std::string>> m_remarks{std::make_shared<std::set<std::string>>()};
    bool m_hasLaws{false}; //!< Whether AddLaws was called
};

/// @return whether @p name is that of one of ns-3's global values
bool IsGlobal(const std::string& name);

} // namespace ns3::vacation

#endif // VACATION_FLAG_SET_H

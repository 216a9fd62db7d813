/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flag-set.h"

#include "../../model/policy/message-text.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

bool
IsQuery(const std::string& name)
{
    static const std::set<std::string> queries{"help",
                                               "version",
                                               "PrintHelp",
                                               "PrintVersion",
                                               "PrintGlobals",
                                               "PrintGroups",
                                               "PrintGroup",
                                               "PrintTypeIds",
                                               "PrintAttributes"};
    return queries.count(name) > 0;
}

bool
IsGlobal(const std::string& name)
{
    return std::any_of(GlobalValue::Begin(),
                       GlobalValue::End(),
                       [&name](const GlobalValue* global) { return global->GetName() == name; });
}

} // namespace

void
FlagSet::Add(const Flag& flag)
{
    Remove(flag.name);
    m_flags.push_back(flag);
}

void
FlagSet::Remove(const std::string& name)
{
    m_flags.erase(std::remove_if(m_flags.begin(),
                                 m_flags.end(),
                                 [&name](const Flag& flag) { return flag.name == name; }),
                  m_flags.end());
}

FlagSet::Flag*
FlagSet::Find(const std::string& name)
{
    for (auto& flag : m_flags)
    {
        if (flag.name == name)
        {
            return &flag;
        }
    }
    return nullptr;
}

SettingText
FlagSet::Get(const std::string& name) const
{
    for (const auto& flag : m_flags)
    {
        if (flag.name == name)
        {
            return {"--" + name, flag.value};
        }
    }
    return {"--" + name, ""};
}

bool
FlagSet::IsGiven(const std::string& name) const
{
    return std::any_of(m_flags.begin(), m_flags.end(), [&name](const Flag& flag) {
        return flag.name == name && flag.given;
    });
}

SettingText
FlagSet::GetDefault(const std::string& name) const
{
    return {"--" + name, m_defaults.at(name)};
}

void
FlagSet::Parse(const std::string& program,
               const std::string& usage,
               std::vector<std::string> arguments)
{
    for (const auto& flag : m_flags)
    {
        m_defaults[flag.name] = flag.value;
    }
    // CommandLine cuts a value at its first space, and answers a mistake with its whole help.
    CommandLine commandLine(program);
    commandLine.Usage(usage);
    std::vector<Flag> defaults = m_flags;
    std::vector<std::string> names;
    for (auto& flag : defaults)
    {
        commandLine.AddValue(flag.name, flag.help, flag.value);
        names.push_back(flag.name);
    }
    for (const auto& argument : arguments)
    {
        const auto start = argument.find_first_not_of('-');
        const auto equals = argument.find('=');
        if (start == 0 || start > 2)
        {
            throw std::invalid_argument(
                Say("'", argument, "' is no flag; write --NAME=VALUE, or see --help"));
        }
        const std::string name = argument.substr(start, equals - start);
        const SettingText value("--" + name,
                                equals == std::string::npos ? "" : argument.substr(equals + 1));
        if (Flag* flag = Find(name))
        {
            const bool isSwitch = flag->value == "false" || flag->value == "true";
            if (!value.IsSet() && !(isSwitch && equals == std::string::npos))
            {
                throw std::invalid_argument(
                    Say("--", name, " needs a value, as in --", name, "=VALUE. ", flag->help));
            }
            flag->value = value.IsSet() ? value.GetText() : "true";
            flag->given = true;
        }
        else if (IsQuery(name))
        {
            commandLine.Parse({program, argument});
        }
        else if (name == "RngRun")
        {
            RngSeedManager::SetRun(value.AsCount(0, 1e15));
        }
        else if (name == "RngSeed")
        {
            RngSeedManager::SetSeed(value.AsCount(1, 4e9));
        }
        else if (IsGlobal(name) || name.find("::") != std::string::npos)
        {
            const StringValue text(value.GetText());
            if (!Config::SetGlobalFailSafe(name, text) && !Config::SetDefaultFailSafe(name, text))
            {
                value.Refuse("a valid value of an existing attribute; see --PrintAttributes");
            }
            m_overrides.emplace_back(name, value.GetText());
        }
        else
        {
            throw std::invalid_argument(
                Say("there is no flag --", name, "; the flags are --", Join(names, ", --")));
        }
    }
}

std::vector<std::pair<std::string, std::string>>
FlagSet::ListParameters() const
{
    std::vector<std::pair<std::string, std::string>> parameters;
    const bool runsToPrecision = Get("precision").IsSet() && !IsGiven("packets");
    for (const auto& flag : m_flags)
    {
        if (flag.shapesResult && !flag.value.empty() && flag.value != "false" &&
            !(runsToPrecision && flag.name == "packets"))
        {
            parameters.emplace_back(flag.name, flag.value);
        }
    }
    parameters.insert(parameters.end(), m_overrides.begin(), m_overrides.end());
    return parameters;
}

std::vector<std::string>
FlagSet::ListTyped() const
{
    std::vector<std::string> names;
    for (const auto& flag : m_flags)
    {
        if (flag.shapesResult && flag.given)
        {
            names.push_back(flag.name);
        }
    }
    return names;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flag-set.h"

#include "model/policy/message-text.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/list-value.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <set>
#include <stdexcept>
#include <utility>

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
IsSwitch(const std::string& text)
{
    try
    {
        SettingText("", text).AsSwitch();
        return true;
    }
    catch (const std::invalid_argument&)
    {
        return false;
    }
}

/// @return the letters to add, drop or replace to turn @p a into @p b, whatever their case
std::size_t
CountEdits(const std::string& a, const std::string& b)
{
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const unsigned char letter : a)
    {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j)
        {
            const bool differs =
                std::tolower(letter) != std::tolower(static_cast<unsigned char>(b[j - 1]));
            diagonal =
                std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + differs}));
        }
    }
    return row.back();
}

/// Let ns-3 answer @p query, such as --help, and end the program.
void
Answer(const std::string& query,
       const std::string& program,
       const std::string& usage,
       std::vector<FlagSet::Flag> flags)
{
    CommandLine commandLine(program);
    commandLine.Usage(usage);
    for (auto& flag : flags)
    {
        // SEM takes a flag with no default in brackets for one that must be given.
        commandLine.AddValue(flag.name, flag.help + (flag.value.empty() ? " []" : ""), flag.value);
    }
    commandLine.Parse({program, query});
}

} // namespace

bool
IsGlobal(const std::string& name)
{
    return std::any_of(GlobalValue::Begin(),
                       GlobalValue::End(),
                       [&name](const GlobalValue* global) { return global->GetName() == name; });
}

void
FlagSet::Add(const Flag& flag)
{
    Remove(flag.name);
    m_flags.push_back(flag);
    m_hasLaws = m_hasLaws && flag.name != "arrivals" && flag.name != "sizes";
}

void
FlagSet::AddLaws()
{
    Add({"arrivals",
         "poisson (the default), periodic, erlang:3, bursts:10ms,30ms, on-off:20ms,80ms or "
         "map:D0:D1, with / between classes",
         "",
         true,
         false});
    Add({"sizes",
         "imix, or bytes on the wire with weights, such as 64:7,594:4, with / between classes",
         "",
         true,
         false});
    m_hasLaws = true;
}

bool
FlagSet::HasLaws() const
{
    return m_hasLaws;
}

void
FlagSet::Remove(const std::string& name)
{
    m_removed.insert(name);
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

void
FlagSet::Link(const std::string& name, const std::string& attribute, bool copies)
{
    m_links.push_back({name, attribute, copies});
}

bool
FlagSet::IsLinked(const std::string& attribute) const
{
    return std::any_of(m_flags.begin(), m_flags.end(), [&attribute](const Flag& flag) {
        return flag.replacedBy == attribute;
    });
}

std::string
FlagSet::Suggest(const std::string& name) const
{
    std::vector<std::string> names{"RngRun", "RngSeed", "help"};
    for (const auto& flag : m_flags)
    {
        names.push_back(flag.name);
    }
    const auto distance = [&name](const std::string& other) {
        // A part of a name, as in --size, is nearer than its missing letters make it.
        const std::size_t edits = CountEdits(name, other);
        return name.size() >= 4 && edits + name.size() == other.size()
                   ? std::min<std::size_t>(edits, 2)
                   : edits;
    };
    const auto nearest =
        std::min_element(names.begin(), names.end(), [&](const auto& a, const auto& b) {
            return distance(a) < distance(b);
        });
    return m_removed.count(name) == 0 &&
                   distance(*nearest) <= std::max<std::size_t>(2, name.size() / 3)
               ? "; did you mean --" + *nearest + "?"
               : "; the flags are --" + Join(std::vector(names.begin() + 3, names.end()), ", --");
}

const FlagSet::Flag*
FlagSet::Look(const std::string& name) const
{
    for (const auto& flag : m_flags)
    {
        if (flag.name == name)
        {
            return &flag;
        }
    }
    if (m_removed.count(name) == 0)
    {
        throw std::invalid_argument("the scenario asks for the flag --" + name +
                                    ", which was never added" + Suggest(name));
    }
    return nullptr;
}

const FlagSet::Flag*
FlagSet::Find(const std::string& name) const
{
    return const_cast<FlagSet*>(this)->Find(name);
}

SettingText
FlagSet::Get(const std::string& name) const
{
    const Flag* flag = Look(name);
    return {"--" + (flag && !flag->replacedBy.empty() ? flag->replacedBy : name),
            flag ? flag->value : "",
            m_remarks};
}

bool
FlagSet::IsGiven(const std::string& name) const
{
    const Flag* flag = Look(name);
    return flag && flag->given;
}

SettingText
FlagSet::GetDefault(const std::string& name) const
{
    return {"--" + name, m_defaults.at(name)};
}

void
FlagSet::Set(Flag& flag, const std::string& text)
{
    const std::string& fallback = m_defaults.at(flag.name);
    // An empty value may be an unset variable of the shell, so it never stands for another one.
    if (text.empty() && !fallback.empty() && flag.name != "quantiles")
    {
        throw std::invalid_argument(Say("--",
                                        flag.name,
                                        " needs a value, as in --",
                                        flag.name,
                                        "=",
                                        fallback,
                                        ". ",
                                        flag.help));
    }
    const bool isSwitch = fallback == "false" || fallback == "true";
    flag.value = isSwitch && IsSwitch(text) ? (SettingText("", text).AsSwitch() ? "true" : "false")
                 : fallback.empty() && text == "None" ? "" // Python's word for no value
                                                      : text;
    flag.given = !flag.value.empty();
    if (flag.name == "sweep" && flag.given)
    {
        m_sweeps.push_back(flag.value);
    }
    flag.value = flag.name == "sweep" ? Join(m_sweeps, " ") : flag.value;
}

void
FlagSet::Override(const std::string& name, const std::string& text)
{
    TypeId type;
    TypeId::AttributeInformation attribute;
    if (const auto colons = name.rfind("::");
        colons != std::string::npos &&
        TypeId::LookupByNameFailSafe(name.substr(0, colons), &type) &&
        type.LookupAttributeByName(name.substr(colons + 2), &attribute))
    {
        if (const auto* checker = dynamic_cast<const TextChecker*>(PeekPointer(attribute.checker)))
        {
            checker->CheckText({"--" + name, text});
        }
    }
    const StringValue value(text);
    if (!Config::SetGlobalFailSafe(name, value) && !Config::SetDefaultFailSafe(name, value))
    {
        SettingText("--" + name, text)
            .Refuse("a valid value of an existing attribute; see --PrintAttributes");
    }
    m_overrides.emplace_back(name, text);
}

void
FlagSet::ApplyLinks()
{
    for (const auto& [attribute, text] : m_overrides)
    {
        for (const auto& link : m_links)
        {
            Flag* flag = link.attribute == attribute ? Find(link.flag) : nullptr;
            if (!flag)
            {
                continue;
            }
            const bool typed = flag->given && flag->replacedBy != attribute;
            if (typed && !(link.copies && flag->value == text))
            {
                throw std::invalid_argument(Say("--",
                                                flag->name,
                                                " and --",
                                                attribute,
                                                " set the same thing; give one of them"));
            }
            flag->replacedBy = attribute;
            flag->value = link.copies ? text : flag->value;
            flag->given = link.copies;
        }
    }
}

void
FlagSet::Parse(const std::string& program,
               const std::string& usage,
               const std::vector<std::string>& arguments)
{
    const std::vector<Flag> defaults = m_flags;
    for (const auto& flag : m_flags)
    {
        m_defaults[flag.name] = flag.value;
    }

    // CommandLine cuts a value at its first space, and answers a mistake with its whole help.
    for (auto argument = arguments.begin(); argument != arguments.end(); ++argument)
    {
        const auto start = argument->find_first_not_of('-');
        const auto equals = argument->find('=');
        if (start == 0 || start > 2)
        {
            throw std::invalid_argument(
                Say("'", *argument, "' is no flag; write --NAME=VALUE, or see --help"));
        }
        const std::string name = argument->substr(start, equals - start);
        Flag* flag = Find(name);
        if (!flag && (IsQuery(name) || name == "h" || name == "?"))
        {
            Answer(IsQuery(name) ? *argument : "--help", program, usage, defaults);
            continue;
        }
        if (!flag && !IsGlobal(name) && name.find("::") == std::string::npos)
        {
            throw std::invalid_argument("there is no flag --" + name + Suggest(name));
        }

        std::string text = equals == std::string::npos ? "true" : argument->substr(equals + 1);
        if (equals == std::string::npos)
        {
            const bool isSwitch =
                flag && (m_defaults[name] == "false" || m_defaults[name] == "true");
            const bool hasNext = argument + 1 != arguments.end() && argument[1].rfind("--", 0) != 0;
            if (!isSwitch && !hasNext)
            {
                throw std::invalid_argument(Say("--",
                                                name,
                                                " needs a value, as in --",
                                                name,
                                                "=VALUE. ",
                                                flag ? flag->help : ""));
            }
            text = !isSwitch || (hasNext && IsSwitch(argument[1])) ? *++argument : text;
        }

        if (flag)
        {
            Set(*flag, text);
        }
        else if (name == "RngRun")
        {
            RngSeedManager::SetRun(SettingText("--" + name, text).AsCount(0, 1e15));
        }
        else if (name == "RngSeed")
        {
            RngSeedManager::SetSeed(SettingText("--" + name, text).AsCount(1, 4e9));
        }
        else
        {
            Override(name, text);
        }
    }
    ApplyLinks();
}

const std::vector<std::string>&
FlagSet::GetSweeps() const
{
    return m_sweeps;
}

const std::vector<std::pair<std::string, std::string>>&
FlagSet::GetOverrides() const
{
    return m_overrides;
}

std::vector<std::string>
FlagSet::ListRemarks() const
{
    return {m_remarks->begin(), m_remarks->end()};
}

std::vector<std::pair<std::string, std::string>>
FlagSet::ListParameters() const
{
    std::vector<std::pair<std::string, std::string>> parameters;
    const bool runsToPrecision = Get("precision").IsSet() && !IsGiven("packets");
    for (const auto& flag : m_flags)
    {
        if (flag.shapesResult && !flag.value.empty() && (flag.given || flag.value != "false") &&
            (flag.given || flag.replacedBy.empty()) && !(runsToPrecision && flag.name == "packets"))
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

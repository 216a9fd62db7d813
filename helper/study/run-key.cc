/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "run-key.h"

#include "helper/network/network-file.h"
#include "helper/study/digest.h"
#include "model/trace/trace-file.h"

#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace ns3::vacation
{

namespace
{

constexpr std::string_view IN_SWEEP = "in a sweep";
constexpr std::string_view RNG_RUN = "RngRun=";

/// @return @p text in ASCII with no line break, so that keys differ exactly when their parts do
std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (const unsigned char c : text)
    {
        escaped += c < ' ' || c > '~' || c == '%'
                       ? Say("%", std::hex, std::setfill('0'), std::setw(2), +c)
                       : std::string(1, c);
    }
    return escaped;
}

/// @return whether the setting @p name of @p key is a flag that the user left at its default
bool
IsDefault(const RunKey& key, const std::string& name)
{
    static const std::set<std::string> others{"typed",
                                              "RngSeed",
                                              "traffic digest",
                                              "gates digest",
                                              "network digest",
                                              "NS_GLOBAL_VALUE",
                                              "NS_ATTRIBUTE_DEFAULT"};
    const bool isOverride = name.find("::") != std::string::npos || IsGlobal(name);
    return others.count(name) == 0 && !isOverride &&
           ("," + key.Find("typed") + ",").find("," + name + ",") == std::string::npos;
}

} // namespace

RunKey
RunKey::Describe(const std::string& program, const FlagSet& flags)
{
    // Flags that are off are left out, as in the keys of release 0.1.0.
    auto parts = flags.ListParameters();
    const auto overrides = parts.end() - flags.GetOverrides().size();
    parts.erase(std::remove_if(parts.begin(),
                               overrides,
                               [](const auto& part) { return part.second == "false"; }),
                overrides);
    parts.emplace_back("typed", Join(flags.ListTyped(), ","));
    parts.emplace_back("RngSeed", Say(RngSeedManager::GetSeed()));
    if (flags.Get("traffic").IsSet())
    {
        Digest digest;
        TraceFile::ForEachRawBlock(flags.Get("traffic").GetText(),
                                   [&](std::string_view bytes) { digest.Add(bytes); });
        parts.emplace_back("traffic digest", digest.GetText());
    }
    if (std::error_code ignored;
        flags.Find("gates") &&
        std::filesystem::is_regular_file(flags.Get("gates").GetText(), ignored))
    {
        std::ostringstream text;
        text << std::ifstream(flags.Get("gates").GetText()).rdbuf();
        parts.emplace_back("gates digest", Digest().Add(text.str()).GetText());
    }
    if (flags.Find("network") && flags.Get("network").IsSet())
    {
        auto files = ListNetworkFiles(flags.Get("network").GetText());
        if (flags.Find("flows") && flags.Get("flows").IsSet())
        {
            Append(files, ListNetworkFiles(flags.Get("flows").GetText()));
        }
        Digest digest;
        for (const std::string& file : files)
        {
            TraceFile::ForEachRawBlock(file, [&](std::string_view bytes) { digest.Add(bytes); });
        }
        if (!files.empty())
        {
            parts.emplace_back("network digest", digest.GetText());
        }
    }
    for (const char* variable : {"NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT"})
    {
        if (const char* value = std::getenv(variable))
        {
            parts.emplace_back(variable, value);
        }
    }
    std::stable_sort(parts.begin(), parts.end(), [](const auto& a, const auto& b) {
        return a.first < b.first;
    });
    for (auto& [name, value] : parts)
    {
        name = Escape(name);
        value = Escape(value);
    }
    return {Escape(program), "ns-" VACATION_NS3_VERSION, parts, false, ""};
}

RunKey
RunKey::Parse(const std::string& text)
{
    RunKey key;
    std::istringstream lines(text);
    std::getline(std::getline(lines, key.program), key.ns3);
    for (std::string line; std::getline(lines, line);)
    {
        const std::size_t equals = std::min(line.find('='), line.size());
        if (line == IN_SWEEP)
        {
            key.inSweep = true;
        }
        else if (line.rfind(RNG_RUN, 0) == 0)
        {
            key.rngRun = line.substr(RNG_RUN.size());
        }
        else
        {
            key.settings.emplace_back(line.substr(0, equals),
                                      line.substr(std::min(equals + 1, line.size())));
        }
    }
    return key;
}

std::string
RunKey::ToText() const
{
    std::string text = program + "\n" + ns3 + "\n";
    for (const auto& [name, value] : settings)
    {
        text += name + "=" + value + "\n";
    }
    return Say(text, inSweep ? Say(IN_SWEEP, "\n") : "", RNG_RUN, rngRun);
}

std::string
RunKey::Find(const std::string& name) const
{
    for (const auto& [each, value] : settings)
    {
        if (each == name)
        {
            return value;
        }
    }
    return "";
}

std::string
RunKey::GetTypedPart() const
{
    RunKey typed = *this;
    typed.ns3.clear();
    typed.settings.clear();
    std::copy_if(settings.begin(),
                 settings.end(),
                 std::back_inserter(typed.settings),
                 [this](const auto& setting) { return !IsDefault(*this, setting.first); });
    return typed.ToText();
}

std::string
RunKey::FindChange(const RunKey& stored) const
{
    if (stored.ns3 != ns3)
    {
        return "it was made with " + stored.ns3;
    }
    for (const auto& [name, value] : settings)
    {
        // The default PHY was once the slow one, which gives the same results.
        if (const std::string was = stored.Find(name);
            IsDefault(*this, name) && name != "phy" && !was.empty() && was != value)
        {
            return Say("the default of --", name, " was ", was);
        }
    }
    return "";
}

} // namespace ns3::vacation

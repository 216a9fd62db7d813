/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "results-folder.h"

#include "helper/study/atomic-file.h"
#include "model/policy/message-text.h"
#include "model/traffic/trace-file.h"

#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// FNV-1a, whose value is the same on every machine and in every ns-3.
class Digest
{
  public:
    /// Take the next @p bytes. @return this object
    Digest& Add(std::string_view bytes)
    {
        for (const uint8_t byte : bytes)
        {
            m_hash = (m_hash ^ byte) * 0x100000001b3;
        }
        return *this;
    }

    /// @return the value in hexadecimal
    std::string GetText() const
    {
        return Say(std::hex, std::setfill('0'), std::setw(16), m_hash);
    }

  private:
    uint64_t m_hash{0xcbf29ce484222325}; //!< The value so far
};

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

} // namespace

std::string
DescribeSettings(const std::string& program, const FlagSet& flags)
{
    // A changed default is a changed setting. Flags that are off are left out, so that a later
    // version may add some and still match.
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
    std::string key = Escape(program) + "\nns-" VACATION_NS3_VERSION "\n";
    for (const auto& [name, value] : parts)
    {
        key += Escape(name) + "=" + Escape(value) + "\n";
    }
    return key;
}

ResultsFolder::ResultsFolder(std::string path)
    : m_path(std::move(path))
{
    if (m_path.empty())
    {
        return;
    }
    std::error_code error;
    std::filesystem::create_directories(m_path, error);
    if (error)
    {
        throw std::runtime_error(Say("cannot make the folder '", m_path, "': ", error.message()));
    }
    CheckWritable(m_path + "/run");
}

std::string
ResultsFolder::Locate(const std::string& key) const
{
    return m_path + "/run-" + Digest().Add(key).GetText() + ".json";
}

std::optional<std::string>
ResultsFolder::Find(const std::string& key) const
{
    std::string text;
    std::ifstream file(m_path.empty() ? "" : Locate(key), std::ios::binary);
    if (!std::getline(file, text, '\0'))
    {
        return std::nullopt;
    }
    try
    {
        const auto run = DecodeRun(text);
        return run && run->key == key ? std::optional(EncodeRun(*run)) : std::nullopt;
    }
    catch (const std::runtime_error& error)
    {
        throw std::runtime_error(Say("cannot read '", Locate(key), "': ", error.what()));
    }
}

void
ResultsFolder::Store(const std::string& key, const std::string& text) const
{
    if (!m_path.empty())
    {
        WriteAtomically(Locate(key), text + "\n");
    }
}

} // namespace ns3::vacation

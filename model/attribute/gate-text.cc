/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-text.h"

#include "model/attribute/taprio-reader.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>

namespace ns3::vacation
{

namespace
{

/// @return the text of the file at @p path, whose commands are in ASCII
std::string
ReadGateFile(const std::string& path)
{
    constexpr std::size_t MAX_BYTES = 32 << 20; // 300 for each of the most entries
    std::ifstream file(path, std::ios::binary);
    std::string text;
    std::array<char, 1 << 16> block;
    while (file.read(block.data(), block.size()).gcount() > 0 && text.size() <= MAX_BYTES)
    {
        text.append(block.data(), file.gcount());
    }
    if (text.size() > MAX_BYTES)
    {
        throw std::invalid_argument("the file has over 32 MB");
    }
    if (!file.eof())
    {
        throw std::invalid_argument(Say("the file cannot be read: ", std::strerror(errno)));
    }
    // Without its mark and its zeros, such a text in UTF-16 is ASCII too.
    text.erase(0, text.find_first_not_of("\xef\xbb\xbf\xff\xfe"));
    text.erase(std::remove(text.begin(), text.end(), '\0'), text.end());
    return text;
}

/// @return @p text with plain spaces and line feeds for those that a page or an editor may give
std::string
Tidy(const std::string& text)
{
    std::string tidy;
    for (std::size_t i = 0; i < text.size(); ++i)
    {
        const bool isHardSpace = text.compare(i, 2, "\xc2\xa0") == 0;
        tidy += isHardSpace ? ' ' : text[i] == '\r' ? '\n' : text[i];
        i += isHardSpace;
    }
    return tidy;
}

/// @return the entries MASK:LENGTH of @p text, without its comments
std::vector<std::string>
SplitEntries(const std::string& text)
{
    std::vector<std::string> entries;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line) && entries.size() <= GateList::MAX_ENTRIES;)
    {
        line.erase(std::min(line.find('#'), line.size()));
        std::replace(line.begin(), line.end(), ';', ',');
        std::istringstream items(line);
        for (std::string item; std::getline(items, item, ',');)
        {
            // A space parts two entries, unless it stands before a unit or beside a colon.
            std::istringstream words(item);
            bool isFirst = true;
            for (std::string word; words >> word; isFirst = false)
            {
                const bool isNext = isFirst || (entries.back().find(':') != std::string::npos &&
                                                word.find(':') != std::string::npos);
                (isNext ? entries.emplace_back() : entries.back()) += word;
            }
        }
    }
    return entries;
}

GateList
ReadMasks(const std::string& text)
{
    const auto entries = SplitEntries(text);
    if (entries.size() > GateList::MAX_ENTRIES)
    {
        throw std::invalid_argument(Say("a list has at most ", GateList::MAX_ENTRIES, " entries"));
    }
    GateList list;
    list.entries.reserve(entries.size());
    for (const std::string& entry : entries)
    {
        try
        {
            const std::size_t colon = entry.find(':');
            if (colon == std::string::npos ||
                entry.find_last_of("0123456789.:") + 1 == entry.size())
            {
                throw std::invalid_argument("it must be MASK:LENGTH with a unit, as in 04:100us");
            }
            list.entries.push_back({ReadGateMask(entry.substr(0, colon)),
                                    SettingText("the length", entry.substr(colon + 1)).AsTime()});
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(Say("entry ",
                                            list.entries.size() + 1,
                                            ", '",
                                            entry.substr(0, 40),
                                            "': ",
                                            error.what()));
        }
    }
    return list;
}

GateList
ReadEitherForm(const std::string& given)
{
    const std::string text = Tidy(given);
    const bool isCommand =
        text.find("sched-entry") != std::string::npos || text.find("qdisc") != std::string::npos;
    GateList list = isCommand ? ReadTaprio(text) : ReadMasks(text);
    if (std::none_of(list.entries.begin(), list.entries.end(), [](const auto& entry) {
            return entry.mask != 0;
        }))
    {
        throw std::invalid_argument("no entry opens a gate");
    }
    return list;
}

std::string
ShowMask(uint32_t mask)
{
    return Say(std::hex, std::setfill('0'), std::setw(2), mask);
}

} // namespace

GateList
ReadGateList(const SettingText& text)
{
    const std::string& given = text.GetText();
    std::error_code ignored;
    const bool isFile = std::filesystem::exists(given, ignored);
    if (!isFile && given.find_first_of(": \n") == std::string::npos)
    {
        text.Refuse("a list such as 04:100us,03:400us, a taprio command, or a file that exists");
    }
    GateList list = text.Explain([&] {
        return isFile ? SettingText("'" + given + "'", "").Explain([&] {
            return ReadEitherForm(ReadGateFile(given));
        })
                      : ReadEitherForm(given);
    });
    for (const std::string& note : list.notes)
    {
        text.Remark(note);
    }
    return list;
}

std::string
ToSettingText(const std::vector<GateList>& lists)
{
    if (lists.empty())
    {
        return "";
    }
    const GateList& list = lists[0];
    if (list.isTaprio || !list.baseTime.IsZero() || !list.map.empty() || !list.maxSdu.empty() ||
        list.overhead)
    {
        return ToTaprio(list, "eth0");
    }
    std::string text;
    for (const auto& [mask, length] : list.entries)
    {
        text += (text.empty() ? "" : ",") + ShowMask(mask) + ":" + ToSettingText(length);
    }
    return text;
}

std::string
ToTaprio(const GateList& gates, const std::string& device)
{
    // The name goes into a shell.
    constexpr std::size_t MAX_NAME = 15;
    const auto isPlain = [](unsigned char c) {
        return c < 128 && (std::isalnum(c) != 0 || c == '.' || c == '_' || c == '-');
    };
    if (device.empty() || device.size() > MAX_NAME ||
        !std::all_of(device.begin(), device.end(), isPlain))
    {
        throw std::invalid_argument("a device's name has up to 15 letters, digits, dots or dashes");
    }
    const uint32_t classes = gates.GetNClasses();
    std::ostringstream text;
    text << "tc qdisc replace dev " << device << " parent root handle 100";
    if (gates.overhead)
    {
        text << " stab overhead " << *gates.overhead;
        text << (gates.minFrame > 0 ? Say(" mpu ", gates.minFrame) : "");
    }
    text << " taprio num_tc " << classes << " map";
    for (uint32_t priority = 0; priority < GateList::MAX_CLASSES; ++priority)
    {
        const uint32_t usual = gates.map.empty() && priority < classes ? priority : 0;
        text << ' ' << (priority < gates.map.size() ? gates.map[priority] : usual);
    }
    text << " queues";
    for (uint32_t i = 0; i < classes; ++i)
    {
        text << " 1@" << i;
    }
    text << (gates.maxSdu.empty() ? "" : " max-sdu");
    for (const uint32_t bytes : gates.maxSdu)
    {
        text << ' ' << bytes;
    }
    text << " base-time " << gates.baseTime.GetNanoSeconds();
    for (const auto& [mask, length] : gates.entries)
    {
        if (NanoSeconds(length.GetNanoSeconds()) != length)
        {
            throw std::invalid_argument("taprio counts in whole nanoseconds");
        }
        // An interval has 32 bits, so a longer entry is written as equal parts.
        uint64_t left = length.GetNanoSeconds();
        for (uint64_t parts = (left + UINT32_MAX - 1) / UINT32_MAX; parts > 0; --parts)
        {
            text << " sched-entry S " << ShowMask(mask) << ' ' << left / parts;
            left -= left / parts;
        }
    }
    text << " clockid CLOCK_TAI";
    return text.str();
}

} // namespace ns3::vacation

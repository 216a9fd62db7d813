/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "taprio-reader.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <iterator>
#include <set>
#include <sstream>

namespace ns3::vacation
{

namespace
{

using Words = std::vector<std::string>;

constexpr std::size_t PRIORITIES = 16;

bool
HasWord(const Words& words, const std::string& word)
{
    return std::find(words.begin(), words.end(), word) != words.end();
}

/// @return @p word without a leading 0x, and whether it had one
std::pair<std::string_view, bool>
CutHexPrefix(std::string_view word)
{
    const bool hasPrefix = word.size() > 2 && word[0] == '0' && (word[1] == 'x' || word[1] == 'X');
    return {word.substr(hasPrefix ? 2 : 0), hasPrefix};
}

std::optional<uint64_t>
ReadDigits(std::string_view word, int base)
{
    uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, base);
    return error == std::errc() && end == word.data() + word.size() ? std::optional(value)
                                                                    : std::nullopt;
}

/// @return the commands of a script or a paste, whose lines need not end with a backslash
std::vector<Words>
SplitCommands(std::string text)
{
    static const std::set<std::string>
        starts{"tc", "qdisc", "sudo", "ip", "ethtool", "echo", "sleep", "exit", "set", "$"};
    std::replace_if(
        text.begin(),
        text.end(),
        [](char c) { return c == '\\' || c == '"' || c == '\''; },
        ' ');
    std::vector<Words> commands(1);
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);)
    {
        std::istringstream stream(line);
        Words words{std::istream_iterator<std::string>(stream), {}};
        const bool hasRootPrompt = words.size() > 1 && words[0] == "#" && words[1] == "tc";
        const auto comment =
            std::find_if(words.begin() + hasRootPrompt, words.end(), [](const auto& word) {
                return word[0] == '#' || word == ";" || word == "||" || word == "&&";
            });
        words.erase(comment, words.end());
        if (!words.empty() && (hasRootPrompt || starts.count(words[0]) > 0))
        {
            commands.emplace_back();
        }
        Append(commands.back(), words);
    }
    return commands;
}

/// Reads the words of one command from left to right.
class TaprioReader
{
  public:
    explicit TaprioReader(Words words)
        : m_words(std::move(words))
    {
    }

    GateList Read()
    {
        m_list.isTaprio = true;
        // What stands before the name says where the disc goes, but for the size table.
        for (bool isOwn = false; m_next < m_words.size();)
        {
            const std::string& word = m_words[m_next++];
            isOwn = isOwn || word == "taprio";
            if (!ReadSizeTable(word) && isOwn && word != "taprio")
            {
                ReadOption(word);
            }
        }
        if (m_list.entries.empty())
        {
            throw std::invalid_argument("the taprio command has no sched-entry");
        }
        CheckClasses();
        ApplyCycleTime();
        return m_list;
    }

  private:
    const std::string& Take(const std::string& option)
    {
        if (m_next == m_words.size())
        {
            throw std::invalid_argument(option + " lacks a value");
        }
        return m_words[m_next++];
    }

    /// @return the number that comes next, as tc reads one
    uint64_t TakeNumber(const std::string& option, uint64_t most)
    {
        const std::string& word = Take(option);
        const auto [digits, isHex] = CutHexPrefix(word);
        const auto value = ReadDigits(digits, isHex ? 16 : 10);
        if (!value || *value > most || (!isHex && digits.size() > 1 && digits[0] == '0'))
        {
            throw std::invalid_argument(Say(option,
                                            " must be a whole number up to ",
                                            most,
                                            " with no unit and no leading zero; got '",
                                            word.substr(0, 40),
                                            word[0] == '$' ? "', so put in its value" : "'"));
        }
        return *value;
    }

    bool IsNumberNext() const
    {
        return m_next < m_words.size() && m_words[m_next][0] >= '0' && m_words[m_next][0] <= '9';
    }

    std::vector<uint32_t> TakeList(const std::string& option, uint64_t most)
    {
        std::vector<uint32_t> values{static_cast<uint32_t>(TakeNumber(option, most))};
        while (IsNumberNext())
        {
            values.push_back(TakeNumber(option, most));
        }
        if (values.size() > PRIORITIES)
        {
            throw std::invalid_argument(Say(option, " has over ", PRIORITIES, " values"));
        }
        return values;
    }

    bool ReadSizeTable(const std::string& word)
    {
        if (word == "overhead")
        {
            m_list.overhead = TakeNumber(word, 1000);
        }
        else if (word == "mpu")
        {
            m_list.minFrame = TakeNumber(word, 1000);
            m_list.overhead = m_list.overhead.value_or(0);
        }
        else if (word == "linklayer" && Take(word) != "ethernet")
        {
            throw std::invalid_argument("linklayer must be ethernet");
        }
        return word == "overhead" || word == "mpu" || word == "linklayer" || word == "stab";
    }

    void ReadOption(const std::string& word)
    {
        static const std::set<std::string> withValue{"clockid",
                                                     "flags",
                                                     "cycle-time-extension",
                                                     "hw",
                                                     "handle",
                                                     "parent",
                                                     "dev",
                                                     "refcnt",
                                                     "index",
                                                     "offset",
                                                     "count",
                                                     "mtu",
                                                     "tsize"};
        if (word == "sched-entry" || word == "cmd")
        {
            ReadEntry();
        }
        else if (word == "num_tc" || word == "tc")
        {
            m_classes = TakeNumber(word, GateList::MAX_CLASSES);
        }
        else if (word == "map")
        {
            m_list.map = TakeList(word, GateList::MAX_CLASSES - 1);
            m_list.map.resize(PRIORITIES);
        }
        else if (word == "max-sdu")
        {
            m_list.maxSdu = TakeList(word, UINT32_MAX);
        }
        else if (word == "base-time")
        {
            m_baseTime = TakeNumber(word, INT64_MAX);
        }
        else if (word == "cycle-time")
        {
            m_cycleTime = TakeNumber(word, INT64_MAX);
        }
        else if (word == "txtime-delay" && TakeNumber(word, UINT32_MAX) > 0)
        {
            throw std::invalid_argument("txtime-delay cannot be honoured: the disc has no launch "
                                        "times; leave it out, or add it to the link's delay");
        }
        else if (word == "fp")
        {
            ReadPreemption();
        }
        else if (word == "queues")
        {
            for (; IsNumberNext(); ++m_next)
            {
            }
        }
        else if (withValue.count(word) > 0)
        {
            Take(word);
        }
        else if (word != "root" && word != "txtime-delay" && word.back() != ':')
        {
            throw std::invalid_argument(
                Say("taprio has no option '",
                    word.substr(0, 40),
                    "'",
                    m_list.entries.empty() ? "" : Say(", after entry ", m_list.entries.size())));
        }
    }

    void ReadPreemption()
    {
        for (; m_next < m_words.size() && m_words[m_next].size() == 1; ++m_next)
        {
            if (m_words[m_next] != "E")
            {
                throw std::invalid_argument("fp asks for frame preemption, which is not modelled");
            }
        }
    }

    void ReadEntry()
    {
        const auto pass = [this](const char* label) {
            m_next += m_next < m_words.size() && m_words[m_next] == label;
        };
        try
        {
            const std::string& command = Take("the command");
            if (command != "S")
            {
                throw std::invalid_argument(
                    command == "H" || command == "R"
                        ? "the command " + command +
                              " is for frame preemption, which is not modelled"
                        : "the command must be S; got '" + command.substr(0, 40) + "'");
            }
            pass("gatemask");
            const uint32_t mask = ReadGateMask(Take("the mask"));
            pass("interval");
            const uint64_t interval = TakeNumber("the interval in ns", UINT32_MAX);
            if (interval == 0 || m_list.entries.size() == GateList::MAX_ENTRIES)
            {
                throw std::invalid_argument(
                    interval == 0 ? "the interval must be above 0"
                                  : Say("a list has at most ", GateList::MAX_ENTRIES, " entries"));
            }
            m_list.entries.push_back({mask, NanoSeconds(interval)});
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(
                Say("sched-entry ", m_list.entries.size() + 1, ": ", error.what()));
        }
    }

    void CheckClasses()
    {
        const uint32_t used = m_list.GetNClasses();
        if (m_classes > 0 && used > m_classes)
        {
            // Linux passes over the bits of classes that it lacks, as in a mask of ff.
            if (std::any_of(m_list.map.begin(), m_list.map.end(), [this](uint32_t target) {
                    return target >= m_classes;
                }))
            {
                throw std::invalid_argument(Say("map names a class past num_tc ", m_classes));
            }
            for (auto& entry : m_list.entries)
            {
                entry.mask &= (1U << m_classes) - 1;
            }
            m_list.notes.push_back(Say("the masks' bits past num_tc ", m_classes, " are left out"));
        }
    }

    void ApplyCycleTime()
    {
        uint64_t sum = 0;
        for (std::size_t i = 0; i < m_list.entries.size(); ++i)
        {
            const uint64_t length = m_list.entries[i].length.GetNanoSeconds();
            if (m_cycleTime > 0 && sum + length >= m_cycleTime)
            {
                if (sum + length > m_cycleTime || i + 1 < m_list.entries.size())
                {
                    m_list.notes.push_back(Say("cycle-time cuts the list in entry ", i + 1));
                }
                m_list.entries[i].length = NanoSeconds(m_cycleTime - sum);
                m_list.entries.resize(i + 1, m_list.entries[i]);
            }
            sum += m_list.entries[i].length.GetNanoSeconds();
        }
        if (m_cycleTime > sum)
        {
            m_list.notes.push_back(Say("cycle-time is above the entries' sum of ",
                                       sum,
                                       " ns; the list starts again at once, as in Linux, where "
                                       "IEEE 802.1Qbv would hold the last entry"));
        }
        m_list.baseTime = NanoSeconds(m_baseTime % sum);
    }

    Words m_words;
    std::size_t m_next{0};
    GateList m_list;
    uint32_t m_classes{0};
    uint64_t m_baseTime{0};
    uint64_t m_cycleTime{0};
};

} // namespace

uint32_t
ReadGateMask(std::string_view word)
{
    const auto mask = ReadDigits(CutHexPrefix(word).first, 16);
    if (!mask || *mask >> GateList::MAX_CLASSES != 0)
    {
        throw std::invalid_argument(
            Say("the mask must be hexadecimal, from 0 to ffff; got '", word.substr(0, 40), "'"));
    }
    return *mask;
}

GateList
ReadTaprio(const std::string& text)
{
    // A command after '#' is one at a root's prompt, unless there is another.
    std::array<std::vector<Words>, 2> found;
    for (Words& words : SplitCommands(text))
    {
        const bool isMarked = !words.empty() && words[0] == "#";
        for (const char* shaper : {"cbs", "etf"})
        {
            if (!isMarked && HasWord(words, "qdisc") && HasWord(words, shaper))
            {
                throw std::invalid_argument(
                    Say("the command for ", shaper, " cannot be honoured: a class has no shaper"));
            }
        }
        if (HasWord(words, "sched-entry") && !HasWord(words, "taprio"))
        {
            words.insert(words.begin(), "taprio");
        }
        if (HasWord(words, "taprio") && !HasWord(words, "del") && !HasWord(words, "echo"))
        {
            found.at(isMarked).push_back(std::move(words));
        }
    }
    auto& commands = found[0].empty() ? found[1] : found[0];
    if (commands.size() != 1)
    {
        throw std::invalid_argument(
            Say("there must be one taprio command; there are ", commands.size()));
    }
    return TaprioReader(std::move(commands[0])).Read();
}

} // namespace ns3::vacation

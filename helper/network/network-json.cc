/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// The JSON form of a network.

#include "helper/network/network-file.h"
#include "model/policy/ethernet-sizes.h"
#include "model/policy/message-text.h"
#include "model/trace/table-fields.h"

#include "ns3/gate-text.h"

#include <algorithm>
#include <filesystem>

#ifdef VACATION_HAVE_JSON
#include <nlohmann/json.hpp>
#endif

namespace ns3::vacation
{

#ifdef VACATION_HAVE_JSON

namespace
{

using Document = nlohmann::ordered_json;

Document
ParseNetwork(const std::string& path)
{
    constexpr int MAX_DEPTH = 8;
    // The parser would keep the last of two equal keys without a word.
    std::vector<std::set<std::string>> keys;
    const auto check = [&keys](int depth, Document::parse_event_t event, const Document& parsed) {
        if (depth > MAX_DEPTH)
        {
            throw std::invalid_argument("it is nested more deeply than a network is");
        }
        if (event == Document::parse_event_t::object_start)
        {
            keys.emplace_back();
        }
        else if (event == Document::parse_event_t::object_end)
        {
            keys.pop_back();
        }
        else if (event == Document::parse_event_t::key &&
                 !keys.back().insert(parsed.get<std::string>()).second)
        {
            throw std::invalid_argument(
                Say("the key ", Quote(parsed.get<std::string>()), " is given twice"));
        }
        return true;
    };
    try
    {
        return Document::parse(Join(ReadNetworkLines(path), "\n"), check, true, true);
    }
    catch (const Document::exception& error)
    {
        const std::string cause = error.what();
        throw std::invalid_argument("it is not JSON: " + cause.substr(cause.find(']') + 2, 200));
    }
}

/// An object of the file, whose values are read as the flags of the same names are.
class Keys
{
  public:
    Keys(const Document& object, const std::vector<std::string>& allowed)
        : m_object(object)
    {
        if (!object.is_object())
        {
            throw std::invalid_argument("it must be an object with the keys " +
                                        Join(allowed, ", "));
        }
        for (const auto& item : object.items())
        {
            if (std::count(allowed.begin(), allowed.end(), item.key()) == 0)
            {
                throw std::invalid_argument(Say("there is no key ",
                                                Quote(item.key()),
                                                "; there are ",
                                                Join(allowed, ", ")));
            }
        }
    }

    static std::string ToText(const Document& value)
    {
        if (value.is_array())
        {
            std::vector<std::string> items;
            std::transform(value.begin(), value.end(), std::back_inserter(items), &Keys::ToText);
            return Join(items, ",");
        }
        return value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump();
    }

    SettingText Get(const std::string& key, const std::string& fallback = "") const
    {
        const std::string text = m_object.contains(key) ? ToText(m_object[key]) : "";
        return {key, text.empty() ? fallback : text};
    }

    SettingText Require(const std::string& key) const
    {
        if (!Get(key).IsSet())
        {
            throw std::invalid_argument("it lacks the key " + key);
        }
        return Get(key);
    }

    /// A file gives no warning, so a time with no unit is refused.
    std::vector<Time> GetTimes(const std::string& key, SettingText::Sign sign) const
    {
        const auto remarks = std::make_shared<std::set<std::string>>();
        const SettingText text(key, Get(key, "0s").GetText(), remarks);
        auto times = text.AsTimes(sign);
        if (!remarks->empty())
        {
            text.Refuse("given with its unit, such as \"250us\"");
        }
        return times;
    }

    Time GetTime(const std::string& key, SettingText::Sign sign = SettingText::NON_NEGATIVE) const
    {
        return Get(key).Spread(GetTimes(key, sign), 1)[0];
    }

    void Exclude(const std::string& key, std::initializer_list<const char*> others) const
    {
        for (const char* other : others)
        {
            if (Get(key).IsSet() && Get(other).IsSet())
            {
                Get(other).Refuse("left out when " + key + " is given");
            }
        }
    }

  private:
    const Document& m_object;
};

/// @return @p name as a path from the folder of the file at @p path, if there is such a file
std::string
FindBeside(const std::string& path, const std::string& name)
{
    const auto beside = std::filesystem::path(path).parent_path() / name;
    std::error_code ignored;
    return !name.empty() && std::filesystem::exists(beside, ignored) ? beside.string() : name;
}

NetworkFile::Link
ReadLink(const Document& object, const std::string& path)
{
    const Keys keys(object,
                    {"from",
                     "to",
                     "linkRate",
                     "delay",
                     "processing",
                     "framing",
                     "buffer",
                     "offset",
                     "gates",
                     "windows",
                     "gaps"});
    NetworkFile::Link link{keys.Require("from").GetText(),
                           keys.Require("to").GetText(),
                           keys.Require("linkRate").AsRate(),
                           keys.GetTime("delay"),
                           keys.GetTime("processing")};
    link.offset = keys.GetTime("offset");
    keys.Exclude("gates", {"windows", "gaps"});
    if (keys.Get("gates").IsSet())
    {
        link.gates = ReadGateList({"gates", FindBeside(path, keys.Get("gates").GetText())});
    }
    else if (keys.Get("windows").IsSet() || keys.Get("gaps").IsSet())
    {
        keys.Require("windows");
        const auto windows = keys.GetTimes("windows", SettingText::POSITIVE);
        const auto gaps = keys.Get("gaps").Spread(keys.GetTimes("gaps", SettingText::NON_NEGATIVE),
                                                  windows.size());
        link.gates = CycleSchedule(windows, gaps, Time(0)).ToGateList();
    }
    link.overhead = link.gates.overhead.value_or(0);
    link.minFrame = link.gates.minFrame;
    if (keys.Get("framing", "none").AsChoice({"none", "ethernet"}) == 1)
    {
        link.overhead = ethernet::FRAMING - ethernet::HEADER;
        link.minFrame = ethernet::FRAMING + ethernet::MIN_PAYLOAD;
    }
    if (keys.Get("buffer").IsSet())
    {
        link.buffers = keys.Get("buffer");
    }
    return link;
}

NetworkFile::Flow
ReadFlow(const Document& object, const std::string& path, const NetworkFile& network)
{
    const Keys keys(object,
                    {"name",
                     "path",
                     "class",
                     "deadline",
                     "start",
                     "arrivals",
                     "arrivalRate",
                     "sizes",
                     "traffic",
                     "filter"});
    NetworkFile::Flow flow{keys.Get("name", Say("flow ", network.flows.size())).GetText()};
    const Document nodes = object.value("path", Document());
    if (!nodes.is_array() || nodes.size() < 2)
    {
        throw std::invalid_argument("path must be a list of two nodes or more");
    }
    const uint32_t trafficClass = keys.Get("class", "0").AsCount(0, GateList::MAX_CLASSES - 1);
    uint32_t hop = Route::SOURCE;
    std::set<uint32_t> taken;
    for (std::size_t i = 1; i < nodes.size(); ++i)
    {
        const uint32_t link = network.FindLink(Keys::ToText(nodes[i - 1]), Keys::ToText(nodes[i]));
        if (!taken.insert(link).second)
        {
            throw std::invalid_argument("the path takes the link " + network.links[link].GetName() +
                                        " twice");
        }
        hop = flow.route.Add(link, trafficClass, hop);
    }
    flow.route.DeliverAt(hop);
    if (keys.Get("deadline").IsSet())
    {
        flow.route.deadline = keys.GetTime("deadline", SettingText::POSITIVE).GetTimeStep();
    }
    if (keys.Get("start").IsSet())
    {
        flow.start = keys.GetTime("start");
    }
    keys.Exclude("traffic", {"arrivals", "arrivalRate", "sizes"});
    flow.traffic = FindBeside(path, keys.Get("traffic").GetText());
    flow.filter = keys.Get("filter").GetText();
    if (!flow.filter.empty())
    {
        keys.Require("traffic");
    }
    if (flow.traffic.empty())
    {
        flow.arrivals = keys.Get("arrivals", "poisson").GetText();
        flow.rate = keys.Require("arrivalRate").AsNumberIn(1e-6, 1e9);
        flow.sizes =
            ReadSizeMix(keys.Require("sizes"), NetworkFile::MIN_SIZE, NetworkFile::MAX_SIZE);
        ReadArrivalLaw({"arrivals", flow.arrivals}).CountSteps(flow.rate);
    }
    return flow;
}

/// Call @p read with each item of the list @p key; its errors get the item's place.
void
ForEachItem(const Document& document,
            const std::string& key,
            const std::function<void(const Document&)>& read)
{
    const Document& list = document.contains(key) ? document[key] : Document::array();
    if (!list.is_array())
    {
        throw std::invalid_argument(key + " must be a list");
    }
    for (std::size_t i = 0; i < list.size(); ++i)
    {
        const auto get = [&item = list[i]](const char* name) {
            return item.contains(name) ? Keys::ToText(item[name]) : "";
        };
        const std::string name = get("from").empty() ? get("name") : get("from") + ">" + get("to");
        SettingText(Say(key.substr(0, key.size() - 1),
                        " ",
                        i + 1,
                        name.empty() ? "" : " (" + Quote(name) + ")"),
                    "")
            .Explain([&] { read(list[i]); });
    }
}

} // namespace

void
ReadNetworkJson(const std::string& path, NetworkFile& network)
{
    const Document document = ParseNetwork(path);
    const Keys keys(document, {"links", "flows"});
    ForEachItem(document, "links", [&](const Document& link) {
        network.AddLink(ReadLink(link, path));
    });
    ForEachItem(document, "flows", [&](const Document& flow) {
        network.AddFlow(ReadFlow(flow, path, network));
    });
}

std::string
RewriteNetworkJson(const std::string& path, const NetworkFile& network, const std::string& output)
{
    namespace fs = std::filesystem;
    Document document = ParseNetwork(path);
    const auto move = [&](Document& name) {
        if (std::error_code ignored;
            name.is_string() && fs::exists(FindBeside(path, name.get<std::string>()), ignored))
        {
            name = fs::proximate(FindBeside(path, name.get<std::string>()),
                                 fs::absolute(output).parent_path())
                       .string();
        }
    };
    std::vector<std::string> links;
    for (Document& object : document["links"])
    {
        const NetworkFile::Link old = ReadLink(object, path);
        const NetworkFile::Link& link = network.links.at(links.size());
        const bool hasMoved =
            !old.gates.entries.empty() &&
            ToSettingText(std::vector{old.gates}) != ToSettingText(std::vector{link.gates});
        if (hasMoved && object.contains("windows"))
        {
            const CycleSchedule schedule(link.gates, Time(0));
            std::vector<Time> windows;
            for (uint32_t i = 0; i < schedule.GetNClasses(); ++i)
            {
                windows.push_back(schedule.GetWindow(i));
            }
            object["windows"] = ToSettingText(windows);
        }
        else if (hasMoved)
        {
            object["gates"] = ToSettingText(std::vector{link.gates});
        }
        else if (object.contains("gates"))
        {
            move(object["gates"]);
        }
        if (!old.gates.entries.empty())
        {
            object["offset"] = ToSettingText(link.offset);
        }
        links.push_back(object.dump());
    }
    std::vector<std::string> flows;
    for (Document& object : document["flows"])
    {
        if (object.contains("traffic"))
        {
            move(object["traffic"]);
        }
        flows.push_back(object.dump());
    }
    return Say("{\"links\": [\n  ",
               Join(links, ",\n  "),
               "],\n \"flows\": [\n  ",
               Join(flows, ",\n  "),
               "]}\n");
}

std::vector<std::string>
ListNetworkFiles(const std::string& path)
{
    namespace fs = std::filesystem;
    std::set<std::string> files;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(path, ignored))
    {
        files.insert(entry.path().string());
    }
    if (!fs::is_directory(path, ignored))
    {
        files.insert(path);
        try
        {
            const Document values = ParseNetwork(path).flatten();
            for (const auto& value : values.items())
            {
                if (const auto key = fs::path(value.key()).filename();
                    key == "traffic" || key == "gates")
                {
                    files.insert(FindBeside(path, Keys::ToText(value.value())));
                }
            }
        }
        catch (const std::invalid_argument&)
        {
            // The reader of the network will name the fault.
        }
    }
    std::vector<std::string> regular;
    std::copy_if(files.begin(), files.end(), std::back_inserter(regular), [&](const auto& file) {
        return fs::is_regular_file(file, ignored);
    });
    return regular;
}

#else

void
ReadNetworkJson(const std::string& /* path */, NetworkFile& /* network */)
{
    throw std::invalid_argument(
        "a network in JSON needs nlohmann/json (nlohmann-json3-dev) at build time");
}

std::string
RewriteNetworkJson(const std::string& path,
                   const NetworkFile& network,
                   const std::string& /* output */)
{
    NetworkFile unused = network;
    ReadNetworkJson(path, unused);
    return "";
}

std::vector<std::string>
ListNetworkFiles(const std::string& /* path */)
{
    return {}; // Stored results need that library too.
}

#endif

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// A network as the CSV files of tsnkit give it: times in ns, sizes in bytes and rates in bit/ns.

#include "helper/network/network-file.h"
#include "model/policy/message-text.h"
#include "model/trace/table-fields.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>

namespace ns3::vacation
{

namespace
{

/// The columns that tell each kind of file.
const std::map<std::string, std::vector<std::string>> TSNKIT_HEADERS{
    {"topology", {"link", "rate", "t_proc", "t_prop"}},
    {"task", {"stream", "src", "dst", "size", "period", "deadline"}},
    {"GCL", {"link", "queue", "start", "end", "cycle"}},
    {"OFFSET", {"stream", "frame", "offset"}},
    {"QUEUE", {"stream", "frame", "link", "queue"}},
    {"ROUTE", {"stream", "link"}}};

/// One of the files.
struct TsnkitTable
{
    /// Gives the cell of a column.
    using Row = std::function<SettingText(const std::string&)>;

    /// Call @p read with each row; its errors get the file and the line.
    void ForEach(const std::function<void(const Row&)>& read) const
    {
        Fields fields;
        for (std::size_t line = header + 1; line < lines.size(); ++line)
        {
            if (IsEmptyRow(lines[line]) || IsComment(lines[line]) || lines[line] == lines[header])
            {
                continue;
            }
            SettingText(Say(name, ", line ", line + 1), "").Explain([&] {
                const bool isWhole = SplitFields(lines[line], separator, fields);
                while (fields.size() > columns.size() && fields.back().empty())
                {
                    fields.pop_back();
                }
                if (!isWhole || fields.size() != columns.size())
                {
                    throw std::invalid_argument(
                        Say("it has ", fields.size(), " cells, and the header ", columns.size()));
                }
                read([&](const std::string& column) {
                    const auto place =
                        std::find(columns.begin(), columns.end(), column) - columns.begin();
                    return SettingText(column, std::string(fields[place]));
                });
            });
        }
    }

    std::string name;
    std::vector<std::string> lines;
    std::size_t header{0};
    char separator{','};
    std::vector<std::string> columns{};
};

/// Find the header of @p table. @return the kind of file that it tells, or nothing
std::string
Recognise(TsnkitTable& table)
{
    constexpr std::size_t MAX_TITLE_LINES = 20;
    Fields fields;
    for (; table.header < std::min(table.lines.size(), MAX_TITLE_LINES); ++table.header)
    {
        for (const char separator : TABLE_SEPARATORS)
        {
            table.separator = separator;
            SplitFields(table.lines[table.header], separator, fields);
            while (!fields.empty() && fields.back().empty())
            {
                fields.pop_back();
            }
            table.columns.assign(fields.begin(), fields.end());
            for (std::string& column : table.columns)
            {
                std::transform(column.begin(), column.end(), column.begin(), [](unsigned char c) {
                    return std::tolower(c);
                });
            }
            // QUEUE has the columns of ROUTE, and comes first.
            for (const auto& [kind, needed] : TSNKIT_HEADERS)
            {
                if (std::all_of(needed.begin(), needed.end(), [&table](const std::string& column) {
                        return std::count(table.columns.begin(), table.columns.end(), column) == 1;
                    }))
                {
                    return kind;
                }
            }
        }
    }
    return "";
}

std::map<std::string, TsnkitTable>
FindTables(const std::string& folder)
{
    std::map<std::string, TsnkitTable> tables;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
    {
        const std::string name = entry.path().filename().string();
        if (const auto type = entry.path().extension();
            (type != ".csv" && type != ".CSV") || name[0] == '.')
        {
            continue;
        }
        TsnkitTable table{name, SettingText(name, "").Explain([&] {
                              return ReadNetworkLines(entry.path().string());
                          })};
        const std::string kind = Recognise(table);
        if (!kind.empty() && !tables.emplace(kind, std::move(table)).second)
        {
            throw std::invalid_argument(Say("both ",
                                            tables.at(kind).name,
                                            " and ",
                                            name,
                                            " are ",
                                            kind,
                                            " files; a folder holds one schedule"));
        }
    }
    for (const auto& [kind, columns] : TSNKIT_HEADERS)
    {
        if (tables.count(kind) == 0)
        {
            throw std::invalid_argument(
                Say("it lacks tsnkit's ", kind, " file, with the columns ", Join(columns, ", ")));
        }
    }
    return tables;
}

/// @return a whole number; a point that could part thousands is refused
uint64_t
ReadWhole(const SettingText& cell, uint64_t low = 0, uint64_t high = 1e15)
{
    const std::string& text = cell.GetText();
    if (const auto point = text.rfind('.'); point < 4 && text.size() == point + 4 && text[0] != '0')
    {
        cell.Refuse("a whole number with no separator");
    }
    return cell.AsCount(low, high);
}

/// @return the numbers in a cell such as "(3, 4)" or "[5, 6]"
std::vector<std::string>
ReadNodes(const SettingText& cell)
{
    std::string text = cell.GetText();
    // Some versions of numpy print the type round each number.
    for (std::size_t at = 0; (at = text.find("np.int64")) != std::string::npos;)
    {
        text.erase(at, 8);
    }
    std::replace_if(
        text.begin(),
        text.end(),
        [](char c) { return std::string_view("()[],").find(c) != std::string::npos; },
        ' ');
    std::istringstream words(text);
    std::vector<std::string> nodes;
    for (std::string word; words >> word;)
    {
        if (word.find_first_not_of("0123456789") != std::string::npos)
        {
            cell.Refuse("the numbers of nodes");
        }
        nodes.push_back(word);
    }
    return nodes;
}

std::pair<std::string, std::string>
ReadEnds(const SettingText& cell)
{
    const auto nodes = ReadNodes(cell);
    if (nodes.size() != 2)
    {
        cell.Refuse("two nodes, as in (0, 1)");
    }
    return {nodes[0], nodes[1]};
}

uint32_t
ReadLinkNumber(const TsnkitTable::Row& row, const NetworkFile& network)
{
    const auto [from, to] = ReadEnds(row("link"));
    return network.FindLink(from, to);
}

void
ReadGcl(const TsnkitTable& table, NetworkFile& network)
{
    // By link: its cycle, and at each instant the windows of each queue that open, less those that
    // close
    std::map<uint32_t, std::pair<uint64_t, std::map<uint64_t, std::map<uint32_t, int>>>> links;
    table.ForEach([&](const auto& row) {
        const uint64_t cycle = ReadWhole(row("cycle"), 1);
        auto& [known, edges] = links[ReadLinkNumber(row, network)];
        if (known != 0 && known != cycle)
        {
            row("cycle").Refuse(Say(known, ", as in the link's other rows"));
        }
        known = cycle;
        const uint32_t queue = ReadWhole(row("queue"), 0, GateList::MAX_CLASSES - 1);
        const uint64_t start = ReadWhole(row("start"));
        const uint64_t end = ReadWhole(row("end"), start, start + cycle) - start + start % cycle;
        ++edges[start % cycle][queue];
        --edges[std::min(end, cycle)][queue];
        ++edges[0][queue];
        --edges[std::max(end, cycle) - cycle][queue];
        edges[cycle];
    });
    for (const auto& [number, link] : links)
    {
        auto& entries = network.links[number].gates.entries;
        std::array<int, GateList::MAX_CLASSES> open{};
        for (auto edge = link.second.begin(); edge->first < link.first; ++edge)
        {
            uint32_t mask = 0;
            for (uint32_t queue = 0; queue < open.size(); ++queue)
            {
                open[queue] += edge->second.count(queue) > 0 ? edge->second.at(queue) : 0;
                mask |= uint32_t{open[queue] > 0} << queue;
            }
            entries.push_back({mask, NanoSeconds(std::next(edge)->first - edge->first)});
        }
        if (entries.size() > GateList::MAX_ENTRIES)
        {
            throw std::invalid_argument(Say("the list of port ",
                                            network.links[number].GetName(),
                                            " has over ",
                                            GateList::MAX_ENTRIES,
                                            " entries"));
        }
    }
}

/// What the files of a schedule say of a stream.
struct TsnkitStream
{
    std::set<uint32_t> links;
    std::map<uint32_t, uint32_t> queues; //!< By link
    std::map<uint64_t, Ticks> offsets;   //!< By frame
};

Route
MakeTree(const TsnkitStream& stream,
         const std::string& source,
         const std::vector<std::string>& destinations,
         const NetworkFile& network)
{
    Route route;
    std::map<std::string, uint32_t> reached{{source, Route::SOURCE}};
    for (std::size_t known = 0; std::exchange(known, reached.size()) != reached.size();)
    {
        for (const uint32_t number : stream.links)
        {
            const NetworkFile::Link& link = network.links[number];
            if (reached.count(link.from) > 0 && reached.count(link.to) == 0)
            {
                if (stream.queues.count(number) == 0)
                {
                    throw std::invalid_argument("the QUEUE file gives it no queue at port " +
                                                link.GetName());
                }
                const uint32_t queue = stream.queues.at(number);
                if (std::none_of(
                        link.gates.entries.begin(),
                        link.gates.entries.end(),
                        [queue](const auto& entry) { return (entry.mask >> queue & 1) != 0; }))
                {
                    throw std::invalid_argument(Say("the GCL file never opens its queue ",
                                                    queue,
                                                    " at port ",
                                                    link.GetName()));
                }
                const uint32_t hop = route.Add(number, queue, reached[link.from]);
                reached[link.to] = hop;
            }
        }
    }
    for (const std::string& node : std::set(destinations.begin(), destinations.end()))
    {
        if (node == source || reached.count(node) == 0)
        {
            throw std::invalid_argument(
                Say("its route does not lead from node ", source, " to node ", node));
        }
        route.DeliverAt(reached[node]);
    }
    if (route.copies == 0 || route.hops.size() != stream.links.size())
    {
        throw std::invalid_argument(
            "the links of its route form no path or tree from its source to a destination");
    }
    return route;
}

NetworkFile::Flow
ReadStream(const TsnkitTable::Row& row, const TsnkitStream& stream, const NetworkFile& network)
{
    NetworkFile::Flow flow{Say("stream ", ReadWhole(row("stream")))};
    flow.route = MakeTree(stream, Say(ReadWhole(row("src"))), ReadNodes(row("dst")), network);
    flow.route.deadline = NanoSeconds(ReadWhole(row("deadline"), 1)).GetTimeStep();
    flow.sizes = {{ReadWhole(row("size"), NetworkFile::MIN_SIZE, NetworkFile::MAX_SIZE), 1}};
    const Time period = NanoSeconds(ReadWhole(row("period"), 1));
    flow.period = period.GetTimeStep();
    flow.rate = 1 / period.GetSeconds();
    flow.start = Time(0);
    for (const auto& [frame, offset] : stream.offsets)
    {
        if (frame != flow.offsets.size())
        {
            break;
        }
        flow.offsets.push_back(offset);
    }
    if (flow.offsets.empty() || flow.offsets.size() != stream.offsets.size())
    {
        throw std::invalid_argument(Say("the OFFSET file lacks its frame ", flow.offsets.size()));
    }
    for (std::size_t i = 0; i < flow.offsets.size(); ++i)
    {
        if (flow.offsets[i] > flow.period + flow.offsets[(i + 1) % flow.offsets.size()])
        {
            throw std::invalid_argument(
                Say("the offset of its frame ", i, " puts that after the next"));
        }
    }
    return flow;
}

} // namespace

void
ReadTsnkit(const std::string& folder, NetworkFile& network)
{
    const auto tables = FindTables(folder);
    network.opensGaps = true;
    tables.at("topology").ForEach([&network](const auto& row) {
        const auto [from, to] = ReadEnds(row("link"));
        network.AddLink({from,
                         to,
                         DataRate(std::llround(1e9 * row("rate").AsNumberIn(1e-6, 1e3))),
                         NanoSeconds(ReadWhole(row("t_prop"))),
                         NanoSeconds(ReadWhole(row("t_proc")))});
    });
    ReadGcl(tables.at("GCL"), network);

    std::map<uint64_t, TsnkitStream> streams;
    tables.at("ROUTE").ForEach([&](const auto& row) {
        streams[ReadWhole(row("stream"))].links.insert(ReadLinkNumber(row, network));
    });
    tables.at("QUEUE").ForEach([&](const auto& row) {
        const uint32_t queue = ReadWhole(row("queue"), 0, GateList::MAX_CLASSES - 1);
        auto& queues = streams[ReadWhole(row("stream"))].queues;
        if (queues.emplace(ReadLinkNumber(row, network), queue).first->second != queue)
        {
            row("queue").Refuse("the same for all frames of a stream on one link");
        }
    });
    tables.at("OFFSET").ForEach([&](const auto& row) {
        const Ticks offset = NanoSeconds(ReadWhole(row("offset"))).GetTimeStep();
        auto& offsets = streams[ReadWhole(row("stream"))].offsets;
        if (offsets.emplace(ReadWhole(row("frame")), offset).first->second != offset)
        {
            row("offset").Refuse("given once for a frame");
        }
    });
    tables.at("task").ForEach([&](const auto& row) {
        const auto stream = streams.find(ReadWhole(row("stream")));
        network.AddFlow(
            ReadStream(row, stream != streams.end() ? stream->second : TsnkitStream{}, network));
    });
    for (const auto& [number, stream] : streams)
    {
        if (streams.size() > network.flows.size() &&
            std::none_of(
                network.flows.begin(),
                network.flows.end(),
                [name = Say("stream ", number)](const auto& flow) { return flow.name == name; }))
        {
            throw std::invalid_argument(
                Say("the task file lacks stream ", number, " of the schedule"));
        }
    }
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network-file.h"

#include "model/policy/message-text.h"
#include "model/trace/text-lines.h"
#include "model/trace/trace-input.h"

#include <algorithm>
#include <filesystem>

namespace ns3::vacation
{

std::string
NetworkFile::Link::GetName() const
{
    return from + ">" + to;
}

void
NetworkFile::AddLink(Link link)
{
    if (links.size() == MAX_LINKS)
    {
        throw std::invalid_argument(Say("a network has at most ", MAX_LINKS, " links"));
    }
    if (link.from == link.to ||
        !m_numbers.emplace(std::pair(link.from, link.to), links.size()).second)
    {
        throw std::invalid_argument(
            Say("the link ",
                link.GetName(),
                link.from == link.to ? " leads nowhere" : " is given twice"));
    }
    links.push_back(std::move(link));
}

uint32_t
NetworkFile::FindLink(const std::string& from, const std::string& to) const
{
    const auto found = m_numbers.find({from, to});
    if (found == m_numbers.end())
    {
        throw std::invalid_argument(
            Say("there is no link from '",
                from,
                "' to '",
                to,
                "'",
                m_numbers.count({to, from}) > 0 ? "; a link has one direction" : ""));
    }
    return found->second;
}

void
NetworkFile::AddFlow(Flow flow)
{
    if (flows.size() == MAX_FLOWS || flow.route.hops.size() > MAX_HOPS)
    {
        throw std::invalid_argument(Say("a network has at most ",
                                        MAX_FLOWS,
                                        " flows, of at most ",
                                        MAX_HOPS,
                                        " hops each"));
    }
    if (!m_names.insert(flow.name).second)
    {
        throw std::invalid_argument("another flow has that name");
    }
    flows.push_back(std::move(flow));
}

void
NetworkFile::Complete()
{
    if (flows.empty())
    {
        throw std::invalid_argument("the network has no flow");
    }
    std::vector<uint32_t> used(links.size());
    for (const Flow& flow : flows)
    {
        for (const Route::Hop& hop : flow.route.hops)
        {
            used[hop.port] |= 1U << hop.trafficClass;
        }
    }
    std::vector<uint32_t> opened(links.size());
    for (std::size_t i = 0; i < links.size(); ++i)
    {
        auto& entries = links[i].gates.entries;
        if (entries.empty())
        {
            uint32_t all = 1;
            while (all < used[i])
            {
                all = 2 * all + 1;
            }
            entries.push_back({all, MilliSeconds(1)});
        }
        for (const auto& entry : entries)
        {
            opened[i] |= entry.mask;
        }
        const uint32_t unscheduled = opensGaps ? used[i] & ~opened[i] : 0;
        for (auto& entry : entries)
        {
            entry.mask = entry.mask == 0 ? unscheduled : entry.mask;
            opened[i] |= entry.mask;
        }
    }
    for (const Flow& flow : flows)
    {
        for (const Route::Hop& hop : flow.route.hops)
        {
            if ((opened[hop.port] >> hop.trafficClass & 1) == 0)
            {
                throw std::invalid_argument(Say("flow '",
                                                flow.name,
                                                "': port ",
                                                links[hop.port].GetName(),
                                                " never opens the gate of class ",
                                                hop.trafficClass));
            }
        }
    }
}

std::vector<std::string>
ReadNetworkLines(const std::string& path)
{
    try
    {
        const auto input = TraceInput::Open(path);
        uint64_t offset = 0;
        ByteStream stream([&](char* to, std::size_t size) {
            const std::size_t count = input->ReadAt(offset, to, size);
            if ((offset += count) > NetworkFile::MAX_BYTES)
            {
                throw std::runtime_error(
                    Say("a network's file has at most ", NetworkFile::MAX_BYTES >> 20, " MB"));
            }
            return count;
        });
        TextLines text(stream, NetworkFile::MAX_BYTES);
        std::vector<std::string> lines;
        while (const auto line = text.Next())
        {
            lines.emplace_back(line->text);
        }
        return lines;
    }
    catch (const std::runtime_error& error)
    {
        const std::string cause = error.what();
        throw std::invalid_argument(
            cause.find("zero byte") == std::string::npos ? cause : "it is not text");
    }
}

NetworkFile
ReadNetwork(const std::string& path, const std::string& more)
{
    NetworkFile network;
    const auto within = [](const std::string& name, const auto& read) {
        SettingText("'" + name + "'", "").Explain(read);
    };
    std::error_code ignored;
    within(path, [&] {
        std::filesystem::is_directory(path, ignored) ? ReadTsnkit(path, network)
                                                     : ReadNetworkJson(path, network);
    });
    if (!more.empty())
    {
        within(more, [&] { ReadNetworkJson(more, network); });
    }
    within(path, [&] { network.Complete(); });
    return network;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "network.h"

#include <algorithm>

namespace ns3::vacation
{

NetworkPort::Frame
NetworkPort::GetFrame(uint64_t bytes) const
{
    Frame& frame = lastFrames[bytes % lastFrames.size()];
    if (frame.bytes != bytes)
    {
        frame.bytes = bytes;
        frame.wire = std::max<uint64_t>(bytes - FLOW_FRAMING, padding) + framing;
        frame.flight =
            deviceRate.GetBitRate() > 0
                ? deviceRate.CalculateBytesTxTime(sendsFraming ? frame.wire : bytes).GetTimeStep()
                : 0;
        frame.service = pace ? pace->GetService(frame.wire) : frame.flight + gap;
    }
    return frame;
}

uint32_t
Route::Add(uint32_t port, uint32_t trafficClass, uint32_t previous)
{
    (previous == SOURCE ? first : hops.at(previous).next).push_back(hops.size());
    hops.push_back({port, trafficClass, previous});
    return hops.size() - 1;
}

void
Route::DeliverAt(uint32_t hop)
{
    hops.at(hop).delivers = true;
    ++copies;
    for (; hop != SOURCE; hop = hops[hop].previous)
    {
        ++hops[hop].copies;
    }
}

std::vector<std::vector<uint32_t>>
Network::SortPorts() const
{
    using Links = std::vector<std::vector<uint32_t>>;
    Links forward(ports.size());
    Links backward(ports.size());
    for (const Route& route : routes)
    {
        for (const auto& hop : route.hops)
        {
            if (hop.previous != Route::SOURCE)
            {
                forward[route.hops[hop.previous].port].push_back(hop.port);
                backward[hop.port].push_back(route.hops[hop.previous].port);
            }
        }
    }

    // Kosaraju's two searches; each lists a port once all that it leads to are listed.
    std::vector<bool> isSeen;
    const auto search = [&isSeen](Links& links, uint32_t root, std::vector<uint32_t>& listed) {
        std::vector<uint32_t> path;
        const auto enter = [&](uint32_t port) {
            if (!isSeen[port])
            {
                isSeen[port] = true;
                path.push_back(port);
            }
        };
        for (enter(root); !path.empty();)
        {
            if (auto& left = links[path.back()]; left.empty())
            {
                listed.push_back(path.back());
                path.pop_back();
            }
            else
            {
                enter(left.back());
                left.pop_back();
            }
        }
    };
    std::vector<uint32_t> finished;
    isSeen.assign(ports.size(), false);
    for (uint32_t port = 0; port < ports.size(); ++port)
    {
        search(forward, port, finished);
    }
    std::vector<std::vector<uint32_t>> groups;
    isSeen.assign(ports.size(), false);
    for (auto port = finished.rbegin(); port != finished.rend(); ++port)
    {
        if (!isSeen[*port])
        {
            search(backward, *port, groups.emplace_back());
        }
    }
    return groups;
}

} // namespace ns3::vacation

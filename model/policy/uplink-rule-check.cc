/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "uplink-rule-check.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <boost/core/demangle.hpp>
#include <stdexcept>
#include <typeinfo>

namespace ns3::vacation
{

namespace
{

std::string
ShowGrant(const UplinkRule::Grant& grant)
{
    return Say("the grant {station ",
               grant.station,
               ", flow ",
               grant.flow,
               ", start ",
               grant.start,
               ", symbols ",
               grant.symbols,
               "}");
}

/// @return what is wrong with @p grant by itself; empty if nothing is
std::string
FindGrantFault(const UplinkRule::Grant& grant, const UplinkRule::Frame& frame)
{
    if (grant.station >= frame.stations.size())
    {
        return Say("names an unknown station; the cell has ", frame.stations.size());
    }
    const auto& flows = frame.stations[grant.station].flows;
    const auto flow = std::find_if(flows.begin(), flows.end(), [&grant](const auto& each) {
        return each.number == grant.flow;
    });
    if (flow == flows.end())
    {
        return "names no uplink flow of that station; give a Flow::number";
    }
    if (!flow->canSend)
    {
        return "is for a flow that sleeps or has not entered; see Flow::canSend";
    }
    if (grant.symbols == 0)
    {
        return "is empty";
    }
    // The sum is wide, as a rule's unsigned difference may have wrapped.
    if (grant.start < frame.start ||
        uint64_t{grant.start} + grant.symbols + UplinkRule::GUARD > frame.end)
    {
        return Say("lies outside the room: it must start at symbol ",
                   frame.start,
                   " or later, and end with its guard symbol by ",
                   frame.end);
    }
    return "";
}

} // namespace

std::string
GetRuleName(const UplinkRule& rule)
{
    const TypeId type = rule.GetInstanceTypeId();
    return type.IsChildOf(UplinkRule::GetTypeId()) ? type.GetName()
                                                   : boost::core::demangle(typeid(rule).name());
}

Ptr<UplinkRule>
ForkRule(const UplinkRule& rule)
{
    const Ptr<UplinkRule> copy = rule.Fork();
    const UplinkRule* made = PeekPointer(copy);
    if (!made || made == &rule || typeid(*made) != typeid(rule))
    {
        throw std::runtime_error(GetRuleName(rule) +
                                 ": Fork must return a new object of the rule's own class");
    }
    return copy;
}

UplinkRule::Frame
OutlineFrame(const CellDescription& cell)
{
    using Flow = CellDescription::Flow;
    UplinkRule::Frame frame;
    frame.duration = cell.frame;
    for (const auto& station : cell.stations)
    {
        frame.stations.push_back({station.symbolBytes, {}});
        for (uint32_t number = 0; number < station.flows.size(); ++number)
        {
            const Flow& flow = station.flows[number];
            const auto type = flow.type == Flow::UGS     ? UplinkRule::UGS
                              : flow.type == Flow::RTPS  ? UplinkRule::RTPS
                              : flow.type == Flow::NRTPS ? UplinkRule::NRTPS
                                                         : UplinkRule::BEST_EFFORT;
            if (!flow.downlink)
            {
                frame.stations.back().flows.push_back({number, type, flow.reservedRate});
            }
        }
    }
    return frame;
}

std::vector<UplinkRule::Grant>
TakeGrants(UplinkRule& rule, const UplinkRule::Frame& frame)
{
    const auto refuse = [&](const UplinkRule::Grant& grant, const std::string& fault) {
        return std::runtime_error(
            Say(GetRuleName(rule), ", frame ", frame.number, ": ", ShowGrant(grant), " ", fault));
    };
    auto grants = rule.Allocate(frame);
    for (const auto& grant : grants)
    {
        if (const std::string fault = FindGrantFault(grant, frame); !fault.empty())
        {
            throw refuse(grant, fault);
        }
    }
    if (grants.size() > frame.maxGrants)
    {
        throw refuse(grants[frame.maxGrants],
                     Say("is one too many; the map has room for ", frame.maxGrants));
    }
    std::sort(grants.begin(), grants.end(), [](const auto& a, const auto& b) {
        return a.start < b.start;
    });
    for (std::size_t i = 1; i < grants.size(); ++i)
    {
        if (grants[i].start < grants[i - 1].GetEnd())
        {
            throw refuse(grants[i], Say("overlaps ", ShowGrant(grants[i - 1]), " or its guard"));
        }
    }
    return grants;
}

} // namespace ns3::vacation

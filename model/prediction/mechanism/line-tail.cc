/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "line-tail.h"

#include "model/policy/message-text.h"

#include <algorithm>

namespace ns3::vacation
{

namespace
{

/// The traffic that a pseudowire meets at one port. Times are in seconds.
struct HopCompany
{
    double rate{0};                            //!< Of the Poisson packets
    double load{0};                            //!< Their share of the link
    std::vector<DurationLaw::Atom> services{}; //!< Their services, each with its rate
    double periodicRate{0};                    //!< Of the periodic packets, with its own
    double periodicLoad{0};                    //!< Their share of the link
    double joining{0};   //!< A service of each other periodic flow that may come at once with it
    double following{0}; //!< The same for those that its own input link spaces out
};

/// Add @p flow, which passes @p port at its hop @p hop, to @p company.
void
AddRandomFlow(const NetworkPort& port, const Flow& flow, const Route::Hop& hop, HopCompany& company)
{
    const Arrivals& law = flow.law.value();
    if (!law.shape.empty() || law.size.GetAtoms().empty() || flow.isRecorded ||
        flow.reasons.Has({Reason::NOT_POISSON, Reason::CONTRADICTED}))
    {
        throw std::invalid_argument(
            Say("other traffic at port ", port.name, " is not Poisson throughout"));
    }
    if (hop.previous != Route::SOURCE)
    {
        throw std::invalid_argument(
            Say("other traffic at port ", port.name, " has passed a queue before"));
    }
    for (const auto& [bytes, probability] : law.size.GetAtoms())
    {
        const double service = ToSeconds(port.GetFrame(std::llrint(bytes)).service);
        company.services.push_back({service, law.rate * probability});
        company.load += law.rate * probability * service;
    }
    company.rate += law.rate;
}

/// @return the port before @p hop of @p route, or null
const NetworkPort*
FindInput(const Network& network, const Route& route, const Route::Hop& hop)
{
    return hop.previous == Route::SOURCE ? nullptr : &network.ports[route.hops[hop.previous].port];
}

HopCompany
FindCompany(const Network& network, const Traffic& traffic, uint32_t line, const Route::Hop& own)
{
    const NetworkPort& port = network.ports[own.port];
    if (!port.gates || port.gates->gates[own.trafficClass].longestWindow != FOREVER)
    {
        throw std::invalid_argument(Say("port ", port.name, " is no FIFO"));
    }
    const NetworkPort* input = FindInput(network, network.routes[line], own);
    HopCompany company;
    for (uint32_t index = 0; index < traffic.flows.size(); ++index)
    {
        const Flow& flow = traffic.flows[index];
        const Route& route = network.routes[index];
        const auto hop = std::find_if(route.hops.begin(), route.hops.end(), [&own](auto& each) {
            return each.port == own.port;
        });
        // A stray frame, as of a routing protocol, moves next to no packet of the line.
        constexpr double STRAY_SHARE = 1e-3;
        if (hop == route.hops.end() || !flow.law ||
            (!flow.law->declared && !flow.capture &&
             flow.packets <= std::max(1.0, STRAY_SHARE * traffic.flows[line].packets)))
        {
            continue;
        }
        const bool isPeriodic =
            flow.FollowsItsLaw() && flow.law->law.GetShape() == ArrivalLaw::PERIODIC;
        // A disc with a proviso is a FIFO only until the device's queue fills.
        if (hop->trafficClass != own.trafficClass || (!isPeriodic && !port.proviso.empty()))
        {
            throw std::invalid_argument(Say("port ", port.name, " is no FIFO"));
        }
        if (!isPeriodic)
        {
            AddRandomFlow(port, flow, *hop, company);
            continue;
        }
        const uint64_t bytes = std::llrint(flow.law->size.GetGreatest());
        const Ticks service = port.GetFrame(bytes).service;
        company.periodicRate += flow.law->rate;
        company.periodicLoad += flow.law->rate * ToSeconds(service);
        const bool follows = input && input == FindInput(network, route, *hop) &&
                             input->GetFrame(bytes).service >= service;
        (follows ? company.following : company.joining) += index == line ? 0 : ToSeconds(service);
    }
    if (company.periodicRate == 0)
    {
        throw std::invalid_argument("the line's packets were not periodic throughout");
    }
    return company;
}

} // namespace

LineTail::LineTail(const Network& network,
                   const Traffic& traffic,
                   uint32_t flow,
                   uint32_t hops,
                   Solved& solved)
{
    const Arrivals& law = traffic.flows[flow].law.value();
    std::vector<HopCompany> companies;
    double rate = HUGE_VAL; // The fewest and so the largest periodic packets, which errs high
    for (uint32_t index = 0; index < hops; ++index)
    {
        const Route::Hop& hop = network.routes[flow].hops[index];
        const NetworkPort& port = network.ports[hop.port];
        const HopCompany& company =
            companies.emplace_back(FindCompany(network, traffic, flow, hop));
        leastDelay += ToSeconds(port.GetFrame(std::llrint(law.size.GetMean())).flight + port.delay);
        // A train leaves as fast as it comes, so only what comes in between adds to the queue.
        bunching += company.joining + company.load * company.following;
        rate = company.rate > 0 ? std::min(rate, company.periodicRate) : rate;
    }
    rate = std::isfinite(rate) ? rate : law.rate;

    std::vector<PathModel::Hop> path;
    std::string key = Say(std::hexfloat, rate);
    for (const HopCompany& company : companies)
    {
        const auto& hop = path.emplace_back(PathModel::Hop{
            company.periodicLoad / rate,
            0,
            company.rate,
            company.rate > 0 ? DurationLaw::Discrete(company.services) : DurationLaw::Constant(1)});
        // A last hop that nothing waits at leaves the key as it is.
        if (company.rate > 0 || company.periodicLoad >= 1 || hop.service > path.front().service)
        {
            key += Say(std::hexfloat, " ", hop.service);
            for (const auto& [service, each] : company.services)
            {
                key += Say(std::hexfloat, " ", service, ":", each);
            }
        }
    }
    auto& kept = solved[key];
    waits = kept = kept ? kept : std::make_shared<PathModel>(1 / rate, path);
}

double
LineTail::FindSafeWait(double loss) const
{
    return waits->FindWait(loss) * (1 + waits->GetError()) + bunching;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-mechanism.h"

#include "model/analysis/cycle/gate-bound.h"
#include "model/analysis/cycle/gate-capacity.h"
#include "model/analysis/cycle/gate-recursion.h"
#include "model/analysis/cycle/gate-worst-case.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/policy/message-text.h"
#include "model/prediction/memo.h"

#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// @return what is known, ahead of a run, of the packets of @p flow that @p gate carries
Envelope
ToEnvelope(const Flow& flow, const GateTable::Gate& gate, const LinkTiming& link)
{
    Envelope envelope;
    if (flow.capture)
    {
        flow.capture([&](const FlowPacket& packet) {
            if (const TracedPacket placed = link.Place(packet); gate.Carries(placed.service))
            {
                envelope.Add(placed);
            }
            return true;
        });
        return envelope;
    }
    if (!flow.law)
    {
        return envelope;
    }
    if (!flow.FollowsItsLaw() || flow.law->size.GetAtoms().empty())
    {
        return Envelope::OfSizes(1,
                                 std::min({gate.longestWindow, gate.longestService, FOREVER / 16}));
    }
    for (const auto& atom : flow.law->size.GetAtoms())
    {
        if (const Ticks service = link.GetService(std::llrint(atom.value)); gate.Carries(service))
        {
            envelope.shortest = std::min(envelope.shortest, service);
            envelope.longest = std::max(envelope.longest, service);
        }
    }
    return flow.law->law.GetShape() == ArrivalLaw::PERIODIC && !envelope.IsEmpty()
               ? Envelope::Periodic(envelope.shortest,
                                    envelope.longest,
                                    GetTicksPerSecond() / flow.law->rate)
               : envelope;
}

} // namespace

GateMechanism::GateMechanism(std::shared_ptr<const GateTable> table)
    : m_table(std::move(table))
{
    const auto& gates = m_table->gates;
    for (uint32_t i = 0; i < gates.size(); ++i)
    {
        const Ticks opening =
            m_table->offset + (gates[i].windows.empty() ? 0 : gates[i].windows[0].open);
        classes.push_back({gates[i].openTime, m_table->period, opening, gates[i].buffer});
        coupling = gates[i].overlaps != 0 ? STRONG : coupling;
        m_groups.push_back(gates[i].overlaps | 1U << i);
    }
    // Among many classes, one or another would nearly always ask for a long sample.
    constexpr double USUAL_SAMPLE = 0.06;
    patience = coupling == STRONG && gates.size() > 2 ? USUAL_SAMPLE : 1;
    // A class moves those that it shares a window with, and through them others.
    for (uint32_t through = 0; through < gates.size(); ++through)
    {
        for (uint32_t& group : m_groups)
        {
            group |= (group >> through & 1) != 0 ? m_groups[through] : 0;
        }
    }
}

bool
GateMechanism::IsPlain(uint32_t subject) const
{
    const GateTable::Gate& gate = m_table->gates.at(subject);
    return gate.windows.size() == 1 && gate.overlaps == 0 &&
           gate.longestService >= gate.longestWindow;
}

bool
GateMechanism::IsPlain(uint32_t subject, const Arrivals& law) const
{
    const GateTable::Gate& gate = m_table->gates.at(subject);
    return IsPlain(subject) ||
           (gate.windows.size() == 1 && gate.overlaps == 0 && !law.size.GetAtoms().empty() &&
            link.GetService(std::llrint(law.size.GetGreatest())) <= gate.longestService);
}

bool
GateMechanism::IsMovedBy(uint32_t subject, uint32_t other) const
{
    return (m_groups.at(subject) >> other & 1) != 0;
}

bool
GateMechanism::CanRecur(uint32_t subject) const
{
    return std::none_of(managed.begin(), managed.end(), [&](uint32_t other) {
        return other != subject && IsMovedBy(subject, other);
    });
}

double
GateMechanism::FindLoad(uint32_t subject, const Arrivals& law, const Traffic& traffic) const
{
    std::vector<const Arrivals*> laws(classes.size());
    std::string key = Say(subject, ' ', Fingerprint(Flow{Arrivals{1, law.size}}));
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        if (i != subject && traffic.flows[i].law && IsMovedBy(subject, i))
        {
            laws[i] = &*traffic.flows[i].law;
            key += Say('\n', i, ' ', Fingerprint(traffic.flows[i]));
        }
    }
    laws[subject] = &law;
    if (m_capacities.count(key) == 0)
    {
        m_capacities[key] = FindGateCapacity(m_table, link, GetTicksPerSecond(), laws, subject);
    }
    // If no packet fits, each is dropped at once.
    return std::max(1e-9, law.rate / m_capacities[key]);
}

double
GateMechanism::GetLoad(uint32_t subject, const Arrivals& law) const
{
    return IsPlain(subject, law) ? CycleMechanism::GetLoad(subject, law)
                                 : FindLoad(subject, law, {});
}

bool
GateMechanism::ExceedsLoad(uint32_t subject, const Arrivals& law, double most) const
{
    return GetLoad(subject, law) > most;
}

void
GateMechanism::Solve(uint32_t subject,
                     const Arrivals& law,
                     const Traffic& traffic,
                     const Questions& questions,
                     Forecast& forecast) const
{
    if (IsPlain(subject, law))
    {
        CycleMechanism::Solve(subject, law, traffic, questions, forecast);
        return;
    }
    const GateTable::Gate& gate = m_table->gates[subject];
    const double load = FindLoad(subject, law, traffic);
    if (load >= 1 && !gate.buffer)
    {
        forecast.reasons.Add(
            Reason::OVERLOAD,
            Say("the windows of class ",
                subject,
                " cannot carry it",
                gate.overlaps != 0 ? " beside the classes that share them" : "",
                std::isinf(load) ? "" : Say(": its load is about ", std::setprecision(3), load),
                ", so the queue grows for as long as packets come"));
        return;
    }
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        if (i != subject && traffic.flows[i].IsAhead() && IsMovedBy(subject, i))
        {
            throw std::invalid_argument(Say("class ",
                                            i,
                                            " shares its windows and replays a capture, so only "
                                            "the arrivals of a run can be followed"));
        }
    }
    throw std::invalid_argument(gate.windows.empty() ? "the gate of this class never opens"
                                : gate.overlaps != 0
                                    ? "the model has no gates that are open together"
                                : gate.windows.size() > 1 ? "the model has one window for a class"
                                                          : "the model has no max-sdu");
}

QueueMemory
GateMechanism::GetMemory(uint32_t subject, const Arrivals& law, const Traffic& traffic) const
{
    if (IsPlain(subject, law))
    {
        return CycleMechanism::GetMemory(subject, law, traffic);
    }
    // The sketch is that of one window of their mean length, in a cycle of their mean distance.
    const GateTable::Gate& gate = m_table->gates[subject];
    const double count = std::max<std::size_t>(1, gate.windows.size());
    const double period = ToSeconds(m_table->period);
    QueueMemory memory = GetCycleMemory({ToSeconds(gate.openTime) / count,
                                         period / count,
                                         GetServiceLaw(law).GetMean(),
                                         law.rate,
                                         gate.buffer},
                                        std::min(1e6, FindLoad(subject, law, traffic)),
                                        law);
    // Where no gate that matters ever shuts, the list's length means nothing.
    bool hasCycle = false;
    for (uint32_t i = 0; i < m_table->gates.size(); ++i)
    {
        hasCycle = hasCycle || ((i == subject || (gate.overlaps >> i & 1) != 0) &&
                                m_table->gates[i].longestWindow != FOREVER);
    }
    memory.surroundings = std::max(memory.surroundings, hasCycle ? law.rate * period / 5 : 0);
    memory.controllable = false;
    // A lower packet that has begun is a short wait, but a common one.
    for (uint32_t i = 0; i < subject; ++i)
    {
        if (const auto& other = traffic.flows[i].law; other && (gate.overlaps >> i & 1) != 0)
        {
            const double service = GetServiceLaw(*other).GetMean();
            memory.delays.push_back({std::min(1.0, other->rate * service), service, false});
        }
    }
    // A higher class's long busy periods are this one's too.
    for (uint32_t i = subject + 1; i < traffic.flows.size(); ++i)
    {
        if (const auto& other = traffic.flows[i].law; other && (gate.overlaps >> i & 1) != 0)
        {
            const double load = FindLoad(i, *other, traffic);
            const QueueMemory theirs = GetPlainMemory(load < 1 ? load : 0, *other);
            memory.surroundings =
                std::max(memory.surroundings,
                         std::max(theirs.queueing, theirs.surroundings) * law.rate / other->rate);
        }
    }
    return memory;
}

std::unique_ptr<Recursion>
GateMechanism::CreateRecursion(const std::vector<QueueListener*>& listeners,
                               DrawSource& /* draws */) const
{
    return OnLink(std::make_unique<GateRecursion>(m_table, m_table->offset, listeners));
}

std::unique_ptr<WorstCase>
GateMechanism::CreateWorstCase(uint32_t subject, bool withMeans) const
{
    return IsPlain(subject) ? CycleMechanism::CreateWorstCase(subject, withMeans) : nullptr;
}

std::vector<std::unique_ptr<WorstCase>>
GateMechanism::CreateWorstCases(uint32_t subjects) const
{
    // A plain class shares no window, so the others need not know of its packets.
    uint32_t unknown = 0;
    for (uint32_t i = 0; i < classes.size(); ++i)
    {
        unknown |= uint32_t{IsPlain(i) || managed.count(i) > 0} << i;
    }
    auto cases = CreateGateWorstCases(m_table, unknown, true);
    for (uint32_t i = 0; i < cases.size(); ++i)
    {
        cases[i] = IsPlain(i) ? CreateWorstCase(i, true) : std::move(cases[i]);
    }
    cases.resize(std::max<std::size_t>(cases.size(), subjects));
    return cases;
}

void
GateMechanism::BoundAhead(uint32_t subject, const Traffic& traffic, Forecast& forecast) const
{
    if (IsPlain(subject))
    {
        return;
    }
    // A replay's own bounds are for one sample of the others.
    for (const Metric& metric : {metric::MAX_WAIT, metric::MAX_QUEUE})
    {
        if (const auto found = forecast.values.find(metric); found != forecast.values.end())
        {
            found->second.erase(PredictionKind::BOUND);
        }
    }
    std::vector<std::string> silent;
    std::string key = Say(m_groups[subject]);
    for (uint32_t i = 0; i < classes.size(); ++i)
    {
        const Flow& flow = traffic.flows.at(i);
        key += Say('\n', Fingerprint(flow));
        if (IsMovedBy(subject, i) && !flow.law && !flow.capture)
        {
            silent.push_back(Say(i));
        }
    }
    if (m_bounds.count(key) == 0)
    {
        std::vector<Envelope> envelopes(classes.size());
        for (uint32_t i = 0; i < envelopes.size(); ++i)
        {
            if (IsMovedBy(subject, i))
            {
                envelopes[i] = ToEnvelope(traffic.flows[i], m_table->gates[i], link);
            }
        }
        m_bounds[key] = FindGateBounds(*m_table, envelopes);
    }
    if (const auto bound = m_bounds[key][subject])
    {
        forecast.Set(metric::MAX_WAIT, PredictionKind::BOUND, ToSeconds(bound->wait));
        forecast.Set(metric::MAX_QUEUE, PredictionKind::BOUND, bound->queue);
    }
    if (!silent.empty())
    {
        forecast.notes.push_back("no traffic is declared for class " + Join(silent, " or ") +
                                 ", which could delay this one, so none is counted");
    }
}

std::optional<ShadowQueue::Service>
GateMechanism::GetControl(uint32_t subject, const Arrivals& law) const
{
    return IsPlain(subject, law) ? CycleMechanism::GetControl(subject, law) : std::nullopt;
}

Mechanism::Starts
GateMechanism::GetStarts(uint32_t subject) const
{
    return IsPlain(subject) ? CycleMechanism::GetStarts(subject) : Starts{m_table->period};
}

void
GateMechanism::Qualify(uint32_t subject,
                       const Flow& flow,
                       bool followsRun,
                       const Questions& questions,
                       Forecast& forecast) const
{
    if (IsPlain(subject))
    {
        CycleMechanism::Qualify(subject, flow, followsRun, questions, forecast);
    }
    else if (flow.law && !flow.law->declared && GetLoad(subject, *flow.law) >= 1)
    {
        forecast.notes.push_back(
            Say("the windows of class ", subject, " could not carry its mean rate for long"));
    }
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-pseudowire.h"

#include "model/attribute/choice-checker.h"

#include "ns3/string.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TdmPseudowire);

TypeId
TdmPseudowire::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TdmPseudowire")
            .SetParent<Object>()
            .SetGroupName("VacationQueues")
            .AddAttribute("WanderBudget",
                          "case1 or case2a: the budget of ITU-T G.8261 that a report holds the "
                          "wander against.",
                          StringValue("case1"),
                          vacation::MakeChoiceAccessor(&TdmPseudowire::m_budget),
                          vacation::MakeChoiceChecker<Budget>("WanderBudget", {"case1", "case2a"}))
            .AddTraceSource(
                "TimeError",
                "The sink's clock beats; gives how far it has fallen behind the source's.",
                MakeTraceSourceAccessor(&TdmPseudowire::m_timeErrorTrace),
                "ns3::TdmPseudowire::TimeErrorTracedCallback");
    return tid;
}

TdmPseudowire::~TdmPseudowire()
{
    if (m_joined)
    {
        sink->TraceDisconnectWithoutContext("Play", MakeCallback(&TdmPseudowire::OnPlay, this));
    }
}

void
TdmPseudowire::Join()
{
    if (!std::exchange(m_joined, true))
    {
        source->m_setUp = MakeCallback(&TdmSink::SetUp, sink);
        source->m_tearDown = MakeCallback(&TdmSink::TearDown, sink);
        sink->TraceConnectWithoutContext("Play", MakeCallback(&TdmPseudowire::OnPlay, this));
    }
}

void
TdmPseudowire::OnPlay(uint64_t /* index */, bool /* lost */)
{
    static const double ticksPerSecond = Seconds(1).GetDouble();
    const Time due = sink->GetLastDue();
    const double period = source->GetPeriod();
    const double beat = (due - m_lastDue.value_or(due)).GetDouble() / ticksPerSecond;
    // A longer one is a pause between two streams, in which the clock stood still.
    m_timeError += m_lastDue && beat < 1.5 * period ? beat - period : 0;
    m_lastDue = due;
    m_timeErrorTrace(due, m_timeError);
}

} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-rule-probe.h"

#include "helper/monitor/attribute-list.h"
#include "model/policy/message-text.h"
#include "model/policy/uplink-rule-check.h"

#include "ns3/cell-uplink-scheduler.h"

#include <utility>

namespace ns3::vacation
{

Measurement
WimaxRuleProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement = WimaxProbe::Measure(subject, questions, transient);
    const UplinkRule& copy = *GetDescription().rule;
    CheckBacklog(subject, "they need more than " + GetRuleName(copy) + " grants them", measurement);
    if (subject == 0 && ListAttributeValues(copy) !=
                            ListAttributeValues(*GetCell().GetUplinkScheduler()->GetRule()))
    {
        measurement.notes.push_back(
            Say("these results are not for the present attributes of ",
                GetRuleName(copy),
                ": one was set after the first frame, or its Fork does not copy it"));
    }
    return measurement;
}

Probe::Description
WimaxRuleProbe::Describe()
{
    // Two rules of one class may differ in more than their attributes.
    const auto rule = GetCell().GetUplinkScheduler()->GetRule();
    m_rules += std::exchange(m_described, rule) != rule;
    Description description = WimaxProbe::Describe();
    description.settings += Say(m_rules);
    return description;
}

} // namespace ns3::vacation

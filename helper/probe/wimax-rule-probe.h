/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_RULE_PROBE_H
#define VACATION_WIMAX_RULE_PROBE_H

#include "helper/probe/wimax-probe.h"

#include "ns3/uplink-rule.h"

namespace ns3::vacation
{

/// Listens to a WimaxCell with an UplinkRule.
class WimaxRuleProbe : public WimaxProbe
{
  public:
    using WimaxProbe::WimaxProbe;

    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    Description Describe() override;

  private:
    Ptr<UplinkRule> m_described; //!< The rule of the last description
    uint32_t m_rules{0};         //!< How many there have been
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_RULE_PROBE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RULE_CELL_MECHANISM_H
#define VACATION_RULE_CELL_MECHANISM_H

#include "model/analysis/cell/uplink-load.h"
#include "model/prediction/mechanism/cell-mechanism.h"

#include <optional>
#include <vector>

namespace ns3::vacation
{

/// A cell with a user's UplinkRule. It has no model, and the recursion predicts it.
class RuleCellMechanism : public CellMechanism
{
  public:
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    bool CanRecur(uint32_t subject) const override;
    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

  private:
    /// @return a station with several uplink flows in one subject, which a rule may treat
    /// differently; only a run tells which of them a packet takes
    std::optional<uint32_t> FindMixedStation() const;

    mutable std::vector<EvenTraffic> m_tried; //!< The uplinks of the last trial
    mutable std::vector<double> m_loads;      //!< The loads that it found
};

} // namespace ns3::vacation

#endif // VACATION_RULE_CELL_MECHANISM_H

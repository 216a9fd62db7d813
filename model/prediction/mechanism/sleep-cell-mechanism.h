/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_CELL_MECHANISM_H
#define VACATION_SLEEP_CELL_MECHANISM_H

#include "model/prediction/mechanism/cell-mechanism.h"

namespace ns3::vacation
{

/// A cell with no gate, whose model is that of the downlink of sleeping stations.
class SleepCellMechanism : public CellMechanism
{
  public:
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;

  private:
    /// @throws std::invalid_argument unless the model covers @p subject
    void CheckModel(uint32_t subject, const Traffic& traffic, const Questions& questions) const;
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_CELL_MECHANISM_H

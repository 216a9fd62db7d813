/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATED_CELL_MECHANISM_H
#define VACATION_GATED_CELL_MECHANISM_H

#include "model/prediction/mechanism/cell-mechanism.h"

#include "ns3/polling-model.h"

namespace ns3::vacation
{

/// A cell with a gated uplink, whose model is that of the nrtPS flows.
class GatedCellMechanism : public CellMechanism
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
    std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const override;

  private:
    /// @return the model, which the first call makes
    const PollingModel& GetModel() const;

    mutable std::optional<PollingModel> m_model; //!< Once it is needed
};

} // namespace ns3::vacation

#endif // VACATION_GATED_CELL_MECHANISM_H

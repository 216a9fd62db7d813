/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_SLEEP_PROBE_H
#define VACATION_WIMAX_SLEEP_PROBE_H

#include "helper/probe/energy-meter.h"
#include "helper/probe/wimax-probe.h"
#include "model/analysis/sleep/cell-downlink-model.h"

namespace ns3::vacation
{

/// Joins a WimaxCell with sleeping stations to CellDownlinkModel, where that applies.
class WimaxSleepProbe : public WimaxProbe
{
  public:
    /// Listen to @p cell.
    explicit WimaxSleepProbe(Ptr<WimaxCell> cell);

    void Prepare() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override;

  private:
    /// @throws std::invalid_argument unless the steady-state model covers @p subject, also as a
    /// value @p aside
    void CheckSteady(uint32_t subject, bool aside);

    std::optional<CellDownlinkModel> m_model; //!< Once it is needed
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_SLEEP_PROBE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cell-uplink-model.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/analysis/polling/reservation-process.h"

#include <cmath>

namespace ns3::vacation
{

std::optional<double>
GetRealTimeDelay(const CellDescription& cell,
                 const GatedLimits& limits,
                 uint32_t station,
                 uint32_t overhead)
{
    const auto& reservations = limits.GetReservations();
    double symbols = overhead;
    for (uint32_t earlier = 0; earlier < station; ++earlier)
    {
        symbols += GetMeanSlots(reservations[earlier]) * cell.slotSymbols;
    }
    const auto& own = reservations[station];
    const double mean = GetMeanSlots(own);
    if (mean == 0)
    {
        return std::nullopt;
    }
    const Eigen::RowVectorXd law = SolveStationary(ToMatrix(own.chain));
    for (std::size_t phase = 0; phase < own.slots.size(); ++phase)
    {
        symbols += law[phase] * own.slots[phase] / mean *
                   cell.stations[station].CountSymbols(own.slots[phase] * cell.slotBytes);
    }
    return cell.uplinkStart + symbols * cell.symbol;
}

double
GetDelayBeyondWait(const CellDescription& cell,
                   uint32_t station,
                   uint32_t overhead,
                   const CountLaw& served,
                   double bytes)
{
    double toBurstEnd = 0;
    for (std::size_t count = 1; count < served.size(); ++count)
    {
        toBurstEnd += served[count] * count *
                      (cell.stations[station].CountSymbols(std::lround(count * bytes)) -
                       cell.slotSymbols * (count - 1) / 2.0);
    }
    return cell.frame + cell.symbol * (overhead + toBurstEnd / GetMean(served));
}

} // namespace ns3::vacation

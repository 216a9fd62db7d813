/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_DOWNLINK_MODEL_H
#define VACATION_CELL_DOWNLINK_MODEL_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/policy/cell-description.h"

#include "ns3/sleep-model.h"

namespace ns3::vacation
{

/// One station's downlink in the steady state.
struct StationDownlink
{
    /// Packets that arrive uniformly within a gap, and then wait for the end of their burst.
    struct Piece
    {
        double length;      //!< The seconds of the gap
        double offset;      //!< From its end to that of the burst
        double probability; //!< That a packet falls in it
    };

    /// @return the mean delay
    double GetMeanDelay() const;

    /// @return the probability that a delay exceeds @p delay
    double GetDelayTail(double delay) const;

    std::vector<Piece> pieces; //!< The delays
    ByRadioState shares;       //!< The radio's time in each state
    double overflow{0};        //!< The packets that meet a frame too full to empty the queue
    double meanError{0}; //!< The seconds by which a burst's unknown place may move the mean delay
    double quantileError{0}; //!< The same for a quantile, which feels the spread of that place too
    double shareError{0};    //!< The share of time that may be in another state
};

/// The downlink of a cell with sleeping stations. Each station sees the others at their mean.
class CellDownlinkModel
{
  public:
    /// @param cell the cell @param traffic each station's Poisson arrivals, if it has any
    CellDownlinkModel(CellDescription cell, const std::vector<std::optional<Arrivals>>& traffic);

    /// @return the cell's data, as a share of what the maps leave of the frames of @p station
    double GetLoad(uint32_t station) const;

    /// @return the downlink of @p station with @p traffic, at a load below 1
    StationDownlink Solve(uint32_t station, const Arrivals& traffic) const;

    /// @return the mean tally of its @p radio in a second
    RadioTally GetTally(uint32_t station, const Arrivals& traffic, const RadioProfile& radio) const;
    /// @return the paper's model of a station that sleeps, which knows of no frames
    SleepModel SolveContinuous(uint32_t station,
                               const Arrivals& traffic,
                               const ByRadioState& power) const;

  private:
    /// What a station adds to a frame, on average.
    struct Load
    {
        double awake{0};       //!< The probability that it can be polled
        double listening{0};   //!< That it listens for a traffic indication
        double indicated{0};   //!< That it gets a positive one
        double dataSymbols{0}; //!< Symbols of its burst
    };

    /// @return the mean symbols before the burst of @p station, which may be @p indicated
    double CountSymbolsBefore(uint32_t station, bool indicated) const;

    /// @return the mean symbols that the maps leave for data, as @p station sees them
    double CountDataRoom(uint32_t station) const;

    CellDescription m_cell;    //!< The cell
    std::vector<Load> m_loads; //!< By station
    double m_dataSymbols{0};   //!< Their sum
};

} // namespace ns3::vacation

#endif // VACATION_CELL_DOWNLINK_MODEL_H

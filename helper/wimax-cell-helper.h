/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_CELL_HELPER_H
#define VACATION_WIMAX_CELL_HELPER_H

#include "ns3/node-container.h"
#include "ns3/wimax-cell.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Builds a WimaxCell from ns-3's base and subscriber stations, ready for the internet stack.
 *
 * Its methods throw std::invalid_argument, with what is allowed, for a bad setting.
 */
class WimaxCellHelper
{
  public:
    static constexpr uint32_t MAX_STATIONS = 1000; //!< Most stations in a cell

    /// The physical layers. Neither loses a burst to distance.
    enum Phy
    {
        OFDM, //!< ns-3's OFDM PHY, block by block, with corrected conversions
        IDEAL //!< The same timing, with each burst delivered whole; much faster
    };

    /// Choose the physical layer; OFDM by default.
    void SetPhy(Phy phy);

    /// Set the frame: 2.5, 4, 5, 8, 10 (the default), 12.5 or 20 ms.
    void SetFrame(Time frame);

    /// Set the stations' modulation; 16-QAM 1/2 by default. A device's SetModulationType overrides
    /// it.
    void SetModulation(WimaxPhy::ModulationType modulation);

    /// @return a cell on its own channel, with a device on @p baseStation and on each of @p
    /// stations
    Ptr<WimaxCell> Install(Ptr<Node> baseStation, const NodeContainer& stations) const;

    /**
     * Make a cell of devices from ns-3's WimaxHelper. They keep their PHY, channel and service
     * flows. The cell's schedulers replace theirs, so it makes no difference which they had.
     * @param devices all devices of one channel, of which one is a base station
     * @return the cell
     */
    static Ptr<WimaxCell> Adopt(const NetDeviceContainer& devices);

    /// Fix the random streams of @p cell, starting at @p stream. @return the number of streams used
    static int64_t AssignStreams(Ptr<WimaxCell> cell, int64_t stream);

    /// Capture what the base station of @p cell sends and receives, unless @p prefix is empty.
    static void EnablePcap(const std::string& prefix, Ptr<WimaxCell> cell);

  private:
    Phy m_phy{OFDM};                //!< The physical layer
    Time m_frame{MilliSeconds(10)}; //!< The frame
    WimaxPhy::ModulationType m_modulation{
        WimaxPhy::MODULATION_TYPE_QAM16_12}; //!< The stations' modulation
};

} // namespace ns3

#endif // VACATION_WIMAX_CELL_HELPER_H

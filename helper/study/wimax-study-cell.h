/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_STUDY_CELL_H
#define VACATION_WIMAX_STUDY_CELL_H

#include "ns3/ipv4-interface-container.h"
#include "ns3/study-helper.h"
#include "ns3/wimax-cell-helper.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The cell of a WiMAX program, with its internet stack.
 *
 * Its sources start once every station has entered. The run stops when the measured ones have
 * finished and their packets have left the cell.
 */
class WimaxStudyCell
{
  public:
    static constexpr uint16_t BEST_EFFORT_PORT = 9; //!< The port of unclassified traffic

    /// Add the flags --stations, --frame, --phy and --packetSize.
    static void AddFlags(StudyHelper& study, const std::string& stations);

    /// Build the cell that those flags describe; a @p count above zero replaces --stations.
    explicit WimaxStudyCell(const StudyRun& run, uint32_t count = 0);

    /// @return the time that a packet takes on the air, without padding
    Time GetAirtime() const;

    /// @return the cell
    Ptr<WimaxCell> GetCell() const;

    /// @return the size of the packets, with the MAC and LLC headers
    uint32_t GetPacketSize() const;

    /// Send a UdpFrameSource's packets between @p station and the base station, to @p port.
    void AddSource(Ptr<Application> source,
                   uint32_t station,
                   bool downlink,
                   uint16_t port,
                   bool measured);

    /// Add Poisson traffic that is not measured, at the @p rates of each station; zero adds none.
    void AddBackgroundUplink(const vacation::SettingText& rates);

    /// Add the flags --uplinkRate and --uplinkFilter.
    static void AddUplinkFlags(StudyHelper& study);

    /**
     * Add the uplink traffic of those flags, and declare it. It follows --arrivals and --sizes.
     * @param run the run, whose predictor watches the cell already
     * @param downlink the first station's downlink source, which may have to start later than its
     * uplink
     */
    void AddUplink(StudyRun& run, Ptr<Application> downlink);

    /// Add the flags of AddUplinkFlags, those of the radios, and --sendPower.
    static void AddSleepTrafficFlags(StudyHelper& study);
    /// @return the time of --idleTimer, in the nearest number of frames
    static uint32_t ReadIdleFrames(const StudyRun& run);
    /// Set up the radios, and add the traffic of --arrivalRate and of those flags.
    void AddSleepTraffic(StudyRun& run);
    /// @return the frames of --uplinkFilter for a design, and in @p downlink those of --filter on
    /// the same clock
    static std::shared_ptr<const vacation::ArrivalTrace> ReadTraces(
        const StudyRun& run,
        std::shared_ptr<const vacation::ArrivalTrace>& downlink);

    /// @return the frames and the stations, for a design
    std::shared_ptr<const vacation::CellDescription> Describe() const;

    /// Refuse a run of too many frames, at each station's @p rates. A long replay is announced.
    static void CheckWork(const StudyRun& run, const std::vector<double>& rates);

  private:
    struct Control;

    Ptr<WimaxCell> m_cell;               //!< The cell
    uint32_t m_packetSize;               //!< Bytes of a packet
    Ipv4InterfaceContainer m_interfaces; //!< The base station's, then the stations'
    std::shared_ptr<Control> m_control; //!< Starts and stops the traffic; the cell's traces keep it
};

} // namespace ns3

#endif // VACATION_WIMAX_STUDY_CELL_H

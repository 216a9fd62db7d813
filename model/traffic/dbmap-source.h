/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DBMAP_SOURCE_H
#define VACATION_DBMAP_SOURCE_H

#include "ns3/dbmap.h"
#include "ns3/list-value.h"
#include "ns3/random-variable-stream.h"
#include "ns3/setting-text.h"
#include "ns3/udp-frame-source.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Sends batches of UDP packets at the starts of slots, as a D-BMAP that starts in phase 0.
 */
class DbmapSource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    DbmapSource();

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

    /**
     * @param onOff the short form, as in the attribute OnOff
     * @param matrices the long form, as in the attribute Matrices; it wins if it is set
     * @return the process @throws std::invalid_argument naming the setting
     */
    static vacation::Dbmap ReadProcess(const vacation::SettingText& onOff,
                                       const vacation::SettingText& matrices);

    /// @return the process that the attributes describe, before thinning
    vacation::Dbmap GetProcess() const;

    /// @return each size on the wire, with its probability
    std::vector<std::pair<uint64_t, double>> GetSizes() const;

  private:
    std::optional<Frame> GetNextFrame() override;

    /// One way to leave a phase or to have arrivals in it.
    struct Move
    {
        double upTo;       //!< Probability of this move or an earlier one
        uint32_t arrivals; //!< Packets in the slot
        uint32_t next;     //!< The next slot's phase
    };

    /// Read the attributes into m_moves.
    void Tabulate();

    Time m_slot;                          //!< Length of a slot
    vacation::NumberListValue m_onOff;    //!< The OnOff attribute
    vacation::MatrixListValue m_matrices; //!< The Matrices attribute
    vacation::PairListValue m_sizes;      //!< The Sizes attribute
    double m_thinning;                    //!< Share of arrivals kept
    Ptr<UniformRandomVariable> m_random;  //!< Moves and sizes

    std::vector<std::vector<Move>> m_moves; //!< By phase
    uint32_t m_phase{0};                    //!< Phase of the next slot
    uint32_t m_batchLeft{0};                //!< Packets left in the current slot
};

} // namespace ns3

#endif // VACATION_DBMAP_SOURCE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FRAME_SLEEP_MODEL_H
#define VACATION_FRAME_SLEEP_MODEL_H

#include "ns3/radio-profile.h"
#include "ns3/sleep-windows.h"

#include <cstdint>

namespace ns3::vacation
{

/**
 * A station's sleep in whole frames, with Poisson downlink arrivals.
 *
 * Packets are delivered at checks: the starts of the frames in which the station is known to be
 * awake. A check that delivers restarts the sequence of gaps between checks, except in class II.
 * The first gap is the frame of the delivery, in which the station asks to sleep. The second holds
 * the handshake frame, with the response, and the first window. An idle timer repeats the first.
 */
class FrameSleepModel
{
  public:
    /// The time from one check to the next.
    struct Gap
    {
        double frames;    //!< Its length
        double asleep;    //!< The frames of it that are a sleep window
        bool listens;     //!< Whether the frame of its closing check is in a listening window
        bool followsData; //!< Whether it starts at a delivery that ended a sleep
        double rate;      //!< How many such gaps there are in a frame
    };

    /**
     * @param type the power saving class, or 0 for a station that never sleeps
     * @param windows its windows, in frames
     * @param listen its listening window
     * @param arrivals the mean number of packets in a frame, above 0
     * @param idle the frames for which it stays awake after a delivery
     */
    FrameSleepModel(uint32_t type,
                    const SleepWindows& windows,
                    uint32_t listen,
                    double arrivals,
                    uint32_t idle = 0);

    /// @return the gaps; a packet falls in each with the probability frames times rate
    const std::vector<Gap>& GetGaps() const;

    /// @return the share of frames asleep, listening and idle
    ByRadioState GetShares() const;
    /// @return the mean tally of @p radio in a second, with frames of @p frame seconds
    RadioTally GetTally(const RadioProfile& radio, double frame) const;

  private:
    std::vector<Gap> m_gaps; //!< The gaps
};

} // namespace ns3::vacation

#endif // VACATION_FRAME_SLEEP_MODEL_H

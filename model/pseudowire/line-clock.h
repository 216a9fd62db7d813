/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef LINE_CLOCK_H
#define LINE_CLOCK_H

#include "ns3/nstime.h"

#include <functional>
#include <optional>

namespace ns3::vacation
{

/**
 * The clock by which a sink plays its payloads, and the loop that may steer it.
 *
 * The packet that waits longest in the store had the least delay, so that wait, taken over a
 * window, drifts with the two clocks and little else. A line is fitted to it by least squares, with
 * old points fading, which finds the frequency quickly and then holds it steady.
 */
class LineClock
{
  public:
    static constexpr uint32_t SETTLING_WINDOWS =
        30; //!< Until then the phase is left where it falls

    /// The settings of adaptive recovery.
    struct Loop
    {
        double window; //!< Seconds over which the least delay is taken
        double memory; //!< The time constant of the fit and of the phase
        double range;  //!< The most by which the frequency is pulled, as a share
    };

    /// How the clock runs when nothing steers it. Frequencies are shares of the nominal one.
    struct Oscillator
    {
        double offset;                //!< How fast it runs at time zero
        double drift;                 //!< How much faster it gets in a second
        double noise;                 //!< The Allan deviation over a second of its white noise
        std::function<double()> draw; //!< Gives standard normal values, if there is noise
    };

    /// @param first when the first payload is due @param period a payload's nominal seconds
    /// @param loop the recovery, if any @param oscillator by default a perfect one
    LineClock(Time first, double period, std::optional<Loop> loop, Oscillator oscillator = {});

    /// @return when the payload is due that lies @p ahead of the next one
    Time GetDue(int64_t ahead = 0) const;

    /// @return how far ahead the first payload lies that is due at or after @p time
    int64_t CountBefore(Time time) const;

    /// Begin @p places earlier. No payload has been played yet.
    void Rewind(int64_t places);

    /// Move on to the next payload.
    void Tick();

    /// A packet has come that is to be played after @p wait, which is negative if it is late.
    void NoteWait(Time wait);

    /// The store has locked anew, so the waits have jumped. If @p isNewStream, so may the
    /// frequency.
    void NoteJump(bool isNewStream);

  private:
    /// Set the clock's rate from the oscillator's and the pull.
    void SetRate();
    /// End a window, and set the frequency for the next.
    void Steer();

    double m_period;            //!< A payload's nominal seconds
    std::optional<Loop> m_loop; //!< The recovery
    Oscillator m_oscillator;    //!< What it steers
    Time m_due;                 //!< When the next payload is due
    double m_fraction{0};       //!< The ticks that rounding has left out of that
    double m_nominalTicks;      //!< A payload's nominal ticks
    double m_pull{0};           //!< The share by which the loop speeds the oscillator up
    double m_rate{1};           //!< The clock's frequency over the nominal one

    /// A wait, in seconds, as it would have been had the clock never been pulled.
    struct Point
    {
        double time; //!< The nominal seconds that had been played
        double wait; //!< The wait
    };

    double m_time{0};              //!< The nominal seconds played
    double m_pulled{0};            //!< The seconds by which pulling has shortened the waits
    uint64_t m_played{0};          //!< Payloads in the open window
    std::optional<Time> m_longest; //!< Its longest wait
    Point m_point{};               //!< The same, for the fit

    double m_windows{0};     //!< Windows that had a packet
    double m_weight{0};      //!< The weight of the points since the last jump
    Point m_mean{};          //!< Their mean
    double m_timeSquares{0}; //!< The weighted squares of the times, about that
    double m_products{0};    //!< The same for the products of time and wait
    double m_target{0};      //!< The wait to hold
};

} // namespace ns3::vacation

#endif // LINE_CLOCK_H

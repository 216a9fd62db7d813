/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RADIO_PROFILE_H
#define VACATION_RADIO_PROFILE_H

#include "ns3/radio-state.h"

#include <array>
#include <cstdint>

namespace ns3::vacation
{

/// What a radio's energy depends on, besides the time in each state. Times are in seconds.
struct RadioTally
{
    /// Add @p other, @p times over.
    void Add(const RadioTally& other, double times = 1);

    double wakeUps{0};  //!< The sleep periods in which it slept
    double tooShort{0}; //!< The time in those that its transitions did not fit in
    double deep{0};     //!< The time in those of a deeper sleep
    double sending{0};  //!< The part of the busy time in which it sent
    double joules{0};   //!< The energy of the transitions and of the deeper sleeps
};

/**
 * What a radio costs besides its power in the four states. The default costs nothing.
 *
 * A sleep period's transitions lie within it, so they move no packet. Each period takes the deepest
 * sleep whose transitions fit; if none does, the radio idles through it.
 */
struct RadioProfile
{
    /// One depth of sleep.
    struct Depth
    {
        double watts{0};       //!< Its power; that of the first depth is not used
        double fallSeconds{0}; //!< The time to fall asleep
        double fallJoules{0};  //!< What that costs on top of the power of sleep
        double wakeSeconds{0}; //!< The time to wake
        double wakeJoules{0};  //!< What that costs on top
    };

    static constexpr int MAX_DEPTHS = 4; //!< The ordinary sleep, and three deeper ones
    static constexpr int TOO_SHORT = -1; //!< The depth of a period that no sleep fits in

    /// @return whether every period takes the ordinary sleep, whatever its length
    bool HasOneDepth() const;
    /// @return the depth of a period that is sure to last @p seconds
    int ChooseDepth(double seconds) const;
    /// Add to @p tally @p periods that begin at @p depth, and @p seconds that are spent there.
    void Count(RadioTally& tally, int depth, double periods, double seconds) const;
    /// @return the mean tally of one period of @p seconds, or of an @p exponential one of that mean
    RadioTally Expect(double seconds, bool exponential) const;

    /// @return the joules of @p seconds in each state at @p power, with @p tally
    double GetEnergy(const ByRadioState& seconds,
                     const ByRadioState& power,
                     const RadioTally& tally) const;
    /// @return the same for a radio that idles whenever the other listens or sleeps
    double GetEnergyWithoutSleep(const ByRadioState& seconds,
                                 const ByRadioState& power,
                                 const RadioTally& tally) const;

    std::array<Depth, MAX_DEPTHS> depths{}; //!< The ordinary sleep, then ever deeper ones
    int depthCount{1};                      //!< How many of them it has
    double sendWatts{0};                    //!< Its power while it sends; zero for the busy one
    double batteryJoules{0};                //!< What its battery can give; zero if it has none
};

} // namespace ns3::vacation

#endif // VACATION_RADIO_PROFILE_H

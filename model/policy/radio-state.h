/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RADIO_STATE_H
#define VACATION_RADIO_STATE_H

#include <array>
#include <ostream>

namespace ns3::vacation
{

/// What a sleeping receiver's radio is doing.
enum class RadioState
{
    BUSY,      //!< Moving a packet
    LISTENING, //!< In a listening window, or warming up
    IDLE,      //!< Awake with nothing to do
    ASLEEP,    //!< In a sleep window
    OFF        //!< Stopped by an empty battery; it draws nothing
};

/// Signature of a State trace source.
using RadioStateTracedCallback = void (*)(RadioState from, RadioState to);

/// A value for each of the states busy, listening, idle and asleep.
struct ByRadioState
{
    /// @return the value of @p state
    double& operator[](RadioState state)
    {
        return values.at(static_cast<int>(state));
    }

    /// @return the value of @p state
    double operator[](RadioState state) const
    {
        return values.at(static_cast<int>(state));
    }

    /// Add each value of @p other. @return this
    ByRadioState& operator+=(const ByRadioState& other)
    {
        for (std::size_t i = 0; i < values.size(); ++i)
        {
            values[i] += other.values[i];
        }
        return *this;
    }

    std::array<double, 5> values{}; //!< In the order of RadioState
};

/// @return the energy of spending @p time in each state at @p power
double GetEnergy(const ByRadioState& time, const ByRadioState& power);

/// @return the energy of a radio that is idle whenever the other listens or sleeps
double GetEnergyWithoutSleep(const ByRadioState& time, const ByRadioState& power);

/// Write the name of @p state.
std::ostream& operator<<(std::ostream& stream, RadioState state);

} // namespace ns3::vacation

#endif // VACATION_RADIO_STATE_H

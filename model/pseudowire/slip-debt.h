/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef SLIP_DEBT_H
#define SLIP_DEBT_H

#include "ns3/nstime.h"

#include <optional>

namespace ns3::vacation
{

/// The latency that new locks have added to a line, and when the path lets the sink give it back.
class SlipDebt
{
  public:
    /// @param period the seconds of a payload
    explicit SlipDebt(double period);

    /// The playout has moved later by @p places, or earlier if that is negative.
    void Add(int64_t places);

    /// Owe at least @p places.
    void RaiseTo(int64_t places);

    /// A packet has come at @p now and is to @p wait, where @p delay is the wait that is wanted.
    /// @return the places by which the playout should now move earlier
    int64_t Observe(Time now, Time wait, Time delay);

  private:
    /// The waits of up to a second.
    struct Window
    {
        Time end;     //!< When it closes
        Time least;   //!< The shortest wait
        Time longest; //!< The longest
    };

    double m_period;                //!< The seconds of a payload
    int64_t m_places{0};            //!< The debt
    std::optional<Window> m_window; //!< The open window
};

} // namespace ns3::vacation

#endif // SLIP_DEBT_H

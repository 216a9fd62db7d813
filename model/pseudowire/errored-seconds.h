/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef ERRORED_SECONDS_H
#define ERRORED_SECONDS_H

#include <cstdint>

namespace ns3::vacation
{

/// Sorts the seconds of a played line into errored, severely errored and unavailable ones.
class ErroredSeconds
{
  public:
    /// The seconds of each kind. An unavailable one is of no other.
    struct Totals
    {
        uint64_t errored{0};     //!< With any filler
        uint64_t severe{0};      //!< With 30% filler, or the loss-of-packet state
        uint64_t unavailable{0}; //!< From ten severe ones in a row until ten in a row that are not
    };

    /// Add a payload that is played in @p second, as @p filler or not, and with a @p defect or not.
    void Add(uint64_t second, bool filler, bool defect);

    /// @return the totals, with the open second as it stands
    Totals Get() const;

  private:
    /// Book the open second.
    void Close();

    Totals m_totals;          //!< With each second booked by the present state
    bool m_available{true};   //!< That state
    uint32_t m_run{0};        //!< Seconds in a row that speak for the other state
    uint32_t m_runErrored{0}; //!< The errored ones among them
    uint64_t m_second{0};     //!< The open second
    uint64_t m_played{0};     //!< Its payloads
    uint64_t m_filled{0};     //!< Those that were filler
    bool m_defect{false};     //!< Whether it had a defect
};

} // namespace ns3::vacation

#endif // ERRORED_SECONDS_H

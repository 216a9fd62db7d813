/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_UGS_ACCOUNT_H
#define VACATION_UGS_ACCOUNT_H

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ns3::vacation
{

/**
 * The slots of a gated uplink that are due to a UGS flow.
 *
 * It has whole slots in each frame, and may make up for those of its latest sleep. What its rate
 * fills of them comes unasked. The rest, which packets shorter than a slot need, comes by request.
 */
class UgsAccount
{
  public:
    UgsAccount() = default;

    /// @param rate the slots that the reserved rate fills in a frame
    /// @param waitsOutSleep whether the flow's packets gather during a sleep, and do not end it
    UgsAccount(double rate, bool waitsOutSleep)
        : m_rate(rate),
          m_waitsOutSleep(waitsOutSleep)
    {
    }

    /// @return the slots that the reserved rate fills in @p frames; zero if nothing is reserved
    uint64_t CountSlots(uint64_t frames = 1) const
    {
        // The guard is for the few nanoseconds by which a frame exceeds its nominal length.
        return std::ceil(m_rate * frames * (1 - 1e-4));
    }

    /// @return the slots that are due in this frame, if the flow has @p requested so many
    uint32_t GetDemand(uint32_t requested) const
    {
        return std::min<uint64_t>(CountSlots() + std::min(m_owed, CountSlots(m_slept) + requested),
                                  UINT32_MAX);
    }

    /// The flow sleeps through a frame.
    void Sleep()
    {
        m_slept += m_waitsOutSleep;
        m_owed = m_slept * CountSlots();
    }

    /// The flow is awake in a frame, and is granted @p slots.
    void Serve(uint64_t slots)
    {
        m_owed -= std::min(m_owed, slots - std::min(slots, CountSlots()));
        m_slept = 0;
    }

  private:
    double m_rate{0};            //!< Slots a frame
    bool m_waitsOutSleep{false}; //!< Whether a sleep is made up for
    uint64_t m_slept{0};         //!< The frames since it was last awake
    uint64_t m_owed{0};          //!< The slots of its latest sleep that it has not had
};

} // namespace ns3::vacation

#endif // VACATION_UGS_ACCOUNT_H

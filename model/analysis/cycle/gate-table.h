/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_TABLE_H
#define VACATION_GATE_TABLE_H

#include "model/analysis/recursion/recursion.h"

#include "ns3/cycle-schedule.h"

namespace ns3::vacation
{

/// The windows and limits of a gate list's classes, laid out so that a packet finds its window in
/// a time that does not grow with the list.
class GateTable
{
  public:
    using Window = CycleSchedule::Window; //!< In ticks

    /// One class.
    struct Gate
    {
        std::vector<Window> windows;      //!< In order, from the cycle's start
        Ticks longestWindow{0};           //!< FOREVER if it never closes
        Ticks openTime{0};                //!< Of all its windows
        uint32_t overlaps{0};             //!< A bit for each other class that is open with it
        std::optional<uint32_t> buffer{}; //!< Packets that may wait, besides the one in service
        Ticks longestService{FOREVER};    //!< By its max-sdu

        /// @return whether a packet of @p service can ever be sent
        bool Carries(Ticks service) const
        {
            return service <= longestWindow && service <= longestService;
        }
    };

    /// Take the windows of @p schedule, which has up to 16 classes. No class has a limit yet.
    explicit GateTable(const CycleSchedule& schedule);

    /**
     * @param index a class that Carries @p service
     * @param time an instant, counted from the start of a cycle
     * @param service a transmission
     * @return the first window in which that fits from @p time on, counted in the same way
     */
    Window FindWindow(uint32_t index, Ticks time, Ticks service) const;

    Ticks period;            //!< The cycle
    Ticks offset;            //!< An instant at which it starts
    std::vector<Gate> gates; //!< By class

  private:
    /// What speeds up the search in one class.
    struct Index
    {
        uint32_t shift{0};             //!< A bucket holds two to this power of ticks
        std::vector<uint32_t> buckets; //!< The first window that closes after each one's start
        std::vector<uint32_t> longer;  //!< By window, the next that is longer, round the cycle
    };

    std::vector<Index> m_indexes; //!< By class
};

} // namespace ns3::vacation

#endif // VACATION_GATE_TABLE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_RECURSION_H
#define VACATION_GATE_RECURSION_H

#include "model/analysis/cycle/gate-table.h"
#include "model/analysis/recursion/link-recursion.h"

#include <deque>

namespace ns3::vacation
{

/// The classes of a gate list. Each head has an earliest start, and the earliest of these goes; on
/// a tie, that of the highest class.
class GateRecursion : public LinkRecursion
{
  public:
    /// @param table the classes @param offset an instant at which its cycle starts
    /// @param listeners those of the first classes, which alone get packets
    GateRecursion(std::shared_ptr<const GateTable> table,
                  Ticks offset,
                  const std::vector<QueueListener*>& listeners);

    bool Advance(Ticks time) override;
    bool Queue(uint32_t subject, const TracedPacket& packet) override;
    void Resume(const ServerState& state) override;
    uint64_t GetNSteps() const override;
    std::optional<Ticks> GetNextStart() const override;

    /// Tell @p listener of a class from now on.
    void SetListener(uint32_t subject, QueueListener& listener);
    /// @return the packets that wait in a class
    std::size_t GetNWaiting(uint32_t subject) const;

  private:
    /// One class.
    struct Lane
    {
        QueueListener* listener;            //!< Hears the results
        std::deque<TracedPacket> waiting{}; //!< Its packets
        Ticks start{0};                     //!< The head's earliest start, when it was last found
        Ticks close{-FOREVER};              //!< The end of that start's window
    };

    /// Queue @p packet in a class.
    void Add(uint32_t subject, const TracedPacket& packet);
    /// Find the earliest start of a class's head, from @p time on.
    void Plan(uint32_t subject, Ticks time);

    std::shared_ptr<const GateTable> m_table; //!< The classes
    Ticks m_offset;                           //!< The start of a cycle
    std::vector<Lane> m_lanes;                //!< By class
    uint32_t m_backlog{0};                    //!< A bit for each that has packets
    uint64_t m_served{0};                     //!< The packets so far
    Ticks m_free{0};                          //!< End of the last service
    Ticks m_next{FOREVER};                    //!< No service starts before this
};

} // namespace ns3::vacation

#endif // VACATION_GATE_RECURSION_H

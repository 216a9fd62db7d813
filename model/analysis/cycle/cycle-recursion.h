/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_RECURSION_H
#define VACATION_CYCLE_RECURSION_H

#include "model/analysis/recursion/link-recursion.h"

#include <deque>

namespace ns3::vacation
{

/// One class of a cycle scheduler, for any arrivals.
struct CycleRule
{
    Ticks window{0};                //!< The class's window; one that fills the cycle never closes
    Ticks period{0};                //!< The cycle
    Ticks opening{0};               //!< An instant at which the window opens
    std::optional<uint32_t> buffer; //!< Packets that may wait, besides the one in service

    /// @return whether a packet of @p service can ever be sent
    bool Carries(Ticks service) const
    {
        return service <= window || window >= period;
    }
};

/// The classes of a cycle scheduler, which never affect each other.
class CycleRecursion : public LinkRecursion
{
  public:
    /// Add the next class, which tells @p listener what happens.
    void AddClass(const CycleRule& rule, QueueListener& listener);

    bool Advance(Ticks time) override;
    bool Queue(uint32_t subject, const TracedPacket& packet) override;

    void Resume(const ServerState& state) override;

  private:
    /// One class.
    struct Lane
    {
        /// Start the services that are due by @p time.
        void Advance(Ticks time);

        /// Find the start of @p packet, and queue it.
        void Plan(const TracedPacket& packet);

        CycleRule rule;          //!< Its opening follows the packets
        QueueListener* listener; //!< Hears the results
        Ticks free;              //!< End of the last service that is planned
        std::deque<std::pair<Ticks, TracedPacket>> waiting; //!< With their starts
    };

    std::vector<Lane> m_lanes; //!< By class
};

} // namespace ns3::vacation

#endif // VACATION_CYCLE_RECURSION_H

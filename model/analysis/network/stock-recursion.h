/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_STOCK_RECURSION_H
#define VACATION_STOCK_RECURSION_H

#include "model/analysis/network/network.h"

namespace ns3::vacation
{

/**
 * ns-3's own queues on a point-to-point device: bands by priority, and then the device's FIFO.
 *
 * A packet that comes just as a service ends comes first, unless Advance has reached that instant.
 */
class StockRecursion : public Recursion
{
  public:
    /// The limits, in packets.
    struct Limits
    {
        std::vector<uint64_t> bands; //!< The most urgent is last; none for a device with no disc
        uint64_t disc;               //!< Of all bands together
        uint64_t device;             //!< Besides the packet that is being sent
    };

    /// Queue for @p port, which outlives this object, and tell @p listener of all bands.
    StockRecursion(const NetworkPort& port, Limits limits, QueueListener& listener);

    bool Advance(Ticks time) override;
    bool Offer(uint32_t subject, const FlowPacket& packet) override;
    void Resume(const ServerState& state) override;
    std::optional<Ticks> GetNextStart() const override;

  private:
    /// Hand the device as many packets as it takes.
    void FillDevice();

    const NetworkPort& m_port;                   //!< Gives the services
    Limits m_limits;                             //!< The settings
    QueueListener& m_listener;                   //!< Hears of drops and departures
    std::vector<std::deque<FlowPacket>> m_bands; //!< The packets in the disc
    uint64_t m_inDisc{0};                        //!< Their number
    std::deque<FlowPacket> m_device;             //!< Those in the device's queue
    Ticks m_free{0};                             //!< End of the last service
};

} // namespace ns3::vacation

#endif // VACATION_STOCK_RECURSION_H

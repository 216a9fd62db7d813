/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_CELL_PHY_H
#define VACATION_WIMAX_CELL_PHY_H

#include "ns3/simple-ofdm-wimax-phy.h"

#include <vector>

namespace ns3::vacation
{

/// ns-3's OFDM PHY, with conversions between bytes, symbols and time that are not off by one.
class CorrectedOfdmPhy : public SimpleOfdmWimaxPhy
{
  private:
    Time DoGetTransmissionTime(uint32_t size, ModulationType modulation) const override;
    uint64_t DoGetNrSymbols(uint32_t size, ModulationType modulation) const override;
    uint64_t DoGetNrBytes(uint32_t symbols, ModulationType modulation) const override;
};

/// The same timing, with each burst delivered whole, and only to the radios that need it.
class IdealBurstPhy : public CorrectedOfdmPhy
{
  public:
    using CorrectedOfdmPhy::Send;
    void Send(SendParams* params) override;

  private:
    /// Start to receive. Of two bursts that overlap, the first is kept, as in the stock PHY.
    void Hear(Ptr<PacketBurst> burst, Time airtime, uint64_t frequency, ModulationType modulation);

    /// End the scan for a channel, if it is for @p frequency.
    void Sense(uint64_t frequency);

    /// Hand a burst to the device.
    void Deliver(Ptr<PacketBurst> burst);

    std::vector<IdealBurstPhy*> m_peers; //!< The other end: the stations, or the base station
    Time m_busyUntil;                    //!< End of the burst being received
    bool m_hasScanned{false};            //!< Whether it has found its channel
};

} // namespace ns3::vacation

#endif // VACATION_WIMAX_CELL_PHY_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-cell-phy.h"

#include "ns3/bs-net-device.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/send-params.h"
#include "ns3/simulator.h"
#include "ns3/wimax-channel.h"
#include "ns3/wimax-frame-layout.h"

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("WimaxCellPhy");

namespace
{

/// Lets a receiver finish one burst before the next begins.
const Time PAUSE = NanoSeconds(3);

} // namespace

Time
CorrectedOfdmPhy::DoGetTransmissionTime(uint32_t size, ModulationType modulation) const
{
    // The stock PHY sends a block in this time, which is up to a few nanoseconds over a symbol.
    const Time block =
        Seconds(8.0 * FrameLayout::GetSymbolBytes(modulation) / GetDataRate(modulation));
    return block * FrameLayout::CountSymbols(size, modulation) + PAUSE;
}

uint64_t
CorrectedOfdmPhy::DoGetNrSymbols(uint32_t size, ModulationType modulation) const
{
    return FrameLayout::CountSymbols(size, modulation);
}

uint64_t
CorrectedOfdmPhy::DoGetNrBytes(uint32_t symbols, ModulationType modulation) const
{
    return static_cast<uint64_t>(symbols) * FrameLayout::GetSymbolBytes(modulation);
}

void
IdealBurstPhy::Send(SendParams* params)
{
    NS_LOG_FUNCTION(this);
    const auto& burstParams = dynamic_cast<OfdmSendParams&>(*params);
    const auto burst = burstParams.GetBurst();
    const auto isBaseStation = [](Ptr<NetDevice> device) {
        return static_cast<bool>(DynamicCast<BaseStationNetDevice>(device));
    };
    for (std::size_t i = 0, devices = m_peers.empty() ? GetChannel()->GetNDevices() : 0;
         i < devices;
         ++i)
    {
        const auto device = DynamicCast<WimaxNetDevice>(GetChannel()->GetDevice(i));
        if (isBaseStation(device) != isBaseStation(GetDevice()))
        {
            m_peers.push_back(PeekPointer(DynamicCast<IdealBurstPhy>(device->GetPhy())));
        }
    }
    NotifyTxBegin(burst);
    const auto modulation = static_cast<ModulationType>(burstParams.GetModulationType());
    const Time airtime = GetTransmissionTime(burst->GetSize(), modulation) - PAUSE;
    for (auto* peer : m_peers)
    {
        peer->Hear(burst, airtime, GetTxFrequency(), modulation);
    }
}

void
IdealBurstPhy::Sense(uint64_t frequency)
{
    if (GetState() == PHY_STATE_SCANNING && frequency == GetScanningFrequency())
    {
        GetChnlSrchTimeoutEvent().Cancel();
        SetScanningCallback();
        SetSimplex(frequency);
        SetState(PHY_STATE_IDLE);
        m_hasScanned = true;
    }
}

void
IdealBurstPhy::Hear(Ptr<PacketBurst> burst,
                    Time airtime,
                    uint64_t frequency,
                    ModulationType modulation)
{
    if (frequency != GetRxFrequency() && !m_hasScanned)
    {
        // A scan that starts during a burst ends at its next block, as in the stock PHY.
        const int64_t blocks = FrameLayout::CountSymbols(burst->GetSize(), modulation);
        for (int64_t block = 0; block < blocks; ++block)
        {
            Simulator::ScheduleWithContext(GetDevice()->GetNode()->GetId(),
                                           airtime / blocks * block,
                                           &IdealBurstPhy::Sense,
                                           this,
                                           frequency);
        }
    }
    else if (frequency == GetRxFrequency() && Simulator::Now() >= m_busyUntil)
    {
        m_busyUntil = Simulator::Now() + airtime;
        NotifyRxBegin(burst);
        Simulator::ScheduleWithContext(GetDevice()->GetNode()->GetId(),
                                       airtime,
                                       &IdealBurstPhy::Deliver,
                                       this,
                                       burst);
    }
}

void
IdealBurstPhy::Deliver(Ptr<PacketBurst> burst)
{
    NotifyRxEnd(burst);
    GetReceiveCallback()(burst);
}

} // namespace ns3::vacation

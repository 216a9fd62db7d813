/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "design-sample.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/arrivals/trace-packets.h"

namespace ns3::vacation
{

DesignSample::DesignSample(const ArrivalLaw& law, double rate, const DurationLaw& service)
    : m_traffic{rate, service}
{
    m_traffic.law = law;
}

bool
DesignSample::IsPoisson() const
{
    return m_traffic.law.GetShape() == ArrivalLaw::POISSON;
}

bool
DesignSample::WasUsed() const
{
    return m_wasUsed;
}

const std::vector<TracedPacket>&
DesignSample::GetPackets()
{
    constexpr uint64_t SEED = 1U << 20; // No prediction uses it, so the design's check is its own.
    constexpr double MAX_SECONDS = 1e9;
    constexpr std::size_t MIN_PACKETS = 1000;
    if (!m_packets.empty())
    {
        return m_packets;
    }
    const auto sample = ArrivalSample::Create(m_traffic, SEED);
    const double count = std::min<double>(PACKETS, 100.0 * PACKETS / sample->GetCost());
    for (auto frame = sample->Next(); m_packets.size() < count && frame.time < MAX_SECONDS;
         frame = sample->Next())
    {
        m_packets.push_back(
            {ToNanoseconds(frame.time), std::max<Ticks>(1, ToNanoseconds(frame.size))});
    }
    if (m_packets.size() < MIN_PACKETS)
    {
        throw std::invalid_argument("the arrival rate is too low for a design with this law");
    }
    return m_packets;
}

} // namespace ns3::vacation

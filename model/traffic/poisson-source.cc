/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "poisson-source.h"

#include "model/attribute/live-attribute.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("PoissonSource");

NS_OBJECT_ENSURE_REGISTERED(PoissonSource);

TypeId
PoissonSource::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::PoissonSource")
            .SetParent<UdpFrameSource>()
            .SetGroupName("VacationQueues")
            .AddConstructor<PoissonSource>()
            .AddAttribute(
                "Rate",
                "The mean number of packets a second.",
                DoubleValue(100),
                vacation::Applied<PoissonSource>(MakeDoubleAccessor(&PoissonSource::m_rate),
                                                 &PoissonSource::IsSending,
                                                 &PoissonSource::Reschedule),
                MakeDoubleChecker<double>(0, 1e9))
            .AddAttribute("PacketSize",
                          "The size of each packet on the wire, rounded to whole bytes.",
                          StringValue("ns3::ConstantRandomVariable[Constant=1000]"),
                          vacation::Announced(MakePointerAccessor(&PoissonSource::m_size)),
                          MakePointerChecker<RandomVariableStream>());
    return tid;
}

PoissonSource::PoissonSource()
    : m_gap(CreateObject<ExponentialRandomVariable>())
{
}

int64_t
PoissonSource::AssignStreams(int64_t stream)
{
    m_gap->SetStream(stream);
    m_size->SetStream(stream + 1);
    return 2;
}

double
PoissonSource::GetResizeTolerance() const
{
    return 1e-3; // A continuous law always gives a few sizes below the headers'.
}

std::optional<UdpFrameSource::Frame>
PoissonSource::GetNextFrame()
{
    NS_LOG_FUNCTION(this);
    if (m_rate == 0 && Simulator::Now() > m_startTime)
    {
        return std::nullopt; // It pauses until it is given a rate again.
    }
    if (!(m_rate > 0))
    {
        throw std::invalid_argument("Rate must be above 0");
    }
    static const double ticksPerSecond = Seconds(1).GetDouble();
    const double gap = m_gap->GetValue(ticksPerSecond / m_rate, 0);
    if (gap >= Time::Max().GetDouble())
    {
        return std::nullopt;
    }
    const double size = std::clamp(m_size->GetValue(), 0.0, 1e9);
    return Frame{Time(std::llround(gap)), static_cast<uint32_t>(std::lround(size))};
}
} // namespace ns3

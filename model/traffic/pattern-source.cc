/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pattern-source.h"

#include "model/attribute/live-attribute.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("PatternSource");

NS_OBJECT_ENSURE_REGISTERED(PatternSource);

using vacation::ArrivalLaw;
using vacation::SettingText;

TypeId
PatternSource::GetTypeId()
{
    const auto restarts = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Applied<PatternSource>(accessor,
                                                &PatternSource::IsSending,
                                                &PatternSource::Restart);
    };
    const auto readLaw = [](const SettingText& text) { return std::vector{ReadArrivalLaw(text)}; };
    const auto readSizes = [](const SettingText& text) { return ReadSizeMix(text, 1, 1e9); };
    static TypeId tid =
        TypeId("ns3::PatternSource")
            .SetParent<UdpFrameSource>()
            .SetGroupName("VacationQueues")
            .AddConstructor<PatternSource>()
            .AddAttribute("Rate",
                          "The mean number of packets a second. Zero sends none.",
                          DoubleValue(100),
                          restarts(MakeDoubleAccessor(&PatternSource::m_rate)),
                          MakeDoubleChecker<double>(0, 1e9))
            .AddAttribute("Arrivals",
                          "The law: poisson, periodic, erlang:STAGES, bursts:ON,OFF, on-off:ON,OFF "
                          "or map:D0:D1.",
                          StringValue("poisson"),
                          restarts(vacation::MakeListAccessor(&PatternSource::m_law)),
                          vacation::MakeListChecker("Arrivals", readLaw))
            .AddAttribute("Sizes",
                          "The sizes on the wire, as imix or a list of bytes:weight. If set, it "
                          "replaces PacketSize.",
                          StringValue(""),
                          vacation::Announced(vacation::MakeListAccessor(&PatternSource::m_sizes)),
                          vacation::MakeListChecker("Sizes", readSizes, true))
            .AddAttribute("PacketSize",
                          "The size of each packet on the wire, rounded to whole bytes.",
                          StringValue("ns3::ConstantRandomVariable[Constant=1000]"),
                          vacation::Announced(MakePointerAccessor(&PatternSource::m_size)),
                          MakePointerChecker<RandomVariableStream>());
    return tid;
}

PatternSource::PatternSource()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

int64_t
PatternSource::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    m_size->SetStream(stream + 1);
    return 2;
}

double
PatternSource::GetResizeTolerance() const
{
    // A continuous law always gives a few sizes below the headers'.
    return m_sizes.Get().empty() ? 1e-3 : 0;
}

void
PatternSource::Restart()
{
    NS_LOG_FUNCTION(this << m_rate);
    m_begun = false;
    Reschedule();
}

double
PatternSource::DrawTime(double mean)
{
    return -mean * std::log(m_random->GetValue());
}

double
PatternSource::DrawGap()
{
    const ArrivalLaw& law = m_law.Get().front();
    const std::size_t phases = law.GetNPhases();
    if (!std::exchange(m_begun, true))
    {
        law.CountSteps(m_rate);
        m_rates = law.GetRates(m_rate);
        m_onLeft = DrawTime(law.GetOn());
        m_phase = 0;
        for (double draw = m_random->GetValue();
             m_phase + 1 < phases && (draw -= m_rates.stationary[m_phase]) > 0;)
        {
            ++m_phase;
        }
    }
    if (law.GetShape() == ArrivalLaw::PERIODIC)
    {
        return 1 / m_rate;
    }
    if (law.GetShape() == ArrivalLaw::ON_OFF)
    {
        double gap = law.GetOn() / (law.GetOn() + law.GetOff()) / m_rate;
        for (m_onLeft -= gap; m_onLeft < 0; m_onLeft += DrawTime(law.GetOn()))
        {
            gap += DrawTime(law.GetOff());
        }
        return gap;
    }

    double gap = 0;
    for (bool arrives = false; !arrives;)
    {
        const std::size_t from = m_phase;
        const double leaving = -m_rates.hidden[from * phases + from];
        gap += DrawTime(1 / leaving);
        double draw = m_random->GetValue() * leaving;
        for (std::size_t move = 0; move < 2 * phases && draw >= 0; ++move)
        {
            const auto& matrix = move < phases ? m_rates.hidden : m_rates.arriving;
            if (const double rate = matrix[from * phases + move % phases]; rate > 0)
            {
                draw -= rate;
                m_phase = move % phases;
                arrives = move >= phases;
            }
        }
    }
    return gap;
}

uint32_t
PatternSource::DrawSize()
{
    const auto& sizes = m_sizes.Get();
    if (sizes.empty())
    {
        return std::lround(std::clamp(m_size->GetValue(), 0.0, 1e9));
    }
    double draw = 0;
    for (const auto& each : sizes)
    {
        draw += each.second; // A typed value may hold any weights.
    }
    auto size = sizes.begin();
    for (draw *= m_random->GetValue(); size + 1 != sizes.end() && (draw -= size->second) > 0;)
    {
        ++size;
    }
    return size->first;
}

std::optional<UdpFrameSource::Frame>
PatternSource::GetNextFrame()
{
    static const double ticksPerSecond = Seconds(1).GetDouble();
    if (m_rate == 0)
    {
        return std::nullopt;
    }
    // The rounding is carried on, so that it does not add up to a drift.
    const double ticks = DrawGap() * ticksPerSecond + m_owed;
    if (ticks >= Time::Max().GetDouble())
    {
        return std::nullopt;
    }
    const int64_t gap = std::max<int64_t>(0, std::llround(ticks));
    m_owed = ticks - gap;
    return Frame{Time(gap), DrawSize()};
}

} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "timetable-source.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/prediction/ticks.h"

#include "ns3/simulator.h"

namespace ns3::vacation
{

namespace
{

class TimetableSample : public ArrivalSample
{
  public:
    explicit TimetableSample(Timetable timetable)
        : m_timetable(std::move(timetable))
    {
    }

    Frame Next() override
    {
        return {ToSeconds(m_timetable.GetRelease(m_next++)),
                static_cast<double>(m_timetable.bytes)};
    }

    double GetCost() const override
    {
        return 1;
    }

  private:
    Timetable m_timetable;
    uint64_t m_next{0};
};

} // namespace

Ticks
Timetable::GetRelease(uint64_t index) const
{
    return std::llround(std::min(static_cast<long double>(period) * index, 4e18L)) +
           offsets[index % offsets.size()];
}

Arrivals
Timetable::ToLaw() const
{
    Arrivals law{GetTicksPerSecond() / period, DurationLaw::Constant(bytes), 0, 0, true};
    law.SetLaw(ArrivalLaw::Periodic(), "periodic");
    law.sampler = [timetable = *this](uint64_t /* seed */) {
        return std::make_unique<TimetableSample>(timetable);
    };
    return law;
}

TimetableSource::TimetableSource(Timetable timetable)
    : m_timetable(std::move(timetable))
{
}

std::optional<UdpFrameSource::Frame>
TimetableSource::GetNextFrame()
{
    return Frame{Time(m_timetable.GetRelease(m_next++)) - Simulator::Now(), m_timetable.bytes};
}

} // namespace ns3::vacation

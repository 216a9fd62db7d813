/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "traffic-survey.h"

#include "model/policy/message-text.h"
#include "model/traffic/trace-file.h"

#include "ns3/dbmap-source.h"
#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/poisson-source.h"
#include "ns3/slotted-sleep-model.h"
#include "ns3/string.h"
#include "ns3/tdm-source.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

namespace
{

/// A declared value is contradicted beyond this many standard errors: by chance, twice in 10^9.
constexpr double MAX_DEVIATION = 6;
/// With fewer, a measured rate is too far from normal for that.
constexpr uint64_t MIN_CHECKED_ARRIVALS = 200;

uint32_t
GetFraming(Ptr<UdpFrameSource> source)
{
    return Read<UintegerValue>(source, "Framing").Get();
}

/// @return the packets a second that a source's attributes give, or zero
double
ReadRate(Ptr<UdpFrameSource> source)
{
    if (const auto dbmap = DynamicCast<DbmapSource>(source))
    {
        return SlottedSleepQueue{dbmap->GetProcess(), {}, {}}.GetArrivalRate() *
               Read<DoubleValue>(source, "Thinning").Get() /
               ToSeconds(Read<TimeValue>(source, "Slot").Get());
    }
    if (DynamicCast<TdmSource>(source))
    {
        return (1 + 1e-6 * Read<DoubleValue>(source, "ClockOffset").Get()) /
               TdmLine::Named(Read<StringValue>(source, "Line").Get()).GetPeriod();
    }
    return DynamicCast<PoissonSource>(source) ? Read<DoubleValue>(source, "Rate").Get() : 0;
}

/// @return the law of exponential sizes of @p mean, once @p source has clamped them
DurationLaw
ClampExponential(Ptr<UdpFrameSource> source, double mean)
{
    const double least = source->GetIpSize(0) + GetFraming(source);
    const double greatest = source->GetIpSize(UINT32_MAX) + GetFraming(source);
    const auto above = [mean](double bytes) { return std::exp(-bytes / mean); };
    std::vector<DurationLaw::Atom> atoms{{least, 1 - above(least + 0.5)}};
    // Groups of sizes, each at its mean, keep the second moment to six digits.
    const double width = std::max(1.0, std::floor(std::min(mean, greatest) / 300));
    for (double first = least + 1; first < greatest && above(first) > 1e-13; first += width)
    {
        DurationLaw::Atom group{0, 0};
        for (double bytes = first; bytes < std::min(first + width, greatest); ++bytes)
        {
            const double probability = above(bytes - 0.5) - above(bytes + 0.5);
            group = {group.value + bytes * probability, group.probability + probability};
        }
        atoms.push_back({group.value / group.probability, group.probability});
    }
    if (above(greatest) > 1e-13)
    {
        atoms.push_back({greatest, above(greatest - 0.5)});
    }
    return DurationLaw::Discrete(atoms);
}

/// @return the mean of a source's sizes, if they are drawn from an exponential law
std::optional<double>
ReadExponentialMean(Ptr<UdpFrameSource> source)
{
    const auto size =
        DynamicCast<PoissonSource>(source)
            ? Read<PointerValue>(source, "PacketSize").Get<ExponentialRandomVariable>()
            : nullptr;
    return size && size->GetBound() == 0 && size->GetMean() > 0 && size->GetMean() < 1e7
               ? std::optional(size->GetMean())
               : std::nullopt;
}

/// @return the law of a source's sizes, if the models know it by name
std::optional<DurationLaw>
ReadSizeLaw(Ptr<UdpFrameSource> source)
{
    if (const auto dbmap = DynamicCast<DbmapSource>(source))
    {
        std::vector<DurationLaw::Atom> atoms;
        for (const auto& [bytes, probability] : dbmap->GetSizes())
        {
            atoms.push_back(
                {static_cast<double>(source->GetIpSize(bytes) + GetFraming(source)), probability});
        }
        return DurationLaw::Discrete(atoms);
    }
    if (DynamicCast<TdmSource>(source))
    {
        return DurationLaw::Constant(source->GetWireSize(
            TdmLine::Named(Read<StringValue>(source, "Line").Get()).payloadBytes +
            SatopHeader::SIZE));
    }
    const auto size = Read<PointerValue>(source, "PacketSize");
    if (const auto constant = size.Get<ConstantRandomVariable>())
    {
        return DurationLaw::Constant(
            source->GetIpSize(std::lround(std::clamp(constant->GetConstant(), 0.0, 1e9))) +
            GetFraming(source));
    }
    const auto mean = ReadExponentialMean(source);
    return mean ? std::optional(ClampExponential(source, *mean)) : std::nullopt;
}

/// @return the coefficient of variation of the sizes raised to @p order
double
GetVariation(const ArrivalStatistics& arrivals, int order)
{
    const double ratio =
        arrivals.GetSizeMoment(2 * order) / std::pow(arrivals.GetSizeMoment(order), 2);
    return arrivals.GetSizes().size() == 1 ? 0 : std::sqrt(std::max(0.0, ratio - 1));
}

Arrivals
MeasureTraffic(const ArrivalStatistics& arrivals)
{
    std::vector<DurationLaw::Atom> sizes;
    for (const auto& [bytes, count] : arrivals.GetSizes())
    {
        sizes.push_back({static_cast<double>(bytes), static_cast<double>(count)});
    }
    const double error = 1 / std::sqrt(arrivals.GetCount());
    return {arrivals.GetRate(),
            DurationLaw::Discrete(sizes),
            error,
            error * std::max(GetVariation(arrivals, 1), GetVariation(arrivals, 2) / 2),
            false};
}

} // namespace

void
ForEachFrame(const CaptureReplaySource& source, const std::function<void(Ticks, uint32_t)>& visit)
{
    const uint64_t most = Read<UintegerValue>(&source, "MaxPackets").Get();
    const Ticks stop = Read<TimeValue>(&source, "StopTime").Get().GetTimeStep();
    const Ticks span =
        stop == 0 ? FOREVER : stop - Read<TimeValue>(&source, "StartTime").Get().GetTimeStep();
    const uint32_t framing = Read<UintegerValue>(&source, "Framing").Get();
    const uint32_t least = source.GetIpSize(0) + framing;
    const uint32_t greatest = source.GetIpSize(UINT32_MAX) + framing;
    const Ticks perNanosecond = NanoSeconds(1).GetTimeStep();
    uint64_t count = 0;
    source.GetTrace()->ForEach([&](const TraceFile::Frame& frame) {
        const Ticks time = perNanosecond > 0 ? frame.nanoseconds * perNanosecond
                                             : NanoSeconds(frame.nanoseconds).GetTimeStep();
        if ((most == 0 || count++ < most) && time < span)
        {
            visit(time, std::clamp(frame.bytes, least, greatest) - framing);
        }
    });
}

TrafficSurvey::TrafficSurvey(const SubjectWatch& watch)
{
    const auto source = DynamicCast<UdpFrameSource>(watch.source);
    replay = DynamicCast<CaptureReplaySource>(source);
    foreseen = replay && replay->GetNSent() == 0 && watch.arrivals.GetCount() == 0;
    ArrivalStatistics scanned;
    if (foreseen)
    {
        Ticks last = 0;
        ForEachFrame(*replay, [&, framing = GetFraming(replay)](Ticks time, uint32_t ipSize) {
            scanned.Add(ToSeconds(time - last), ipSize + framing);
            largestIpSize = std::max(largestIpSize, ipSize);
            last = time;
        });
        notes = replay->GetTrace()->GetWarnings();
    }
    else if (source)
    {
        notes = source->GetWarnings();
    }
    violations = watch.sourceChanges.Get();
    if (watch.tcpPackets > 0)
    {
        notes.emplace_back("TCP's arrivals would change with the settings, so the predictions and "
                           "bounds hold for this run's arrivals alone");
    }

    const ArrivalStatistics& arrivals = foreseen ? scanned : watch.arrivals;
    packets = arrivals.GetCount();
    wholeCapture = foreseen || (replay && replay->IsFinished() && replay->GetNSent() == packets);
    notPoisson = arrivals.TestPoisson();
    if (notPoisson.empty() && (DynamicCast<DbmapSource>(source) || DynamicCast<TdmSource>(source)))
    {
        notPoisson.push_back("they come from an " + source->GetInstanceTypeId().GetName());
    }
    if (arrivals.GetRate() > 0)
    {
        traffic = MeasureTraffic(arrivals);
        traffic->dispersion = notPoisson.empty() ? 1 : std::max(1.0, arrivals.GetDispersion());
    }

    const double rate = ReadRate(source);
    const auto size = rate > 0 ? ReadSizeLaw(source) : std::nullopt;
    if (!violations.empty())
    {
        return; // Its attributes no longer tell what it sent.
    }
    if (rate > 0 && traffic && arrivals.GetCount() >= MIN_CHECKED_ARRIVALS)
    {
        if (DynamicCast<PoissonSource>(source) &&
            std::abs(rate / traffic->rate - 1) > MAX_DEVIATION * traffic->rateError)
        {
            violations.push_back(Say("the source declares ",
                                     rate,
                                     " packets a second, and ",
                                     traffic->rate,
                                     " arrived"));
        }
        if (size && std::abs(size->GetMean() / traffic->size.GetMean() - 1) >
                        MAX_DEVIATION * traffic->sizeError + 1e-9)
        {
            violations.push_back(Say("the source declares packets of ",
                                     size->GetMean(),
                                     " bytes on the wire, and their mean was ",
                                     traffic->size.GetMean()));
        }
    }
    if (size)
    {
        traffic = Arrivals{rate, *size, 0, 0, true};
        if (const auto mean = ReadExponentialMean(source))
        {
            // The least that clamping can do is 3 in 10^5, at a mean near 4,000 bytes.
            constexpr double MAX_BIAS = 4e-5;
            const double bias = std::abs(size->GetMean() / *mean - 1);
            traffic->size = bias <= MAX_BIAS ? DurationLaw::Exponential(*mean) : *size;
            traffic->sizeBias = bias <= MAX_BIAS ? bias : 0;
            if (bias > MAX_BIAS)
            {
                notes.push_back(Say("exponential sizes of mean ",
                                    *mean,
                                    " bytes are clamped to what a UDP packet can have, so the "
                                    "prediction takes that law, of mean ",
                                    size->GetMean()));
            }
        }
        if (const auto dbmap = DynamicCast<DbmapSource>(source))
        {
            traffic->phases = {dbmap->GetProcess(),
                               Read<DoubleValue>(source, "Thinning").Get(),
                               ToSeconds(Read<TimeValue>(source, "Slot").Get())};
        }
    }
    else if (rate > 0 && traffic)
    {
        traffic->rate = rate;
        traffic->rateError = 0;
    }
}

} // namespace ns3::vacation

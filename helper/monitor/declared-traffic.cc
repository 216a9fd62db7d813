/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "declared-traffic.h"

#include "helper/monitor/stock-traffic.h"
#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/arrivals/arrival-sum.h"
#include "model/policy/message-text.h"
#include "model/prediction/meter/measurement.h"

#include "ns3/dbmap-source.h"
#include "ns3/double.h"
#include "ns3/pattern-source.h"
#include "ns3/pointer.h"
#include "ns3/poisson-source.h"
#include "ns3/slotted-sleep-model.h"
#include "ns3/string.h"
#include "ns3/tdm-source.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::vacation
{

namespace
{

uint32_t
GetFraming(Ptr<UdpFrameSource> source)
{
    return Read<UintegerValue>(source, "Framing").Get();
}

bool
HasRateAndSize(Ptr<UdpFrameSource> source)
{
    return DynamicCast<PoissonSource>(source) || DynamicCast<PatternSource>(source);
}

PairListValue::Items
ReadListedSizes(Ptr<UdpFrameSource> source)
{
    return DynamicCast<DbmapSource>(source) || DynamicCast<PatternSource>(source)
               ? Read<PairListValue>(source, "Sizes").Get()
               : PairListValue::Items{};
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
    if (const auto tdm = DynamicCast<TdmSource>(source))
    {
        return 1 / tdm->GetPeriod();
    }
    return HasRateAndSize(source) ? Read<DoubleValue>(source, "Rate").Get() : 0;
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
        HasRateAndSize(source) && ReadListedSizes(source).empty()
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
    if (const auto listed = ReadListedSizes(source); !listed.empty())
    {
        std::vector<DurationLaw::Atom> atoms;
        for (const auto& [bytes, probability] : listed)
        {
            atoms.push_back(
                {static_cast<double>(source->GetIpSize(bytes) + GetFraming(source)), probability});
        }
        return DurationLaw::Discrete(atoms);
    }
    if (const auto tdm = DynamicCast<TdmSource>(source))
    {
        return DurationLaw::Constant(
            source->GetWireSize(tdm->GetLine().payloadBytes + SatopHeader::SIZE));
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

void
ReadShape(Ptr<UdpFrameSource> source, Arrivals& traffic)
{
    traffic.start = ToSeconds(Read<TimeValue>(source, "StartTime").Get());
    if (const auto dbmap = DynamicCast<DbmapSource>(source))
    {
        traffic.phases = {dbmap->GetProcess(),
                          Read<DoubleValue>(source, "Thinning").Get(),
                          ToSeconds(Read<TimeValue>(source, "Slot").Get())};
        traffic.shape = "those of an ns3::DbmapSource";
    }
    else if (DynamicCast<PatternSource>(source))
    {
        const auto law = Read<ArrivalLawValue>(source, "Arrivals");
        traffic.SetLaw(law.Get().front(), ToSettingText(law.Get()));
    }
}

/// @return @p sizes, which count @p framing, as they are on @p link
DurationLaw
ToWire(const DurationLaw& sizes, uint32_t framing, const SubjectMonitor::Link& link)
{
    std::map<double, double> merged;
    for (const auto& [bytes, probability] : sizes.GetAtoms())
    {
        merged[link.ToWire(bytes - framing)] += probability;
    }
    std::vector<DurationLaw::Atom> atoms;
    for (const auto& [bytes, probability] : merged)
    {
        atoms.push_back({bytes, probability});
    }
    return DurationLaw::Discrete(atoms);
}

/// @return what one source declares
DeclaredTraffic
ReadSource(Ptr<Application> application, const std::optional<SubjectMonitor::Link>& link)
{
    DeclaredTraffic declared;
    const auto source = DynamicCast<UdpFrameSource>(application);
    if (!source)
    {
        try
        {
            if (link)
            {
                declared.traffic =
                    ReadStockTraffic(application, link->framing, link->mtu).value_or(Arrivals{});
                if (declared.traffic.declared)
                {
                    declared.traffic.size = ToWire(declared.traffic.size, link->framing, *link);
                }
                declared.sentSizes = declared.traffic.size;
            }
        }
        catch (const std::invalid_argument& cause)
        {
            declared.notes.push_back(Say("the declared source gives no law, as ", cause.what()));
        }
        return declared;
    }

    Arrivals& traffic = declared.traffic;
    traffic.rate = ReadRate(source);
    const auto size = traffic.rate > 0 ? ReadSizeLaw(source) : std::nullopt;
    if (!size)
    {
        return declared;
    }
    traffic = Arrivals{traffic.rate, *size, 0, 0, true};
    declared.sentSizes = *size;
    ReadShape(source, traffic);
    // At a disc on another node, the way has made the line's gaps uneven.
    if (DynamicCast<TdmSource>(source) && link && (!link->node || link->node == source->GetNode()))
    {
        traffic.SetLaw(ArrivalLaw::Periodic(), "periodic");
    }
    if (link && (link->framing != GetFraming(source) || link->padding > 0))
    {
        traffic.size = declared.sentSizes = ToWire(*size, GetFraming(source), *link);
    }
    else if (const auto mean = ReadExponentialMean(source))
    {
        // The least that clamping can do is 3 in 10^5, at a mean near 4,000 bytes.
        constexpr double MAX_BIAS = 4e-5;
        const double bias = std::abs(size->GetMean() / *mean - 1);
        traffic.size = bias <= MAX_BIAS ? DurationLaw::Exponential(*mean) : *size;
        traffic.sizeBias = bias <= MAX_BIAS ? bias : 0;
        if (bias > MAX_BIAS)
        {
            declared.notes.push_back(Say("exponential sizes of mean ",
                                         *mean,
                                         " bytes are clamped to what a UDP packet can have, so the "
                                         "prediction takes that law, of mean ",
                                         size->GetMean()));
        }
    }
    return declared;
}

/// @return whether @p sources, which send @p parts, are on together for nearly all the time
bool
SendTogether(const std::vector<Ptr<Application>>& sources, const std::vector<Arrivals>& parts)
{
    // Starts are often staggered a little, and equal counts of random packets end apart.
    constexpr double MIN_SHARE = 0.95;
    std::vector<double> starts;
    std::vector<double> ends;
    for (std::size_t i = 0; i < sources.size(); ++i)
    {
        const double stop = ToSeconds(Read<TimeValue>(sources[i], "StopTime").Get());
        const uint64_t packets = ReadMaxPackets(sources[i]);
        starts.push_back(ToSeconds(Read<TimeValue>(sources[i], "StartTime").Get()));
        ends.push_back(std::min(stop > 0 ? stop : HUGE_VAL,
                                packets > 0 ? starts[i] + packets / parts[i].rate : HUGE_VAL));
    }
    const auto [firstStart, lastStart] = std::minmax_element(starts.begin(), starts.end());
    const auto [firstEnd, lastEnd] = std::minmax_element(ends.begin(), ends.end());
    return *firstEnd - *lastStart >= MIN_SHARE * (*lastEnd - *firstStart);
}

} // namespace

DeclaredTraffic::DeclaredTraffic(const SubjectMonitor& monitor)
{
    if (monitor.source)
    {
        *this = ReadSource(monitor.source, monitor.link);
        return;
    }
    std::vector<Arrivals> parts;
    for (const auto& source : monitor.sources)
    {
        DeclaredTraffic part = ReadSource(source, monitor.link);
        Append(notes, part.notes);
        if (!part.traffic.declared || DynamicCast<TdmSource>(source))
        {
            notes.push_back(
                Say("the declared sources are not added up, as an ",
                    source->GetInstanceTypeId().GetName(),
                    " among them gives no law; a run predicts from the arrivals that come"));
            return;
        }
        part.traffic.size = part.sentSizes;
        parts.push_back(part.traffic);
    }
    if (parts.empty())
    {
        return;
    }
    if (!SendTogether(monitor.sources, parts))
    {
        notes.emplace_back("the declared sources are not added up, as they start or stop at "
                           "different times; a run predicts from the arrivals that come");
        return;
    }
    traffic = AddUp(parts);
    sentSizes = traffic.size;
}

} // namespace ns3::vacation

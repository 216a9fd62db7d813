/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "traffic-survey.h"

#include "helper/probe/declared-traffic.h"
#include "helper/probe/measurement.h"
#include "helper/probe/stock-traffic.h"
#include "model/analysis/arrivals/arrival-sample.h"
#include "model/policy/message-text.h"
#include "model/traffic/trace-file.h"

#include "ns3/dbmap-source.h"
#include "ns3/node.h"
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

/// @return the coefficient of variation of the sizes raised to @p order
double
GetVariation(const ArrivalStatistics& arrivals, int order)
{
    const double ratio =
        arrivals.GetSizeMoment(2 * order) / std::pow(arrivals.GetSizeMoment(order), 2);
    return arrivals.GetSizes().size() == 1 ? 0 : std::sqrt(std::max(0.0, ratio - 1));
}

bool
IsRemote(const SubjectWatch& watch)
{
    return std::any_of(watch.sources.begin(), watch.sources.end(), [&watch](const auto& source) {
        return watch.link && watch.link->node && source->GetNode() &&
               source->GetNode() != watch.link->node;
    });
}

/// @return whether the last arrival is where @p traffic, which repeats, puts it
bool
KeepsTime(const Arrivals& traffic, const SubjectWatch& watch)
{
    const auto sample = ArrivalSample::Create(traffic, 0);
    double time = 0;
    for (uint64_t i = 0; i < watch.arrivals.GetCount(); ++i)
    {
        time = sample->Next().time;
    }
    return std::abs(time - ToSeconds(watch.lastArrival)) <= ToSeconds(Ticks{2}) + 1e-14 * time;
}

/// @return the packets that the declared sources have sent, if each of them counts its own
std::optional<uint64_t>
CountSent(const SubjectWatch& watch)
{
    uint64_t sent = 0;
    for (const auto& source : watch.sources)
    {
        // A source on no node only describes the traffic.
        const auto own = DynamicCast<UdpFrameSource>(source);
        if (!own || !own->GetNode())
        {
            return std::nullopt;
        }
        sent += own->GetNSent();
    }
    return sent;
}

/// @return the ways in which the arrivals contradict @p declared
std::vector<std::string>
CheckDeclaration(const DeclaredTraffic& declared, const SubjectWatch& watch)
{
    const Arrivals& law = declared.traffic;
    const uint64_t packets = watch.arrivals.GetCount();
    const auto own = DynamicCast<UdpFrameSource>(watch.source);
    const auto sent = CountSent(watch);
    std::vector<std::string> violations;
    if (law.repeats && !KeepsTime(law, watch))
    {
        violations.emplace_back("the packets did not come at the times that the source declares");
    }
    // No test of the gaps would see other traffic among those of a declared shape.
    if (sent && !law.shape.empty() && packets > 1.001 * *sent + 3)
    {
        violations.push_back(Say("the source sent ", *sent, " packets, and ", packets, " arrived"));
    }
    if (packets < MIN_CHECKED_ARRIVALS * law.dispersion || watch.arrivals.GetRate() == 0)
    {
        return violations;
    }

    const Arrivals measured = MeasureTraffic(watch.arrivals);
    // The rate of a stock application is itself from a sample.
    const double error = measured.rateError * std::sqrt(law.dispersion) + (law.sampler ? 0.005 : 0);
    if (!law.repeats && !law.phases && !DynamicCast<TdmSource>(own) &&
        std::abs(law.rate / measured.rate - 1) > MAX_DEVIATION * error)
    {
        violations.push_back(Say("the source declares ",
                                 law.rate,
                                 " packets a second, and ",
                                 measured.rate,
                                 " arrived"));
    }
    // A size of the law that is too rare to have come adds to the error too.
    const double variation =
        law.declared
            ? std::sqrt(
                  std::max(0.0, law.size.GetSecondMoment() / std::pow(law.size.GetMean(), 2) - 1))
            : 0;
    if (law.declared &&
        std::abs(declared.sentSizes.GetMean() / measured.size.GetMean() - 1) >
            MAX_DEVIATION * std::max(measured.sizeError, variation * measured.rateError) + 1e-9)
    {
        violations.push_back(Say("the source declares packets of ",
                                 declared.sentSizes.GetMean(),
                                 " bytes on the wire, and their mean was ",
                                 measured.size.GetMean()));
    }
    return violations;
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

TrafficSurvey::TrafficSurvey(const SubjectWatch& watch)
{
    const auto source = DynamicCast<UdpFrameSource>(watch.source);
    replay = DynamicCast<CaptureReplaySource>(source);
    foreseen = replay && replay->GetNSent() == 0 && watch.arrivals.GetCount() == 0;
    ArrivalStatistics scanned;
    if (foreseen)
    {
        Ticks last = 0;
        ForEachFrame(*replay,
                     [&, framing = Read<UintegerValue>(replay, "Framing").Get()](Ticks time,
                                                                                 uint32_t ipSize) {
                         scanned.Add(ToSeconds(time - last), ipSize + framing);
                         largestIpSize = std::max(largestIpSize, ipSize);
                         last = time;
                     });
        notes = replay->GetTrace()->GetWarnings();
    }
    else if (source)
    {
        notes = source->GetWarnings();
        if (replay && replay->GetNSent() < replay->GetTrace()->GetNFrames())
        {
            notes.push_back(Say("the run has replayed ",
                                replay->GetNSent(),
                                " of the trace's ",
                                replay->GetTrace()->GetNFrames(),
                                " frames, so its values and bounds say nothing of the rest"));
        }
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

    if (!violations.empty())
    {
        return; // Its attributes no longer tell what it sent.
    }
    DeclaredTraffic declared(watch);
    Append(notes, declared.notes);
    if (packets > 0 && watch.sources.size() > 1 && declared.traffic.repeats)
    {
        // Only the run knows the order of their packets at one instant.
        notPoisson.emplace_back("they repeat");
        return;
    }
    if (declared.traffic.rate > 0 && packets > 0)
    {
        Append(violations, CheckDeclaration(declared, watch));
    }
    if (declared.traffic.declared)
    {
        traffic = declared.traffic;
        horizon = packets;
        for (const auto& each : watch.sources)
        {
            horizon += packets > 0 ? 0 : ReadMaxPackets(each);
        }
        if (traffic->phases && packets > 0)
        {
            traffic->start = ToSeconds(watch.firstArrival %
                                       std::llround(traffic->phases->slot * GetTicksPerSecond()));
        }
        // After a run, the tests tell whether Poisson traffic kept its shape.
        if (IsRemote(watch) && (!traffic->shape.empty() || (packets == 0 && notPoisson.empty())))
        {
            violations.emplace_back(
                "the declared source is on another node, so the way from there may "
                "change its shape; a run predicts from the arrivals that come");
        }
    }
    else if (declared.traffic.rate > 0 && traffic)
    {
        traffic->rate = declared.traffic.rate;
        traffic->rateError = 0;
    }
}

} // namespace ns3::vacation

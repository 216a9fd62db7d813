/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "flow-description.h"

#include "helper/monitor/declared-traffic.h"
#include "helper/monitor/stock-traffic.h"
#include "model/analysis/arrivals/arrival-sample.h"
#include "model/policy/message-text.h"
#include "model/prediction/meter/measurement.h"
#include "model/trace/trace-file.h"

#include "ns3/capture-replay-source.h"
#include "ns3/dbmap-source.h"
#include "ns3/node.h"
#include "ns3/tdm-source.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <utility>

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
IsRemote(const SubjectMonitor& monitor)
{
    return std::any_of(monitor.sources.begin(),
                       monitor.sources.end(),
                       [&monitor](const auto& source) {
                           return monitor.link && monitor.link->node && source->GetNode() &&
                                  source->GetNode() != monitor.link->node;
                       });
}

/// @return whether the last arrival is where @p traffic, which repeats, puts it
bool
KeepsTime(const Arrivals& traffic, const SubjectMonitor& monitor)
{
    const auto sample = ArrivalSample::Create(traffic, 0);
    double time = 0;
    for (uint64_t i = 0; i < monitor.arrivals.GetCount(); ++i)
    {
        time = sample->Next().time;
    }
    return std::abs(time - ToSeconds(monitor.lastArrival)) <= ToSeconds(Ticks{2}) + 1e-14 * time;
}

/// @return the packets that the declared sources have sent, if each of them counts its own
std::optional<uint64_t>
CountSent(const SubjectMonitor& monitor)
{
    uint64_t sent = 0;
    for (const auto& source : monitor.sources)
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
CheckDeclaration(const DeclaredTraffic& declared, const SubjectMonitor& monitor)
{
    const Arrivals& law = declared.traffic;
    const uint64_t packets = monitor.arrivals.GetCount();
    const auto own = DynamicCast<UdpFrameSource>(monitor.source);
    const auto sent = CountSent(monitor);
    std::vector<std::string> violations;
    if (law.repeats && !KeepsTime(law, monitor))
    {
        violations.emplace_back("the packets did not come at the times that the source declares");
    }
    // No test of the gaps would see other traffic among those of a declared shape.
    if (sent && !law.shape.empty() && packets > 1.001 * *sent + 3)
    {
        violations.push_back(Say("the source sent ", *sent, " packets, and ", packets, " arrived"));
    }
    if (packets < MIN_CHECKED_ARRIVALS * law.dispersion || monitor.arrivals.GetRate() == 0)
    {
        return violations;
    }

    const Arrivals measured = MeasureTraffic(monitor.arrivals);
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

/// @return the packets that @p source sends, from @p start on, as they are on @p link
PacketScan
ScanCapture(Ptr<CaptureReplaySource> source, Ticks start, const SubjectMonitor::Link& link)
{
    const uint64_t most = Read<UintegerValue>(source, "MaxPackets").Get();
    const Ticks stop = Read<TimeValue>(source, "StopTime").Get().GetTimeStep();
    const Ticks span =
        stop == 0 ? FOREVER : stop - Read<TimeValue>(source, "StartTime").Get().GetTimeStep();
    const uint32_t framing = Read<UintegerValue>(source, "Framing").Get();
    const uint32_t least = source->GetIpSize(0) + framing;
    const uint32_t greatest = source->GetIpSize(UINT32_MAX) + framing;
    const Ticks perNanosecond = NanoSeconds(1).GetTimeStep();
    return [=,
            wire = SubjectMonitor::Link{link.framing, link.mtu, nullptr, link.padding},
            trace = source->GetTrace()](const auto& visit) {
        uint64_t count = 0;
        bool goesOn = true;
        trace->ForEach([&](const TraceFile::Frame& frame) {
            const Ticks time = perNanosecond > 0 ? frame.nanoseconds * perNanosecond
                                                 : NanoSeconds(frame.nanoseconds).GetTimeStep();
            goesOn = goesOn && (most == 0 || count++ < most) && time < span &&
                     visit({start + time,
                            wire.ToWire(std::clamp(frame.bytes, least, greatest) - framing)});
        });
    };
}

/// Give @p flow the packets of its capture, if they are all that has come or is to come.
/// @return their statistics, if none has come yet
std::optional<ArrivalStatistics>
ReadCapture(const SubjectMonitor& monitor, Ptr<CaptureReplaySource> source, Flow& flow)
{
    const uint32_t framing =
        monitor.link ? monitor.link->framing : Read<UintegerValue>(source, "Framing").Get();
    const auto link = monitor.link.value_or(SubjectMonitor::Link{framing, 0, nullptr});
    if (flow.hasRun || source->GetNSent() > 0)
    {
        if (source->GetNSent() < source->GetTrace()->GetNFrames())
        {
            flow.notes.push_back(Say("the run has replayed ",
                                     source->GetNSent(),
                                     " of the trace's ",
                                     source->GetTrace()->GetNFrames(),
                                     " frames, so its values and bounds say nothing of the rest"));
        }
        if (source->IsFinished() && source->GetNSent() == monitor.arrivals.GetCount())
        {
            flow.capture = ScanCapture(source, monitor.firstArrival, link);
        }
        return std::nullopt;
    }
    Ticks last = Read<TimeValue>(source, "StartTime").Get().GetTimeStep();
    flow.capture = ScanCapture(source, last, link);
    flow.notes = source->GetTrace()->GetWarnings();
    ArrivalStatistics scanned;
    bool fragments = false;
    flow.capture([&](const FlowPacket& packet) {
        scanned.Add(ToSeconds(packet.arrival - std::exchange(last, packet.arrival)), packet.bytes);
        fragments = fragments || (monitor.link && packet.bytes - framing > monitor.link->mtu);
        return true;
    });
    flow.doubt = fragments           ? "IP will fragment its packets above the device's MTU"
                 : IsRemote(monitor) ? "it starts on another node"
                                     : "";
    return scanned;
}

/// Give @p flow the law that its sources declare, and what speaks against that.
void
ReadDeclaration(const SubjectMonitor& monitor, Flow& flow)
{
    const DeclaredTraffic declared(monitor);
    Append(flow.notes, declared.notes);
    if (flow.packets > 0 && monitor.sources.size() > 1 && declared.traffic.repeats)
    {
        // Only the run knows the order of their packets at one instant.
        flow.reasons.Add(Reason::NOT_POISSON, "they repeat");
        return;
    }
    if (declared.traffic.rate > 0 && flow.packets > 0)
    {
        flow.reasons.AddEach(Reason::CONTRADICTED, CheckDeclaration(declared, monitor));
    }
    if (!declared.traffic.declared)
    {
        if (declared.traffic.rate > 0 && flow.law)
        {
            flow.law->rate = declared.traffic.rate;
            flow.law->rateError = 0;
        }
        return;
    }
    Arrivals& law = flow.law.emplace(declared.traffic);
    flow.horizon = flow.packets;
    for (const auto& each : monitor.sources)
    {
        flow.horizon += flow.packets > 0 ? 0 : ReadMaxPackets(each);
    }
    if (law.phases && flow.packets > 0)
    {
        law.start = ToSeconds(monitor.firstArrival % ToTicks(law.phases->slot));
    }
    // After a run, the tests tell whether Poisson traffic kept its shape.
    if (IsRemote(monitor) &&
        (!law.shape.empty() || (flow.packets == 0 && !flow.reasons.Has({Reason::NOT_POISSON}))))
    {
        flow.reasons.Add(Reason::CONTRADICTED,
                         "the declared source is on another node, so the way from there may change "
                         "its shape; a run predicts from the arrivals that come");
    }
}

} // namespace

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

Flow
DescribeFlow(const SubjectMonitor& monitor)
{
    const auto source = DynamicCast<UdpFrameSource>(monitor.source);
    const auto replay = DynamicCast<CaptureReplaySource>(source);
    Flow flow;
    flow.hasRun = monitor.arrivals.GetCount() > 0;
    flow.isRecorded = static_cast<bool>(replay);
    flow.coverage.coversSilence = !monitor.HasFinished();
    flow.notes = source ? source->GetWarnings() : flow.notes;
    const auto scanned = replay ? ReadCapture(monitor, replay, flow) : std::nullopt;
    if (monitor.tcpPackets > 0)
    {
        flow.notes.emplace_back("TCP's arrivals would change with the settings, so the predictions "
                                "and bounds hold for this run's arrivals alone");
    }

    const ArrivalStatistics& arrivals = scanned ? *scanned : monitor.arrivals;
    flow.packets = arrivals.GetCount();
    auto failures = arrivals.TestPoisson();
    if (failures.empty() && (DynamicCast<DbmapSource>(source) || DynamicCast<TdmSource>(source)))
    {
        failures.push_back("they come from an " + source->GetInstanceTypeId().GetName());
    }
    if (!failures.empty())
    {
        flow.reasons.Add(Reason::NOT_POISSON, Join(failures, "; "));
    }
    if (arrivals.GetRate() > 0)
    {
        flow.law = MeasureTraffic(arrivals);
        flow.law->dispersion = failures.empty() ? 1 : std::max(1.0, arrivals.GetDispersion());
        flow.law->start = scanned ? ToSeconds(Read<TimeValue>(replay, "StartTime").Get()) : 0;
    }

    // The attributes of a source that has changed no longer tell what it sent.
    flow.reasons.AddEach(Reason::CONTRADICTED, monitor.sourceChanges.Get());
    if (!flow.reasons.Has({Reason::CONTRADICTED}))
    {
        ReadDeclaration(monitor, flow);
    }
    return flow;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "file-flow-probe.h"

#include "model/policy/message-text.h"
#include "model/trace/trace-file.h"

#include "ns3/capture-replay-source.h"
#include "ns3/double.h"
#include "ns3/pattern-source.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iomanip>

namespace ns3::vacation
{

FileFlowProbe::FileFlowProbe(NetworkFile file)
    : m_file(std::move(file))
{
    constexpr int64_t FIRST_STREAM = 1000;
    ReadResolution();
    m_network->ranksTies = true;
    for (const auto& link : m_file.links)
    {
        AddLink(link);
    }
    const auto phases = CreateObject<UniformRandomVariable>();
    phases->SetStream(FIRST_STREAM);
    for (const auto& flow : m_file.flows)
    {
        const uint32_t index = AddFlow(flow.name, flow.route);
        const auto source = SettingText(Say("flow '", flow.name, "'"), "").Explain([&] {
            return CreateSource(index, phases->GetValue());
        });
        source->AssignStreams(FIRST_STREAM + 1 + 2 * int64_t{index});
        m_sources.push_back(source);
        Declare(index, source);
    }
}

void
FileFlowProbe::AddLink(const NetworkFile::Link& link)
{
    NetworkPort port{link.GetName()};
    port.deviceRate = link.rate;
    port.framing += link.overhead;
    port.padding = std::max(link.minFrame, port.framing) - port.framing;
    port.sendsFraming = true;
    port.delay = link.delay.GetTimeStep();
    port.processing = link.processing.GetTimeStep();
    const LinkTiming timing(link.rate.GetBitRate(), GetTicksPerSecond());
    const GateList gates = GetPortGates(link);
    const auto table = std::make_shared<GateTable>(CycleSchedule(gates, link.offset));
    const auto buffers = GetPortBuffers(link);
    for (std::size_t i = 0; i < table->gates.size(); ++i)
    {
        table->gates[i].buffer = buffers[i];
        if (i < gates.maxSdu.size() && gates.maxSdu[i] > 0)
        {
            table->gates[i].longestService =
                timing.GetService(std::max(gates.maxSdu[i], port.padding) + port.framing);
        }
    }
    const auto mechanism = SetGates(port, table, timing);
    AddPort(std::move(port), mechanism);
}

Ptr<UdpFrameSource>
FileFlowProbe::CreateSource(uint32_t index, double phase)
{
    const NetworkFile::Flow& flow = m_file.flows[index];
    if (!flow.traffic.empty())
    {
        const auto replay =
            CreateObjectWithAttributes<CaptureReplaySource>("File",
                                                            StringValue(flow.traffic),
                                                            "Filter",
                                                            StringValue(flow.filter));
        const Time cycle(m_network->ports[flow.route.hops[0].port].gates->period);
        const Time start = flow.start.value_or(Time(std::floor(phase * cycle.GetDouble())));
        replay->SetStartTime(start);
        const Time span = NanoSeconds(replay->GetTrace()->GetSpan());
        m_captureEnd = std::max(m_captureEnd, start + span);
        m_rate += replay->GetTrace()->GetNFrames() / std::max(span, cycle).GetSeconds();
        return replay;
    }
    for (const Route::Hop& hop : flow.route.hops)
    {
        const NetworkPort& port = m_network->ports[hop.port];
        for (const auto& [bytes, probability] : flow.sizes)
        {
            if (!port.gates->gates[hop.trafficClass].Carries(port.GetFrame(bytes).service))
            {
                throw std::invalid_argument(Say("a packet of ",
                                                bytes,
                                                " bytes takes ",
                                                ToSettingText(Time(port.GetFrame(bytes).service)),
                                                " at port ",
                                                port.name,
                                                ", more than the windows or the max-sdu of class ",
                                                hop.trafficClass,
                                                " allow"));
            }
        }
    }
    m_rate += flow.rate;
    const bool isPeriodic =
        flow.period > 0 ||
        ReadArrivalLaw({"arrivals", flow.arrivals}).GetShape() == ArrivalLaw::PERIODIC;
    const double period = flow.period > 0 ? flow.period : GetTicksPerSecond() / flow.rate;
    const Time start = flow.start.value_or(Time(isPeriodic ? std::floor(phase * period) : 0));
    if (isPeriodic && flow.sizes.size() == 1)
    {
        const Timetable timetable{period,
                                  flow.period > 0 ? flow.offsets : std::vector{start.GetTimeStep()},
                                  static_cast<uint32_t>(flow.sizes[0].first)};
        return CreateObject<TimetableSource>(m_timetables[index] = timetable);
    }
    return CreateObjectWithAttributes<PatternSource>("Rate",
                                                     DoubleValue(flow.rate),
                                                     "Arrivals",
                                                     StringValue(flow.arrivals),
                                                     "Sizes",
                                                     PairListValue(flow.sizes),
                                                     "StartTime",
                                                     TimeValue(start));
}

double
FileFlowProbe::GetRate() const
{
    return m_rate;
}

Time
FileFlowProbe::GetCaptureEnd() const
{
    return m_captureEnd;
}

const Network&
FileFlowProbe::GetNetwork() const
{
    return *m_network;
}

void
FileFlowProbe::SetEnd(Time end)
{
    m_end = end;
    for (const auto& source : m_sources)
    {
        // An application that stops before it starts would never stop.
        source->SetStartTime(std::min(end, Read<TimeValue>(source, "StartTime").Get()));
        source->SetStopTime(end);
    }
}

void
FileFlowProbe::ReadTimetable(uint32_t index, Flow& flow, FlowLimits& limits) const
{
    const auto& start = m_file.flows[index].start;
    if (const auto found = m_timetables.find(index); found != m_timetables.end())
    {
        const Timetable& timetable = found->second;
        flow.law = timetable.ToLaw();
        flow.reasons.clear();
        limits = {timetable.bytes, timetable.bytes, timetable.period};
        for (std::size_t i = 0; start && i < timetable.offsets.size(); ++i)
        {
            limits.starts.push_back(timetable.GetRelease(i));
        }
    }
    else if (start && limits.period > 0)
    {
        limits.starts = {start->GetTimeStep()};
    }
}

std::pair<Traffic, std::vector<FlowLimits>>
FileFlowProbe::DescribeLaws()
{
    Traffic traffic = DescribeTraffic(0);
    std::vector<FlowLimits> limits;
    for (Flow& flow : traffic.flows)
    {
        const uint32_t index = limits.size();
        ReadTimetable(index, flow, limits.emplace_back(FindLimits(flow)));
    }
    return {traffic, limits};
}

void
FileFlowProbe::CheckLoads()
{
    // A capture has an end, so its queue has one too.
    Traffic traffic = DescribeLaws().first;
    for (Flow& flow : traffic.flows)
    {
        flow.law = flow.isRecorded ? std::nullopt : flow.law;
    }
    const auto mechanism = Describe().mechanism;
    for (const auto& [place, load] :
         static_cast<const NetworkMechanism&>(*mechanism).GetLoads(traffic))
    {
        if (std::isinf(load.memory.queueing) && !load.memory.canLose)
        {
            throw std::invalid_argument(Say(
                "port ",
                m_network->ports[place.first].name,
                " is overloaded: class ",
                place.second,
                " needs ",
                std::setprecision(3),
                load.load,
                " of the time in its windows",
                load.load < 1 ? ", which other classes and the windows' unused ends do not leave it"
                              : "",
                "; give it more time, or a buffer to see the loss"));
        }
    }
}

void
FileFlowProbe::Amend(Traffic& traffic, NetworkMechanism& mechanism)
{
    // What a report holds in memory of the packets that it replays
    constexpr double MAX_REPLAYED = 2e7;
    const bool isCertain = std::all_of(m_sources.begin(), m_sources.end(), [](const auto& source) {
        return !DynamicCast<PatternSource>(source);
    });
    const Ticks end = std::min(m_end.GetTimeStep(), ToTicks(MAX_REPLAYED / m_rate));
    for (uint32_t index = 0; index < traffic.flows.size(); ++index)
    {
        Flow& flow = traffic.flows[index];
        ReadTimetable(index, flow, mechanism.limits[index]);
        if (!m_file.flows[index].start && mechanism.limits[index].HasTimes())
        {
            flow.notes.emplace_back(
                "it has no start, so one is drawn; only its bound holds for other starts");
        }
        const auto found = m_timetables.find(index);
        if (found != m_timetables.end() && found->second.GetRelease(0) >= m_end.GetTimeStep())
        {
            flow.notes.emplace_back("the run ends before its first packet; raise --packets");
        }
        if (found == m_timetables.end() || !flow.law || !isCertain || HasRun())
        {
            continue;
        }
        // With nothing random in the network, its very packets are known.
        flow.law->declared = false;
        flow.capture = [timetable = found->second, end](const auto& visit) {
            for (uint64_t i = 0;
                 timetable.GetRelease(i) < end && visit({timetable.GetRelease(i), timetable.bytes});
                 ++i)
            {
            }
        };
        flow.capture([&flow](const FlowPacket& /* packet */) { return ++flow.packets > 0; });
    }
}

void
FileFlowProbe::Send(FileFlowProbe* probe, uint32_t flow, Ptr<Packet> payload)
{
    if (probe->m_fabric)
    {
        probe->NoteRelease(flow, probe->m_fabric->Send(flow, payload));
    }
}

void
FileFlowProbe::Build(const std::string& pcapPrefix)
{
    SwitchFabric& fabric = m_fabric.emplace(m_file);
    fabric.onPassage = [this](const SwitchFabric::Label& label) {
        NotePassage(label.flow, label.hop, label.arrival, label.bytes);
        if (m_file.flows[label.flow].route.hops[label.hop].delivers)
        {
            NoteDelivery(label.flow, label.release, label.bytes);
        }
    };
    fabric.onDrop = [this](const SwitchFabric::Label& label, const char* reason) {
        const Route::Hop& hop = m_file.flows[label.flow].route.hops[label.hop];
        const std::string where = Say(reason, " at port ", m_network->ports[hop.port].name);
        for (uint32_t i = 0; i < hop.copies; ++i)
        {
            NoteLoss(label.flow, label.release, label.bytes, where.c_str());
        }
    };
    for (uint32_t flow = 0; flow < m_sources.size(); ++flow)
    {
        m_sources[flow]->SetOutlet(MakeBoundCallback(&FileFlowProbe::Send, this, flow));
        fabric.GetSource(flow)->AddApplication(m_sources[flow]);
    }
    if (!pcapPrefix.empty())
    {
        fabric.EnablePcap(pcapPrefix);
    }
}

} // namespace ns3::vacation

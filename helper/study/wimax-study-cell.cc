/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-study-cell.h"

#include "model/policy/cell-description.h"
#include "model/policy/message-text.h"
#include "model/trace/trace-file.h"

#include "ns3/cell-uplink-scheduler.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/pattern-source.h"
#include "ns3/poisson-source.h"
#include "ns3/simulator.h"
#include "ns3/sleep-flags.h"
#include "ns3/string.h"
#include "ns3/traffic-lists.h"
#include "ns3/uinteger.h"

#include <iomanip>
#include <iostream>
#include <numeric>
#include <set>
#include <utility>

namespace ns3
{

namespace
{

constexpr int64_t FIRST_UPLINK_STREAM = 100000;

/// @return a source for the frames of --traffic that pass --uplinkFilter, or null if that is not
/// set
Ptr<CaptureReplaySource>
CreateUplinkReplay(const StudyRun& run)
{
    const auto filter = run.Get("uplinkFilter");
    if (!filter.IsSet())
    {
        return nullptr;
    }
    if (!run.Get("filter").IsSet())
    {
        filter.Refuse("left out unless --traffic and --filter give the downlink");
    }
    const auto replay =
        CreateObjectWithAttributes<CaptureReplaySource>("File",
                                                        StringValue(run.Get("traffic").GetText()),
                                                        "Filter",
                                                        StringValue(filter.GetText()));
    replay->Open();
    return replay;
}

/// The seconds of a run from which the user is told of its length.
constexpr double LONG_RUN = 300;

/// @return the seconds for each frame, as measured on one core; an OFDM burst reaches every station
double
GetFrameCost(const StudyRun& run, double stations)
{
    const bool isIdeal = run.Get("phy").AsChoice({"ofdm", "ideal"}) == 1;
    return isIdeal ? 1e-5 + 4e-6 * stations : 2e-5 + 1.5e-5 * stations;
}

/// Say at once how long a replay will take if that is over five minutes, and refuse three hours.
void
CheckReplay(const StudyRun& run, double stations)
{
    const auto replay = run.CreateReplay();
    if (!replay || !run.Simulates())
    {
        return;
    }
    const double perFrame = GetFrameCost(run, stations);
    const double span = replay->GetTrace()->GetSpan() / 1e9;
    const double frames = span / run.Get("frame").AsTime().GetSeconds();
    const std::string message = vacation::Say(
        std::setprecision(2),
        "the capture lasts ",
        std::llround(span),
        " s and a cell simulates every frame of its silences, so the run would take about ",
        frames * perFrame / 3600,
        " hours; --mode=predict needs no run, --filter picks a part, and fewer stations are "
        "quicker");
    if (frames * perFrame > 3 * 3600)
    {
        throw std::invalid_argument("--traffic: " + message);
    }
    if (frames * perFrame > LONG_RUN)
    {
        std::cerr << message << std::endl;
    }
}

} // namespace

struct WimaxStudyCell::Control
{
    static void OnEntry(std::shared_ptr<Control> control, uint32_t /* station */)
    {
        if (--control->outside == 0)
        {
            for (const auto& [node, source] : std::exchange(control->waiting, {}))
            {
                node->AddApplication(source);
            }
        }
    }

    static void OnFrame(std::shared_ptr<Control> control, uint64_t frame)
    {
        // A flow that is never served is given up after the longest possible sleep window.
        constexpr uint64_t PATIENCE = 140000;
        while (!control->measured.empty() && control->measured.back()->IsFinished())
        {
            control->measured.pop_back();
        }
        if (!control->measured.empty())
        {
            return;
        }
        const uint64_t queued =
            control->cell->GetNQueued(ServiceFlow::SF_DIRECTION_DOWN) +
            control->cell->GetNQueued(ServiceFlow::SF_DIRECTION_UP, control->awaitedUplink);
        control->lastProgress =
            std::exchange(control->queued, queued) == queued ? control->lastProgress : frame;
        if (queued == 0 || frame > control->lastProgress + PATIENCE)
        {
            Simulator::Stop();
        }
    }

    const WimaxCell* cell;
    uint32_t outside;
    std::vector<std::pair<Ptr<Node>, Ptr<Application>>> waiting{};
    std::vector<Ptr<UdpFrameSource>> measured{};
    std::set<std::pair<uint32_t, uint16_t>> sinks{};
    ServiceFlow::SchedulingType awaitedUplink{ServiceFlow::SF_TYPE_NRTPS};
    uint64_t queued{0};
    uint64_t lastProgress{0};
};

void
WimaxStudyCell::AddFlags(StudyHelper& study, const std::string& stations)
{
    study.AddLawFlags();
    study.AddFlag("stations", stations, "The number of subscriber stations");
    study.AddFlag("frame", "10ms", "The frame: 2.5, 4, 5, 8, 10, 12.5 or 20 ms");
    study.AddFlag("phy",
                  "ideal",
                  "ideal, or ofdm for ns-3's own PHY, which gives the same results slowly");
    study.AddFlag("packetSize", "200", "Bytes of a packet, with the MAC and LLC headers");
}

WimaxStudyCell::WimaxStudyCell(const StudyRun& run, uint32_t count)
    : m_packetSize(run.Get("packetSize").AsCount(42, 1514))
{
    WimaxCellHelper wimax;
    const Time frame = run.Get("frame").AsTime();
    run.Get("frame").Explain([&] { wimax.SetFrame(frame); });
    wimax.SetPhy(static_cast<WimaxCellHelper::Phy>(run.Get("phy").AsChoice({"ofdm", "ideal"})));
    const auto base = CreateObject<Node>();
    NodeContainer stations;
    stations.Create(count > 0 ? count
                              : run.Get("stations").AsCount(1, WimaxCellHelper::MAX_STATIONS));
    m_cell = wimax.Install(base, stations);
    constexpr uint32_t MAX_PDU = 2047;
    const auto mixes = run.GetSizes(stations.GetN());
    for (const auto& mix : mixes)
    {
        if (mix.GetGreatest() > MAX_PDU ||
            std::any_of(mix.GetAtoms().begin(), mix.GetAtoms().end(), [](const auto& atom) {
                return atom.value < 42;
            }))
        {
            run.Get("sizes").Refuse("sizes from 42 to 2047 bytes in a cell");
        }
    }
    const auto devices = m_cell->GetDevices();
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        (*device)->SetMtu(mixes.empty() ? 1500 : MAX_PDU - vacation::FrameLayout::FRAMING);
    }
    WimaxCellHelper::EnablePcap(run.Get("pcap").GetText(), m_cell);

    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.SetRoutingHelper(Ipv4StaticRoutingHelper());
    internet.Install(NodeContainer(base, stations));
    m_interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    m_control = std::make_shared<Control>(Control{PeekPointer(m_cell), stations.GetN()});
    m_cell->TraceConnectWithoutContext("Entry", MakeBoundCallback(&Control::OnEntry, m_control));
    m_cell->TraceConnectWithoutContext("Frame", MakeBoundCallback(&Control::OnFrame, m_control));
}

void
WimaxStudyCell::CheckWork(const StudyRun& run, const std::vector<double>& rates)
{
    CheckReplay(run, rates.size());
    const double perFrame =
        std::accumulate(rates.begin(), rates.end(), 0.0) * run.Get("frame").AsTime().GetSeconds();
    run.CheckWork(100 * rates.size() / perFrame, "steps, at 100 for each station and frame");
    const bool drawsPackets = perFrame > 0 && (rates.size() > 1 || !run.Get("traffic").IsSet());
    const double seconds =
        drawsPackets && run.Simulates() && !run.Get("precision").IsSet()
            ? run.Get("packets").AsCount(1, 1e12) / perFrame * GetFrameCost(run, rates.size())
            : 0;
    if (seconds > LONG_RUN)
    {
        std::cerr << "at these rates the run would take about " << std::llround(seconds / 60)
                  << " minutes; --mode=predict needs no run, and fewer --packets are quicker"
                  << std::endl;
    }
}

Ptr<WimaxCell>
WimaxStudyCell::GetCell() const
{
    return m_cell;
}

Time
WimaxStudyCell::GetAirtime() const
{
    const auto device = DynamicCast<SubscriberStationNetDevice>(m_cell->GetDevices().Get(1));
    return device->GetPhy()->GetSymbolDuration() * m_packetSize /
           vacation::FrameLayout::GetSymbolBytes(device->GetModulationType());
}

uint32_t
WimaxStudyCell::GetPacketSize() const
{
    return m_packetSize;
}

void
WimaxStudyCell::AddSource(Ptr<Application> source,
                          uint32_t station,
                          bool downlink,
                          uint16_t port,
                          bool measured)
{
    const auto getNode = [this](uint32_t index) {
        return m_interfaces.Get(index).first->GetObject<Node>();
    };
    const uint32_t receiver = downlink ? station + 1 : 0;
    const InetSocketAddress sink(m_interfaces.GetAddress(receiver), port);
    if (m_control->sinks.emplace(receiver, port).second)
    {
        PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(getNode(receiver));
    }
    source->SetAttribute("Remote", AddressValue(sink));
    source->SetAttribute("Framing", UintegerValue(vacation::FrameLayout::FRAMING));
    m_control->waiting.emplace_back(getNode(downlink ? 0 : station + 1), source);
    if (measured)
    {
        m_control->measured.push_back(DynamicCast<UdpFrameSource>(source));
    }
}

void
WimaxStudyCell::AddUplinkFlags(StudyHelper& study)
{
    study.AddFlag("uplinkRate", "0", "Uplink packets a second from each station");
    study.AddFlag("uplinkFilter",
                  "",
                  "The frames of --traffic that the first station sends; --filter picks those that "
                  "it receives");
}

void
WimaxStudyCell::AddUplink(StudyRun& run, Ptr<Application> downlink)
{
    const uint32_t stations = m_cell->GetNStations();
    const auto replay = CreateUplinkReplay(run);
    if (replay)
    {
        const Time lead = NanoSeconds(replay->GetTrace()->GetLead(*run.CreateReplay()->GetTrace()));
        replay->SetStartTime(std::max(lead, Time(0)));
        downlink->SetStartTime(std::max(Time(0) - lead, Time(0)));
        AddSource(replay, 0, false, BEST_EFFORT_PORT, true);
        run.GetPredictor().DeclareTraffic(m_cell, stations, replay);
        m_control->awaitedUplink = ServiceFlow::SF_TYPE_ALL;
    }
    const auto rates = run.Get("uplinkRate").SplitInto(stations);
    const auto laws = run.GetLaws(stations);
    const auto mixes = run.GetSizes(stations);
    for (uint32_t i = replay ? 1 : 0; i < stations; ++i)
    {
        const double rate = rates[i].AsNumberIn(0, 1e6);
        if (rate == 0)
        {
            continue;
        }
        const bool isPlain = laws[i].GetShape() == vacation::ArrivalLaw::POISSON && mixes.empty();
        ObjectFactory factory(isPlain ? "ns3::PoissonSource" : "ns3::PatternSource");
        factory.Set("Rate", DoubleValue(rate));
        factory.Set(
            "PacketSize",
            StringValue(vacation::Say("ns3::ConstantRandomVariable[Constant=", m_packetSize, "]")));
        if (!isPlain)
        {
            factory.Set("Arrivals", StringValue(vacation::ToSettingText(std::vector{laws[i]})));
            vacation::PairListValue::Items sizes;
            for (const auto& [bytes, share] :
                 mixes.empty() ? std::vector<vacation::DurationLaw::Atom>{} : mixes[i].GetAtoms())
            {
                sizes.emplace_back(bytes, share);
            }
            factory.Set("Sizes", vacation::PairListValue(sizes));
        }
        const auto source = factory.Create<UdpFrameSource>();
        source->AssignStreams(FIRST_UPLINK_STREAM + 2 * i);
        AddSource(source, i, false, BEST_EFFORT_PORT, false);
        run.GetPredictor().DeclareTraffic(m_cell, stations + i, source);
    }
}

void
WimaxStudyCell::AddSleepTrafficFlags(StudyHelper& study)
{
    AddUplinkFlags(study);
    vacation::sleep_link::AddRadioFlags(study);
    study.AddFlag("sendPower", "", "Watts while a station sends data; by default those when busy");
    study.LinkFlag("sendPower", "ns3::SleepRadio::SendPower");
}

uint32_t
WimaxStudyCell::ReadIdleFrames(const StudyRun& run)
{
    const auto text = run.Get("idleTimer");
    const Time timer = text.AsTime(vacation::SettingText::NON_NEGATIVE);
    const Time frame = run.Get("frame").AsTime();
    const auto frames = static_cast<uint32_t>(std::lround(timer.GetDouble() / frame.GetDouble()));
    if (frame * frames != timer)
    {
        text.Remark(vacation::Say("it is rounded to ", frames, " frames"));
    }
    return frames;
}

void
WimaxStudyCell::AddSleepTraffic(StudyRun& run)
{
    std::vector<double> rates;
    for (const auto& rate : run.GetEach("arrivalRate", m_cell->GetNStations()))
    {
        rates.push_back(rate.AsNumberIn(1e-9, 1e6));
    }
    const auto sources = run.Offer(m_cell, rates, m_packetSize);
    for (uint32_t i = 0; i < m_cell->GetNStations(); ++i)
    {
        const auto radio = m_cell->GetSsSleepManager(i)->GetRadio();
        if (run.Get("sendPower").IsSet())
        {
            radio->SetAttribute("SendPower", DoubleValue(run.Get("sendPower").AsNumberIn(0, 1e9)));
        }
        vacation::sleep_link::SetUpRadio(run, radio);
        AddSource(sources.Get(i), i, true, BEST_EFFORT_PORT, true);
    }
    AddUplink(run, sources.Get(0));
    CheckWork(run, rates);
}

std::shared_ptr<const vacation::ArrivalTrace>
WimaxStudyCell::ReadTraces(const StudyRun& run,
                           std::shared_ptr<const vacation::ArrivalTrace>& downlink)
{
    const auto read = [](Ptr<CaptureReplaySource> source, int64_t start) {
        source->SetAttribute("Framing", UintegerValue(vacation::FrameLayout::FRAMING));
        const auto trace = std::make_shared<vacation::ArrivalTrace>();
        source->GetTrace()->ForEach([&](const vacation::TraceFile::Frame& frame) {
            trace->frames.push_back(
                {start + frame.nanoseconds,
                 source->GetIpSize(frame.bytes) + vacation::FrameLayout::FRAMING});
        });
        return trace;
    };
    const auto down = run.CreateReplay();
    const auto up = CreateUplinkReplay(run);
    const int64_t lead = up ? up->GetTrace()->GetLead(*down->GetTrace()) : 0;
    downlink = down ? read(down, std::max<int64_t>(0, -lead)) : nullptr;
    return up ? read(up, std::max<int64_t>(0, lead)) : nullptr;
}

std::shared_ptr<const vacation::CellDescription>
WimaxStudyCell::Describe() const
{
    m_cell->GetUplinkScheduler()->Prepare();
    const auto cell = std::make_shared<vacation::CellDescription>();
    m_cell->Describe(*cell);
    return cell;
}

void
WimaxStudyCell::AddBackgroundUplink(const vacation::SettingText& rates)
{
    const auto each = rates.SplitInto(m_cell->GetNStations());
    for (uint32_t i = 0; i < each.size(); ++i)
    {
        if (const double rate = each[i].AsNumberIn(0, 1e6); rate > 0)
        {
            const auto source = CreateObjectWithAttributes<PoissonSource>(
                "Rate",
                DoubleValue(rate),
                "PacketSize",
                StringValue(
                    vacation::Say("ns3::ConstantRandomVariable[Constant=", m_packetSize, "]")));
            source->AssignStreams(FIRST_UPLINK_STREAM + 2 * i);
            AddSource(source, i, false, BEST_EFFORT_PORT, false);
        }
    }
}

} // namespace ns3

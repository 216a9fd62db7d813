/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "tdm-sink.h"

#include "model/attribute/choice-checker.h"
#include "model/attribute/live-attribute.h"
#include "model/pseudowire/playout.h"

#include "ns3/abort.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("TdmSink");

NS_OBJECT_ENSURE_REGISTERED(TdmSink);

TypeId
TdmSink::GetTypeId()
{
    const auto fixed = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Frozen<TdmSink>(accessor, &TdmSink::IsListening);
    };
    const auto followed = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Applied<TdmSink>(accessor, &TdmSink::IsListening, [](TdmSink& sink) {
            sink.m_playout->FollowSettings(Simulator::Now());
            sink.Wake();
        });
    };
    static TypeId tid =
        TypeId("ns3::TdmSink")
            .SetParent<Application>()
            .SetGroupName("VacationQueues")
            .AddConstructor<TdmSink>()
            .AddAttribute(
                "Line",
                "E1 or T1.",
                StringValue("E1"),
                fixed(vacation::MakeChoiceAccessor(&TdmSink::m_lineType)),
                vacation::MakeChoiceChecker<vacation::TdmLine::Type>("Line", {"E1", "T1"}))
            .AddAttribute(
                "PayloadSize",
                "The bytes of the line in each packet. Zero gives 256 for E1 and 192 for T1.",
                UintegerValue(0),
                fixed(MakeUintegerAccessor(&TdmSink::m_payloadSize)),
                MakeUintegerChecker<uint32_t>(0, vacation::TdmLine::MAX_PAYLOAD))
            .AddAttribute("Port",
                          "The UDP port.",
                          UintegerValue(2142),
                          fixed(MakeUintegerAccessor(&TdmSink::m_port)),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("ReorderDepth",
                          "A missing packet is given up when one comes that is this far ahead.",
                          UintegerValue(4),
                          vacation::Announced(MakeUintegerAccessor(&TdmSink::m_reorderDepth)),
                          MakeUintegerChecker<uint32_t>(1, 30000))
            .AddAttribute("PlayoutDelay",
                          "How long the store fills, at the start and when the sink locks anew. "
                          "A change moves the playout by whole payloads.",
                          TimeValue(MilliSeconds(10)),
                          followed(MakeTimeAccessor(&TdmSink::m_playoutDelay)),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("StoreDepth",
                          "The longest that a packet may wait. Zero gives twice PlayoutDelay.",
                          TimeValue(Time(0)),
                          followed(MakeTimeAccessor(&TdmSink::m_storeDepth)),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Filler",
                          "The byte that is played in place of a missing one.",
                          UintegerValue(0xff),
                          fixed(MakeUintegerAccessor(&TdmSink::m_filler)),
                          MakeUintegerChecker<uint8_t>())
            .AddAttribute("MissingPackets",
                          "So many missing payloads in a row start the loss-of-packet state.",
                          UintegerValue(10),
                          fixed(MakeUintegerAccessor(&TdmSink::m_missingPackets)),
                          MakeUintegerChecker<uint32_t>(1, 1000000000))
            .AddAttribute("GoodPackets",
                          "So many packets in a row set the line up, end the loss-of-packet state, "
                          "or, if they are of another stream, make the sink lock to it.",
                          UintegerValue(2),
                          fixed(MakeUintegerAccessor(&TdmSink::m_goodPackets)),
                          MakeUintegerChecker<uint32_t>(1, 1000000000))
            .AddAttribute(
                "SlipPackets",
                "So many late packets in a row make the store fill anew. Zero means never.",
                UintegerValue(10),
                vacation::Announced(MakeUintegerAccessor(&TdmSink::m_slipPackets)),
                MakeUintegerChecker<uint32_t>())
            .AddAttribute("SetUpTimeout",
                          "How long the sink of a TdmPseudowire waits for GoodPackets in a row "
                          "before it enters the loss-of-packet state.",
                          TimeValue(Seconds(5)),
                          fixed(MakeTimeAccessor(&TdmSink::m_setUpTimeout)),
                          MakeTimeChecker(Time(0), Seconds(1e6)))
            .AddAttribute(
                "ClockRecovery",
                "none, or adaptive to steer the line's clock by the arrivals.",
                StringValue("none"),
                fixed(vacation::MakeChoiceAccessor(&TdmSink::m_recovery)),
                vacation::MakeChoiceChecker<ClockRecovery>("ClockRecovery", {"none", "adaptive"}))
            .AddAttribute("RecoveryWindow",
                          "The time over which clock recovery takes the least delay.",
                          TimeValue(Seconds(1)),
                          fixed(MakeTimeAccessor(&TdmSink::m_recoveryWindow)),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("RecoveryMemory",
                          "The time constant of clock recovery, once it has settled.",
                          TimeValue(Seconds(100)),
                          fixed(MakeTimeAccessor(&TdmSink::m_recoveryMemory)),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("PullRange",
                          "The parts per million by which clock recovery may move the clock.",
                          DoubleValue(1000),
                          fixed(MakeDoubleAccessor(&TdmSink::m_pullRange)),
                          MakeDoubleChecker<double>(0, 2e5))
            .AddAttribute("OscillatorOffset",
                          "How fast the sink's own oscillator runs, in parts per million.",
                          DoubleValue(0),
                          fixed(MakeDoubleAccessor(&TdmSink::m_oscillatorOffset)),
                          MakeDoubleChecker<double>(-1e5, 1e5))
            .AddAttribute("OscillatorDrift",
                          "The parts per million that it gains in each second from time zero, up "
                          "to 10% in all.",
                          DoubleValue(0),
                          fixed(MakeDoubleAccessor(&TdmSink::m_oscillatorDrift)),
                          MakeDoubleChecker<double>(-100, 100))
            .AddAttribute("OscillatorNoise",
                          "Its white noise of frequency, as the Allan deviation over a second in "
                          "parts per million.",
                          DoubleValue(0),
                          fixed(MakeDoubleAccessor(&TdmSink::m_oscillatorNoise)),
                          MakeDoubleChecker<double>(0, 100))
            .AddTraceSource("Play",
                            "A payload of the line is played or filled in.",
                            MakeTraceSourceAccessor(&TdmSink::m_playTrace),
                            "ns3::TdmSink::PlayTracedCallback")
            .AddTraceSource(
                "Rx",
                "A payload of the stream comes; gives its wait, which is negative if it is late.",
                MakeTraceSourceAccessor(&TdmSink::m_rxTrace),
                "ns3::TdmSink::PayloadTracedCallback")
            .AddTraceSource(
                "Playout",
                "A payload is played; gives the instant at which the sink had it in order.",
                MakeTraceSourceAccessor(&TdmSink::m_playoutTrace),
                "ns3::TdmSink::PayloadTracedCallback")
            .AddTraceSource("LossState",
                            "The loss-of-packet state is entered or left.",
                            MakeTraceSourceAccessor(&TdmSink::m_lossStateTrace),
                            "ns3::TdmSink::LossStateTracedCallback");
    return tid;
}

TdmSink::TdmSink() = default;

TdmSink::~TdmSink() = default;

int64_t
TdmSink::AssignStreams(int64_t stream)
{
    m_stream = stream;
    if (m_noise)
    {
        m_noise->SetStream(stream);
    }
    return 1;
}

void
TdmSink::DoDispose()
{
    m_timer.Cancel();
    m_sockets.clear();
    Application::DoDispose();
}

const TdmSink::Counts&
TdmSink::GetCounts() const
{
    static const Counts none;
    if (IsListening())
    {
        m_playout->CatchUp(Simulator::Now());
    }
    return m_playout ? m_playout->GetCounts() : none;
}

bool
TdmSink::IsInLossState() const
{
    GetCounts();
    return m_playout && m_playout->inLossState;
}

bool
TdmSink::IsListening() const
{
    return !m_sockets.empty();
}

Time
TdmSink::GetLastDue() const
{
    return m_playout->lastDue;
}

void
TdmSink::StartApplication()
{
    NS_LOG_FUNCTION(this);
    // A variable that is never used would still move ns-3's automatic streams on.
    if (m_oscillatorNoise > 0)
    {
        m_noise = CreateObject<NormalRandomVariable>();
        m_noise->SetStream(m_stream);
    }
    try
    {
        m_playout = std::make_unique<vacation::Playout>(*this);
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG("ns3::TdmSink: " << error.what());
    }
    const auto listen = [this](const Address& local) {
        m_sockets.push_back(Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId()));
        NS_ABORT_MSG_IF(m_sockets.back()->Bind(local) != 0,
                        "ns3::TdmSink: Port " << m_port << " is taken");
        m_sockets.back()->SetRecvCallback(MakeCallback(&TdmSink::Receive, this));
    };
    if (GetNode()->GetObject<Ipv4>())
    {
        listen(InetSocketAddress(Ipv4Address::GetAny(), m_port));
    }
    if (GetNode()->GetObject<Ipv6>())
    {
        listen(Inet6SocketAddress(Ipv6Address::GetAny(), m_port));
    }
    if (m_isUp)
    {
        SetUp();
    }
}

void
TdmSink::StopApplication()
{
    for (const auto& socket : std::exchange(m_sockets, {}))
    {
        socket->Close();
    }
    Simulator::Remove(m_timer);
    if (m_playout)
    {
        m_playout->Flush(Simulator::Now());
    }
}

void
TdmSink::Receive(Ptr<Socket> socket)
{
    while (const auto packet = socket->Recv())
    {
        NS_LOG_FUNCTION(this << packet);
        try
        {
            m_playout->Accept(packet, Simulator::Now());
        }
        catch (const std::invalid_argument& error)
        {
            NS_ABORT_MSG("ns3::TdmSink: " << error.what());
        }
    }
    Wake();
}

void
TdmSink::Wake()
{
    const Time now = Simulator::Now();
    m_playout->CatchUp(now);
    const auto next = m_playout->GetNextWork(m_isUp);
    if (next && !m_timer.IsExpired() && TimeStep(m_timer.GetTs()) == *next)
    {
        return;
    }
    Simulator::Remove(m_timer);
    if (next)
    {
        m_timer = Simulator::Schedule(std::max(*next - now, Time(0)), &TdmSink::Wake, this);
    }
}

void
TdmSink::SetUp()
{
    NS_LOG_FUNCTION(this);
    m_isUp = true;
    if (IsListening())
    {
        m_playout->Expect(Simulator::Now() + m_setUpTimeout);
        Wake();
    }
}

void
TdmSink::TearDown(uint16_t lastSequence)
{
    NS_LOG_FUNCTION(this << lastSequence);
    m_isUp = false;
    if (IsListening())
    {
        m_playout->EndAfter(lastSequence, Simulator::Now());
        Wake();
    }
}

} // namespace ns3

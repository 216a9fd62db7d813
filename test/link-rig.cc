/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "link-rig.h"

#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/traffic-class-tag.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::test
{

LinkRig::LinkRig(const RootDiscHelper& helper, DataRate rate)
    : link(rate),
      disc(DynamicCast<TimedServerQueueDisc>(helper.Install(link.GetDevice()).Get(0))),
      m_socket(Socket::CreateSocket(link.GetDevice()->GetNode(), UdpSocketFactory::GetTypeId()))
{
    m_socket->Connect(link.GetSinkAddress());
    link.GetDevice()->TraceConnectWithoutContext("PhyTxBegin",
                                                 MakeCallback(&LinkRig::NoteStart, this));
    disc->TraceConnectWithoutContext("ClassDrop", MakeCallback(&LinkRig::NoteDrop, this));
    predictor.Install(disc);
}

void
LinkRig::NoteStart(Ptr<const Packet> packet)
{
    TrafficClassTag tag;
    packet->PeekPacketTag(tag);
    starts[tag.GetClass()].push_back(Simulator::Now());
}

void
LinkRig::NoteDrop(uint32_t /* classIndex */,
                  Ptr<const QueueDiscItem> /* item */,
                  const char* reason)
{
    drops.emplace_back(reason);
}

void
LinkRig::Send(const std::vector<double>& milliseconds, uint32_t classIndex, uint32_t wireBytes)
{
    void (*send)(Ptr<Socket>, Ptr<Packet>) = [](Ptr<Socket> socket, Ptr<Packet> packet) {
        socket->Send(packet);
    };
    for (const Time& time : Milliseconds(milliseconds))
    {
        const auto packet = Create<Packet>(wireBytes - 30);
        packet->AddPacketTag(TrafficClassTag(classIndex));
        Simulator::Schedule(time, send, m_socket, packet);
    }
}

void
LinkRig::Add(Ptr<Application> source, uint32_t classIndex, bool declare)
{
    source->SetAttribute("Remote", AddressValue(link.GetSinkAddress()));
    source->SetAttribute("Class", IntegerValue(classIndex));
    link.GetDevice()->GetNode()->AddApplication(source);
    if (declare)
    {
        predictor.DeclareTraffic(disc, classIndex, source);
    }
}

Ptr<PoissonSource>
LinkRig::AddPoisson(double rate,
                    uint64_t packets,
                    uint32_t classIndex,
                    const std::string& size,
                    bool declare)
{
    const auto source = CreateObjectWithAttributes<PoissonSource>("Rate",
                                                                  DoubleValue(rate),
                                                                  "MaxPackets",
                                                                  UintegerValue(packets),
                                                                  "PacketSize",
                                                                  StringValue(size));
    m_nextStream += source->AssignStreams(m_nextStream);
    Add(source, classIndex, declare);
    return source;
}

std::vector<Report::Subject>
LinkRig::Run(Time duration)
{
    if (!duration.IsZero())
    {
        Simulator::Stop(duration);
    }
    Simulator::Run();
    const auto report = predictor.GetReport();
    Simulator::Destroy();
    return report.points.front().subjects;
}

void
At(double milliseconds, std::function<void()> action)
{
    void (*call)(std::function<void()>) = [](std::function<void()> function) { function(); };
    Simulator::Schedule(Milliseconds({milliseconds})[0], call, std::move(action));
}

Ptr<RandomVariableStream>
InTurn(std::vector<double> values)
{
    const auto variable = CreateObject<DeterministicRandomVariable>();
    variable->SetValueArray(values.data(), values.size());
    return variable;
}

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIRE_RIG_H
#define VACATION_WIRE_RIG_H

#include "test/link-rig.h"

#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/point-to-point-channel.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/tdm-pseudowire-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::test
{

/// A channel that delays, repeats or loses the packets of a source, and tells nobody.
class HoldingChannel : public PointToPointChannel
{
  public:
    /// Gives, for a packet's number from 0 on, the milliseconds for which each copy is held.
    using Script = std::function<std::vector<double>(uint64_t)>;

    bool TransmitStart(Ptr<const Packet> packet,
                       Ptr<PointToPointNetDevice> from,
                       Time time) override
    {
        for (const double held : source->HasSent(*packet) ? script(m_next++) : std::vector{0.0})
        {
            PointToPointChannel::TransmitStart(packet,
                                               from,
                                               time + NanoSeconds(std::llround(1e6 * held)));
        }
        return true;
    }

    const TdmSource* source{nullptr}; //!< Whose packets it holds
    Script script;                    //!< For how long

  private:
    uint64_t m_next{0}; //!< The number of the next packet
};

/// A direct pseudowire over a first hop that can fail, with packets at 1, 2, ... ms.
struct Wire
{
    /// @param rate that of the first hop @param payload its bytes, or 0
    explicit Wire(const std::string& rate = "100Mbps", uint32_t payload = 0)
    {
        InternetStackHelper().Install(nodes);
        PointToPointHelper link;
        link.SetDeviceAttribute("DataRate", StringValue(rate));
        link.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("1000p"));
        first = link.Install(nodes.Get(0), nodes.Get(1));
        link.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
        const auto last = link.Install(nodes.Get(1), nodes.Get(2));
        router = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(first).GetAddress(1);
        far = Ipv4AddressHelper("10.0.1.0", "255.255.255.0").Assign(last).GetAddress(1);
        TrafficControlHelper().Uninstall(first);
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        first.Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(loss));
        TdmPseudowireHelper helper;
        helper.SetDirect();
        helper.SetPayloadSize(payload);
        wire = helper.Install(nodes.Get(0), last.Get(0), nodes.Get(2), far);
        TdmPseudowireHelper::AssignStreams(wire, 0);
        predictor.Install(wire);
    }

    /// Lose the packets that are sent after @p from and up to @p to milliseconds.
    void Cut(double from, double to) const
    {
        At(from + 0.5, [this] { loss->SetRate(1); });
        At(to + 0.5, [this] { loss->SetRate(0); });
    }

    /// Give the first hop a channel that holds the pseudowire's packets by @p script.
    void Hold(const HoldingChannel::Script& script) const
    {
        const auto channel = CreateObject<HoldingChannel>();
        channel->source = PeekPointer(wire->source);
        channel->script = script;
        for (const uint32_t end : {0, 1})
        {
            DynamicCast<PointToPointNetDevice>(first.Get(end))->Attach(channel);
        }
    }

    /// Add Poisson packets of 1000 bytes to the first hop, once the sink has locked.
    Ptr<PoissonSource> AddCross(double rate) const
    {
        const auto cross =
            CreateObjectWithAttributes<PoissonSource>("Remote",
                                                      AddressValue(InetSocketAddress(router, 9)),
                                                      "Rate",
                                                      DoubleValue(rate));
        cross->AssignStreams(10);
        cross->SetStartTime(MilliSeconds(2));
        nodes.Get(0)->AddApplication(cross);
        return cross;
    }

    /// Send @p packets, and go on for a second more. @return the pseudowire's report
    Report::Subject Run(uint64_t packets) const
    {
        wire->source->SetAttribute("MaxPackets", UintegerValue(packets));
        Simulator::Stop(Seconds(packets * wire->source->GetPeriod() + 1));
        Simulator::Run();
        return predictor.GetReport().points[0].subjects[0];
    }

    /// @return the sink's counts
    const TdmSink::Counts& GetCounts() const
    {
        return wire->sink->GetCounts();
    }

    NodeContainer nodes{3};   //!< The sender, the router and the receiver
    NetDeviceContainer first; //!< The first hop
    Ipv4Address router;       //!< Its far end
    Ipv4Address far;          //!< The receiver
    Ptr<RateErrorModel> loss{CreateObjectWithAttributes<RateErrorModel>(
        "ErrorUnit",
        StringValue("ERROR_UNIT_PACKET"))}; //!< On the first hop
    Ptr<TdmPseudowire> wire;                //!< The pseudowire
    AnalyticPredictorHelper predictor;      //!< Watches it
};

/// @return the simulated value of @p metric
inline double
GetValue(const Report::Subject& subject, const std::string& metric)
{
    return subject.GetMetric(metric).simulated.value().value;
}

} // namespace ns3::vacation::test

#endif // VACATION_WIRE_RIG_H

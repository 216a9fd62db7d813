/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"
#include "test/vacation-test.h"

#include "ns3/double.h"
#include "ns3/mechanism-probe.h"
#include "ns3/traced-callback.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("mechanism-probe");

/// A user's mechanism: one server, which takes 1 ms for a packet.
class Server : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::vacation::test::Server")
                                .SetParent<Object>()
                                .HideFromDocumentation()
                                .AddTraceSource("Offer",
                                                "A packet comes, and will wait so long.",
                                                MakeTraceSourceAccessor(&Server::m_offerTrace),
                                                "ns3::Time::TracedCallback");
        return tid;
    }

    void Offer(Ptr<RandomVariableStream> gaps, uint32_t packets)
    {
        const Time start = std::max(m_free, Simulator::Now());
        m_free = start + MilliSeconds(1);
        m_offerTrace(start - Simulator::Now());
        if (packets > 1)
        {
            Simulator::Schedule(Seconds(gaps->GetValue()), &Server::Offer, this, gaps, packets - 1);
        }
    }

  private:
    Time m_free;
    TracedCallback<Time> m_offerTrace;
};

class DerivedServer : public Server
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::vacation::test::DerivedServer")
                                .SetParent<Server>()
                                .HideFromDocumentation();
        return tid;
    }
};

/// Predicts M/D/1, times PERCENT / 100.
template <int PERCENT>
class ServerProbe : public MechanismProbe
{
  public:
    explicit ServerProbe(Ptr<Server> server)
        : m_server(server)
    {
    }

    void Start() override
    {
        Listen(m_server, "Offer", MakeCallback(&ServerProbe::OnOffer, this));
    }

    Prediction Predict(uint32_t /* subject */, const Traffic& traffic) const override
    {
        const double load = traffic.rate * 1e-3;
        return {load, 1e-5 * PERCENT * load / (2 * (1 - load))};
    }

  private:
    void OnOffer(Time wait)
    {
        NoteArrival(0, 1000);
        Simulator::Schedule(wait,
                            &ServerProbe::NoteService,
                            this,
                            0,
                            1000,
                            Simulator::Now(),
                            MilliSeconds(1));
    }

    Ptr<Server> m_server;
};

Report::Subject
Serve(Ptr<RandomVariableStream> gaps)
{
    const auto server = CreateObject<DerivedServer>();
    AnalyticPredictorHelper predictor;
    predictor.Install(server);
    gaps->SetStream(1);
    server->Offer(gaps, 100000);
    Simulator::Run();
    const auto report = predictor.GetReport();
    Simulator::Destroy();
    return report.points[0].subjects[0];
}

Ptr<RandomVariableStream>
Exponential(double mean)
{
    return CreateObjectWithAttributes<ExponentialRandomVariable>("Mean", DoubleValue(mean));
}

VACATION_TEST(RegisteredProbeGetsEachVerdict)
{
    EXPECT_ABORTS(Serve(Exponential(1)), "MechanismProbe::Register");

    MechanismProbe::Register<Server, ServerProbe<100>>();
    EXPECT_AGREES(Serve(Exponential(0.002)), "mean_wait");
    EXPECT_HAS(GetWarnings(Serve(Exponential(0.0009))), "no steady state");
    const auto bursty = Serve(InTurn({0.0001, 0.004}));
    EXPECT(bursty.GetMetric("mean_wait").verdict == Verdict::NOT_APPLICABLE);
    EXPECT_EQ(bursty.GetMetric("mean_wait").predicted.count(PredictionKind::EXACT), 0U);

    MechanismProbe::Register<DerivedServer, ServerProbe<130>>();
    EXPECT(Serve(Exponential(0.002)).GetMetric("mean_wait").verdict == Verdict::DIFFERS);
}

} // namespace

} // namespace ns3::vacation::test

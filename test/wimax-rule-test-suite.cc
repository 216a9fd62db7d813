/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/wimax-rig.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/gated-uplink-scheduler.h"
#include "ns3/inet-socket-address.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/poisson-source.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/uplink-rule.h"

#include <algorithm>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("wimax-rule");

using RuleFrame = UplinkRule::Frame;
using RuleGrants = std::vector<UplinkRule::Grant>;

/// A rule with no TypeId of its own, whose state is that of its function.
struct ScriptedRule : UplinkRule
{
    using Script = std::function<RuleGrants(const RuleFrame&)>;

    explicit ScriptedRule(Script given)
        : script(std::move(given))
    {
    }

    RuleGrants Allocate(const Frame& frame) override
    {
        return script(frame);
    }

    Ptr<UplinkRule> Fork() const override
    {
        return CopyObject<ScriptedRule>(this);
    }

    Script script;
};

/// Grants each request up to a cap, in every so many of its calls.
struct CappedRule : UplinkRule
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::TestCappedRule")
                                .SetParent<UplinkRule>()
                                .HideFromDocumentation()
                                .AddAttribute("Cap",
                                              "The most bytes of a grant.",
                                              UintegerValue(2000),
                                              MakeUintegerAccessor(&CappedRule::cap),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Period",
                                              "The frames from one round of grants to the next.",
                                              UintegerValue(1),
                                              MakeUintegerAccessor(&CappedRule::period),
                                              MakeUintegerChecker<uint32_t>(1));
        return tid;
    }

    RuleGrants Allocate(const Frame& frame) override
    {
        RuleGrants grants;
        const bool isDue = ++calls % period == 0;
        for (uint32_t i = 0; isDue && i < frame.stations.size(); ++i)
        {
            for (const Flow& flow : frame.stations[i].flows)
            {
                const Grant grant{i,
                                  flow.number,
                                  grants.empty() ? frame.start : grants.back().GetEnd(),
                                  frame.stations[i].CountSymbols(std::min(cap, flow.requested))};
                if (grant.symbols > 0 && grant.GetEnd() <= frame.end)
                {
                    grants.push_back(grant);
                }
            }
        }
        return grants;
    }

    Ptr<UplinkRule> Fork() const override
    {
        return CopyObject<CappedRule>(this);
    }

    uint32_t cap;
    uint32_t period;
    uint64_t calls{0};
};

/// Inherits a Fork that makes its parent.
struct UnforkedRule : CappedRule
{
};

/// A cell with a rule, whose stations each have the nrtPS flow 2 on port 5.
struct RuleRig : WimaxRig
{
    RuleRig(uint32_t stations, Ptr<UplinkRule> rule, const WimaxCellHelper& helper = Ideal())
        : WimaxRig(Build(stations, helper))
    {
        for (uint32_t i = 0; i < stations; ++i)
        {
            AddUplink(i, ServiceFlow::SF_TYPE_NRTPS, 5);
        }
        cell->GetUplinkScheduler()->SetRule(rule);
    }

    void AddUplink(uint32_t station, ServiceFlow::SchedulingType type, uint16_t port)
    {
        cell->AddFlow(station, ServiceFlow::SF_DIRECTION_UP, type, ToPort(port), 1000 * port);
    }

    void SetModulation(uint32_t station, WimaxPhy::ModulationType modulation) const
    {
        DynamicCast<SubscriberStationNetDevice>(cell->GetDevices().Get(station + 1))
            ->SetModulationType(modulation);
    }

    /// Watch the cell, with declared Poisson traffic on the first station's nrtPS flow.
    void Declare(double rate)
    {
        const InetSocketAddress sink(interfaces.GetAddress(0), 5000);
        PacketSinkHelper("ns3::UdpSocketFactory", sink)
            .Install(cell->GetDevices().Get(0)->GetNode());
        const auto source = CreateObject<PoissonSource>();
        source->SetAttribute("Remote", AddressValue(sink));
        source->SetAttribute("Rate", DoubleValue(rate));
        source->SetAttribute("Framing", UintegerValue(FrameLayout::FRAMING));
        source->SetAttribute("PacketSize",
                             StringValue("ns3::ConstantRandomVariable[Constant=200]"));
        source->AssignStreams(700);
        source->SetStartTime(Seconds(1));
        cell->GetDevices().Get(1)->GetNode()->AddApplication(source);
        predictor.Install(cell);
        predictor.DeclareTraffic(cell, 0, source);
    }

    Report::Subject GetFirst() const
    {
        return predictor.GetReport().points[0].subjects[0];
    }

    AnalyticPredictorHelper predictor;
};

Ptr<UplinkRule>
MakeScripted(ScriptedRule::Script script)
{
    return CreateObject<ScriptedRule>(std::move(script));
}

Ptr<CappedRule>
MakeCapped(uint32_t cap)
{
    const auto rule = CreateObject<CappedRule>();
    rule->SetAttribute("Cap", UintegerValue(cap));
    return rule;
}

double
GetPredictedDelay(const Report::Subject& subject)
{
    return subject.GetMetric("mean_delay").predicted.at(PredictionKind::APPROXIMATE);
}

VACATION_TEST(RuleIsToldOfTheFrameAndItsGrantsAreKept)
{
    for (const auto& helper : {WimaxCellHelper(), WimaxRig::Ideal()})
    {
        std::vector<RuleFrame> seen(1);
        const auto script = [&seen](const RuleFrame& frame) {
            seen.push_back(frame);
            return frame.number == 202   ? RuleGrants{{1, 2, 100, 20}, {0, 2, 40, 5}, {0, 2, 46, 4}}
                   : frame.number == 204 ? RuleGrants{{0, 2, 10, 50}}
                                         : RuleGrants{};
        };
        RuleRig rig(2, MakeScripted(script), helper);
        rig.AddUplink(1, ServiceFlow::SF_TYPE_UGS, 6);
        rig.SetModulation(1, WimaxPhy::MODULATION_TYPE_QPSK_12);
        rig.Send(rig.AtFrame(200.1), 0, false, 3, 200, 5);
        rig.Send(rig.AtFrame(200.1), 1, false, 1, 300, 5);
        rig.RunUntil(rig.AtFrame(205.5));

        EXPECT_EQ(seen.size(), 1 + 205);
        EXPECT(!seen[1].stations[0].flows[1].canSend);
        const RuleFrame& frame = seen[201];
        const FrameLayout& layout = rig.cell->GetUplinkScheduler()->Prepare();
        EXPECT_EQ(frame.number, 201);
        EXPECT_NEAR(frame.duration, 0.01, 1e-7);
        EXPECT_EQ(frame.start, 3 + 4); // The two polls
        EXPECT_EQ(frame.end, layout.uplinkSymbols - FrameLayout::CONTENTION_SYMBOLS);
        EXPECT_EQ(frame.maxGrants, layout.GetMaxAllocations() - 3);
        EXPECT_EQ(frame.stations[0].symbolBytes, 48);
        EXPECT_EQ(frame.stations[1].symbolBytes, 24);
        std::string flows;
        for (const auto& flow : frame.stations[1].flows)
        {
            flows += Say(flow.number,
                         ' ',
                         flow.type,
                         ' ',
                         flow.reservedRate,
                         ' ',
                         flow.canSend,
                         ' ',
                         flow.requested,
                         ';');
        }
        EXPECT_EQ(flows, "1 3 0 1 0;2 2 5000 1 300;3 0 6000 1 0;");

        // The grants of 240 and 192 bytes each cut a packet, which costs 10 bytes.
        std::vector<uint32_t> requests;
        for (uint32_t number = 200; number <= 205; ++number)
        {
            requests.push_back(seen[number].stations[0].flows[1].requested);
        }
        EXPECT_EQ(requests, (std::vector<uint32_t>{0, 600, 600, 188, 188, 0}));

        const auto expectEnd = [&](uint32_t station, uint32_t packet, int number, int symbol) {
            EXPECT_NEAR(rig.GetArrivals(station, false, 5).at(packet).GetSeconds(),
                        (rig.AtFrame(number) + layout.GetUplinkTime(symbol)).GetSeconds(),
                        1e-7);
        };
        expectEnd(0, 0, 202, 40 + 5);
        expectEnd(0, 1, 202, 46 + 4);
        expectEnd(1, 0, 202, 100 + 13);
        expectEnd(0, 2, 204, 10 + 4);
        EXPECT(rig.AllArrived());
        Simulator::Destroy();
    }
}

VACATION_TEST(ImpossibleGrantsAreRefusedInARunAndInAPrediction)
{
    RuleGrants many;
    for (uint32_t i = 0; i < 90; ++i)
    {
        many.push_back({0, 2, 10 + 2 * i, 1});
    }
    const std::vector<std::pair<RuleGrants, std::string>> cases{
        {{{2, 2, 20, 5}}, "{station 2, flow 2, start 20, symbols 5} names an unknown station"},
        {{{0, 0, 20, 5}}, "{station 0, flow 0, start 20, symbols 5} names no uplink flow"},
        {{{0, 3, 20, 5}}, "{station 0, flow 3, start 20, symbols 5} names no uplink flow"},
        {{{1, 2, 20, 5}}, "{station 1, flow 2, start 20, symbols 5} is for a flow that sleeps"},
        {{{0, 2, 20, 0}}, "{station 0, flow 2, start 20, symbols 0} is empty"},
        {{{0, 2, 2, 5}}, "{station 0, flow 2, start 2, symbols 5} lies outside the room"},
        {{{0, 2, 270, 7}}, "{station 0, flow 2, start 270, symbols 7} lies outside the room"},
        {{{0, 2, 20, UINT32_MAX}},
         "{station 0, flow 2, start 20, symbols 4294967295} lies outside"},
        {{{0, 1, 25, 5}, {0, 2, 20, 5}},
         "{station 0, flow 1, start 25, symbols 5} overlaps the grant {station 0, flow 2, start "
         "20"},
        {many,
         "{station 0, flow 2, start 90, symbols 1} is one too many; the map has room for 40"}};
    for (const auto& [grants, message] : cases)
    {
        RuleRig rig(2, MakeScripted([grants = grants](const RuleFrame& frame) {
                        return frame.number == 150 ? grants : RuleGrants{};
                    }));
        // This leaves 285 symbols for the uplink, and a map of 42 entries.
        rig.cell->GetUplinkScheduler()->SetAttribute("UplinkShare", DoubleValue(0.8));
        rig.cell->AddSleepClass(1, {2, 200, 200, 1, {}});
        rig.Declare(50);
        EXPECT_THROWS(rig.GetFirst(), "ScriptedRule, frame 150: the grant " + message);
        EXPECT_ABORTS(rig.RunUntil(Seconds(2)), "ScriptedRule, frame 150: the grant " + message);
        Simulator::Destroy();
    }
}

VACATION_TEST(MisplacedRulesAreRefused)
{
    EXPECT_ABORTS(RuleRig(1, CreateObject<UnforkedRule>()).RunUntil(Seconds(1)),
                  "ns3::TestCappedRule: Fork must return a new object of the rule's own class");

    RuleRig rig(1, nullptr);
    const auto setRule = [&rig] { rig.cell->GetUplinkScheduler()->SetRule(MakeCapped(200)); };
    EXPECT_ABORTS((rig.RunUntil(Seconds(0.1)), setRule()), "set the Rule before the simulation");
    EXPECT_ABORTS((rig.Declare(50), setRule(), rig.GetFirst()), "before the predictor");
    rig.cell->SetUplinkScheduler(CreateObject<GatedUplinkScheduler>());
    setRule();
    EXPECT_ABORTS(rig.RunUntil(Seconds(1)), "cannot take the Rule ns3::TestCappedRule");
}

VACATION_TEST(RuleThatGrantsTooLittleIsAnOverload)
{
    // The subframe holds 4,000 packets a second, and these caps 0 and about 115.
    for (const uint32_t cap : {0, 240})
    {
        RuleRig rig(1, MakeCapped(cap));
        rig.Declare(200);
        const auto before = rig.GetFirst();
        EXPECT(before.overloaded);
        EXPECT(before.metrics.empty());
        rig.RunUntil(Seconds(4));
        const auto after = rig.GetFirst();
        EXPECT_EQ(after.GetCount("delivered") > 0, cap > 0);
        EXPECT_HAS(GetWarnings(after), "they need more than ns3::TestCappedRule grants them");
        Simulator::Destroy();
    }
}

VACATION_LONG_TEST(SampleFollowsTheRuleAndItsAttributes)
{
    const auto rule = MakeCapped(2000);
    RuleRig rig(1, rule);
    rig.Declare(100);
    const double everyFrame = GetPredictedDelay(rig.GetFirst());

    // A request then waits for 0, 1 or 2 frames more.
    Config::Set("/NodeList/*/DeviceList/*/$ns3::WimaxCell/UplinkScheduler/Rule/Period",
                UintegerValue(3));
    EXPECT_NEAR(GetPredictedDelay(rig.GetFirst()) - everyFrame, 0.01, 0.001);

    rig.RunUntil(Seconds(150));
    const auto subject = rig.GetFirst();
    EXPECT_EQ(subject.basis, "sampled");
    EXPECT_AGREES(subject, "mean_delay", "energy_rate");
    EXPECT_HAS(GetWarnings(subject), "no model covers ns3::TestCappedRule");
    EXPECT_HAS(GetWarnings(subject), "checks the cell around the rule, and not the rule");
    EXPECT_EQ(subject.GetMetric("mean_delay").predicted.size(), 1);
    EXPECT_EQ(rule->calls, 0);

    rule->SetAttribute("Period", UintegerValue(1));
    const auto changed = rig.GetFirst();
    EXPECT_EQ(GetPredictedDelay(changed), GetPredictedDelay(subject));
    EXPECT_HAS(GetWarnings(changed), "one was set after the first frame");
}

VACATION_LONG_TEST(AnotherRuleOfTheSameClassIsPredictedAnew)
{
    const auto grantFrom = [](uint32_t start) {
        return MakeScripted([start](const RuleFrame&) { return RuleGrants{{0, 2, start, 60}}; });
    };
    RuleRig rig(1, grantFrom(10));
    rig.Declare(200);
    const double early = GetPredictedDelay(rig.GetFirst());
    rig.cell->GetUplinkScheduler()->SetRule(grantFrom(100));
    // With room to spare, a later grant takes as many more packets as it makes the others wait.
    const double late = GetPredictedDelay(rig.GetFirst());
    EXPECT(late != early);
    EXPECT_CLOSE(late, early, 0.02);
}

VACATION_TEST(FlowsThatShareASubjectNeedARun)
{
    RuleRig rig(1, MakeCapped(2000));
    rig.AddUplink(0, ServiceFlow::SF_TYPE_NRTPS, 6);
    rig.Declare(100);
    EXPECT(rig.GetFirst().metrics.empty());
    EXPECT_HAS(GetWarnings(rig.GetFirst()), "only a run tells which flow a packet takes");
    rig.RunUntil(Seconds(3));
    EXPECT_EQ(rig.GetFirst().basis, "trace");
    EXPECT_AGREES(rig.GetFirst(), "mean_delay");
}

/// Gives legal grants by chance: unasked, several for a flow, and with gaps. It draws by all that
/// it is told, so two copies part for good if one is told anything else.
struct ChanceGrants
{
    RuleGrants operator()(const RuleFrame& frame)
    {
        RuleGrants grants;
        uint32_t start = frame.start;
        for (uint32_t i = 0; i < frame.stations.size(); ++i)
        {
            for (const auto& flow : frame.stations[i].flows)
            {
                dice.seed(dice() + frame.number + frame.end + frame.maxGrants + flow.requested +
                          flow.canSend + flow.type + flow.reservedRate);
                const uint32_t most = 2 + frame.stations[i].CountSymbols(flow.requested);
                for (uint32_t count = flow.canSend ? dice() % 3 : 0; count > 0; --count)
                {
                    const uint32_t gap = dice() % 2;
                    const uint32_t symbols = 1 + dice() % std::min(most, 60U);
                    const UplinkRule::Grant grant{i, flow.number, start + gap, symbols};
                    if (grant.GetEnd() <= frame.end && grants.size() < frame.maxGrants)
                    {
                        grants.insert(grants.begin(), grant);
                        start = grant.GetEnd();
                    }
                }
            }
        }
        return grants;
    }

    std::minstd_rand dice;
};

VACATION_TEST(RecursionMatchesRandomRulesInRandomCells)
{
    std::mt19937 dice(1);
    const auto roll = [&dice](uint32_t low, uint32_t high) -> uint32_t {
        return low + dice() % (high - low + 1);
    };
    for (int trial = 0; trial < 20; ++trial)
    {
        const uint32_t stations = roll(1, 4);
        RuleRig rig(stations,
                    MakeScripted(ChanceGrants{std::minstd_rand(dice())}),
                    trial % 4 == 0 ? WimaxCellHelper() : WimaxRig::Ideal());
        for (uint32_t i = 0; i < stations; ++i)
        {
            rig.AddUplink(i, ServiceFlow::SF_TYPE_UGS, 6);
            rig.AddUplink(i, ServiceFlow::SF_TYPE_RTPS, 7);
            rig.SetModulation(i, static_cast<WimaxPhy::ModulationType>(roll(0, 6)));
            rig.cell->SetJoinTime(i, MilliSeconds(roll(0, 1) * roll(0, 1000)));
            if (roll(0, 2) > 0)
            {
                SleepClass sleep{roll(1, 3), roll(1, 4), 8, roll(2, 3), {}};
                sleep.flows = roll(0, 2) > 0 ? sleep.flows : std::vector<uint32_t>{2, 3};
                rig.cell->AddSleepClass(i, sleep);
            }
            for (uint32_t bursts = roll(10, 30); bursts > 0; --bursts)
            {
                const Time time = MicroSeconds(roll(0, 2000000));
                const uint16_t port = roll(5, 8);
                const uint32_t count = roll(1, 3);
                const uint32_t bytes = roll(60, 700);
                rig.Send(time, i, roll(0, 4) == 0, count, bytes, port);
            }
        }
        rig.predictor.Install(rig.cell);
        rig.RunUntil(Seconds(6));
        EXPECT(rig.AllArrived());

        uint64_t compared = 0;
        const Report report = rig.predictor.GetReport();
        for (const auto& subject : report.points[0].subjects)
        {
            if (subject.GetCount("delivered") > 0)
            {
                EXPECT_EQ(subject.basis, "trace");
                EXPECT_NEAR(subject.GetMetric("mean_delay").simulated->value,
                            GetPredictedDelay(subject),
                            1e-7);
                compared += subject.GetCount("delivered");
            }
            for (const auto& metric : subject.metrics)
            {
                EXPECT(metric.verdict != Verdict::DIFFERS);
            }
        }
        EXPECT_EQ(compared, rig.CountArrivals());
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/line-rig.h"
#include "test/vacation-test.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/traffic-control-helper.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("flow-monitor");

VACATION_TEST(CountsAndMeansAreThoseOfFlowMonitor)
{
    for (const bool isIpv6 : {false, true})
    {
        LineRig rig(2, isIpv6);
        TrafficControlHelper::Default().Install(rig.devices);
        rig.AddSource(0, 2, 1000);
        rig.AddSource(1, 2, 1000)->SetStartTime(Seconds(1));
        FlowMonitorHelper flows;
        const auto monitor = flows.InstallAll();
        AnalyticPredictorHelper predictor;
        predictor.FollowFlows(rig.nodes);
        Simulator::Stop(Seconds(5));
        Simulator::Run();
        const auto subjects = predictor.GetReport().points[0].subjects;
        EXPECT_EQ(monitor->GetFlowStats().size(), 2);
        auto flow = subjects.begin();
        for (const auto& [number, stock] : monitor->GetFlowStats())
        {
            EXPECT_EQ(flow->GetCount("offered"), stock.txPackets);
            EXPECT_EQ(flow->GetCount("delivered"), stock.rxPackets);
            EXPECT_EQ(flow->GetCount("dropped"), stock.lostPackets);
            EXPECT(stock.lostPackets > 0);
            EXPECT_CLOSE(
                flow->GetMetric("mean_delay").simulated.value_or(Report::Simulated{}).value,
                stock.delaySum.GetSeconds() / stock.rxPackets,
                1e-9);
            ++flow;
        }
        Simulator::Destroy();
    }
}

} // namespace

} // namespace ns3::vacation::test

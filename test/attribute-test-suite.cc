/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"
#include "test/vacation-test.h"

#include "ns3/config.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/cycle-queue-disc.h"
#include "ns3/enum.h"
#include "ns3/jitter-buffer-queue-disc.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/sleep-queue-disc.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("attribute");

VACATION_TEST(BadListsAndChoicesAreRefusedAtOnceWithTheirCause)
{
    for (const auto& [attribute, text, cause] : std::vector<std::array<std::string, 3>>{
             {"CycleQueueDisc::Windows", "10ms,soon", "Windows must be a time"},
             {"CycleQueueDisc::Gaps", "-1ms", "Gaps must be a time"},
             {"CycleQueueDisc::Buffers", "0", "Buffers must be none, or"},
             {"SleepQueueDisc::Windows", "0ms", "Windows must be a time"},
             {"JitterBufferQueueDisc::Rule", "b", "one of algorithm-b, constant, table"},
             {"JitterBufferQueueDisc::Intervals", "1ms,", "Intervals must be a time"},
             {"GatedPollingQueueDisc::Weights", "-1", "Weights must be a number"},
             {"GatedPollingQueueDisc::Reserved", "1,3:1", "Reserved"},
             {"DscpClassFilter::Classes", "64:0", "from 0 to 63"},
             {"SleepRadio::Power", "1,2", "Power must be the watts"},
             {"DbmapSource::OnOff", "0.1", "three probabilities"},
             {"DbmapSource::Matrices", "0.5/0.6", "Matrices"},
             {"DbmapSource::Sizes", "64:0.5", "sum to 1"},
             {"TdmSource::Line", "E3", "one of E1, T1"},
             {"TdmSink::Line", "", "one of E1, T1"}})
    {
        const std::string name = "ns3::" + attribute;
        const StringValue value(text);
        EXPECT_ABORTS(Config::SetDefault(name, value), cause);
    }
    EXPECT_ABORTS(CycleLinkHelper().SetWindows({Time(0)}), "Windows must be a time");
}

VACATION_TEST(TypedAndTextValuesAreTheSame)
{
    const auto cycle =
        CreateObjectWithAttributes<CycleQueueDisc>("Windows",
                                                   StringValue("1 ms, 0.002"),
                                                   "Buffers",
                                                   LimitListValue({std::nullopt, 8}));
    TimeListValue windows;
    cycle->GetAttribute("Windows", windows);
    EXPECT_EQ(windows.Get(), Milliseconds({1, 2}));
    StringValue text;
    cycle->GetAttribute("Windows", text);
    NS_TEST_EXPECT_MSG_EQ(text.Get(), "1 ms, 0.002", "a list reads back as it was typed");
    cycle->GetAttribute("Buffers", text);
    NS_TEST_EXPECT_MSG_EQ(text.Get(), "none,8", "a typed list has a text");

    const auto jitter =
        CreateObjectWithAttributes<JitterBufferQueueDisc>("Rule",
                                                          EnumValue(JitterBufferQueueDisc::TABLE));
    jitter->GetAttribute("Rule", text);
    NS_TEST_EXPECT_MSG_EQ(text.Get(), "table", "an enumerator has a name");
    jitter->SetAttribute("Rule", StringValue("Constant"));
    EXPECT_EQ(jitter->GetIntervals().front(), jitter->GetIntervals().back());
}

VACATION_TEST(ConfigPathReachesTheRadio)
{
    const LinkRig rig{SleepLinkHelper()};
    Config::Set("/NodeList/*/$ns3::TrafficControlLayer/RootQueueDiscList/*/$ns3::SleepQueueDisc/"
                "Radio/Power",
                StringValue("3,2,1,0"));
    EXPECT_EQ(DynamicCast<SleepQueueDisc>(rig.disc)->GetRadio()->GetPower()[RadioState::BUSY], 3);
}

VACATION_TEST(HelperFixesEveryStream)
{
    const auto run = [this](int64_t stream) {
        SleepLinkHelper sleep;
        sleep.SetAttribute("WindowScale", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
        LinkRig rig(sleep);
        rig.Add(CreateObjectWithAttributes<PoissonSource>("MaxPackets", UintegerValue(20)));
        EXPECT(rig.link.AssignStreams(stream) >= 3);
        rig.Run();
        Simulator::Destroy();
        return rig.starts[0];
    };
    const auto first = run(7);
    EXPECT_EQ(first.size(), 20U);
    EXPECT_EQ(run(7), first);
    EXPECT(run(70) != first);
}

} // namespace

} // namespace ns3::vacation::test

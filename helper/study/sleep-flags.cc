/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-flags.h"

#include "helper/study/receiver-flags.h"
#include "model/policy/message-text.h"

#include "ns3/string.h"

#include <cmath>

namespace ns3::vacation::sleep_link
{

namespace
{
const std::string DISC = "ns3::SleepQueueDisc::";

} // namespace

void
AddFlags(StudyHelper& study)
{
    AddReceiverFlags(study);
    study.AddFlag("class", "1", "The power saving class: 1, 2 or 3");
    study.AddFlag("initialWindow", "2ms", "The first sleep window");
    study.AddFlag("factor", "2", "The growth from one window of class 1 to the next");
    study.AddFlag("maxExponent", "9", "How many times the windows of class 1 grow");
    study.AddFlag("listen", "1ms", "The listening window");
    study.AddFlag("warmUp", "1ms", "The time from the last window to service");
    study.AddFlag("windowLaw", "deterministic", "deterministic or exponential");
    study.AddFlag("idleTimer", "0", "The time awake after the queue empties");

    for (const auto& [flag, attribute] : {std::pair{"class", "Class"},
                                          {"initialWindow", "InitialWindow"},
                                          {"factor", "Factor"},
                                          {"maxExponent", "MaxExponent"},
                                          {"listen", "Listen"},
                                          {"warmUp", "WarmUp"},
                                          {"idleTimer", "IdleTimer"}})
    {
        study.LinkFlag(flag, DISC + attribute);
    }
    for (const char* flag : {"class", "initialWindow", "factor", "maxExponent"})
    {
        study.LinkFlag(flag, DISC + "Windows", false);
    }
    study.LinkFlag("maxExponent", DISC + "FinalWindow", false);
    study.LinkFlag("windowLaw", DISC + "WindowScale", false);
}

SleepQueue
ReadQueue(const StudyRun& run)
{
    SleepQueue queue = ReadReceiver(run);
    const auto number = run.Get("class").AsCount(1, 3);
    const double initial = run.Get("initialWindow").AsTime().GetSeconds();
    const double factor = run.Get("factor").AsNumberIn(1, 1e6);
    const auto exponent = run.Get("maxExponent").AsCount(0, SleepWindows::MAX_STAGES - 1);
    if (number == 1 && initial * std::pow(factor, exponent) > 1e6)
    {
        run.Get("maxExponent")
            .Refuse("small enough, with --factor, for a final window of at most 1e6s");
    }
    if (number != 1)
    {
        run.MarkUnused({"factor", "maxExponent"});
    }
    if (number == 3)
    {
        run.MarkUnused({"listen"});
    }
    queue.windows = SleepWindows::OfClass(number, initial, factor, exponent);
    queue.exponentialWindows = run.Get("windowLaw").AsChoice({"deterministic", "exponential"}) == 1;
    queue.listen = run.Get("listen").AsTime(SettingText::NON_NEGATIVE).GetSeconds();
    queue.warmUp = run.Get("warmUp").AsTime(SettingText::NON_NEGATIVE).GetSeconds();
    queue.idleTimer = run.Get("idleTimer").AsTime(SettingText::NON_NEGATIVE).GetSeconds();
    return queue;
}

void
Build(StudyRun& run, const SleepQueue& queue)
{
    SleepLinkHelper sleep;
    if (run.IsOverridden(DISC + "Windows") || run.IsOverridden(DISC + "FinalWindow"))
    {
        sleep.SetAttribute("Class", StringValue(Say(run.Get("class").AsCount(1, 3))));
        sleep.SetAttribute("InitialWindow", TimeValue(Seconds(queue.windows.Get(0))));
        sleep.SetAttribute("Factor", StringValue(ToSettingText(run.Get("factor").AsNumber())));
    }
    else if (queue.windows.Repeats())
    {
        std::vector<Time> windows;
        for (const double window : queue.windows.GetStages())
        {
            windows.push_back(Seconds(window));
        }
        sleep.SetAttribute("Windows", TimeListValue(windows));
    }
    else
    {
        sleep.SetAttribute("Class", StringValue("3"));
        sleep.SetAttribute("InitialWindow", TimeValue(Seconds(queue.windows.Get(0))));
    }
    sleep.SetAttribute("Listen", TimeValue(Seconds(queue.listen)));
    sleep.SetAttribute("WarmUp", TimeValue(Seconds(queue.warmUp)));
    sleep.SetAttribute("IdleTimer", TimeValue(Seconds(queue.idleTimer)));
    if (queue.exponentialWindows)
    {
        sleep.SetAttribute("WindowScale", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
    }
    BuildLink(run, queue, sleep);
}

} // namespace ns3::vacation::sleep_link

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-flags.h"

#include "model/policy/message-text.h"

#include "ns3/single-link-helper.h"
#include "ns3/sleep-link-helper.h"
#include "ns3/string.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation::sleep_link
{

namespace
{
// With this mean, the limits of a UDP packet change an exponential size's mean by 0.003%.
constexpr double MEAN_BYTES = 4000;

const std::string DISC = "ns3::SleepQueueDisc::";

/// @return the rate at which @p meanBytes take the mean service of @p queue
DataRate
GetRate(double meanBytes, const SleepQueue& queue)
{
    return {static_cast<uint64_t>(8 * meanBytes / queue.service.GetMean() * (1 + 1e-14))};
}

} // namespace

void
AddFlags(StudyHelper& study)
{
    study.AddLawFlags();
    study.AddFlag("class", "1", "The power saving class: 1, 2 or 3");
    study.AddFlag("arrivalRate", "100", "Packets a second");
    study.AddFlag("service",
                  "1ms",
                  "The mean transmission time; it sets the link's rate for packets of 4000 bytes, "
                  "or for --sizes");
    study.AddFlag("serviceLaw", "exponential", "exponential or deterministic");
    study.AddFlag("initialWindow", "2ms", "The first sleep window");
    study.AddFlag("factor", "2", "The growth from one window of class 1 to the next");
    study.AddFlag("maxExponent", "9", "How many times the windows of class 1 grow");
    study.AddFlag("listen", "1ms", "The listening window");
    study.AddFlag("warmUp", "1ms", "The time from the last window to service");
    study.AddFlag("windowLaw", "deterministic", "deterministic or exponential");
    study.AddFlag("power", "1,0.2,0.2,0", "Watts when busy, listening, idle and asleep");

    for (const auto& [flag, attribute] : {std::pair{"class", "Class"},
                                          {"initialWindow", "InitialWindow"},
                                          {"factor", "Factor"},
                                          {"maxExponent", "MaxExponent"},
                                          {"listen", "Listen"},
                                          {"warmUp", "WarmUp"}})
    {
        study.LinkFlag(flag, DISC + attribute);
    }
    for (const char* flag : {"class", "initialWindow", "factor", "maxExponent"})
    {
        study.LinkFlag(flag, DISC + "Windows", false);
    }
    study.LinkFlag("maxExponent", DISC + "FinalWindow", false);
    study.LinkFlag("windowLaw", DISC + "WindowScale", false);
    study.LinkFlag("power", "ns3::SleepRadio::Power");
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
}

SleepQueue
ReadQueue(const StudyRun& run)
{
    const std::vector<std::string> laws{"deterministic", "exponential"};
    const double service = run.Get("service").AsTime().GetSeconds();
    if (service < 1e-7 || service > 10)
    {
        run.Get("service").Refuse("a time from 100ns to 10s");
    }
    const auto number = run.Get("class").AsCount(1, 3);
    const double initial = run.Get("initialWindow").AsTime().GetSeconds();
    const double factor = run.Get("factor").AsNumberIn(1, 1e6);
    const auto exponent = run.Get("maxExponent").AsCount(0, SleepWindows::MAX_STAGES - 1);
    if (number == 1 && initial * std::pow(factor, exponent) > 1e6)
    {
        run.Get("maxExponent")
            .Refuse("small enough, with --factor, for a final window of at most 1e6s");
    }
    const auto sizes = run.GetSizes(1);
    return {0,
            !sizes.empty() && run.Prefers("sizes", "serviceLaw")
                ? sizes[0].Scale(service / sizes[0].GetMean())
            : run.Get("serviceLaw").AsChoice(laws) == 1 ? DurationLaw::Exponential(service)
                                                        : DurationLaw::Constant(service),
            SleepWindows::OfClass(number, initial, factor, exponent),
            run.Get("windowLaw").AsChoice(laws) == 1,
            run.Get("listen").AsTime(SettingText::NON_NEGATIVE).GetSeconds(),
            run.Get("warmUp").AsTime(SettingText::NON_NEGATIVE).GetSeconds(),
            SleepRadio::ReadPower(run.Get("power"))};
}

DataRate
GetLinkRate(const SleepQueue& queue)
{
    return GetRate(MEAN_BYTES, queue);
}

void
Build(StudyRun& run, const SleepQueue& queue)
{
    const auto sizes = run.GetSizes(1);
    const SingleLinkHelper link(sizes.empty() ? GetLinkRate(queue)
                                              : GetRate(sizes[0].GetMean(), queue));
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
    if (queue.exponentialWindows)
    {
        sleep.SetAttribute("WindowScale", StringValue("ns3::ExponentialRandomVariable[Mean=1]"));
    }
    const auto disc = DynamicCast<SleepQueueDisc>(sleep.Install(link.GetDevice()).Get(0));
    disc->GetRadio()->SetAttribute("Power", StringValue(run.Get("power").GetText()));
    disc->AssignStreams(link.GetDevice()->GetNode()->GetId() / 2 % 1000);

    if (run.Get("traffic").IsSet() && run.IsGiven("arrivalRate"))
    {
        run.Get("arrivalRate").Remark("it is not used, as --traffic is given");
    }
    link.AddSources(queue.service.GetAtoms().empty()
                        ? run.Offer(disc,
                                    {queue.arrivalRate},
                                    Say("ns3::ExponentialRandomVariable[Mean=", MEAN_BYTES, "]"))
                        : run.Offer(disc, {queue.arrivalRate}, MEAN_BYTES));
    link.EnablePcap(run.Get("pcap").GetText());
}

} // namespace ns3::vacation::sleep_link

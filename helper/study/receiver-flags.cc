/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "receiver-flags.h"

#include "model/policy/message-text.h"

#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/single-link-helper.h"
#include "ns3/sleep-energy-model.h"
#include "ns3/sleep-flags.h"
#include "ns3/string.h"
#include "ns3/udp-frame-source.h"

namespace ns3::vacation::sleep_link
{

namespace
{

using namespace ns3::energy;

// With this mean, the limits of a UDP packet change an exponential size's mean by 0.003%.
constexpr double MEAN_BYTES = 4000;

/// @return the rate at which @p meanBytes take the mean service of @p queue
DataRate
GetRate(double meanBytes, const SleepQueue& queue)
{
    return {static_cast<uint64_t>(8 * meanBytes / queue.service.GetMean() * (1 + 1e-14))};
}

/// Give @p radio the attributes of the flags.
void
ApplyRadioFlags(const StudyRun& run, SleepRadio& radio)
{
    for (const auto& [flag, name] :
         {std::pair{"power", "Power"}, {"transitions", "Transitions"}, {"deepSleep", "DeepSleep"}})
    {
        if (const SettingText text = run.Get(flag); text.IsSet() || name == std::string("Power"))
        {
            TypeId::AttributeInformation attribute;
            SleepRadio::GetTypeId().LookupAttributeByName(name, &attribute);
            dynamic_cast<const TextChecker&>(*attribute.checker).CheckText(text);
            radio.SetAttribute(name, StringValue(text.GetText()));
        }
    }
    if (run.Get("battery").IsSet())
    {
        radio.SetAttribute("Battery", DoubleValue(run.Get("battery").AsNumberIn(1e-6, 1e9)));
    }
}

/// A battery has a timer for ever, so this ends the run once the last of the @p links is done.
void
StopWhenDone(Ptr<SleepQueueDisc> disc,
             Ptr<UdpFrameSource> source,
             std::shared_ptr<uint32_t> links,
             uint32_t patience)
{
    if (source->IsFinished() && (disc->GetNPackets() == 0 || patience == 0 ||
                                 disc->GetRadio()->GetState() == RadioState::OFF))
    {
        if (--*links == 0)
        {
            // The last packet may still be in service.
            Simulator::Stop(disc->GetTransmissionTime(UINT16_MAX));
        }
        return;
    }
    Simulator::Schedule(Seconds(1),
                        &StopWhenDone,
                        disc,
                        source,
                        links,
                        patience - source->IsFinished());
}

} // namespace

void
AddRadioFlags(StudyHelper& study)
{
    study.AddFlag("power", "1,0.2,0.2,0", "Watts when busy, listening, idle and asleep");
    study.AddFlag("transitions",
                  "",
                  "The time and the extra joules of falling asleep, and those of waking");
    study.AddFlag("deepSleep",
                  "",
                  "The watts and the transitions of a deeper sleep; slashes part several");
    study.AddFlag("battery", "", "The joules of a battery; the radio stops when they are used up");
    study.LinkFlag("power", "ns3::SleepRadio::Power");
    study.LinkFlag("transitions", "ns3::SleepRadio::Transitions");
    study.LinkFlag("deepSleep", "ns3::SleepRadio::DeepSleep");
}

void
SetUpRadio(const StudyRun& run, Ptr<SleepRadio> radio)
{
    ApplyRadioFlags(run, *radio);
    if (run.Get("battery").IsSet() && run.Simulates())
    {
        const auto battery = CreateObject<BasicEnergySource>();
        battery->SetInitialEnergy(radio->GetProfile().batteryJoules);
        battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
        SleepEnergyModel::Install(radio, battery);
    }
}

void
AddReceiverFlags(StudyHelper& study)
{
    study.AddLawFlags();
    study.AddFramingFlag();
    study.AddFlag("arrivalRate", "100", "Packets a second");
    study.AddFlag("service",
                  "1ms",
                  "The mean transmission time; it sets the link's rate for packets of 4000 bytes, "
                  "or for --sizes");
    study.AddFlag("serviceLaw", "exponential", "exponential or deterministic");
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
    AddRadioFlags(study);
}

SleepQueue
ReadReceiver(const StudyRun& run)
{
    const double service = run.Get("service").AsTime().GetSeconds();
    if (service < 1e-7 || service > 10)
    {
        run.Get("service").Refuse("a time from 100ns to 10s");
    }
    const auto sizes = run.GetSizes(1);
    SleepQueue queue;
    queue.service = !sizes.empty() && run.Prefers("sizes", "serviceLaw")
                        ? sizes[0].Scale(service / sizes[0].GetMean())
                    : run.Get("serviceLaw").AsChoice({"deterministic", "exponential"}) == 1
                        ? DurationLaw::Exponential(service)
                        : DurationLaw::Constant(service);
    const auto radio = CreateObject<SleepRadio>();
    ApplyRadioFlags(run, *radio);
    queue.power = radio->GetPower();
    queue.radio = radio->GetProfile();
    return queue;
}

DataRate
GetLinkRate(const SleepQueue& queue)
{
    return GetRate(MEAN_BYTES, queue);
}

DurationLaw
GetFramedService(const StudyRun& run, const SleepQueue& queue)
{
    const auto sizes = run.GetSizes(1);
    const double byteTime =
        queue.service.GetMean() / (sizes.empty() ? MEAN_BYTES : sizes[0].GetMean());
    return run.HasEthernetFraming()
               ? run.GetWireBytes(queue.service.Scale(1 / byteTime)).Scale(byteTime)
               : queue.service;
}

void
BuildLink(StudyRun& run, const SleepQueue& queue, const SleepLinkHelper& sleep)
{
    const auto sizes = run.GetSizes(1);
    const SingleLinkHelper link(sizes.empty() ? GetLinkRate(queue)
                                              : GetRate(sizes[0].GetMean(), queue));
    const auto disc = DynamicCast<SleepQueueDisc>(sleep.Install(link.GetDevice()).Get(0));
    SetUpRadio(run, disc->GetRadio());
    disc->AssignStreams(link.GetDevice()->GetNode()->GetId() / 2 % 1000);

    if (run.Get("traffic").IsSet())
    {
        run.MarkUnused({"arrivalRate", "serviceLaw"});
    }
    if (run.Get("traffic").IsSet() && run.IsGiven("arrivalRate"))
    {
        run.Get("arrivalRate").Remark("it is not used, as --traffic is given");
    }
    const auto sources =
        queue.service.GetAtoms().empty()
            ? run.Offer(disc,
                        {queue.arrivalRate},
                        Say("ns3::ExponentialRandomVariable[Mean=", MEAN_BYTES, "]"))
            : run.Offer(disc, {queue.arrivalRate}, MEAN_BYTES);
    link.AddSources(sources);
    link.EnablePcap(run.Get("pcap").GetText());

    if (run.Get("battery").IsSet() && run.Simulates())
    {
        // The links of one run share a count, which their events keep alive.
        constexpr uint32_t PATIENCE = 10000; // Seconds, for packets that are never served
        static std::weak_ptr<uint32_t> shared;
        const auto links = shared.expired() ? std::make_shared<uint32_t>(0) : shared.lock();
        shared = links;
        ++*links;
        Simulator::ScheduleNow(&StopWhenDone,
                               disc,
                               DynamicCast<UdpFrameSource>(sources.Get(0)),
                               links,
                               PATIENCE);
    }
}

} // namespace ns3::vacation::sleep_link

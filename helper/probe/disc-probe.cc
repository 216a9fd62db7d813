/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "disc-probe.h"

#include "../../model/policy/message-text.h"

#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"

#include <cmath>
#include <iomanip>

namespace ns3::vacation
{

DiscProbe::DiscProbe(Ptr<TimedServerQueueDisc> disc)
    : m_disc(disc)
{
    Listen(disc, "Arrival", MakeCallback(&DiscProbe::OnArrival, this));
    Listen(disc, "Wait", MakeCallback(&DiscProbe::OnWait, this));
    Listen(disc, "ClassDrop", MakeCallback(&DiscProbe::OnDrop, this));
}

KnownVariable
ReadVariable(Ptr<const Object> object, const std::string& attribute)
{
    const auto variable = Read<PointerValue>(object, attribute);
    if (const auto constant = variable.Get<ConstantRandomVariable>())
    {
        return {constant->GetConstant(), false};
    }
    if (const auto random = variable.Get<ExponentialRandomVariable>();
        random && random->GetBound() == 0)
    {
        return {random->GetMean(), true};
    }
    throw std::invalid_argument("the model needs a " + attribute +
                                " that is constant, or exponential with no bound");
}

void
DiscProbe::Prepare()
{
    if (!m_disc->IsInitialized())
    {
        m_disc->Initialize();
    }
}

void
DiscProbe::OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item)
{
    GetWatch(subject).NoteArrival(Simulator::Now(), item->GetSize() + m_disc->GetFraming());
}

void
DiscProbe::OnWait(uint32_t subject, Ptr<const QueueDiscItem> item, Time wait, Time service)
{
    const Time now = Simulator::Now();
    NoteService(subject, wait, service);
    if (onPacket)
    {
        onPacket(subject,
                 {now - wait, now, now + service, item->GetSize() + m_disc->GetFraming(), nullptr});
    }
}

void
DiscProbe::NoteService(uint32_t subject, Time wait, Time service)
{
    const Time now = Simulator::Now();
    GetWatch(subject).NoteDelivery(now, wait, now - wait, now, now + service);
}

void
DiscProbe::OnDrop(uint32_t subject, Ptr<const QueueDiscItem> item, const char* reason)
{
    const Time now = Simulator::Now();
    GetWatch(subject).NoteDrop(now, reason);
    if (onPacket)
    {
        onPacket(subject,
                 {item->GetTimeStamp(), now, now, item->GetSize() + m_disc->GetFraming(), reason});
    }
}

DurationLaw
DiscProbe::GetServiceLaw(const Traffic& traffic) const
{
    const auto getTime = [this](double bytes) {
        const auto whole = static_cast<uint32_t>(bytes);
        const double below = ToSeconds(m_disc->GetTransmissionTime(whole));
        return below +
               (bytes - whole) * (ToSeconds(m_disc->GetTransmissionTime(whole + 1)) - below);
    };
    auto atoms = traffic.size.GetAtoms();
    for (auto& atom : atoms)
    {
        atom.value = getTime(atom.value);
    }
    return atoms.empty() ? DurationLaw::Exponential(getTime(traffic.size.GetMean()))
                         : DurationLaw::Discrete(atoms);
}

double
DiscProbe::AssumeOneSize(const Traffic& traffic, Forecast& forecast) const
{
    if (traffic.size.GetAtoms().size() != 1)
    {
        const double mean = traffic.size.GetMean();
        const double deviation =
            std::sqrt(std::max(0.0, traffic.size.GetSecondMoment() - mean * mean));
        forecast.kind = PredictionKind::APPROXIMATE;
        forecast.violations.push_back(Say(std::setprecision(4),
                                          "the sizes vary (mean ",
                                          mean,
                                          " bytes, standard deviation ",
                                          deviation,
                                          "); the model has one size and takes the mean"));
    }
    return GetServiceLaw(traffic).GetMean();
}

} // namespace ns3::vacation

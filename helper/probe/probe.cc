/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe.h"

#include "../../model/analysis/count-law.h"
#include "../../model/analysis/root-search.h"
#include "../../model/policy/message-text.h"

#include "ns3/abort.h"

#include <iomanip>

namespace ns3::vacation
{

std::string
NameQuantile(double order, const std::string& quantity)
{
    return Say("p", std::setprecision(12), 100 * order, "_", quantity);
}

void
Measurement::Add(const std::string& name, const std::string& unit, const Estimate& estimate)
{
    entries.push_back({name, unit, estimate});
}

void
Measurement::AddTimes(const std::string& quantity,
                      const DistributionEstimator& times,
                      const Questions& questions,
                      Transient transient)
{
    Add("mean_" + quantity, "s", times.GetMean(transient));
    for (const double order : questions.quantiles)
    {
        Add(NameQuantile(order, quantity), "s", times.GetQuantile(order, transient));
    }
    spreads.push_back({quantity, "s", &times});
}

void
Forecast::Set(const std::string& metric, double value)
{
    values[metric][kind] = value;
}

void
Forecast::Publish(const std::string& metric, double value)
{
    values[metric][PredictionKind::PUBLISHED] = value;
}

void
Forecast::SetTimes(const std::string& quantity,
                   double mean,
                   const std::function<double(double)>& tail,
                   const Questions& questions)
{
    Set("mean_" + quantity, mean);
    for (const double order : questions.quantiles)
    {
        Set(NameQuantile(order, quantity), FindQuantile(tail, order, 2 * mean));
    }
    tails[quantity] = {tail, 2 * mean};
}

bool
Forecast::CheckLoad(double load)
{
    // A load that is typed as 1 may come back a rounding error below it.
    const bool stable = load < 1 - 1e-14;
    if (!stable)
    {
        violations.push_back(
            Say("the load is ",
                std::setprecision(4),
                load,
                ", so there is no steady state: the queue grows for as long as packets come"));
    }
    return stable;
}

void
Forecast::SetCounts(const std::string& quantity, const std::vector<double>& law)
{
    tails[quantity] = {[above = GetTails(law)](double count) {
                           return count < above.size() ? above[static_cast<std::size_t>(count)] : 0;
                       },
                       1};
}

Probe::~Probe()
{
    for (const auto& disconnect : m_disconnect)
    {
        disconnect();
    }
}

std::string
Probe::GetName(uint32_t subject) const
{
    return Say("class ", subject);
}

bool
Probe::AssumesPoisson(uint32_t /* subject */, const Traffic& /* traffic */) const
{
    return true;
}

std::optional<ShadowQueue::Service>
Probe::GetShadowService(uint32_t /* subject */, const Traffic& /* traffic */) const
{
    return std::nullopt;
}

SubjectWatch&
Probe::GetWatch(uint32_t subject)
{
    if (subject >= m_watches.size())
    {
        m_watches.resize(subject + 1);
    }
    return m_watches[subject];
}

void
Probe::CheckDrops(uint32_t subject, const std::string& modelled, Measurement& measurement)
{
    for (const auto& [reason, count] : GetWatch(subject).drops)
    {
        if (reason != modelled)
        {
            measurement.violations.push_back(
                Say(count, " packets were dropped for a reason that the model lacks: ", reason));
        }
    }
}

void
Probe::Listen(Ptr<Object> object, const std::string& source, const CallbackBase& callback)
{
    const bool connected = object->TraceConnectWithoutContext(source, callback);
    NS_ABORT_MSG_UNLESS(connected, "there is no trace source " << source);
    m_disconnect.emplace_back([=] { object->TraceDisconnectWithoutContext(source, callback); });
}

} // namespace ns3::vacation

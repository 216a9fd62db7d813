/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe.h"

#include "../../model/policy/message-text.h"

#include "ns3/abort.h"

#include <algorithm>

namespace ns3::vacation
{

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
Probe::CanReplay(uint32_t /* subject */, const TrafficSurvey& /* survey */) const
{
    return false;
}

Forecast
Probe::Replay(uint32_t /* subject */,
              const TrafficSurvey& /* survey */,
              const Questions& /* questions */)
{
    return {};
}

void
Probe::AddBounds(uint32_t /* subject */, Forecast& /* forecast */) const
{
}

bool
Probe::AssumesPoisson(uint32_t /* subject */, const Arrivals& /* traffic */) const
{
    return true;
}

std::optional<ShadowQueue::Service>
Probe::GetShadowService(uint32_t /* subject */, const Arrivals& /* traffic */) const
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
Probe::CheckDrops(uint32_t subject, const KnownDrops& known, Measurement& measurement)
{
    for (const auto& [reason, count] : GetWatch(subject).drops)
    {
        if (std::count(known.byBoth.begin(), known.byBoth.end(), reason) == 0)
        {
            const bool replayed =
                std::count(known.byRecursion.begin(), known.byRecursion.end(), reason) > 0;
            (replayed ? measurement.unsteady : measurement.violations)
                .push_back(Say(count,
                               " packets were dropped for a reason that the model lacks: ",
                               reason));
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

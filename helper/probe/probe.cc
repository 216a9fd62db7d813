/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/message-text.h"

#include "ns3/abort.h"
#include "ns3/dbmap-source.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <iomanip>

namespace ns3::vacation
{

Probe::~Probe()
{
    for (const auto& disconnect : m_disconnect)
    {
        disconnect();
    }
}

void
Probe::Start()
{
}

void
Probe::Declare(uint32_t subject, Ptr<Application> source)
{
    auto& monitor = GetMonitor(subject);
    if (!source)
    {
        monitor.sources.clear();
    }
    else if (std::count(monitor.sources.begin(), monitor.sources.end(), source) == 0)
    {
        monitor.sources.push_back(source);
        ListenToChanges(source, [&monitor](const std::string& change) {
            if (monitor.arrivals.GetCount() > 0)
            {
                monitor.sourceChanges.Add("the source's " + change);
            }
        });
    }
    monitor.source = monitor.sources.size() == 1 ? monitor.sources[0] : nullptr;
}

void
Probe::ListenToChanges(Ptr<Object> object, std::function<void(const std::string&)> hear)
{
    using Hearer = std::function<void(const std::string&)>;
    void (*call)(Hearer*, const std::string&) = [](Hearer* hearer, const std::string& change) {
        (*hearer)(Say(change, " by ", Simulator::Now().GetSeconds(), " s"));
    };
    Listen(ChangeLog::Of(object),
           "Change",
           MakeBoundCallback(call, &m_hearers.emplace_back(std::move(hear))));
}

std::vector<std::string>
Probe::FindSilence(uint32_t subject, Ticks start, Ticks end, double share)
{
    // Poisson traffic is silent for this many mean gaps twice in 10^9.
    constexpr double MAX_GAPS = 20;
    const auto& monitor = GetMonitor(subject);
    const double silence =
        ToSeconds(std::max(monitor.firstArrival - start,
                           monitor.HasFinished() ? 0 : end - monitor.lastArrival));
    if (silence * monitor.arrivals.GetRate() > MAX_GAPS &&
        silence > share * ToSeconds(end - start) && !DynamicCast<DbmapSource>(monitor.source))
    {
        return {Say("the time averages cover ",
                    std::setprecision(4),
                    silence,
                    " s before or after the traffic")};
    }
    return {};
}

bool
Probe::IsReported(uint32_t /* subject */)
{
    return true;
}

std::string
Probe::GetName(uint32_t subject) const
{
    return extension && subject == 0 ? extension->GetName(0) : Say("class ", subject);
}

void
Probe::Prepare()
{
}

std::vector<Report::Subject>
Probe::ListExtras(const Description& /* description */, Halves /* halves */)
{
    return {};
}

Traffic
Probe::DescribeTraffic(Ticks end)
{
    Traffic traffic;
    for (uint32_t i = 0, subjects = GetNSubjects(); i < subjects; ++i)
    {
        Flow& flow = traffic.flows.emplace_back(DescribeFlow(GetMonitor(i)));
        flow.isAsked = IsReported(i);
        flow.coverage.end = end;
    }
    return traffic;
}

SubjectMonitor&
Probe::GetMonitor(uint32_t subject)
{
    if (subject >= m_monitors.size())
    {
        m_monitors.resize(subject + 1);
    }
    return m_monitors[subject];
}

void
Probe::CheckDrops(uint32_t subject, const KnownDrops& known, Measurement& measurement)
{
    for (const auto& [reason, count] : GetMonitor(subject).drops)
    {
        if (std::count(known.byBoth.begin(), known.byBoth.end(), reason) == 0)
        {
            const bool replayed =
                std::count(known.byRecursion.begin(), known.byRecursion.end(), reason) > 0;
            measurement.reasons.Add(
                replayed ? Reason::UNSTEADY_RUN : Reason::OUTSIDE_RULE,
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

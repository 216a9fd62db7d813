/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/message-text.h"

#include "ns3/abort.h"
#include "ns3/dbmap-source.h"
#include "ns3/model-limit.h"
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
    auto& watch = GetWatch(subject);
    if (!source)
    {
        watch.sources.clear();
    }
    else if (std::count(watch.sources.begin(), watch.sources.end(), source) == 0)
    {
        watch.sources.push_back(source);
        ListenToChanges(source, [&watch](const std::string& change) {
            if (watch.arrivals.GetCount() > 0)
            {
                watch.sourceChanges.Add("the source's " + change);
            }
        });
    }
    watch.source = watch.sources.size() == 1 ? watch.sources[0] : nullptr;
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
    const auto& watch = GetWatch(subject);
    const double silence = ToSeconds(
        std::max(watch.firstArrival - start, watch.HasFinished() ? 0 : end - watch.lastArrival));
    if (silence * watch.arrivals.GetRate() > MAX_GAPS && silence > share * ToSeconds(end - start) &&
        !DynamicCast<DbmapSource>(watch.source))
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
    return Say("class ", subject);
}

QueueMemory
Probe::Recall(uint32_t subject, const TrafficSurvey& survey)
{
    // With no sketch, the batches' own checks decide once the run would do at a load of 0.83.
    constexpr double USUAL_MEMORY = 30;
    QueueMemory unknown;
    unknown.queueing = survey.traffic ? USUAL_MEMORY : UNBOUNDED;
    try
    {
        return survey.traffic ? Sketch(subject, *survey.traffic) : unknown;
    }
    catch (const ModelTooLarge&)
    {
        return unknown;
    }
    catch (const std::invalid_argument&)
    {
        return unknown;
    }
}

QueueMemory
Probe::Sketch(uint32_t /* subject */, const Arrivals& /* traffic */)
{
    return {};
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

bool
Probe::CanSample(uint32_t /* subject */) const
{
    return false;
}

Forecast
Probe::Sample(uint32_t /* subject */, const Questions& /* questions */)
{
    return {};
}

void
Probe::AddBounds(uint32_t /* subject */, Forecast& /* forecast */) const
{
}

std::vector<std::string>
Probe::Remark(const Arrivals& /* traffic */) const
{
    return {};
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

std::size_t
Probe::CountAdded(const Questions& /* questions */) const
{
    return 0;
}

void
Probe::Amend(const Questions& /* questions */,
             Halves /* halves */,
             double /* risk */,
             Report::Subject& /* result */)
{
}

std::vector<Report::Subject>
Probe::ListCurves() const
{
    return {};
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

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe-set.h"

#include "helper/monitor/variance-reduction.h"
#include "helper/report/report-writers.h"
#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"
#include "model/prediction/run-length-check.h"
#include "model/prediction/target-check.h"

#include "ns3/rng-seed-manager.h"

#include <cerrno>
#include <cstring>
#include <iomanip>

namespace ns3::vacation
{

namespace
{

/// Write @p time in seconds, exactly to the nanosecond however long the run.
void
WriteSeconds(std::ostream& stream, Time time)
{
    const int64_t nanoseconds = time.GetNanoSeconds();
    stream << nanoseconds / 1000000000 << '.' << std::setfill('0') << std::setw(9)
           << nanoseconds % 1000000000;
}

} // namespace

void
ProbeSet::Add(Ptr<Object> mechanism, std::unique_ptr<Probe> probe)
{
    if (Find(mechanism))
    {
        return;
    }
    ReadResolution();
    probe->Start();
    m_entries.push_back({mechanism, std::move(probe), ""});
    ConnectPacketTrace();
}

void
ProbeSet::ConnectPacketTrace()
{
    for (std::size_t index = 0; m_trace.is_open() && index < m_entries.size(); ++index)
    {
        m_entries[index].probe->onPacket = [this, index](uint32_t subject,
                                                         const PacketRecord& record) {
            WriteRow(index, subject, record);
        };
    }
}

Probe*
ProbeSet::Find(Ptr<Object> mechanism) const
{
    for (const auto& entry : m_entries)
    {
        if (entry.mechanism == mechanism)
        {
            return entry.probe.get();
        }
    }
    return nullptr;
}

Questions&
ProbeSet::ChangeQuestions()
{
    return m_questions;
}

void
ProbeSet::OpenPacketTrace(const std::string& path)
{
    m_tracePath = path;
    m_trace = std::ofstream(path);
    if (!m_trace)
    {
        throw std::runtime_error(Say("cannot write '", path, "': ", std::strerror(errno)));
    }
    m_trace.imbue(std::locale::classic());
    m_trace << "subject,bytes,arrival,start,end,wait,dropped\n";
    ConnectPacketTrace();
}

std::string
ProbeSet::GetPrefix(std::size_t index) const
{
    const bool isAlone = !m_entries[index].mechanism || m_entries.size() == (Find(nullptr) ? 2 : 1);
    return !m_entries[index].name.empty() ? m_entries[index].name + ", "
           : !isAlone                     ? Say("mechanism ", index, " ")
                                          : "";
}

void
ProbeSet::WriteRow(std::size_t index, uint32_t subject, const PacketRecord& record)
{
    m_trace << ToCsvField(GetPrefix(index) + m_entries[index].probe->GetName(subject)) << ','
            << record.wireBytes << ',';
    WriteSeconds(m_trace, record.arrival);
    for (const Time& time : {record.start, record.end, record.start - record.arrival})
    {
        m_trace << ',';
        if (!record.dropped)
        {
            WriteSeconds(m_trace, time);
        }
    }
    m_trace << ',' << (record.dropped ? ToCsvField(record.dropped) : "") << '\n';
}

void
ProbeSet::ForEachSubject(const std::function<void(Entry&, uint32_t)>& visit)
{
    for (auto& entry : m_entries)
    {
        entry.probe->Prepare();
        for (uint32_t i = 0, subjects = entry.probe->GetNSubjects(); i < subjects; ++i)
        {
            if (entry.probe->IsReported(i))
            {
                visit(entry, i);
            }
        }
    }
}

void
ProbeSet::SetName(Ptr<Object> mechanism, const std::string& name)
{
    for (auto& entry : m_entries)
    {
        entry.name = entry.mechanism == mechanism ? name : entry.name;
    }
}

void
ProbeSet::ReduceVariance()
{
    for (const auto& entry : m_entries)
    {
        entry.probe->Prepare();
        const auto [mechanism, settings, traffic, first] = entry.probe->Describe();
        for (uint32_t i = first; i < first + entry.probe->GetNSubjects(); ++i)
        {
            auto& monitor = entry.probe->GetMonitor(i - first);
            StartVarianceReduction(*mechanism, i, traffic.flows[i], monitor);
        }
    }
}

void
ProbeSet::SetAlarm(uint64_t arrivals, std::function<uint64_t()> ring)
{
    m_alarm = {arrivals, std::move(ring)};
    m_monitors.clear();
    ForEachSubject([this](Entry& entry, uint32_t i) {
        entry.probe->GetMonitor(i).alarm = &m_alarm;
        m_monitors.push_back(&entry.probe->GetMonitor(i));
    });
}

PacketCounts
ProbeSet::Count() const
{
    PacketCounts sum;
    for (const auto* monitor : m_monitors)
    {
        const auto [offered, delivered, queued] = monitor->GetCounts();
        sum = {sum.offered + offered, sum.delivered + delivered, sum.queued + queued};
    }
    return sum;
}

std::vector<Estimate>
ProbeSet::GetFirstEstimates()
{
    std::vector<Estimate> estimates;
    for (const auto& entry : m_entries)
    {
        entry.probe->Prepare();
        const auto [mechanism, settings, traffic, first] = entry.probe->Describe();
        for (uint32_t i = first; i < first + entry.probe->GetNSubjects(); ++i)
        {
            const Flow& flow = traffic.flows[i];
            const auto& monitor = entry.probe->GetMonitor(i - first);
            // One that has no alarm was not declared, and no run waits for it.
            if (flow.isAsked && !monitor.alarm)
            {
                estimates.emplace_back();
            }
            else if (flow.isAsked)
            {
                auto measurement =
                    entry.probe->Measure(i - first,
                                         {{}},
                                         flow.isRecorded ? Transient::KEEP : Transient::DISCARD);
                ApplyVarianceReduction(monitor, flow, false, measurement);
                CheckRunLength(measurement, FindMemory(*mechanism, traffic, i), flow.packets, {});
                estimates.push_back(*measurement.Find(measurement.main));
            }
        }
    }
    return estimates;
}

void
ProbeSet::AddTarget(const Limit& limit, const std::vector<double>& weights)
{
    m_targets.emplace_back(limit, weights);
    auto& quantiles = m_questions.quantiles;
    if (limit.metric.order > 0 &&
        std::count(quantiles.begin(), quantiles.end(), limit.metric.order) == 0)
    {
        quantiles.push_back(limit.metric.order);
    }
}

std::vector<std::string>
ProbeSet::ListMisses()
{
    Questions questions = m_questions;
    for (const auto& target : m_targets)
    {
        questions.limits.push_back(target.first);
    }
    std::deque<Probe::Description> descriptions;
    std::vector<std::pair<std::string, Forecast>> subjects;
    for (std::size_t index = 0; index < m_entries.size() && !m_targets.empty(); ++index)
    {
        Probe& probe = *m_entries[index].probe;
        probe.Prepare();
        auto& [mechanism, settings, traffic, first] = descriptions.emplace_back(probe.Describe());
        for (Flow& flow : traffic.flows)
        {
            if (flow.capture || (flow.law && flow.law->repeats))
            {
                flow.startIsKnown = false;
                flow.horizon = 0;
            }
        }
        probe.memo->KeepFor(settings);
        const auto forecasts = Predict(*mechanism, traffic, questions, probe.memo.get());
        for (uint32_t i = 0; i < forecasts.size(); ++i)
        {
            if (traffic.flows[i].isAsked)
            {
                subjects.emplace_back(GetPrefix(index) + probe.GetName(i - first), forecasts[i]);
            }
        }
    }
    std::vector<std::string> misses;
    for (const auto& [limit, weights] : m_targets)
    {
        std::vector<TargetPart> parts;
        for (std::size_t i = 0; i < weights.size(); ++i)
        {
            if (weights[i] > 0)
            {
                parts.push_back({subjects.at(i).first, &subjects[i].second, weights[i]});
            }
        }
        if (const std::string miss = FindMiss(limit, parts); !miss.empty())
        {
            misses.push_back(miss);
        }
    }
    return misses;
}

void
ProbeSet::Assess(std::size_t index,
                 Probe& probe,
                 Probe::Description& description,
                 Halves halves,
                 std::vector<Assessment>& assessments)
{
    auto& flows = description.traffic.flows;
    const uint32_t first = description.first;
    std::vector<Measurement> measurements(flows.size());
    for (uint32_t i = 0; i < flows.size(); ++i)
    {
        if (flows[i].isAsked)
        {
            measurements[i] = probe.Measure(i - first, m_questions, Transient::DISCARD);
            Append(flows[i].reasons, measurements[i].reasons);
        }
    }
    Questions questions = m_questions;
    questions.scope = halves.predicted ? Questions::ALL : Questions::METHOD;
    probe.memo->KeepFor(description.settings);
    auto forecasts =
        Predict(*description.mechanism, description.traffic, questions, probe.memo.get());

    for (uint32_t i = 0; i < flows.size(); ++i)
    {
        if (!flows[i].isAsked)
        {
            continue;
        }
        if (ChooseTransient(flows[i], forecasts[i]) == Transient::KEEP)
        {
            measurements[i] = probe.Measure(i - first, m_questions, Transient::KEEP);
        }
        if (halves.simulated)
        {
            ApplyVarianceReduction(probe.GetMonitor(i - first),
                                   flows[i],
                                   forecasts[i].basis == Basis::TRACE,
                                   measurements[i]);
        }
        for (const Reason& reason : forecasts[i].reasons)
        {
            if (reason.cause == Reason::TOO_LARGE && !forecasts[i].applies && m_sizeLimit.empty())
            {
                m_sizeLimit = Say(probe.GetName(i - first), ": ", reason.detail);
            }
        }
        assessments.push_back(
            {index,
             i - first,
             &probe != m_entries[index].probe.get(),
             {flows[i], std::move(measurements[i]), std::move(forecasts[i]), halves}});
    }
}

const std::string&
ProbeSet::GetSizeLimit() const
{
    return m_sizeLimit;
}

Report
ProbeSet::GetReport(Halves halves, double risk)
{
    if (m_trace.is_open() && !m_trace.flush())
    {
        throw std::runtime_error(Say("cannot write all of '", m_tracePath, "'; is the disk full?"));
    }
    // The tables of the distributions take about a third of the work.
    Progress progress("predicting");
    std::deque<Probe::Description> descriptions;
    std::vector<Assessment> assessments;
    std::vector<Report::Subject> extras;
    m_sizeLimit.clear();
    for (std::size_t index = 0; index < m_entries.size(); ++index)
    {
        progress.Set(0.7 * index / m_entries.size(), 0.7 / m_entries.size());
        for (Probe* probe = m_entries[index].probe.get(); probe; probe = probe->extension.get())
        {
            probe->Prepare();
            Assess(index,
                   *probe,
                   descriptions.emplace_back(probe->Describe()),
                   halves,
                   assessments);
            Append(extras, probe->ListExtras(descriptions.back(), halves));
        }
    }
    std::size_t verdicts = 0;
    for (const auto& assessment : assessments)
    {
        verdicts += assessment.comparison.CountVerdicts();
    }

    Report::Point point{
        {{"RngSeed", Say(RngSeedManager::GetSeed())}, {"RngRun", Say(RngSeedManager::GetRun())}},
        {}};
    std::vector<Report::Subject> curves;
    std::size_t first = 0;
    for (const auto& [index, subject, isExtension, comparison] : assessments)
    {
        progress.Set(0.7 + 0.3 * point.subjects.size() / assessments.size());
        if (!isExtension)
        {
            Probe& probe = *m_entries[index].probe;
            first = subject == 0 ? point.subjects.size() : first;
            Report::Subject& added = point.subjects.emplace_back();
            added.name = GetPrefix(index) + probe.GetName(subject);
            added.timeline = halves.simulated ? probe.GetMonitor(subject).timeline : added.timeline;
        }
        comparison.Conclude(risk / std::max<std::size_t>(verdicts, 1),
                            isExtension ? point.subjects[first] : point.subjects.back());
        for (const auto& curve : comparison.GetCurves())
        {
            curves.emplace_back(curve).name.insert(0, GetPrefix(index));
        }
    }
    Append(point.subjects, extras);
    if (halves.simulated)
    {
        Append(point.subjects, curves);
    }
    return {"", {point}};
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "probe-set.h"

#include "helper/probe/settling.h"
#include "helper/probe/variance-reduction.h"
#include "helper/report/report-writers.h"
#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"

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
    return !m_entries[index].name.empty() ? m_entries[index].name + ", "
           : m_entries.size() > 1         ? Say("mechanism ", index, " ")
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
    ForEachSubject([](Entry& entry, uint32_t i) { StartVarianceReduction(*entry.probe, i); });
}

void
ProbeSet::SetAlarm(uint64_t arrivals, std::function<uint64_t()> ring)
{
    m_alarm = {arrivals, std::move(ring)};
    m_watches.clear();
    ForEachSubject([this](Entry& entry, uint32_t i) {
        entry.probe->GetWatch(i).alarm = &m_alarm;
        m_watches.push_back(&entry.probe->GetWatch(i));
    });
}

uint64_t
ProbeSet::Count(const std::string& name) const
{
    uint64_t sum = 0;
    for (const auto* watch : m_watches)
    {
        for (const auto& [key, count] : watch->GetCounts())
        {
            sum += key == name ? count : 0;
        }
    }
    return sum;
}

std::vector<Estimate>
ProbeSet::GetFirstEstimates()
{
    std::vector<Estimate> estimates;
    ForEachSubject([&](Entry& entry, uint32_t i) {
        const auto& watch = entry.probe->GetWatch(i);
        if (!watch.alarm)
        {
            estimates.emplace_back(); // It was not declared, and no run waits for it.
            return;
        }
        auto measurement = entry.probe->Measure(i, {{}, {}}, watch.GetTransient());
        const TrafficSurvey survey(watch);
        ApplyVarianceReduction(watch, survey, false, measurement);
        Settle(measurement, entry.probe->Recall(i, survey), survey.packets, {});
        estimates.push_back(measurement.entries.front().estimate);
    });
    return estimates;
}

std::vector<Assessment>
ProbeSet::Assess(Halves halves)
{
    std::vector<Assessment> assessments;
    m_sizeLimit.clear();
    double subjects = 0;
    for (const auto& entry : m_entries)
    {
        subjects += entry.probe->GetNSubjects();
    }
    Progress progress("predicting");
    ForEachSubject([&](Entry& entry, uint32_t i) {
        progress.Set(assessments.size() / subjects, 1 / subjects);
        const auto& limit =
            assessments.emplace_back(*entry.probe, i, m_questions, halves).GetSizeLimit();
        if (m_sizeLimit.empty() && !limit.empty())
        {
            m_sizeLimit = Say(entry.probe->GetName(i), ": ", limit);
        }
    });
    return assessments;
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
    progress.Set(0, 0.7);
    const auto assessments = Assess(halves);
    std::size_t comparisons = 0;
    for (const auto& assessment : assessments)
    {
        comparisons += assessment.CountComparisons();
    }

    for (const auto& entry : m_entries)
    {
        comparisons += entry.probe->CountAdded(m_questions);
    }
    risk /= std::max<std::size_t>(comparisons, 1);

    Report::Point point{
        {{"RngSeed", Say(RngSeedManager::GetSeed())}, {"RngRun", Say(RngSeedManager::GetRun())}},
        {}};
    auto assessment = assessments.begin();
    for (std::size_t index = 0; index < m_entries.size(); ++index)
    {
        Probe& probe = *m_entries[index].probe;
        for (uint32_t i = 0, count = probe.GetNSubjects(); i < count; ++i)
        {
            if (!probe.IsReported(i))
            {
                continue;
            }
            progress.Set(0.7 + 0.3 * point.subjects.size() / assessments.size());
            auto& subject = point.subjects.emplace_back(assessment++->Conclude(risk));
            if (i == 0)
            {
                probe.Amend(m_questions, halves, risk, subject);
            }
            subject.name.insert(0, GetPrefix(index));
        }
    }
    for (std::size_t index = 0; halves.simulated && index < m_entries.size(); ++index)
    {
        for (const auto& curve : m_entries[index].probe->ListCurves())
        {
            point.subjects.emplace_back(curve).name.insert(0, GetPrefix(index));
        }
    }
    return {"", {point}};
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mechanism-probe.h"

#include "helper/probe/probe-table.h"
#include "model/analysis/run-length/queue-memories.h"
#include "model/policy/message-text.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace vacation
{

namespace
{

/// The model of a user's MechanismProbe.
class OutsideMechanism : public Mechanism
{
  public:
    explicit OutsideMechanism(const MechanismProbe& probe)
        : m_probe(probe)
    {
    }

    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& /* traffic */,
               const Questions& questions,
               Forecast& forecast) const override
    {
        const auto model = m_probe.Predict(subject, {law.rate, law.size});
        if (model.loss)
        {
            forecast.Set(metric::LOSS, *model.loss);
        }
        else if (!forecast.CheckLoad(model.load, questions))
        {
            return;
        }
        forecast.Set(metric::MEAN_WAIT, model.meanWait);
        if (model.waitTail)
        {
            forecast.SetTimes(metric::WAIT, model.meanWait, model.waitTail, questions);
        }
    }

    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& /* traffic */) const override
    {
        return GetPlainMemory(m_probe.Predict(subject, {law.rate, law.size}).load, law);
    }

  private:
    const MechanismProbe& m_probe;
};

} // namespace

/// Gives a user's MechanismProbe the meters of the module's own.
class OutsideProbe : public Probe
{
  public:
    explicit OutsideProbe(std::unique_ptr<MechanismProbe> probe)
        : m_probe(std::move(probe))
    {
        m_probe->m_host = this;
    }

    using Probe::Listen;

    uint32_t GetNSubjects() const override
    {
        return m_probe->GetNSubjects();
    }

    void Start() override
    {
        m_start = Simulator::Now();
        m_probe->Start();
    }

    Description Describe() override
    {
        // Nothing tells when the user's settings change, so no work is kept.
        return {std::make_shared<OutsideMechanism>(*m_probe),
                Say(++m_descriptions),
                DescribeTraffic(0)};
    }

    SubjectMonitor& Find(uint32_t subject)
    {
        NS_ABORT_MSG_UNLESS(subject < GetNSubjects(),
                            "MechanismProbe: there is no class " << subject);
        return GetMonitor(subject);
    }

    void NoteDeparture(uint32_t subject, const PacketRecord& record)
    {
        auto& monitor = Find(subject);
        if (record.arrival < m_start || monitor.GetQueued() == 0)
        {
            return; // It came before the probe did.
        }
        const Ticks now = record.start.GetTimeStep();
        if (const Ticks wait = now - record.arrival.GetTimeStep(); record.dropped)
        {
            monitor.NoteDrop(now, record.dropped);
        }
        else
        {
            monitor.NoteDelivery(now, wait, wait);
            monitor.Follow(record, wait);
        }
        if (onPacket)
        {
            onPacket(subject, record);
        }
    }

    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override
    {
        const auto& monitor = GetMonitor(subject);
        Measurement measurement;
        measurement.AddTimes(metric::WAIT, monitor.delays, questions, transient);
        measurement.Add(metric::LOSS, monitor.losses.GetRareShare(transient));
        measurement.packets = monitor.GetCounts();
        if (!monitor.drops.empty() && !KnowsLoss(subject))
        {
            CheckDrops(subject, {}, measurement);
        }
        return measurement;
    }

  private:
    bool KnowsLoss(uint32_t subject)
    {
        const auto law = DescribeFlow(GetMonitor(subject)).law;
        try
        {
            return !law || m_probe->Predict(subject, {law->rate, law->size}).loss;
        }
        catch (const std::invalid_argument&)
        {
            return true;
        }
    }

    uint64_t m_descriptions{0};
    std::unique_ptr<MechanismProbe> m_probe;
    Time m_start;
};

} // namespace vacation

void
MechanismProbe::Register(TypeId type, Factory factory)
{
    vacation::RegisterProbe(type, [factory = std::move(factory)](Ptr<Object> mechanism) {
        return std::make_unique<vacation::OutsideProbe>(factory(mechanism));
    });
}

uint32_t
MechanismProbe::GetNSubjects() const
{
    return 1;
}

vacation::OutsideProbe&
MechanismProbe::GetHost() const
{
    NS_ABORT_MSG_UNLESS(m_host, "MechanismProbe: listen in Start, and not in the constructor");
    return *m_host;
}

void
MechanismProbe::Listen(Ptr<Object> object, const std::string& source, const CallbackBase& callback)
{
    GetHost().Listen(object, source, callback);
}

void
MechanismProbe::NoteArrival(uint32_t subject, uint32_t wireBytes)
{
    auto& monitor = GetHost().Find(subject);
    monitor.NoteArrival(Simulator::Now().GetTimeStep());
    monitor.NoteTraffic(Simulator::Now().GetTimeStep(), wireBytes);
}

void
MechanismProbe::NoteService(uint32_t subject, uint32_t wireBytes, Time arrival, Time service)
{
    const Time now = Simulator::Now();
    GetHost().NoteDeparture(subject, {arrival, now, now + service, wireBytes, nullptr});
}

void
MechanismProbe::NoteDrop(uint32_t subject, uint32_t wireBytes, Time arrival, const char* reason)
{
    const Time now = Simulator::Now();
    GetHost().NoteDeparture(subject, {arrival, now, now, wireBytes, reason ? reason : "Dropped"});
}

} // namespace ns3

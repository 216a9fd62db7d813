/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mechanism-probe.h"

#include "helper/probe/probe-table.h"
#include "model/analysis/run-length/memory-sketch.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace vacation
{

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

    void Prepare() override
    {
    }

    SubjectWatch& Find(uint32_t subject)
    {
        NS_ABORT_MSG_UNLESS(subject < GetNSubjects(),
                            "MechanismProbe: there is no class " << subject);
        return GetWatch(subject);
    }

    void NoteDeparture(uint32_t subject, const PacketRecord& record)
    {
        auto& watch = Find(subject);
        if (record.arrival < m_start || watch.GetQueued() == 0)
        {
            return; // It came before the probe did.
        }
        const Ticks now = record.start.GetTimeStep();
        if (const Ticks wait = now - record.arrival.GetTimeStep(); record.dropped)
        {
            watch.NoteDrop(now, record.dropped);
        }
        else
        {
            watch.NoteDelivery(now, wait, wait);
            watch.Follow(record, wait);
        }
        if (onPacket)
        {
            onPacket(subject, record);
        }
    }

    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override
    {
        const auto& watch = GetWatch(subject);
        Measurement measurement;
        measurement.AddTimes("wait", watch.delays, questions, transient);
        measurement.Add("loss", "1", watch.losses.GetRareShare(transient));
        return measurement;
    }

    void Predict(uint32_t subject,
                 const Arrivals& traffic,
                 const Questions& questions,
                 Forecast& forecast) override
    {
        const auto model = m_probe->Predict(subject, {traffic.rate, traffic.size});
        if (model.loss)
        {
            forecast.Set("loss", *model.loss);
        }
        else if (!forecast.CheckLoad(model.load))
        {
            return;
        }
        else
        {
            Measurement drops;
            CheckDrops(subject, {}, drops);
            Append(forecast.violations, drops.violations);
        }
        forecast.Set("mean_wait", model.meanWait);
        if (model.waitTail)
        {
            forecast.SetTimes("wait", model.meanWait, model.waitTail, questions);
        }
    }

  private:
    QueueMemory Sketch(uint32_t subject, const Arrivals& traffic) override
    {
        return SketchPlainQueue(m_probe->Predict(subject, {traffic.rate, traffic.size}).load,
                                traffic);
    }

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
    auto& watch = GetHost().Find(subject);
    watch.NoteArrival(Simulator::Now().GetTimeStep());
    watch.Survey(Simulator::Now().GetTimeStep(), wireBytes);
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

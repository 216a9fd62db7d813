/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pseudowire-probe.h"

#include "helper/probe/jitter-probe.h"
#include "helper/probe/wire-watch.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

namespace ns3::vacation
{

namespace
{

/// Stands for the buffer of a pseudowire that has none. Its packets pace the run's progress.
class NoBufferProbe : public Probe
{
  public:
    explicit NoBufferProbe(Ptr<TdmSource> source)
    {
        Listen(source, "Tx", MakeCallback(&NoBufferProbe::OnSend, this));
    }

    uint32_t GetNSubjects() const override
    {
        return 1;
    }

    void Prepare() override
    {
    }

    void Predict(uint32_t /* subject */,
                 const Arrivals& /* traffic */,
                 const Questions& /* questions */,
                 Forecast& /* forecast */) override
    {
    }

  private:
    void OnSend(Ptr<const Packet> packet)
    {
        const Ticks now = Simulator::Now().GetTimeStep();
        GetWatch(0).NoteArrival(now);
        GetWatch(0).NoteDelivery(now, 0, 0);
        GetWatch(0).Survey(now, packet->GetSize());
    }
};

/// Adds the results from end to end to those of a Base.
template <typename Base>
class WithWire : public Base
{
  public:
    template <typename... Arguments>
    explicit WithWire(Ptr<TdmPseudowire> wire, Arguments... arguments)
        : Base(arguments...),
          m_watch(*this, wire)
    {
    }

    std::string GetName(uint32_t subject) const override
    {
        return subject == 0 ? "pseudowire" : Base::GetName(subject);
    }

    std::size_t CountAdded(const Questions& questions) const override
    {
        return 2 + questions.quantiles.size();
    }

    void Amend(const Questions& questions,
               Halves halves,
               double risk,
               Report::Subject& result) override
    {
        m_watch.Amend(questions, halves, risk, result);
    }

    std::vector<Report::Subject> ListCurves() const override
    {
        return m_watch.ListCurves();
    }

  protected:
    WireWatch m_watch;
};

class DirectProbe : public WithWire<NoBufferProbe>
{
  public:
    explicit DirectProbe(Ptr<TdmPseudowire> wire)
        : WithWire(wire, wire->source),
          m_source(wire->source)
    {
    }

    /// Only the first metric, for a run to a precision
    Measurement Measure(uint32_t /* subject */,
                        const Questions& questions,
                        Transient /* transient */) override
    {
        Measurement measurement;
        measurement.entries = {m_watch.Measure(questions).entries.front()};
        return measurement;
    }

    void Amend(const Questions& questions,
               Halves halves,
               double risk,
               Report::Subject& result) override
    {
        result = {result.name, {}, m_source->GetWarnings(), {}, {}};
        WithWire::Amend(questions, halves, risk, result);
    }

  private:
    Ptr<TdmSource> m_source;
};

} // namespace

std::unique_ptr<Probe>
CreatePseudowireProbe(Ptr<Object> mechanism)
{
    const auto wire = DynamicCast<TdmPseudowire>(mechanism);
    NS_ABORT_MSG_UNLESS(wire->source && wire->sink, "a TdmPseudowire needs a source and a sink");
    if (wire->buffer)
    {
        return std::make_unique<WithWire<JitterProbe>>(wire, wire->buffer, "buffer_loss");
    }
    return std::make_unique<DirectProbe>(wire);
}

} // namespace ns3::vacation

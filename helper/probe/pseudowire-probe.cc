/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "pseudowire-probe.h"

#include "ns3/simulator.h"

namespace ns3::vacation
{

PseudowireProbe::PseudowireProbe(Ptr<TdmPseudowire> wire)
    : JitterProbe(wire->buffer, "buffer_loss"),
      m_wire(wire),
      m_first(wire->source->GetNSent()),
      m_sent(65536)
{
    Listen(wire->source, "Tx", MakeCallback(&PseudowireProbe::OnSend, this));
    Listen(wire->sink, "Play", MakeCallback(&PseudowireProbe::OnPlay, this));
}

std::string
PseudowireProbe::GetName(uint32_t subject) const
{
    return subject == 0 ? "pseudowire" : JitterProbe::GetName(subject);
}

void
PseudowireProbe::OnSend(Ptr<const Packet> /* packet */)
{
    m_sent[(m_wire->source->GetNSent() - 1) % m_sent.size()] = Simulator::Now();
}

void
PseudowireProbe::OnPlay(uint64_t index, bool lost)
{
    if (index < m_first)
    {
        return;
    }
    m_losses.Add(lost);
    if (!lost)
    {
        m_delays.Add(ToSeconds(Simulator::Now() - m_sent[index % m_sent.size()]));
    }
}

Measurement
PseudowireProbe::Measure(uint32_t subject, const Questions& questions, Transient transient)
{
    Measurement measurement = JitterProbe::Measure(subject, questions, transient);
    if (subject != 0)
    {
        return measurement;
    }
    if (m_first > 0)
    {
        measurement.notes.emplace_back("the counts of the source and the sink include the time "
                                       "before the predictor was installed");
    }
    const auto& counts = m_wire->sink->GetCounts();

    measurement.AddTimes("delay", m_delays, questions, Transient::DISCARD);
    measurement.Add("loss", "1", m_losses.GetRareShare(Transient::KEEP));
    measurement.Add("underruns", "1", MakeCount(counts.underruns, counts.played));
    measurement.Add("bit_errors", "1", MakeCount(counts.bitErrors, counts.played));
    measurement.counts.insert(measurement.counts.end(),
                              {{"sent", m_wire->source->GetNSent()},
                               {"lost", counts.lost},
                               {"reordered", counts.reordered},
                               {"duplicates", counts.duplicates},
                               {"late", counts.late}});
    return measurement;
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "dbmap-source.h"

#include "model/attribute/live-attribute.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("DbmapSource");

using vacation::Dbmap;
using vacation::SettingText;

NS_OBJECT_ENSURE_REGISTERED(DbmapSource);

namespace
{

Dbmap
MakeOnOff(const std::vector<double>& values)
{
    return Dbmap::OnOff(values[0], values[1], values[2]);
}

std::vector<double>
ReadOnOff(const SettingText& text)
{
    auto values = text.AsNumbersIn(0, 1);
    if (values.size() != 3)
    {
        text.Refuse("three probabilities: leave on, leave off, arrival in an on slot");
    }
    text.Explain([&values] { return MakeOnOff(values); });
    return values;
}

std::vector<vacation::RowMajor>
ReadMatrices(const SettingText& text)
{
    std::vector<vacation::RowMajor> values;
    for (const auto& matrix : text.Split('/'))
    {
        values.push_back(matrix.AsNumbersIn(0, 1));
    }
    text.Explain([&values] { return Dbmap(values); });
    return values;
}

vacation::PairListValue::Items
ReadSizes(const SettingText& text)
{
    return text.AsCountLaw(1, 1e9);
}

} // namespace

TypeId
DbmapSource::GetTypeId()
{
    const auto live = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Applied<DbmapSource>(accessor,
                                              &DbmapSource::IsSending,
                                              &DbmapSource::Tabulate);
    };
    static TypeId tid =
        TypeId("ns3::DbmapSource")
            .SetParent<UdpFrameSource>()
            .SetGroupName("VacationQueues")
            .AddConstructor<DbmapSource>()
            .AddAttribute("Slot",
                          "The length of a slot.",
                          TimeValue(MilliSeconds(1)),
                          live(MakeTimeAccessor(&DbmapSource::m_slot)),
                          MakeTimeChecker(Time(1)))
            .AddAttribute("OnOff",
                          "The probabilities of leaving the on phase, of leaving "
                          "the off phase, and of an arrival in an on slot.",
                          StringValue("0.1,0.02,0.6"),
                          live(vacation::MakeListAccessor(&DbmapSource::m_onOff)),
                          vacation::MakeListChecker("OnOff", &ReadOnOff, true))
            .AddAttribute("Matrices",
                          "The matrices A0/A1/..., each row after row with commas. "
                          "If set, they replace OnOff.",
                          StringValue(""),
                          live(vacation::MakeListAccessor(&DbmapSource::m_matrices)),
                          vacation::MakeListChecker("Matrices", &ReadMatrices, true))
            .AddAttribute("Thinning",
                          "The probability that an arrival is kept.",
                          DoubleValue(1),
                          live(MakeDoubleAccessor(&DbmapSource::m_thinning)),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Sizes",
                          "The sizes on the wire, as a list of bytes:probability.",
                          StringValue("1000:1"),
                          live(vacation::MakeListAccessor(&DbmapSource::m_sizes)),
                          vacation::MakeListChecker("Sizes", &ReadSizes));
    return tid;
}

DbmapSource::DbmapSource()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

int64_t
DbmapSource::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

Dbmap
DbmapSource::ReadProcess(const SettingText& onOff, const SettingText& matrices)
{
    return matrices.IsSet() ? Dbmap(ReadMatrices(matrices)) : MakeOnOff(ReadOnOff(onOff));
}

Dbmap
DbmapSource::GetProcess() const
{
    if (m_matrices.Get().empty() && m_onOff.Get().empty())
    {
        throw std::invalid_argument("OnOff or Matrices must be set");
    }
    return m_matrices.Get().empty() ? MakeOnOff(m_onOff.Get()) : Dbmap(m_matrices.Get());
}

std::vector<std::pair<uint64_t, double>>
DbmapSource::GetSizes() const
{
    return m_sizes.Get();
}

void
DbmapSource::Tabulate()
{
    NS_LOG_FUNCTION(this);
    const Dbmap process = GetProcess().Thin(m_thinning);
    const uint32_t phases = process.GetChain().GetNPhases();

    m_moves.assign(phases, {});
    m_phase = m_phase < phases ? m_phase : 0;
    for (uint32_t from = 0; from < phases; ++from)
    {
        double sum = 0;
        for (uint32_t arrivals = 0; arrivals < process.GetMatrices().size(); ++arrivals)
        {
            for (uint32_t to = 0; to < phases; ++to)
            {
                const double probability = process.GetMatrices()[arrivals][from * phases + to];
                if (probability > 0 && (arrivals > 0 || to != from))
                {
                    sum += probability;
                    m_moves[from].push_back({sum, arrivals, to});
                }
            }
        }
    }
}

std::optional<UdpFrameSource::Frame>
DbmapSource::GetNextFrame()
{
    if (m_moves.empty())
    {
        Tabulate();
    }
    double slots = GetNSent() == 0 ? -1 : 0; // The first slot starts at once.
    while (m_batchLeft == 0)
    {
        // The slots in which nothing happens are skipped with one geometric draw.
        const auto& moves = m_moves[m_phase];
        const double moving = std::min(moves.back().upTo, 1.0);
        slots += 1 + std::floor(std::log(m_random->GetValue()) / std::log1p(-moving));
        const double draw = m_random->GetValue() * moving;
        const auto move =
            std::partition_point(moves.begin(), moves.end() - 1, [draw](const Move& each) {
                return each.upTo < draw;
            });
        m_batchLeft = move->arrivals;
        m_phase = move->next;
    }
    if (slots * m_slot.GetDouble() >= Time::Max().GetDouble())
    {
        return std::nullopt;
    }
    --m_batchLeft;
    auto size = m_sizes.Get().begin();
    for (double draw = m_random->GetValue(); draw > size->second && size + 1 != m_sizes.Get().end();
         ++size)
    {
        draw -= size->second;
    }
    return Frame{m_slot * static_cast<int64_t>(slots), static_cast<uint32_t>(size->first)};
}

} // namespace ns3

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "dbmap-source.h"

#include "../live-attribute.h"

#include "ns3/double.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

using vacation::Dbmap;
using vacation::SettingText;

NS_OBJECT_ENSURE_REGISTERED(DbmapSource);

TypeId
DbmapSource::GetTypeId()
{
    const auto live = [](Ptr<const AttributeAccessor> accessor) {
        return vacation::Applied<DbmapSource>(accessor,
                                              &DbmapSource::IsSending,
                                              &DbmapSource::Tabulate);
    };
    static TypeId tid = TypeId("ns3::DbmapSource")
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
                                          live(MakeStringAccessor(&DbmapSource::m_onOff)),
                                          MakeStringChecker())
                            .AddAttribute("Matrices",
                                          "The matrices A0/A1/..., each row after row with commas. "
                                          "If set, they replace OnOff.",
                                          StringValue(""),
                                          live(MakeStringAccessor(&DbmapSource::m_matrices)),
                                          MakeStringChecker())
                            .AddAttribute("Thinning",
                                          "The probability that an arrival is kept.",
                                          DoubleValue(1),
                                          live(MakeDoubleAccessor(&DbmapSource::m_thinning)),
                                          MakeDoubleChecker<double>(0, 1))
                            .AddAttribute("Sizes",
                                          "The sizes on the wire, as a list of bytes:probability.",
                                          StringValue("1000:1"),
                                          live(MakeStringAccessor(&DbmapSource::m_sizes)),
                                          MakeStringChecker());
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
    if (matrices.IsSet())
    {
        std::vector<vacation::RowMajor> values;
        for (const auto& matrix : matrices.Split('/'))
        {
            values.push_back(matrix.AsNumbersIn(0, 1));
        }
        return matrices.Explain([&values] { return Dbmap(values); });
    }
    const auto values = onOff.AsNumbersIn(0, 1);
    if (values.size() != 3)
    {
        onOff.Refuse("three probabilities: leave on, leave off, arrival in an on slot");
    }
    return onOff.Explain([&values] { return Dbmap::OnOff(values[0], values[1], values[2]); });
}

Dbmap
DbmapSource::GetProcess() const
{
    return ReadProcess({"OnOff", m_onOff}, {"Matrices", m_matrices});
}

std::vector<std::pair<uint64_t, double>>
DbmapSource::GetSizes() const
{
    return SettingText("Sizes", m_sizes).AsCountLaw(1, 1e9);
}

void
DbmapSource::Tabulate()
{
    const Dbmap process = GetProcess().Thin(m_thinning);
    const uint32_t phases = process.GetChain().GetNPhases();
    m_sizeLaw = GetSizes();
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
    auto size = m_sizeLaw.begin();
    for (double draw = m_random->GetValue(); draw > size->second && size + 1 != m_sizeLaw.end();
         ++size)
    {
        draw -= size->second;
    }
    return Frame{m_slot * static_cast<int64_t>(slots), static_cast<uint32_t>(size->first)};
}

} // namespace ns3

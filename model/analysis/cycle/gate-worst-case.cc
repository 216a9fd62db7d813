/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "gate-worst-case.h"

#include "model/analysis/cycle/gate-bound.h"
#include "model/analysis/cycle/gate-recursion.h"

#include <cmath>

namespace ns3::vacation
{

namespace
{

/// The offsets that stand for all.
constexpr uint32_t GATE_OFFSETS = 32;

/// Keeps the longest wait too.
struct GateTotals : WaitTotals
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        WaitTotals::OnStart(now, packet);
        longest = std::max(longest, now - packet.arrival);
    }

    Ticks longest{0};
};

/// The packets of all classes so far.
class GateTraffic
{
  public:
    GateTraffic(std::shared_ptr<const GateTable> table, bool withMeans)
        : m_table(std::move(table)),
          m_envelopes(m_table->gates.size()),
          m_totals(withMeans ? GATE_OFFSETS : 0, std::vector<GateTotals>(m_envelopes.size()))
    {
        // Steps of the golden ratio fall evenly on any pattern that repeats within the cycle.
        for (auto& totals : m_totals)
        {
            std::vector<QueueListener*> listeners;
            for (auto& each : totals)
            {
                listeners.push_back(&each);
            }
            const double share = std::fmod((m_shifted.size() + 0.5) * 0.6180339887498949, 1);
            m_shifted.emplace_back(m_table, static_cast<Ticks>(share * m_table->period), listeners);
        }
    }

    void Add(uint32_t subject, const TracedPacket& packet)
    {
        // A longer queue is overloaded, and its copies would take all memory.
        constexpr std::size_t MAX_WAITING = 50000;
        m_bounds.clear();
        if (m_table->gates[subject].Carries(packet.service))
        {
            m_envelopes[subject].Add(packet);
        }
        for (GateRecursion& recursion : m_shifted)
        {
            recursion.Queue(subject, packet);
        }
        if (!m_shifted.empty() && m_shifted[0].GetNWaiting(subject) > MAX_WAITING)
        {
            m_shifted.clear();
        }
    }

    /// The packets of @p subject are not known, so they may fill any of its windows.
    void Forget(uint32_t subject)
    {
        const GateTable::Gate& gate = m_table->gates[subject];
        m_unknown |= 1U << subject;
        m_envelopes[subject] =
            Envelope::OfSizes(1, std::min({gate.longestWindow, gate.longestService, FOREVER / 16}));
        m_bounds.clear();
        if (gate.overlaps != 0)
        {
            m_shifted.clear();
        }
    }

    std::optional<GateBound> GetBound(uint32_t subject)
    {
        m_bounds = m_bounds.empty() ? FindGateBounds(*m_table, m_envelopes) : m_bounds;
        return m_bounds[subject];
    }

    std::optional<WorstCase::AnyOffset> GetMeans(uint32_t subject) const
    {
        if (m_shifted.empty() || (m_unknown >> subject & 1) != 0)
        {
            return std::nullopt;
        }
        WorstCase::AnyOffset means{0, 0, GATE_OFFSETS};
        for (uint32_t i = 0; i < GATE_OFFSETS; ++i)
        {
            // A copy serves the packets that still wait.
            GateRecursion rest = m_shifted[i];
            std::vector<GateTotals> totals = m_totals[i];
            for (uint32_t each = 0; each < totals.size(); ++each)
            {
                rest.SetListener(each, totals[each]);
            }
            rest.Advance(FOREVER);
            means.wait += totals[subject].GetMeanWait() / GATE_OFFSETS;
            means.longestWait = std::max(means.longestWait.value_or(0), totals[subject].longest);
            means.loss += totals[subject].GetLoss() / GATE_OFFSETS;
        }
        return means;
    }

  private:
    std::shared_ptr<const GateTable> m_table;
    std::vector<Envelope> m_envelopes;
    uint32_t m_unknown{0};
    std::vector<std::optional<GateBound>> m_bounds; //!< Empty until they are asked for
    std::vector<std::vector<GateTotals>> m_totals;  //!< By offset and class
    std::vector<GateRecursion> m_shifted;           //!< By offset
};

class GateWorstCase : public WorstCase
{
  public:
    GateWorstCase(std::shared_ptr<GateTraffic> traffic, uint32_t subject)
        : m_traffic(std::move(traffic)),
          m_subject(subject)
    {
    }

    ~GateWorstCase() override
    {
        m_traffic->Forget(m_subject);
    }

    Ticks GetWait() const override
    {
        return m_traffic->GetBound(m_subject).value_or(GateBound{0, 0}).wait;
    }

    uint64_t GetQueue() const override
    {
        return m_traffic->GetBound(m_subject).value_or(GateBound{0, 0}).queue;
    }

    std::optional<AnyOffset> GetAnyOffset() const override
    {
        return m_traffic->GetMeans(m_subject);
    }

  private:
    std::optional<Ticks> FindLatestStart(const TracedPacket& packet) override
    {
        // No packet's start is known before those of the other classes have come.
        m_traffic->Add(m_subject, packet);
        return std::nullopt;
    }

    std::shared_ptr<GateTraffic> m_traffic;
    uint32_t m_subject;
};

} // namespace

std::vector<std::unique_ptr<WorstCase>>
CreateGateWorstCases(std::shared_ptr<const GateTable> table, uint32_t unknown, bool withMeans)
{
    const auto traffic = std::make_shared<GateTraffic>(table, withMeans);
    std::vector<std::unique_ptr<WorstCase>> cases;
    for (uint32_t i = 0; i < table->gates.size(); ++i)
    {
        cases.push_back(std::make_unique<GateWorstCase>(traffic, i));
        if ((unknown >> i & 1) != 0)
        {
            cases.back().reset();
        }
    }
    return cases;
}

} // namespace ns3::vacation

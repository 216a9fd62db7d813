/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/cycle/cycle-bound.h"
#include "model/analysis/polling/polling-bound.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/analysis/sleep/sleep-bound.h"
#include "test/vacation-test.h"

#include <iostream>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("bound");

/// Small random cases. Times are a few ticks, so that every offset can be tried and ties are
/// common.
class Dice
{
  public:
    Ticks Roll(Ticks low, Ticks high)
    {
        return low + static_cast<Ticks>(m_generator() % (high - low + 1));
    }

    /// @return bursts of packets, with services of up to @p longest
    std::vector<TracedPacket> MakeTrace(Ticks longest)
    {
        std::vector<TracedPacket> trace(Roll(1, 60));
        const Ticks silence = Roll(1, 300);
        Ticks time = 0;
        for (auto& packet : trace)
        {
            packet = {time, Roll(1, longest)};
            time += Roll(0, 3) == 0 ? Roll(0, silence) : Roll(0, longest);
        }
        return trace;
    }

  private:
    std::mt19937_64 m_generator{1};
};

/// The longest wait and queue over any number of replays.
struct Extremes : WaitTotals
{
    void OnArrival(Ticks /* now */) override
    {
        ++queued;
    }

    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        WaitTotals::OnStart(now, packet);
        wait = std::max(wait, now - packet.arrival);
        queue = std::max(queue, queued--);
    }

    void OnDrop(Ticks now, const char* reason) override
    {
        WaitTotals::OnDrop(now, reason);
        --queued;
    }

    Ticks wait{0};
    uint64_t queue{0};
    uint64_t queued{0};
};

void
ReplayFrom(LinkRecursion& recursion,
           uint32_t subject,
           const std::vector<TracedPacket>& trace,
           Ticks offset)
{
    for (const auto& packet : trace)
    {
        recursion.Queue(subject, {packet.arrival + offset, packet.service});
    }
    recursion.Advance(FOREVER);
}

class BoundCase : public Case
{
  protected:
    using Case::Case;

    /// Expect that @p seen is within the bounds of @p trace, and note how near it came.
    void Compare(WorstCase& worst, const std::vector<TracedPacket>& trace, const Extremes& seen)
    {
        for (const auto& packet : trace)
        {
            worst.Add(packet);
        }
        EXPECT(seen.wait <= worst.GetWait());
        EXPECT(seen.queue <= worst.GetQueue());
        m_waits.push_back(worst.GetWait() > 0 ? 1.0 * seen.wait / worst.GetWait() : 1);
        m_queues.push_back(worst.GetQueue() > 0 ? 1.0 * seen.queue / worst.GetQueue() : 1);
    }

    /// Print the worst values as shares of their bounds. @return the least of all those shares
    double ReportTightness(const std::string& mechanism)
    {
        std::sort(m_waits.begin(), m_waits.end());
        std::sort(m_queues.begin(), m_queues.end());
        std::cout << Say(std::setprecision(2),
                         mechanism,
                         ", worst over bound in ",
                         m_waits.size(),
                         " cases: wait from ",
                         m_waits[0],
                         ", median ",
                         m_waits[m_waits.size() / 2],
                         "; queue from ",
                         m_queues[0],
                         ", median ",
                         m_queues[m_queues.size() / 2],
                         "\n");
        const double least = std::min(m_waits[0], m_queues[0]);
        m_waits.clear();
        m_queues.clear();
        return least;
    }

    Dice m_dice;

  private:
    std::vector<double> m_waits;
    std::vector<double> m_queues;
};

class CycleBoundsHoldAtEveryOffset : public BoundCase
{
    using BoundCase::BoundCase;

    void Check() override
    {
        for (const bool limited : {false, true})
        {
            for (int i = 0; i < 500; ++i)
            {
                CycleRule rule{m_dice.Roll(1, 40), 0, 0, {}};
                rule.period = rule.window + m_dice.Roll(0, 60);
                rule.buffer = limited ? std::optional<uint32_t>(m_dice.Roll(1, 12)) : std::nullopt;
                const auto trace = m_dice.MakeTrace(m_dice.Roll(1, rule.window + 1));
                Extremes seen;
                for (rule.opening = 0; rule.opening < rule.period; ++rule.opening)
                {
                    CycleRecursion recursion;
                    recursion.AddClass(rule, seen);
                    ReplayFrom(recursion, 0, trace, 0);
                }
                CycleWorstCase worst(rule, true);
                Compare(worst, trace, seen);

                // It integrates over the offsets, which adds up to half a tick to a sum over them.
                if (const auto mean = *worst.GetAnyOffset(); mean.offsets == 0)
                {
                    EXPECT_NEAR(mean.wait, seen.GetMeanWait() + 0.25, 0.25 + 1e-9);
                    EXPECT_NEAR(mean.loss, seen.GetLoss(), 1e-12);
                }
            }
            const double least = ReportTightness(limited ? "cycle with a buffer" : "cycle");
            EXPECT(limited || least == 1);
        }
    }
};

class SleepBoundsHoldAtEveryOffset : public BoundCase
{
    using BoundCase::BoundCase;

    void Check() override
    {
        for (int i = 0; i < 500; ++i)
        {
            const SleepRule rule{
                i % 4 == 0 ? SleepWindows::Listed({1.0 * m_dice.Roll(1, 30),
                                                   1.0 * m_dice.Roll(1, 30),
                                                   1.0 * m_dice.Roll(1, 30)})
                           : SleepWindows::OfClass(i % 4, m_dice.Roll(1, 12), 2, m_dice.Roll(0, 3)),
                1.0,
                m_dice.Roll(0, 5),
                m_dice.Roll(0, 5),
                i % 3 == 0 ? m_dice.Roll(1, 4) : 0,
                1};
            const auto trace = m_dice.MakeTrace(m_dice.Roll(1, 10));
            Extremes seen;
            for (Ticks offset = 0; offset < 300; ++offset)
            {
                SleepRecursion recursion(rule, 0, seen, nullptr);
                ReplayFrom(recursion, 0, trace, offset);
            }
            SleepWorstCase worst(rule);
            Compare(worst, trace, seen);
        }
        ReportTightness("sleep");
    }
};

class PollingBoundsHoldAtEveryOffset : public BoundCase
{
    using BoundCase::BoundCase;

    void Check() override
    {
        for (const bool varying : {false, true})
        {
            for (int i = 0; i < 500; ++i)
            {
                const auto roll = [this](Ticks high) {
                    return static_cast<uint32_t>(m_dice.Roll(0, high));
                };
                const Reservation reservation =
                    varying ? Reservation{{roll(3), roll(3)}, PhaseChain({0.9, 0.1, 0.2, 0.8})}
                            : Reservation{{roll(3)}, PhaseChain()};
                const GatedLimits limits(14 + roll(10),
                                         {0.2, 0.5, 0.3},
                                         {reservation, reservation, reservation});
                const Ticks slot = m_dice.Roll(1, 3);
                const uint32_t station = roll(2);
                const auto trace = m_dice.MakeTrace(slot);
                Extremes seen;
                QueueListener others;
                std::vector<QueueListener*> listeners(3, &others);
                listeners[station] = &seen;
                for (Ticks offset = 0; offset < 2 * slot * limits.GetSlots(); ++offset)
                {
                    ReservationDraws draws(limits, offset, false);
                    PollingRecursion recursion(limits, slot, 0, listeners, draws);
                    ReplayFrom(recursion, station, trace, offset);
                }
                PollingWorstCase worst(GetSlotRanges(limits)[station], slot, limits.GetSlots());
                Compare(worst, trace, seen);
            }
            const double least = ReportTightness(varying ? "polling, Markov reservations"
                                                         : "polling, constant reservations");
            EXPECT(varying || least == 1);
        }
    }
};

const bool g_added =
    g_suite.Add(new CycleBoundsHoldAtEveryOffset("CycleBoundsHoldAtEveryOffset"), false) &&
    g_suite.Add(new SleepBoundsHoldAtEveryOffset("SleepBoundsHoldAtEveryOffset"), false) &&
    g_suite.Add(new PollingBoundsHoldAtEveryOffset("PollingBoundsHoldAtEveryOffset"), false);

VACATION_TEST(LonePacketMeetsTheClosedPartOfTheCycle)
{
    // It cannot start in 21 ms of each 30, a century into the run as at its start.
    for (const Ticks arrival : {Ticks{0}, Ticks{3150000000000000000}})
    {
        CycleWorstCase worst({10000000, 30000000, 0, {}}, true);
        worst.Add({arrival, 1000000});
        EXPECT_EQ(worst.GetWait(), 21000000 - 1);
        EXPECT_CLOSE(worst.GetAnyOffset()->wait, 21e6 * 21 / 30 / 2, 1e-12);
    }
}

VACATION_TEST(StridesKeepTheChainsLaw)
{
    // The chain spends a third of its cycles in the second phase, and forgets in about three.
    const GatedLimits limits(4, {1}, {{{0, 1}, PhaseChain({0.9, 0.1, 0.2, 0.8})}});
    ReservationDraws draws(limits, 1, false);
    constexpr double DRAWS = 20000;
    double sum = 0;
    for (int i = 0; i < DRAWS; ++i)
    {
        sum += draws.Next(1e15, 0)->value;
    }
    EXPECT_NEAR(sum / DRAWS, 1.0 / 3, 4 * std::sqrt(2.0 / 9 / DRAWS));
}

VACATION_TEST(SkippedVacationsKeepTheirLaw)
{
    // The exponential vacations of mean 1 that end within a time are a Poisson count.
    constexpr double ROOM = 1e6;
    constexpr double RUNS = 2000;
    ExponentialDraws draws(1, 1);
    double sum = 0;
    double squares = 0;
    for (int run = 0; run < RUNS; ++run)
    {
        double excess = -ROOM - 1;
        for (double left = ROOM; left > 0;)
        {
            const Draw draw = *draws.Next(left, 0);
            EXPECT(draw.periods == 1 || draw.value < left);
            left -= draw.value;
            excess += draw.periods;
        }
        sum += excess;
        squares += excess * excess;
    }
    EXPECT_NEAR(sum / RUNS, 0, 4 * std::sqrt(ROOM / RUNS));
    EXPECT_CLOSE(squares / RUNS, ROOM, 4 * std::sqrt(2 / RUNS));
}

} // namespace

} // namespace ns3::vacation::test

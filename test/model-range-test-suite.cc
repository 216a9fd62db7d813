/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Every steady-state model over its legal range, from almost no load to overload.

#include "model/analysis/sleep/frame-sleep-model.h"
#include "test/vacation-test.h"

#include "ns3/cycle-model.h"
#include "ns3/jitter-model.h"
#include "ns3/playout-intervals.h"
#include "ns3/polling-model.h"
#include "ns3/sleep-model.h"
#include "ns3/slotted-sleep-model.h"

#include <numeric>
#include <random>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("model-range");

/// Draws settings, and collects the answers that are out of range.
class Survey
{
  public:
    /// @return a value from @p low to @p high, even on a logarithmic scale
    double Draw(double low, double high)
    {
        return low * std::pow(high / low, static_cast<double>(m_generator()) / 0x1p32);
    }

    /// @return a whole number in the same way
    uint32_t Count(uint32_t low, uint32_t high)
    {
        return static_cast<uint32_t>(Draw(low, high + 1));
    }

    bool Toss()
    {
        return m_generator() % 2 == 0;
    }

    /// @return rising loads: a few that are next to nothing, one near 1, and overloads if @p
    /// limited
    std::vector<double> DrawLoads(bool limited)
    {
        std::vector<double> loads{Draw(1e-12, 1e-7),
                                  Draw(1e-6, 1e-3),
                                  Draw(0.01, 0.5),
                                  1 - Draw(0.01, 0.4)};
        if (limited)
        {
            loads.insert(loads.end(), {1, Draw(1.1, 5), Draw(6, 19)});
        }
        return loads;
    }

    /// Note unless @p value lies from @p low to @p high, but for rounding.
    void Within(const char* what, double value, double low, double high = 1e300)
    {
        if (!(value >= low - 1e-6 * std::abs(low) - 1e-25 &&
              value <= high + 1e-6 * std::abs(high) + 1e-25))
        {
            faults += Say(std::setprecision(12),
                          setting,
                          ": ",
                          what,
                          " is ",
                          value,
                          ", not from ",
                          low,
                          " to ",
                          high,
                          "\n");
        }
    }

    /// Note unless @p value is at least the last one of this name.
    void Rises(const char* what, double value)
    {
        Within(what, value, last[what]);
        last[what] = value;
    }

    /// Note unless @p tail is a probability that falls.
    void Falls(const std::function<double(double)>& tail, double scale)
    {
        constexpr double INVERSION_ERROR = 1e-5;
        double above = 1;
        for (const double factor : {0.0, 0.1, 1.0, 3.0, 30.0})
        {
            const double value = tail(factor * scale);
            Within("the tail",
                   value,
                   -INVERSION_ERROR,
                   std::min(above, factor > 1 ? 1 / factor : 1) + INVERSION_ERROR);
            above = value;
        }
    }

    void SumsToOne(const std::vector<double>& law)
    {
        Within("the mass", std::accumulate(law.begin(), law.end(), 0.0), 1, 1);
    }

    std::string setting;
    std::string faults;
    std::map<std::string, double> last;

  private:
    std::mt19937 m_generator{1};
};

VACATION_TEST(Cycle)
{
    Survey survey;
    for (int i = 0; i < 60; ++i)
    {
        CycleQueue queue;
        queue.service = survey.Draw(1e-9, 100);
        queue.window = queue.service * (survey.Toss() ? survey.Count(1, 60) : survey.Draw(1, 60));
        queue.period = queue.window * (i % 10 == 0 ? 1 : 1 + survey.Draw(1e-6, 1e6));
        queue.buffer = survey.Toss() ? std::optional(survey.Count(1, 100)) : std::nullopt;
        survey.last.clear();
        for (const double load : survey.DrawLoads(queue.buffer.has_value()))
        {
            queue.arrivalRate = load * queue.GetCapacity();
            survey.setting = Say(std::setprecision(12),
                                 "window ",
                                 queue.window / queue.service,
                                 " of ",
                                 queue.period / queue.service,
                                 ", buffer ",
                                 queue.buffer.value_or(0),
                                 ", load ",
                                 load);
            const CycleModel model(queue);
            survey.Within("the wait", model.GetMeanWait(), 0);
            survey.Within("the loss", model.GetLoss(), std::max(0.0, 1 - 1 / load), 1);
            survey.Within("Little's law",
                          model.GetMeanQueue() /
                              (queue.arrivalRate * (1 - model.GetLoss()) * model.GetMeanWait()),
                          1,
                          1);
            survey.Rises("the loss", model.GetLoss());
            survey.Rises("the queue", model.GetMeanQueue());
            survey.SumsToOne(model.GetQueueLaw());
            survey.Falls([&model](double wait) { return model.GetWaitTail(wait); },
                         model.GetMeanWait());
            survey.Within("the p99", model.GetWaitQuantile(0.99), 0, 100 * model.GetMeanWait());
        }
    }
    EXPECT_EQ(survey.faults, "");
}

VACATION_TEST(Sleep)
{
    Survey survey;
    for (uint32_t i = 0; i < 90; ++i)
    {
        const double service = survey.Draw(1e-7, 10);
        SleepQueue queue{0,
                         survey.Toss() ? DurationLaw::Constant(service)
                                       : DurationLaw::Exponential(service),
                         SleepWindows::OfClass(1 + i % 3,
                                               survey.Draw(1e-9, 100),
                                               survey.Draw(1, 4),
                                               survey.Count(1, 7) - 1),
                         survey.Toss(),
                         survey.Toss() ? survey.Draw(1e-9, 100) : 0,
                         survey.Toss() ? survey.Draw(1e-9, 100) : 0,
                         {{1, 0.2, 0.2, 0}}};
        survey.last.clear();
        for (const double load : survey.DrawLoads(false))
        {
            queue.arrivalRate = load / service;
            survey.setting = Say(std::setprecision(12),
                                 "class ",
                                 1 + i % 3,
                                 queue.exponentialWindows ? " random" : "",
                                 ", window ",
                                 queue.windows.Get(0),
                                 ", listen ",
                                 queue.listen,
                                 ", warm-up ",
                                 queue.warmUp,
                                 ", service ",
                                 service,
                                 ", load ",
                                 load);
            const SleepModel model(queue);
            const auto shares = model.GetShares();
            survey.Within("the sojourn",
                          model.GetMeanSojourn(),
                          service / (1 - load) * (1 - load / 2));
            survey.Within("the vacations", model.GetMeanVacations(), 1);
            survey.Within("the backlog", model.GetMeanBacklog(), 0);
            survey.Within("the gain", model.GetEnergyGain(), -1e-12, 1);
            survey.Within("the busy share", shares[RadioState::BUSY], load, load);
            // Unequal vacations can make a lighter load meet a longer one.
            if (queue.windows.GetStages().size() == 1 && queue.listen == 0)
            {
                survey.Rises("the busy period", model.GetMeanBusy());
                survey.Rises("1 / idle", 1 / model.GetMeanIdle());
            }
            survey.SumsToOne({shares.values.begin(), shares.values.end()});
            survey.Falls([&model](double time) { return model.GetSojournTail(time); },
                         model.GetMeanSojourn());
            survey.Within("the p99",
                          model.GetSojournQuantile(0.99),
                          service,
                          100 * model.GetMeanSojourn());
        }
    }
    EXPECT_EQ(survey.faults, "");
}

VACATION_TEST(SlottedSleep)
{
    Survey survey;
    for (int i = 0; i < 40; ++i)
    {
        const double service = survey.Count(1, 100);
        const Dbmap whole =
            Dbmap::OnOff(survey.Draw(1e-4, 0.9), survey.Draw(1e-4, 0.9), survey.Draw(1e-3, 1));
        const auto windows = SleepWindows::ClassI(survey.Count(1, 1000), 2, survey.Count(1, 6) - 1);
        const double wholeLoad = service * SlottedSleepQueue{whole, {}, {}}.GetArrivalRate();
        for (double load : survey.DrawLoads(false))
        {
            load = std::min(load, wholeLoad);
            survey.setting = Say("case ",
                                 i,
                                 ", service ",
                                 service,
                                 ", window ",
                                 windows.Get(0),
                                 ", load ",
                                 load);
            const auto result = SolveSlottedSleep(
                {whole.Thin(load / wholeLoad), DurationLaw::Constant(service), windows});
            survey.Within("the delay", result.meanDelay, service);
            survey.Within("the virtual wait", result.meanVirtualWait, 0);
            survey.Within("the antenna's share",
                          result.antennaOn,
                          load + (1 - load) / windows.GetStages().back(),
                          load + (1 - load) / windows.Get(0));
            if (load < 1e-11)
            {
                const double lone = service + (windows.GetStages().back() - 1) / 2;
                survey.Within("a lone packet's delay",
                              result.meanDelay,
                              0.999 * lone,
                              1.001 * lone);
            }
        }
    }
    EXPECT_EQ(survey.faults, "");
}

VACATION_TEST(FrameSleep)
{
    Survey survey;
    for (uint32_t i = 0; i < 400; ++i)
    {
        const uint32_t type = i % 4;
        const double arrivals = survey.Draw(1e-12, 1e4);
        const FrameSleepModel model(type,
                                    SleepWindows::OfClass(std::max(1U, type),
                                                          survey.Count(1, 255),
                                                          2,
                                                          survey.Count(1, 8) - 1),
                                    survey.Count(1, 255),
                                    arrivals);
        survey.setting = Say("type ", type, ", arrivals ", arrivals);
        std::vector<double> gaps;
        for (const auto& gap : model.GetGaps())
        {
            gaps.push_back(gap.rate * gap.frames);
            survey.Within("a gap's share", gaps.back(), 0, 1);
        }
        survey.SumsToOne(gaps);
        const auto shares = model.GetShares();
        survey.SumsToOne({shares.values.begin(), shares.values.end()});
    }
    EXPECT_EQ(survey.faults, "");
}

VACATION_TEST(JitterBuffer)
{
    Survey survey;
    for (int i = 0; i < 60; ++i)
    {
        const double gap = survey.Draw(1e-7, 100);
        const uint32_t margin = survey.Count(1, 5);
        JitterQueue queue{
            0,
            survey.Toss()
                ? GetAlgorithmBIntervals(3 * margin + 2 * survey.Count(1, 25), margin, gap, 0)
                : std::vector(survey.Count(1, 60), gap),
            survey.Count(1, 1000),
            i % 4 == 0 ? 0 : gap * survey.Draw(1e-6, 1e3),
            survey.Toss()};
        survey.last.clear();
        for (const double load : survey.DrawLoads(true))
        {
            queue.arrivalRate = load / gap;
            survey.setting = Say(std::setprecision(12),
                                 "capacity ",
                                 queue.intervals.size(),
                                 ", limit ",
                                 queue.limit,
                                 queue.exponentialVacation ? ", random" : ",",
                                 " vacation ",
                                 queue.vacation / gap,
                                 ", load ",
                                 load);
            const JitterModel model(queue);
            survey.Within("the loss", model.GetLoss(), 0, 1);
            // More traffic can lose less, as longer busy periods mean fewer vacations.
            survey.Rises("the loss", queue.vacation == 0 || queue.limit == 1 ? model.GetLoss() : 0);
            survey.Rises("the throughput", 1 / model.GetMeanGap());
            survey.Within("the wait", model.GetMeanWait(), 0);
            survey.Within("the variance", model.GetGapVariance(), 0);
            survey.Within("the flow",
                          model.GetMeanGap() * queue.arrivalRate * (1 - model.GetLoss()),
                          1,
                          1);
            survey.SumsToOne(model.GetQueueLaw());
            survey.Falls([&model](double time) { return model.GetGapTail(time); },
                         model.GetMeanGap());
        }
    }
    EXPECT_EQ(survey.faults, "");
}

VACATION_TEST(Polling)
{
    Survey survey;
    for (int i = 0; i < 40; ++i)
    {
        const uint32_t stations = survey.Count(1, i % 2 == 0 ? 1000 : 12);
        const uint32_t peak = survey.Count(1, 5) - 1;
        const double up = survey.Draw(0.01, 0.9);
        const double down = survey.Draw(0.01, 0.9);
        const Reservation reservation =
            i % 2 == 0 ? Reservation{{peak}, PhaseChain()}
                       : Reservation{{0, peak}, PhaseChain({1 - up, up, down, 1 - down})};
        const uint32_t slots = stations * (peak + survey.Count(1, 60));
        const double slot = survey.Draw(1e-6, 100);
        const PollingModel model(
            {slots, std::vector(stations, 1.0 / stations), std::vector(stations, reservation)},
            slot,
            slot * slots);
        const uint32_t station = survey.Count(1, stations) - 1;
        survey.last.clear();
        for (const double load : survey.DrawLoads(false))
        {
            survey.setting = Say("case ",
                                 i,
                                 ", ",
                                 stations,
                                 " stations, ",
                                 slots,
                                 " slots, peak ",
                                 peak,
                                 ", load ",
                                 load);
            const auto solved =
                model.Solve(station,
                            std::min(load, 0.95) * model.GetMeanLimit(station) / (slot * slots));
            survey.Within("the wait", solved.GetMeanWait(), slot * slots / 2);
            survey.Rises("the wait", solved.GetMeanWait());
            survey.SumsToOne(solved.GetGateQueueLaw());
            survey.Within("the share that waits", solved.GetWaitTail(0), 1, 1);
            survey.Falls([&solved](double wait) { return solved.GetWaitTail(wait); },
                         solved.GetMeanWait());
        }
        EXPECT_THROWS(model.Solve(station, 2 / slot), "below its mean limit");
    }
    EXPECT_EQ(survey.faults, "");
}

} // namespace

} // namespace ns3::vacation::test

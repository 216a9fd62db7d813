/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "drx-design.h"

#include "model/analysis/numerics/progress.h"
#include "model/design/receiver-trial.h"
#include "model/policy/message-text.h"

#include "ns3/object-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <iomanip>
#include <numeric>

namespace ns3::vacation
{

namespace
{

std::vector<Time>
ToMilliseconds(const std::vector<int>& values)
{
    std::vector<Time> times;
    for (const int value : values)
    {
        times.push_back(MilliSeconds(value));
    }
    return times;
}

/// The cycles of one choice; its timers are searched apart.
struct DrxCycles
{
    Time longCycle;
    Time onDuration;
    Time shortCycle;
};

class DrxSearch
{
  public:
    explicit DrxSearch(const DrxDesign& design)
        : m_design(design),
          m_trial(design.queue, design.law, design.trace),
          m_limit{design.quantile ? metric::SOJOURN.GetQuantile(*design.quantile)
                                  : metric::MEAN_SOJOURN,
                  design.maxDelay}
    {
    }

    /**
     * A longer idle timer, and more short cycles, each cost power and save delay. So the choices
     * worth a try lie along a staircase, which takes the sum of the two lists and not their
     * product.
     */
    void WalkTimers(const DrxCycles& cycles)
    {
        const auto& timers = m_design.values.idleTimers;
        const auto& counts = m_design.values.shortCounts;
        if (!IsCheap(Glance(Create(cycles, timers.front(), counts.front()))))
        {
            return;
        }
        std::size_t timer = 0;
        std::size_t countsLeft = cycles.shortCycle.IsZero() ? 1 : counts.size();
        while (timer < timers.size() && countsLeft > 0)
        {
            IsCheapButSlow(Create(cycles, timers[timer], counts[countsLeft - 1])) ? ++timer
                                                                                  : --countsLeft;
        }
    }

    /// @return the message for a limit that the quickest @p cycles do not keep either
    std::string DescribeFloor(const DrxCycles& cycles) const
    {
        const auto policy = CreateQuickest(cycles);
        const double reached =
            GetWorst(m_trial.Try(policy, Ask(Questions::ALL, {m_limit})), m_limit.metric);
        return Say(
            std::setprecision(4),
            "the delay limit of ",
            1e3 * m_limit.most,
            "ms cannot be met; ",
            std::isinf(reached)
                ? "no delay is finite at this load"
                : Say(std::setprecision(4), "the best within reach is ", 1e3 * reached, "ms"));
    }

    /// @return whether the quickest @p cycles, with the longest timers, keep the limit
    bool CanMeet(const DrxCycles& cycles) const
    {
        const Questions questions = Ask(Questions::LIMITS, {m_limit});
        return Allows(m_trial.Try(CreateQuickest(cycles), questions), questions);
    }

    std::optional<DrxDesign::Result> best;

  private:
    static Ptr<DrxPolicy> Create(const DrxCycles& cycles, Time idleTimer, uint32_t shortCount)
    {
        return CreateObjectWithAttributes<DrxPolicy>("LongCycle",
                                                     TimeValue(cycles.longCycle),
                                                     "OnDuration",
                                                     TimeValue(cycles.onDuration),
                                                     "IdleTimer",
                                                     TimeValue(idleTimer),
                                                     "ShortCycle",
                                                     TimeValue(cycles.shortCycle),
                                                     "ShortCycles",
                                                     UintegerValue(shortCount));
    }

    Ptr<DrxPolicy> CreateQuickest(const DrxCycles& cycles) const
    {
        return Create(cycles,
                      m_design.values.idleTimers.back(),
                      m_design.values.shortCounts.back());
    }

    Forecast Glance(Ptr<DrxPolicy> policy) const
    {
        Progress::Pulse();
        // With no limit a first look runs to its end, and so shows the power.
        Questions look = Ask(Questions::FIRST_LOOK, {m_limit});
        look.limits.clear();
        look.packets /= 8;
        return m_trial.Try(policy, look);
    }

    /// @return whether a first look shows less power than that of the best so far
    bool IsCheap(const Forecast& glance) const
    {
        // A smaller gain than this is lost in the error of a sample.
        constexpr double WORTHWHILE = 0.995;
        const auto* watts = glance.FindTypical(metric::ENERGY_RATE);
        return watts && (!best || watts->number < WORTHWHILE * m_bestGlance);
    }

    /// Keep @p policy if it is the best so far. @return whether only its delay speaks against it
    bool IsCheapButSlow(Ptr<DrxPolicy> policy)
    {
        const Forecast glance = Glance(policy);
        if (!IsCheap(glance))
        {
            return false;
        }
        const auto* delay = glance.FindTypical(m_limit.metric);
        if (!delay || (delay->error ? delay->error(LIMIT_RISK).low : delay->number) > m_limit.most)
        {
            return true;
        }
        const Questions questions = Ask(Questions::LIMITS, {m_limit});
        const Forecast forecast = m_trial.Try(policy, questions);
        if (!Allows(forecast, questions))
        {
            return true;
        }
        m_bestGlance = glance.FindTypical(metric::ENERGY_RATE)->number;
        best = {policy,
                forecast.FindTypical(metric::ENERGY_RATE)->number,
                GetWorst(forecast, m_limit.metric),
                forecast.basis == Basis::SAMPLED};
        return false;
    }

    const DrxDesign& m_design;
    ReceiverTrial m_trial;
    Limit m_limit;
    double m_bestGlance{0}; //!< The best one's power, on the packets that every first look gets
};

} // namespace

DrxDesign::Values::Values()
    : longCycles(ToMilliseconds({10,  20,  32,  40,  60,   64,   70,   80,   128,  160,
                                 256, 320, 512, 640, 1024, 1280, 2048, 2560, 5120, 10240})),
      onDurations(ToMilliseconds({1,  2,  3,   4,   5,   6,   8,   10,  20,  30,   40,   50,
                                  60, 80, 100, 200, 300, 400, 500, 600, 800, 1000, 1200, 1600})),
      idleTimers(ToMilliseconds({0,  1,  2,  3,   4,   5,   6,   8,   10,   20,   30,  40,
                                 50, 60, 80, 100, 200, 300, 500, 750, 1280, 1920, 2560})),
      shortCycles(ToMilliseconds({0,  2,  3,  4,  5,  6,  7,   8,   10,  14,  16,  20,
                                  30, 32, 35, 40, 64, 80, 128, 160, 256, 320, 512, 640})),
      shortCounts(16)
{
    std::iota(shortCounts.begin(), shortCounts.end(), 1);
}

DrxDesign::Result
DrxDesign::Solve() const
{
    // Those with no short cycle are few, and the best of them rules out most of the others. Long
    // cycles go first for the same reason.
    std::vector<DrxCycles> choices;
    std::vector<Time> shortCycles = values.shortCycles;
    std::reverse(std::upper_bound(shortCycles.begin(), shortCycles.end(), Time(0)),
                 shortCycles.end());
    for (const Time& shortCycle : shortCycles)
    {
        for (const Time& longCycle :
             std::vector(values.longCycles.rbegin(), values.longCycles.rend()))
        {
            for (const Time& onDuration : values.onDurations)
            {
                if (onDuration <= longCycle &&
                    (shortCycle.IsZero() || (onDuration < shortCycle && shortCycle < longCycle &&
                                             (longCycle % shortCycle).IsZero())))
                {
                    choices.push_back({longCycle, onDuration, shortCycle});
                }
            }
        }
    }
    if (choices.empty() || values.idleTimers.empty() || values.shortCounts.empty())
    {
        throw std::invalid_argument("no values fit together: a long cycle must hold the "
                                    "on-duration, and be a multiple of a short one that does");
    }

    const auto getGap = [](const DrxCycles& cycles) {
        return std::pair(cycles.longCycle - cycles.onDuration,
                         cycles.shortCycle.IsZero() ? Time::Max() : cycles.shortCycle);
    };
    const DrxCycles quickest =
        *std::min_element(choices.begin(), choices.end(), [&getGap](const auto& a, const auto& b) {
            return getGap(a) < getGap(b);
        });
    DrxSearch search(*this);
    Progress progress("designing");
    for (std::size_t i = 0, count = search.CanMeet(quickest) ? choices.size() : 0; i < count; ++i)
    {
        progress.Set(1.0 * i / count, 1.0 / count);
        search.WalkTimers(choices[i]);
    }
    if (!search.best)
    {
        throw TargetUnreachable(search.DescribeFloor(quickest));
    }
    return *search.best;
}

} // namespace ns3::vacation

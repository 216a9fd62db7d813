/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "campaign.h"

#include "helper/probe/cycle-probe.h"
#include "helper/probe/jitter-probe.h"
#include "helper/probe/polling-probe.h"
#include "helper/probe/sleep-probe.h"
#include "helper/study/replication-merge.h"
#include "helper/study/run-monitor.h"
#include "model/analysis/recursion/own-draws.h"
#include "model/policy/message-text.h"
#include "model/prediction/mechanism/cycle-mechanism.h"
#include "model/prediction/mechanism/jitter-mechanism.h"
#include "model/prediction/mechanism/polling-mechanism.h"
#include "model/prediction/mechanism/sleep-mechanism.h"
#include "model/prediction/meter/gate-meter.h"
#include "model/prediction/meter/jitter-meter.h"
#include "model/prediction/sampled-forecast.h"
#include "model/prediction/verdict.h"

#include "ns3/dbmap-source.h"
#include "ns3/double.h"
#include "ns3/model-limit.h"
#include "ns3/object-factory.h"
#include "ns3/poisson-source.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iomanip>
#include <numeric>
#include <random>

namespace ns3::vacation::test
{

namespace
{

/// A disc and its traffic.
struct Setup
{
    std::string disc;          //!< Its type, a bracket, and its attributes with bars between them
    std::vector<double> rates; //!< Of each class
    double bytes{1000};        //!< The size, or its mean
    bool exponential{false};   //!< Whether the sizes are
    double onShare{0}; //!< If above zero, the traffic is the default on/off D-BMAP, with this
                       //!< chance in an on slot
};

Setup
Describe(const Scenario& scenario)
{
    const double load = scenario.load;
    const std::string cycle = "ns3::CycleQueueDisc[LinkRate=8Mbps";
    const std::string sleep = "ns3::SleepQueueDisc[LinkRate=32Mbps";
    const std::string slotted =
        "ns3::SleepQueueDisc[LinkRate=800kbps|Slot=1ms|Windows=4ms,8ms,16ms,32ms,64ms";
    const std::string polling =
        "ns3::GatedPollingQueueDisc[LinkRate=8Mbps|Reserved=1,3:0.9,0.1,0.2,0.8";
    const std::string jitter = "ns3::JitterBufferQueueDisc[LinkRate=1Gbps|Vacation=ns3::"
                               "ConstantRandomVariable[Constant=0.001]";
    // The on/off source is on for a sixth of the time, and the mean polling limit is 13/3.
    const std::map<std::string, Setup> setups{
        {"cycle", {cycle + "|Windows=10ms|Gaps=20ms", {load / 0.003}}},
        {"cycle, buffer of 15", {cycle + "|Windows=10ms|Gaps=20ms|Buffers=15", {load / 0.003}}},
        {"sleep", {sleep, {load * 1000}, 4000, true}},
        {"sleep, random windows",
         {sleep + "|MaxExponent=4|WindowScale=ns3::ExponentialRandomVariable[Mean=1]",
          {load * 1000},
          4000}},
        {"slotted sleep", {slotted, {load * 100}, 1000, false, 0.6 * load}},
        {"polling", {polling, {load * 13 / 3 / 0.012}}},
        {"jitter buffer", {jitter, {load * 1000}}},
        {"cycle-link", {cycle, {0.8 / 0.003, 1.6 / 0.003}}},
        {"sleep-link", {sleep, {100}, 4000, true}},
        {"sleep-slotted", {slotted, {100}, 200, false, 0.6}},
        {"polling-link", {polling, {200, 200}}},
        {"jitter-buffer", {jitter, {1000}}}};
    return setups.at(scenario.mechanism);
}

/// The steady states of one scenario, by subject and rate.
class Solutions
{
  public:
    using Solver = std::function<void(const Arrivals&, Forecast&)>;

    /// @return the values for @p traffic; those of a measured rate lie between two on a grid of @p
    /// step
    Forecast Get(uint32_t subject, Arrivals traffic, double step, const Solver& solve)
    {
        if (traffic.declared)
        {
            return Solve(subject, traffic, solve);
        }
        if (traffic.size.GetAtoms().size() > 1)
        {
            // Thousands of measured sizes would make each solution take a second.
            traffic.size = DurationLaw::Exponential(traffic.size.GetMean());
            Forecast forecast;
            solve(traffic, forecast);
            return forecast;
        }
        const double position = std::log(traffic.rate) / step;
        traffic.rate = std::exp(std::floor(position) * step);
        Forecast below = Solve(subject, traffic, solve);
        traffic.rate = std::exp((std::floor(position) + 1) * step);
        const Forecast& above = Solve(subject, traffic, solve);
        for (auto& [name, kinds] : below.values)
        {
            const auto* end = above.FindMain(name);
            if (double& value = kinds.begin()->second.number; end && value * end->number > 0)
            {
                value *= std::pow(end->number / value, position - std::floor(position));
            }
        }
        return above.reasons.empty() ? below : above;
    }

  private:
    const Forecast& Solve(uint32_t subject, const Arrivals& traffic, const Solver& solve)
    {
        const auto [entry, isNew] = m_solved.try_emplace({subject, traffic.rate});
        if (isNew)
        {
            solve(traffic, entry->second);
            entry->second.tails.clear();
        }
        return entry->second;
    }

    std::map<std::pair<uint32_t, double>, Forecast> m_solved;
};

/// The part of a driven probe that does not depend on its mechanism.
struct Driver
{
    virtual ~Driver() = default;

    /// Feed the probe with up to @p packets, or until @p monitor stops the run.
    virtual void Drive(const Setup& setup,
                       uint64_t packets,
                       uint64_t seed,
                       const RunMonitor& monitor) = 0;

    Solutions* solutions{nullptr};
    double step{0};  //!< Of the grid of measured rates
    double error{1}; //!< The factor on each prediction
};

/// Draws the arrivals of all classes, in order of time.
class DrawnTraffic
{
  public:
    DrawnTraffic(const Setup& setup, uint64_t seed)
        : m_setup(setup),
          m_generator(~seed),
          m_rate(std::accumulate(setup.rates.begin(), setup.rates.end(), 0.0))
    {
    }

    /// Draw the next packet.
    void Next()
    {
        bytes = m_setup.exponential
                    ? std::clamp<long>(std::lround(m_setup.bytes * -std::log(Draw())), 30, 65537)
                    : m_setup.bytes;
        subject = m_setup.rates.size() > 1 && Draw() * m_rate > m_setup.rates[0];
        if (m_setup.onShare == 0)
        {
            time += std::llround(-std::log(Draw()) * 1e9 / m_rate);
            return;
        }
        do
        {
            // An off period is skipped in one draw.
            time += 1000000 *
                    (Draw() < 0.1 ? 2 + static_cast<Ticks>(std::log(Draw()) / std::log(0.98)) : 1);
        } while (Draw() >= m_setup.onShare);
    }

    Ticks time{0};
    uint32_t subject{0};
    uint32_t bytes{0};

  private:
    double Draw()
    {
        return (static_cast<int64_t>(m_generator() >> 11) + 0.5) * 0x1p-53;
    }

    const Setup& m_setup;
    std::mt19937_64 m_generator;
    double m_rate;
};

/// Passes on to a meter what the disc's trace sources would.
struct Relay : QueueListener, SleepListener, GateListener, ReleaseListener
{
    Relay(ClassMeter& itsMeter, SubjectMonitor& itsWatch)
        : meter(itsMeter),
          watch(itsWatch)
    {
    }

    void OnArrival(Ticks now) override
    {
        meter.OnArrival(now);
    }

    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        meter.OnStart(now, packet);
        if (watch.shadow)
        {
            watch.Follow({Time(packet.arrival), Time(now), Time(now + packet.service), 0, nullptr},
                         meter.GetDelay(now, packet));
        }
    }

    void OnDrop(Ticks now, const char* reason) override
    {
        meter.OnDrop(now, reason);
    }

    void OnSleepCycle(const SleepPeriods& periods) override
    {
        static_cast<SleepMeter&>(meter).OnSleepCycle(periods);
    }

    void OnOpenCycle(const SleepPeriods& /* periods */) override
    {
    }

    void OnGate(uint32_t queued, uint32_t limit, uint64_t cycles) override
    {
        static_cast<PollingMeter&>(meter).OnGate(queued, limit, cycles);
    }

    void OnRelease(Ticks gap, Ticks late) override
    {
        static_cast<JitterMeter&>(meter).OnRelease(gap, late);
    }

    ClassMeter& meter;
    SubjectMonitor& watch;
};

/// A mechanism whose model is solved once for all runs.
template <typename Rule>
class Solved : public Rule
{
  public:
    Solved(const Rule& rule, const Driver& driver)
        : Rule(rule),
          m_driver(driver)
    {
    }

    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override
    {
        forecast = m_driver.solutions->Get(
            subject,
            law,
            m_driver.step,
            [&](const Arrivals& each, Forecast& solved) {
                try
                {
                    Rule::Solve(subject, each, traffic, questions, solved);
                }
                catch (const ModelTooLarge& limit)
                {
                    solved.reasons.Add(Reason::TOO_LARGE, limit.what());
                }
                if (std::exchange(solved.wantsQuantiles, false))
                {
                    Traffic alone = traffic;
                    alone.flows[subject].law = each;
                    solved.Complete(
                        ForecastSample(*this, alone, {subject}, {questions, true, 1}).at(subject));
                }
            });
        for (auto& entry : forecast.values)
        {
            entry.second.begin()->second.number *= m_driver.error;
        }
    }

  private:
    const Driver& m_driver;
};

/// A probe whose meters a recursion feeds.
template <typename Real, typename Rule>
class Driven : public Real, public Driver
{
  public:
    using Real::Real;

    void Drive(const Setup& setup,
               uint64_t packets,
               uint64_t seed,
               const RunMonitor& monitor) override
    {
        const Mechanism& parts = this->GetMechanism();
        std::deque<Relay> relays;
        std::vector<QueueListener*> listeners;
        for (uint32_t i = 0; i < setup.rates.size(); ++i)
        {
            listeners.push_back(&relays.emplace_back(this->GetMeter(i), this->GetMonitor(i)));
        }
        auto draws = parts.CreateDraws(seed);
        draws = draws ? std::move(draws) : std::make_unique<ExponentialDraws>(1, seed);
        const auto recursion = parts.CreateRecursion(listeners, *draws);

        DrawnTraffic traffic(setup, seed);
        for (uint64_t count = 0; count < packets && !monitor.HasStopped(); ++count)
        {
            traffic.Next();
            recursion->Offer(traffic.subject, {traffic.time, traffic.bytes});
            relays[traffic.subject].watch.NoteTraffic(traffic.time, traffic.bytes);
        }
        recursion->Advance(monitor.HasStopped() ? traffic.time : FOREVER);
    }

    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override
    {
        Measurement measurement = Real::Measure(subject, questions, transient);
        measurement.spreads.clear();
        return measurement;
    }

    Probe::Description Describe() override
    {
        auto description = Real::Describe();
        description.settings += Say(error);
        description.traffic.followed = nullptr;
        return description;
    }

  private:
    std::shared_ptr<LinkMechanism> ReadSettings() const override
    {
        return std::make_shared<Solved<Rule>>(dynamic_cast<Rule&>(*Real::ReadSettings()), *this);
    }

    void ShowOpen() override
    {
    }
};

template <typename Real, typename Rule, typename Disc>
void
TryToDrive(Ptr<Object> object, std::unique_ptr<Probe>& probe, Driver*& driver)
{
    if (const auto disc = DynamicCast<Disc>(object))
    {
        auto driven = std::make_unique<Driven<Real, Rule>>(disc);
        driver = driven.get();
        probe = std::move(driven);
    }
}

} // namespace

struct Campaign::Link
{
    /// @return a point for each of @p errors, of one run; with no packets, the steady state
    std::vector<Report::Point> RunOnce(const Plan& plan,
                                       uint64_t seed,
                                       const std::vector<double>& errors)
    {
        std::unique_ptr<Probe> probe;
        Driver* driver = nullptr;
        TryToDrive<CycleProbe, CycleMechanism, CycleQueueDisc>(disc, probe, driver);
        TryToDrive<SleepProbe, SleepMechanism, SleepQueueDisc>(disc, probe, driver);
        TryToDrive<PollingProbe, PollingMechanism, GatedPollingQueueDisc>(disc, probe, driver);
        TryToDrive<JitterProbe, JitterMechanism, JitterBufferQueueDisc>(disc, probe, driver);
        driver->solutions = &solutions;
        driver->step = step;
        for (uint32_t i = 0; plan.declared && i < sources.size(); ++i)
        {
            probe->Declare(i, sources[i]);
        }

        ProbeSet probes;
        probes.Add(disc, std::move(probe));
        if (plan.reduceVariance)
        {
            probes.ReduceVariance();
        }
        RunMonitor monitor(probes,
                           plan.packets,
                           plan.precision > 0 ? std::optional(plan.precision) : std::nullopt,
                           false);
        monitor.Run([&] { driver->Drive(setup, plan.packets, seed, monitor); });

        std::vector<Report::Point> points;
        for (const double error : errors)
        {
            driver->error = error;
            points.push_back(probes.GetReport({plan.packets > 0, true}, REPORT_RISK).points[0]);
        }
        return points;
    }

    Setup setup;
    double step;
    Ptr<Object> disc{};
    std::vector<Ptr<Application>> sources{};
    Solutions solutions{};
    Report::Point truth{};
};

std::vector<std::string>
ListMechanisms()
{
    return {"cycle",
            "cycle, buffer of 15",
            "sleep",
            "sleep, random windows",
            "slotted sleep",
            "polling",
            "jitter buffer"};
}

Campaign::Campaign(const Scenario& scenario)
    : m_link(std::make_unique<Link>(
          Link{Describe(scenario), std::min(0.01, (1 - scenario.load) / 10)}))
{
    Simulator::Run(); // Until it has run once, ns-3 keeps a list of every Time.
    const Setup& setup = m_link->setup;
    ObjectFactory factory;
    std::istringstream words(setup.disc);
    std::string word;
    std::getline(words, word, '[');
    factory.SetTypeId(word);
    while (std::getline(words, word, '|'))
    {
        factory.Set(word.substr(0, word.find('=')), StringValue(word.substr(word.find('=') + 1)));
    }
    m_link->disc = factory.Create();
    m_link->disc->Initialize();

    const std::string size = Say(setup.exponential ? "ns3::ExponentialRandomVariable[Mean="
                                                   : "ns3::ConstantRandomVariable[Constant=",
                                 setup.bytes,
                                 "]");
    for (const double rate : setup.rates)
    {
        if (setup.onShare > 0)
        {
            m_link->sources.emplace_back(CreateObjectWithAttributes<DbmapSource>(
                "OnOff",
                StringValue(Say(std::setprecision(15), "0.1,0.02,", setup.onShare)),
                "Sizes",
                StringValue(Say(setup.bytes, ":1"))));
        }
        else
        {
            m_link->sources.emplace_back(
                CreateObjectWithAttributes<PoissonSource>("Rate",
                                                          DoubleValue(rate),
                                                          "PacketSize",
                                                          StringValue(size)));
        }
    }
    m_link->truth = m_link->RunOnce({}, 0, {1})[0];
}

Campaign::~Campaign()
{
    m_link->disc->Dispose();
}

std::vector<Report::Point>
Campaign::Run(const Plan& plan, uint64_t seed, const std::vector<double>& errors)
{
    std::vector<std::vector<Report::Point>> runs(errors.size());
    for (uint32_t run = 0; run < plan.replications; ++run)
    {
        const auto points = m_link->RunOnce(plan, (seed << 16) + run, errors);
        for (std::size_t i = 0; i < errors.size(); ++i)
        {
            runs[i].push_back(points[i]);
        }
    }
    std::vector<Report::Point> merged(errors.size());
    std::transform(runs.begin(), runs.end(), merged.begin(), [](const auto& each) {
        return MergeReplications(each, REPORT_RISK);
    });
    return merged;
}

const Report::Point&
Campaign::GetTruth() const
{
    return m_link->truth;
}

} // namespace ns3::vacation::test

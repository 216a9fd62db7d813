/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Regenerates the papers' tables and main curves. A printed value appears as "published", and where
// a paper only draws a curve, its formula's value does. The unit of time in the papers is 1 ms
// here.

#include "ns3/core-module.h"
#include "ns3/vacation-queues-module.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <tuple>

using namespace ns3;
using vacation::PredictionKind;
using vacation::Report;
using vacation::ToSettingText;
using Attributes = std::vector<std::pair<std::string, std::string>>;
using Values = std::vector<double>;

/// One column of a table, or one curve.
class Column
{
  public:
    Column(StudyRun& run, const std::string& name, const std::string& axis)
        : m_run(run),
          m_axis(axis)
    {
        m_subject.name = name;
        static const std::map<std::string, std::string> labels{
            {"rate", "arrival rate (packets per ms)"},
            {"capacity", "capacity (packets)"},
            {"peak", "peak reservation (slots)"},
            {"thinning", "thinning (share of arrivals kept)"},
            {"correlation", "correlation of the reservations"},
            {"window in ms", "mean sleep window (ms)"},
            {"vacation in ms", "vacation (ms)"}};
        m_subject.axis = labels.count(axis) > 0 ? labels.at(axis) : axis;
    }

    Column(const Column&) = delete;
    Column& operator=(const Column&) = delete;

    ~Column()
    {
        m_run.AddResult(m_subject);
    }

    /// Add @p metric at @p position, with the paper's @p printed value if there is one.
    void Add(double position, Report::Metric metric, std::optional<double> printed = {})
    {
        metric.name = m_axis + " " + ToSettingText(position);
        if (printed)
        {
            metric.predicted[PredictionKind::PUBLISHED] = *printed;
        }
        m_subject.metrics.push_back(metric);
        m_subject.positions.push_back(position);
    }

    /// Add a value that needs no simulation.
    void Add(double position, const std::string& unit, double exact, double printed)
    {
        Add(position, {"", unit, {}, {{PredictionKind::EXACT, exact}}, {}}, printed);
    }

  private:
    StudyRun& m_run;
    std::string m_axis;
    Report::Subject m_subject;
};

/// A disc with its settings, its link and its traffic.
struct Scenario
{
    RootDiscHelper helper;
    Attributes attributes;
    const char* linkRate;
    Ptr<UdpFrameSource> source;

    void Build(AnalyticPredictorHelper& predictor, uint64_t packets)
    {
        for (const auto& [name, value] : attributes)
        {
            helper.SetAttribute(name, StringValue(value));
        }
        const SingleLinkHelper link{DataRate(linkRate)};
        const auto disc = helper.Install(link.GetDevice()).Get(0);
        source->SetAttribute("MaxPackets", UintegerValue(packets));
        link.AddSources(ApplicationContainer(source));
        predictor.Install(disc);
        predictor.DeclareTraffic(disc, 0, source);
    }
};

/// @return the first subject of @p scenario, as a run of its own
static Report::Subject
Simulate(StudyRun& run, Scenario scenario)
{
    return run
        .Sample([&](AnalyticPredictorHelper& predictor) {
            scenario.Build(predictor, run.GetPackets(1));
        })
        .at(0);
}

/// @return the same without a run
static Report::Subject
Predict(Scenario scenario)
{
    AnalyticPredictorHelper predictor;
    predictor.SetQuantiles({});
    scenario.Build(predictor, 1);
    const Report report = predictor.GetReport();
    Simulator::Destroy();
    return report.points.at(0).subjects.at(0);
}

/// @return the subject of @p make at each place; those @p between are only predicted
template <typename Make>
static std::map<double, Report::Subject>
FollowCurve(StudyRun& run, const Values& simulated, const Values& between, const Make& make)
{
    std::map<double, Report::Subject> curve;
    for (const double place : simulated)
    {
        curve.emplace(place, Simulate(run, make(place)));
    }
    for (const double place : between)
    {
        curve.emplace(place, Predict(make(place)));
    }
    return curve;
}

static double
GetExact(const Report::Subject& subject, const std::string& metric)
{
    return subject.GetMetric(metric).predicted.at(PredictionKind::EXACT);
}

static Ptr<UdpFrameSource>
Poisson(double perMillisecond, const char* size = "ns3::ConstantRandomVariable[Constant=1000]")
{
    return CreateObjectWithAttributes<PoissonSource>("Rate",
                                                     DoubleValue(1000 * perMillisecond),
                                                     "PacketSize",
                                                     StringValue(size));
}

static Scenario
MakeCycle(int window, int vacation, double load)
{
    return {CycleLinkHelper(),
            {{"Windows", ToSettingText(MilliSeconds(window))},
             {"Gaps", ToSettingText(MilliSeconds(vacation))}},
            "8Mbps",
            Poisson(load * window / (window + vacation))};
}

static double
FindBuffer(double window, double vacation, double load)
{
    return *vacation::CycleModel::FindSmallestBuffer(
        {window, window + vacation, 1, load * window / (window + vacation), {}},
        1e-3);
}

static void
Sosnowski(StudyRun& run)
{
    const Values loads{0.2, 0.4, 0.6, 0.8, 0.9, 0.94, 0.96};
    for (const auto& [window, printed] :
         {std::pair{2, Values{2.5, 3.1, 4.3, 8.1, 15.6, 25.6, 38.1}},
          {10, {7.7, 8.4, 9.6, 13.4, 20.9, 30.9, 43.4}},
          {50, {34.4, 35.0, 36.3, 40.0, 47.5, 57.5, 70.0}},
          {100, {67.7, 68.3, 69.6, 73.3, 80.8, 90.8, 103.3}}})
    {
        Column waits(run,
                     "Sosnowski, Table " + std::to_string(window < 50 ? 1 : 2) +
                         ": mean wait by eq. 5, cycle " + std::to_string(window) + "/" +
                         std::to_string(2 * window),
                     "load");
        const Values between =
            window == 100 ? Values{0.3, 0.5, 0.7, 0.75, 0.85, 0.875, 0.92, 0.95} : Values{};
        const auto make = [window = window](double load) {
            return MakeCycle(window, 2 * window, load);
        };
        for (const auto& [load, subject] : FollowCurve(run, loads, between, make))
        {
            const std::size_t row = std::find(loads.begin(), loads.end(), load) - loads.begin();
            waits.Add(load,
                      subject.GetMetric("mean_wait"),
                      row < printed.size() ? std::optional(printed[row] / 1000) : std::nullopt);
        }
    }
    const Values bufferLoads{0.6, 0.8, 0.9, 0.95};
    {
        Column buffers(run,
                       "Sosnowski, Table 3: buffer B for a loss of 0.001, no vacations",
                       "load");
        for (std::size_t i = 0; i < bufferLoads.size(); ++i)
        {
            buffers.Add(bufferLoads[i],
                        "packets",
                        FindBuffer(1, 0, bufferLoads[i]),
                        Values{6, 14, 32, 65}[i]);
        }
    }
    for (const auto& [window, vacation, queues, sizes] :
         {std::tuple{4, 4, Values{0.92, 2.24, 4.76, 9.78}, Values{13, 24, 42, 73}},
          {2, 6, {0.86, 2.12, 4.64, 9.27}, {13, 22, 42, 73}},
          {20, 20, {2.49, 4.38, 7.18, 12.35}, {22, 34, 54, 95}},
          {10, 30, {2.22, 3.87, 6.34, 12.06}, {24, 37, 54, 95}}})
    {
        const std::string cycle =
            ", cycle " + std::to_string(window) + "/" + std::to_string(vacation);
        Column buffers(run, "Sosnowski, Table 4: buffer B for a loss of 0.001" + cycle, "load");
        Column means(run, "Sosnowski, Table 4: simulated E[n]" + cycle, "load");
        for (std::size_t i = 0; i < bufferLoads.size(); ++i)
        {
            means.Add(
                bufferLoads[i],
                Simulate(run, MakeCycle(window, vacation, bufferLoads[i])).GetMetric("mean_queue"),
                queues[i]);
            buffers.Add(bufferLoads[i],
                        "packets",
                        FindBuffer(window, vacation, bufferLoads[i]),
                        sizes[i]);
        }
    }
}

static const std::vector<double> ALOUF_RATES{0.02, 0.05, 0.1, 0.2, 0.5};
static const std::vector<double> ALOUF_PROBABILITIES{0.3125, 0.3125, 0.1875, 0.125, 0.0625};

/// @return the problem of a @p scenario such as "D-I" or "E-II", without its rates and grids
static vacation::SleepDesign
MakeAloufDesign(const std::string& scenario)
{
    const bool random = scenario[0] == 'E';
    vacation::SleepDesign design;
    design.queue = {0, vacation::DurationLaw::Exponential(1), {}, random, 1, 1, {{1, 0.2, 0.2, 0}}};
    design.sleepClass = scenario.size() - 2;
    design.maxDelay = random ? 100 : 50;
    return design;
}

/// @return the paper's queue, with exponential services of mean 1 and a disc with @p attributes
static Scenario
MakeAloufLink(double rate, const Attributes& attributes)
{
    return {SleepLinkHelper(),
            attributes,
            "32Mbps",
            Poisson(rate, "ns3::ExponentialRandomVariable[Mean=4000]")};
}

/// @return the same for a @p scenario such as "D-I" or "E-II", with its first @p window
static Scenario
MakeAloufLink(double rate, const std::string& scenario, double window)
{
    return MakeAloufLink(rate,
                         {{"Class", std::to_string(scenario.size() - 2)},
                          {"InitialWindow", ToSettingText(window) + "ms"},
                          {"WindowScale",
                           scenario[0] == 'E' ? "ns3::ExponentialRandomVariable[Mean=1]"
                                              : "ns3::ConstantRandomVariable[Constant=1]"}});
}

static void
AloufFigures(StudyRun& run)
{
    Column gains(run, "Alouf, Fig. 9: energy gain with the default windows, D-I", "rate");
    const auto makeDefault = [](double rate) { return MakeAloufLink(rate, {}); };
    for (const auto& [rate, subject] :
         FollowCurve(run,
                     {0.02, 0.1, 0.2, 0.4, 0.8},
                     {0.04, 0.06, 0.08, 0.13, 0.16, 0.25, 0.3, 0.5, 0.6, 0.7},
                     makeDefault))
    {
        // Eq. 30, in which the load is the rate, and idling and listening take 0.2 of full power
        const Report::Subject model = Predict(makeDefault(rate));
        const double listening =
            GetExact(model, "mean_vacations") / (1000 * GetExact(model, "mean_idle") + 1);
        gains.Add(rate,
                  subject.GetMetric("energy_gain"),
                  (1 - rate) * 0.2 * (1 - listening) / (rate + (1 - rate) * 0.2));
    }
    Column sojourns(run,
                    "Alouf, Fig. 6(b): mean sojourn by eq. 27, E-II at the rate 0.02",
                    "window in ms");
    for (const auto& [window, subject] :
         FollowCurve(run, {2, 25, 50, 75, 100}, {10, 17, 33, 42, 58, 67, 83, 92}, [](double mean) {
             return MakeAloufLink(0.02, "E-II", mean);
         }))
    {
        sojourns.Add(window, subject.GetMetric("mean_sojourn"));
    }
}

/// Table 2 chooses all three parameters, and Table 3 is the law of the rate behind Table 4.
static void
AloufTablesTwoAndThree(StudyRun& run, const std::vector<double>& rates)
{
    for (const auto& [name, windows, factors, exponents] :
         {std::tuple<std::string, Values, Values, Values>{
              "D-I",
              {72, 82, 92, 92, 92, 92, 92, 92, 87, 77},
              {1.5, 1.5, 1.5, 2, 5, 5, 1.5, 1.5, 1.5, 1.5},
              {1, 5, 4, 3, 1, 1, 1, 1, 1, 1}},
          {"E-I",
           {27, 22, 22, 32, 42, 47, 47, 47, 47, 42},
           {2.5, 3, 3, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5, 2},
           {2, 2, 2, 3, 1, 9, 8, 7, 1, 6}}})
    {
        vacation::SleepDesign design = MakeAloufDesign(name);
        design.initialWindow = {2, 97, 5};
        design.factor = {1.5, 5, 0.5};
        design.maxExponent = {1, 10, 1};
        Column exponent(run, "Alouf, Table 2: final exponent, " + name, "rate");
        Column factor(run, "Alouf, Table 2: factor, " + name, "rate");
        Column window(run, "Alouf, Table 2: first window, " + name, "rate");
        for (std::size_t i = 0; i < rates.size(); ++i)
        {
            design.rates = {rates[i]};
            const auto best = design.Solve().choice;
            window.Add(rates[i], "s", best.initialWindow / 1000, windows[i] / 1000);
            factor.Add(rates[i], "1", best.factor, factors[i]);
            exponent.Add(rates[i], "1", best.maxExponent, exponents[i]);
        }
    }
    Column law(run, "Alouf, Table 3: probability, which Table 4 takes as given", "rate");
    for (std::size_t i = 0; i < ALOUF_RATES.size(); ++i)
    {
        law.Add(ALOUF_RATES[i], {"", "1", {}, {}, {}}, ALOUF_PROBABILITIES[i]);
    }
}

static void
Alouf(StudyRun& run)
{
    const Values rates{0.02, 0.03, 0.04, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9};
    for (const auto& [name, tableOne, tableFour] :
         {std::tuple<std::string, Values, Values>{"D-I",
                                                  {64, 84, 92, 94, 96, 96, 94, 94, 88, 78},
                                                  {65, 92, 64, 64}},
          {"D-II", {96, 96, 96, 96, 96, 96, 94, 94, 88, 78}, {96, 97, 94, 94}},
          {"E-I", {20, 36, 44, 50, 76, 92, 94, 94, 94, 92}, {22, 50, 21, 21}},
          {"E-II", {62, 64, 70, 74, 96, 100, 100, 98, 96, 94}, {69, 79, 62, 62}}})
    {
        vacation::SleepDesign design = MakeAloufDesign(name);
        design.initialWindow = {2, 100, 2};
        Column problems(run,
                        "Alouf, Table 4: first window, " + name +
                            ", for problems 35, 37, 39 and 41",
                        "problem");
        Column sojourns(run,
                        "Alouf, Table 1: mean sojourn with the printed window, " + name +
                            ", limit " + ToSettingText(design.maxDelay) + " ms",
                        "rate");
        Column windows(run, "Alouf, Table 1: first window, " + name, "rate");
        for (std::size_t i = 0; i < rates.size(); ++i)
        {
            design.rates = {rates[i]};
            windows.Add(rates[i],
                        "s",
                        design.Solve().choice.initialWindow / 1000,
                        tableOne[i] / 1000);
            if (i % 4 == 0)
            {
                sojourns.Add(rates[i],
                             Simulate(run, MakeAloufLink(rates[i], name, tableOne[i]))
                                 .GetMetric("mean_sojourn"));
            }
        }
        design.rates = ALOUF_RATES;
        design.probabilities = ALOUF_PROBABILITIES;
        design.initialWindow = {1, 100, 1};
        for (int i = 0; i < 4; ++i)
        {
            design.softLimit = i % 2 == 1;
            design.worstCase = i >= 2;
            problems.Add(35 + 2 * i,
                         "s",
                         design.Solve().choice.initialWindow / 1000,
                         tableFour[i] / 1000);
        }
    }
    AloufTablesTwoAndThree(run, rates);
    AloufFigures(run);
}

/**
 * @return eqs. 10 to 15 as printed, for DbmapSource's default source, services of two slots and
 * windows of 4 to 64 slots. Arrivals are single, so the term in R(0) is zero.
 */
static vacation::LightTrafficExpansion
ExpandAsPrinted()
{
    constexpr int SERVICE = 2;
    constexpr int STAGES = 5;
    constexpr int LAST = 64;
    constexpr double ON = 0.02 / (0.1 + 0.02);
    constexpr double RATE = 0.6 * ON;
    constexpr double HALF = (LAST - 1) / 2.0;
    const auto pairs = [](int n) { // R(n)
        return n == 0 ? 0 : RATE * 0.6 * (ON + (1 - ON) * std::pow(1 - 0.1 - 0.02, n)) / 2;
    };
    std::array<int, STAGES> windows{};  // t_j
    std::array<int, STAGES> starts{};   // tau_j
    std::array<double, STAGES> areas{}; // T_j
    for (int j = 1; j < STAGES; ++j)
    {
        windows[j] = 2 << j;
        starts[j] = starts[j - 1] + windows[j];
        areas[j] = areas[j - 1] + windows[j] * (windows[j] - 1) / 2.0;
    }
    vacation::LightTrafficExpansion expansion;
    auto& on = expansion.antennaOn.terms;
    auto& wait = expansion.meanVirtualWait.terms;
    on = {1.0 / LAST, RATE * (SERVICE + STAGES - 1 - 1.0 * (SERVICE + starts.back()) / LAST), 0};
    wait = {HALF, RATE * (SERVICE * (SERVICE - 1) / 2.0 + areas.back() - starts.back() * HALF), 0};
    for (int n = 0; n < starts.back() + SERVICE; ++n)
    {
        wait[2] += 2 * SERVICE * n * pairs(n);
    }
    for (int j = 0; j < STAGES; ++j)
    {
        double overlap = 0; // X_j
        for (int i = 0; i < LAST; ++i)
        {
            const int first = j == 0 ? 0 : SERVICE + i + starts[j - 1];
            for (int n = first; n < (j == 0 ? SERVICE + i + 1 : first + SERVICE); ++n)
            {
                overlap += pairs(n) / LAST;
            }
        }
        on[2] += 2 * overlap * (1.0 * (starts.back() - starts[j]) / LAST - STAGES + 1 + j);
        wait[2] += 2 * overlap *
                   (HALF * starts.back() - areas.back() + SERVICE +
                    (j == 0 ? -SERVICE * SERVICE
                            : HALF * (SERVICE - starts[j]) - areas[j] - SERVICE * windows[j]));
    }
    return expansion;
}

static void
DeTurck(StudyRun& run)
{
    Column waits(run, "De Turck, Fig. 1: mean virtual wait", "thinning");
    Column antenna(run, "De Turck, Fig. 1: antenna on", "thinning");
    const auto printed = ExpandAsPrinted();
    const auto make = [](double thinning) {
        return Scenario{SleepLinkHelper(),
                        {{"Slot", "1ms"}, {"Windows", "4ms,8ms,16ms,32ms,64ms"}},
                        "4Mbps",
                        CreateObjectWithAttributes<DbmapSource>("Thinning", DoubleValue(thinning))};
    };
    for (const auto& [thinning, subject] :
         FollowCurve(run,
                     {0.01, 0.025, 0.05, 0.075, 0.1},
                     {0.001, 0.017, 0.033, 0.042, 0.058, 0.067, 0.083, 0.092},
                     make))
    {
        antenna.Add(thinning, subject.GetMetric("antenna_on"), printed.antennaOn.At(thinning));
        waits.Add(thinning,
                  subject.GetMetric("mean_virtual_wait"),
                  printed.meanVirtualWait.At(thinning) / 1000);
    }
}

static Scenario
MakeBuffer(int capacity, const std::string& vacation)
{
    return {JitterBufferHelper(),
            {{"Capacity", std::to_string(capacity)},
             {"Limit", std::to_string(capacity / 2 + 1)},
             {"Vacation", vacation}},
            "1Gbps",
            Poisson(1)};
}

static void
Sikha(StudyRun& run)
{
    for (const auto& [name, vacation] :
         {std::pair{"Sikha, Fig. 9: variance by eq. 21, vacations of 1 ms",
                    "ns3::ConstantRandomVariable[Constant=0.001]"},
          {"Sikha, Fig. 12: variance by eq. 53, exponential vacations",
           "ns3::ExponentialRandomVariable[Mean=0.001]"}})
    {
        Column variances(run, name, "capacity");
        const auto make = [law = vacation](double capacity) {
            return MakeBuffer(static_cast<int>(capacity), law);
        };
        for (const auto& [capacity, subject] :
             FollowCurve(run, {12, 18, 24, 36}, {14, 16, 20, 22, 28, 32}, make))
        {
            variances.Add(capacity, subject.GetMetric("idt_variance"));
        }
    }
    Column waits(run, "Sikha, Fig. 14: mean wait, capacity 18", "vacation in ms");
    Column variances(run, "Sikha, Fig. 14: variance by eq. 21, capacity 18", "vacation in ms");
    const auto make = [](double vacation) {
        return MakeBuffer(18,
                          "ns3::ConstantRandomVariable[Constant=" + ToSettingText(vacation / 1000) +
                              "]");
    };
    for (const auto& [vacation, subject] :
         FollowCurve(run,
                     {0.1, 0.5, 1, 2},
                     {0.15, 0.2, 0.3, 0.4, 0.65, 0.8, 1.25, 1.5, 1.75},
                     make))
    {
        variances.Add(vacation, subject.GetMetric("idt_variance"));
        waits.Add(vacation, subject.GetMetric("mean_wait"));
    }
}

static Scenario
MakePolling(const std::string& reserved)
{
    return {PollingLinkHelper(), {{"Reserved", reserved}}, "8Mbps", Poisson(0.22)};
}

static void
Saffer(StudyRun& run)
{
    Column waits(run,
                 "Saffer, section 7.2: mean wait against the reservation's correlation",
                 "correlation");
    const auto make = [](double correlation) {
        const std::string stay = ToSettingText((1 + correlation) / 2);
        const std::string leave = ToSettingText((1 - correlation) / 2);
        return MakePolling("0,4:" + stay + "," + leave + "," + leave + "," + stay);
    };
    // Eq. 21 has room for one limit only, and the paper's is eq. 6's, at the mean reservation.
    const double withOneLimit = GetExact(Predict(MakePolling("2")), "mean_wait");
    for (const auto& [correlation, subject] :
         FollowCurve(run, {0, 0.3, 0.6, 0.9}, {0.15, 0.45, 0.7, 0.75, 0.8, 0.84, 0.87}, make))
    {
        waits.Add(correlation, subject.GetMetric("mean_wait"), withOneLimit);
    }
    Column capacities(run, "Saffer, eq. 6: packets a cycle that keep a station stable", "peak");
    for (const int peak : {2, 3, 4, 5})
    {
        // One of two stations reserves 1 slot or the peak, at random, of 12.
        capacities.Add(
            peak,
            Simulate(run, MakePolling("1," + std::to_string(peak) + ":0.5,0.5,0.5,0.5/0"))
                .GetMetric("mean_limit"),
            std::floor(0.5 * (12 - (1 + peak) / 2.0)));
    }
}

int
main(int argc, char* argv[])
{
    StudyHelper study("reproduce-papers",
                      "Sets the papers' tables and curves beside exact and simulated values.");
    for (const char* flag : {"traffic", "pcap", "trace", "quantiles"})
    {
        study.RemoveFlag(flag);
    }
    study.AddFlag("packets", "100000", "Packets to offer for each simulated value");
    study.AddFlag("paper", "sosnowski,alouf,deturck,sikha,saffer", "The papers");
    return study.Run(argc, argv, [](StudyRun& run) {
        std::set<std::size_t> papers;
        for (const auto& name : run.Get("paper").Split())
        {
            papers.insert(name.AsChoice({"sosnowski", "alouf", "deturck", "sikha", "saffer"}));
        }
        for (const std::size_t paper : papers)
        {
            std::array{Sosnowski, Alouf, DeTurck, Sikha, Saffer}[paper](run);
        }
    });
}

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "study-run.h"

#include "helper/probe/probe-set.h"
#include "helper/study/capture-check.h"
#include "helper/study/flag-set.h"
#include "helper/study/override-check.h"
#include "helper/study/run-monitor.h"
#include "model/policy/message-text.h"
#include "model/prediction/verdict.h"
#include "model/trace/trace-file.h"

#include "ns3/capture-replay-source.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/traffic-lists.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

namespace ns3
{

using vacation::Say;

namespace
{

/// Refuse an output that would overwrite the capture, or that cannot be written.
void
CheckTraceFiles(const StudyRun& run)
{
    namespace fs = std::filesystem;
    const fs::path capture = run.Get("traffic").GetText();
    std::error_code ignored;
    if (fs::equivalent(capture, run.Get("trace").GetText(), ignored))
    {
        run.Get("trace").Refuse("another file than --traffic");
    }
    if (const auto pcap = run.Get("pcap"); pcap.IsSet())
    {
        const fs::path prefix = fs::absolute(pcap.GetText() + "-");
        if (!fs::is_directory(prefix.parent_path(), ignored))
        {
            pcap.Refuse("a prefix in a folder that exists");
        }
        if (!capture.empty() &&
            fs::weakly_canonical(capture, ignored)
                    .string()
                    .rfind(fs::weakly_canonical(prefix, ignored).string(), 0) == 0)
        {
            pcap.Refuse("a prefix that the name of --traffic does not start with");
        }
    }
}

} // namespace

StudyRun::StudyRun(const vacation::FlagSet& flags, bool onlyChecks)
    : m_flags(flags),
      m_onlyChecks(onlyChecks)
{
    const auto mode = Get("mode").AsChoice({"both", "predict", "simulate"});
    m_simulates = mode != 1;
    m_predicts = mode != 2;
    m_predictor.SetQuantiles(Get("quantiles").IsSet() ? Get("quantiles").AsNumbersIn(1e-6, 0.999999)
                                                      : std::vector<double>{});
    if (Get("precision").IsSet())
    {
        m_precision = Get("precision").AsNumberIn(1e-6, 1);
    }
    if (Get("reduceVariance").IsSet())
    {
        Get("reduceVariance").AsSwitch();
    }
    if (Get("filter").IsSet() && !Get("traffic").IsSet())
    {
        Get("filter").Refuse("left out unless --traffic is given");
    }
    CheckTraceFiles(*this);
}

vacation::SettingText
StudyRun::Get(const std::string& name) const
{
    return m_flags.Get(name);
}

std::vector<vacation::SettingText>
StudyRun::GetEach(const std::string& name, std::size_t subjects) const
{
    auto items = Get(name).Split();
    if (Get("traffic").IsSet() && items.size() + 1 == subjects)
    {
        items.insert(items.begin(), vacation::SettingText(items[0]));
        return items;
    }
    return Get(name).SplitInto(subjects);
}

std::vector<vacation::SettingText>
StudyRun::SplitLaws(const std::string& name, std::size_t subjects) const
{
    if (!m_flags.HasLaws() || !Get(name).IsSet())
    {
        return std::vector(subjects, vacation::SettingText(name, ""));
    }
    auto items = Get(name).Split('/');
    if (std::any_of(items.begin(), items.end(), [](const auto& item) { return !item.IsSet(); }))
    {
        Get(name).Refuse("a list with no empty value");
    }
    if (Get("traffic").IsSet() && subjects == 1)
    {
        Get(name).Refuse("left out when --traffic gives all the traffic");
    }
    if (Get("traffic").IsSet() && items.size() + 1 == subjects)
    {
        items.insert(items.begin(), vacation::SettingText(items[0]));
    }
    return Get(name).Spread(items, subjects, '/');
}

std::vector<vacation::ArrivalLaw>
StudyRun::GetLaws(std::size_t subjects) const
{
    std::vector<vacation::ArrivalLaw> laws;
    for (const auto& text : SplitLaws("arrivals", subjects))
    {
        laws.push_back(text.IsSet() ? ReadArrivalLaw(text) : vacation::ArrivalLaw());
    }
    return laws;
}

std::vector<vacation::DurationLaw>
StudyRun::GetSizes(std::size_t subjects) const
{
    std::vector<vacation::DurationLaw> laws;
    for (const auto& text : SplitLaws("sizes", subjects))
    {
        if (text.IsSet())
        {
            std::vector<vacation::DurationLaw::Atom> atoms;
            for (const auto& [bytes, probability] : ReadSizeMix(text, 30, 65537))
            {
                atoms.push_back({static_cast<double>(bytes), probability});
            }
            laws.push_back(vacation::DurationLaw::Discrete(atoms));
        }
    }
    return laws;
}

bool
StudyRun::IsGiven(const std::string& name) const
{
    return m_flags.IsGiven(name);
}

bool
StudyRun::Prefers(const std::string& instead, const std::string& usual) const
{
    const bool prefers = Get(instead).IsSet();
    if (prefers && Get(usual).GetText() != m_flags.GetDefault(usual).GetText())
    {
        Get(usual).Refuse("left out when --" + instead + " is given");
    }
    if (prefers && IsGiven(usual))
    {
        Get(usual).Remark("it is not used, as --" + instead + " is given");
    }
    MarkUnused(prefers ? std::vector{usual} : std::vector<std::string>{});
    return prefers;
}

void
StudyRun::MarkUnused(const std::vector<std::string>& flags) const
{
    vacation::Append(m_unused, flags);
}

std::vector<std::string>
StudyRun::ListUnused(const vacation::Report::Point& point) const
{
    const auto& subjects = point.subjects;
    // A network draws its flows' starts, and the sample of periodic traffic is as long as the run.
    const bool isNetwork = std::any_of(subjects.begin(), subjects.end(), [](const auto& subject) {
        return !subject.hops.empty();
    });
    const bool isSampled = std::any_of(subjects.begin(), subjects.end(), [](const auto& subject) {
        return subject.basis == "sampled";
    });
    auto unused = m_unused;
    if (!m_simulates && !isNetwork)
    {
        unused.insert(unused.end(), {"RngSeed", "RngRun"});
    }
    if (!isNetwork &&
        (m_simulates ? !m_countsPackets && Get("traffic").IsSet() && !m_precision : !isSampled))
    {
        unused.emplace_back("packets");
    }
    return unused;
}

bool
StudyRun::IsOverridden(const std::string& attribute) const
{
    const auto& overrides = m_flags.GetOverrides();
    return std::any_of(overrides.begin(), overrides.end(), [&attribute](const auto& each) {
        return each.first == attribute;
    });
}

AnalyticPredictorHelper&
StudyRun::GetPredictor()
{
    return m_predictor;
}

vacation::ProbeSet&
StudyRun::GetProbes()
{
    return *m_predictor.m_probes;
}

uint64_t
StudyRun::GetCap() const
{
    constexpr uint64_t PRECISION_CAP = 100000000;
    return m_precision && !IsGiven("packets") ? PRECISION_CAP : Get("packets").AsCount(1, 1e12);
}

uint64_t
StudyRun::GetPackets(double rate) const
{
    constexpr double MAX_SECONDS = 1e9; // A tenth of what Time holds
    m_countsPackets = true;
    const uint64_t packets = (GetCap() + m_parts - 1) / m_parts;
    if (m_precision && !IsGiven("packets"))
    {
        return std::clamp<double>(rate * MAX_SECONDS, 1, packets);
    }
    if (m_simulates && packets > rate * MAX_SECONDS)
    {
        Get("packets").Refuse(Say(
            "at most ",
            std::floor(rate * MAX_SECONDS),
            " at this arrival rate, as a run lasts at most 1e9 s; --mode=predict needs no run"));
    }
    return packets;
}

void
StudyRun::CheckWork(double steps, const std::string& what) const
{
    constexpr double MAX_STEPS = 1e11;
    if (m_simulates && steps * Get("packets").AsCount(1, 1e12) > MAX_STEPS)
    {
        Get("packets").Refuse(Say("at most ",
                                  std::floor(MAX_STEPS / steps),
                                  " at this arrival rate, as a run has at most 1e11 ",
                                  what,
                                  "; --mode=predict needs no run"));
    }
}

Ptr<CaptureReplaySource>
StudyRun::CreateReplay() const
{
    if (!Get("traffic").IsSet())
    {
        return nullptr;
    }
    const auto replay =
        CreateObjectWithAttributes<CaptureReplaySource>("File",
                                                        StringValue(Get("traffic").GetText()));
    if (Get("filter").IsSet())
    {
        replay->SetAttribute("Filter", StringValue(Get("filter").GetText()));
    }
    m_traffic = replay->GetTrace();
    return replay;
}

std::shared_ptr<const vacation::ArrivalTrace>
StudyRun::ReadTrace(DataRate rate) const
{
    constexpr uint64_t MAX_FRAMES = 20000000; // A design holds them in memory, at 32 bytes each.
    const auto replay = CreateReplay();
    if (!replay)
    {
        return nullptr;
    }
    if (m_traffic->GetNFrames() > MAX_FRAMES)
    {
        Get("traffic").Refuse(
            Say("a trace of at most ", MAX_FRAMES, " frames for a design; --filter picks a part"));
    }
    const auto trace = std::make_shared<vacation::ArrivalTrace>();
    trace->bitRate = rate.GetBitRate();
    const uint32_t framing = vacation::Read<UintegerValue>(replay, "Framing").Get();
    const bool isFramed = HasEthernetFraming();
    m_traffic->ForEach([&](const vacation::TraceFile::Frame& frame) {
        const uint32_t bytes = replay->GetIpSize(frame.bytes) + framing;
        trace->frames.push_back(
            {frame.nanoseconds, isFramed ? static_cast<uint32_t>(GetWireBytes(bytes)) : bytes});
    });
    return trace;
}

double
StudyRun::ReadWorstWait() const
{
    const auto worstWait = Get("worstWait");
    if (worstWait.IsSet() && !Get("traffic").IsSet() &&
        Get("arrivals").GetText().find("periodic") == std::string::npos)
    {
        worstWait.Refuse("left out unless --traffic is given or --arrivals is periodic, as Poisson "
                         "traffic has no worst wait");
    }
    const auto typed = m_flags.ListTyped();
    if (worstWait.IsSet() && std::none_of(typed.begin(), typed.end(), [](const auto& name) {
            return name == "maxWait" || name == "maxDelay";
        }))
    {
        worstWait.Remark("the default limit on that traffic's mean does not apply");
    }
    return worstWait.IsSet() ? worstWait.AsTime().GetSeconds() : HUGE_VAL;
}

ApplicationContainer
StudyRun::Offer(Ptr<Object> mechanism, const std::vector<double>& rates, uint32_t wireBytes)
{
    return Offer(mechanism, rates, Say("ns3::ConstantRandomVariable[Constant=", wireBytes, "]"));
}

ApplicationContainer
StudyRun::Offer(Ptr<Object> mechanism, const std::vector<double>& rates, const std::string& size)
{
    ApplicationContainer sources;
    if (const auto replay = CreateReplay())
    {
        sources.Add(replay);
    }
    const double total = std::accumulate(rates.begin() + sources.GetN(), rates.end(), 0.0);
    const auto laws = GetLaws(rates.size());
    const auto lawTexts = SplitLaws("arrivals", rates.size());
    const auto sizeTexts = SplitLaws("sizes", rates.size());
    GetSizes(rates.size()); // A bad list is refused by the flag's name.
    double sum = 0;
    uint64_t shared = 0;
    for (std::size_t i = sources.GetN(); i < rates.size(); ++i)
    {
        if (rates[i] > 1e9)
        {
            throw std::invalid_argument(
                Say("an arrival rate must be at most 1e9 packets a second; the flags give ",
                    rates[i]));
        }
        sum += rates[i];
        const uint64_t share =
            rates[i] > 0 ? std::llround(GetPackets(total) * (sum / total)) - shared : 0;
        shared += share;
        const bool isPlain =
            rates[i] == 0 ||
            (laws[i].GetShape() == vacation::ArrivalLaw::POISSON && !sizeTexts[i].IsSet());
        ObjectFactory factory(isPlain ? "ns3::PoissonSource" : "ns3::PatternSource");
        factory.Set("Rate", DoubleValue(rates[i]));
        factory.Set("PacketSize", StringValue(size));
        factory.Set("MaxPackets", UintegerValue(share));
        if (!isPlain)
        {
            const double steps = lawTexts[i].Explain([&] { return laws[i].CountSteps(rates[i]); });
            CheckWork(10 * steps * rates[i] / total, "steps, at 10 for each change of phase");
            factory.Set("Arrivals",
                        StringValue(lawTexts[i].IsSet() ? lawTexts[i].GetText() : "poisson"));
            factory.Set("Sizes", StringValue(sizeTexts[i].GetText()));
        }
        const auto source = factory.Create<UdpFrameSource>();
        if (share == 0)
        {
            source->SetStopTime(Time(1)); // To MaxPackets, zero means no limit.
        }
        source->AssignStreams(m_nextStream + 2 * i);
        sources.Add(source);
    }
    m_nextStream += 2 * rates.size();
    ApplyFraming(mechanism, sources);
    m_predictor.Install(mechanism);
    for (uint32_t i = 0; i < sources.GetN(); ++i)
    {
        m_predictor.DeclareTraffic(mechanism, i, sources.Get(i));
    }
    return sources;
}

ApplicationContainer
StudyRun::OfferEach(Ptr<Object> mechanism,
                    const std::vector<double>& rates,
                    const std::vector<uint32_t>& wireBytes)
{
    const auto sources = Offer(mechanism, rates, wireBytes.at(0));
    for (uint32_t i = Get("traffic").IsSet() ? 1 : 0; i < sources.GetN(); ++i)
    {
        vacation::Read<PointerValue>(sources.Get(i), "PacketSize")
            .GetObject()
            ->SetAttribute("Constant", DoubleValue(wireBytes.at(i)));
    }
    return sources;
}

void
StudyRun::SplitPackets(uint32_t parts)
{
    m_parts = std::max(parts, 1U);
}

void
StudyRun::AddChoice(const std::string& metric,
                    const std::string& unit,
                    double value,
                    uint32_t subject)
{
    m_added.subjects.resize(std::max<std::size_t>(m_added.subjects.size(), subject + 1));
    m_added.subjects[subject].metrics.push_back(
        {metric, unit, {}, {{vacation::PredictionKind::EXACT, value}}, {}});
}

void
StudyRun::AddEstimate(const std::string& metric,
                      const std::string& unit,
                      double value,
                      uint32_t subject)
{
    AddChoice(metric, unit, value, subject);
    m_added.subjects[subject].metrics.back().predicted = {
        {vacation::PredictionKind::APPROXIMATE, value}};
}

bool
StudyRun::Simulates() const
{
    return m_simulates && !m_onlyChecks;
}

void
StudyRun::MarkSampled(bool sampled)
{
    m_isSampled = sampled;
}

void
StudyRun::AddTarget(const std::string& metric,
                    double most,
                    const std::vector<double>& weights,
                    double quantile)
{
    auto limited = vacation::Metric::Find(metric);
    if (!limited)
    {
        throw std::invalid_argument("StudyRun: no mechanism has the metric " + metric);
    }
    for (const vacation::Quantity& quantity : vacation::metric::TIMES)
    {
        limited =
            quantile > 0 && quantity.mean == *limited ? quantity.GetQuantile(quantile) : *limited;
    }
    if (std::isfinite(most))
    {
        m_predictor.m_probes->AddTarget({*limited, most}, weights);
    }
}

void
StudyRun::AddTarget(const std::string& metric, double most, uint32_t subject, double quantile)
{
    std::vector<double> weights(subject + 1);
    weights.back() = 1;
    AddTarget(metric, most, weights, quantile);
}

void
StudyRun::AddSetting(const std::string& attribute, const std::string& value)
{
    m_added.choices.emplace_back(attribute, value);
}

void
StudyRun::AddResult(const vacation::Report::Subject& subject)
{
    m_results.push_back(subject);
}

vacation::Report::Point
StudyRun::Conclude(AnalyticPredictorHelper& predictor, double risk) const
{
    auto& probes = *predictor.m_probes;

    const bool simulates = m_simulates && !m_onlyChecks;

    vacation::RunMonitor monitor(probes, GetCap(), simulates ? m_precision : std::nullopt);
    if (simulates)
    {
        if (Get("trace").IsSet())
        {
            predictor.EnablePacketTrace(Get("trace").GetText());
        }
        if (Get("reduceVariance").IsSet() && Get("reduceVariance").AsSwitch())
        {
            probes.ReduceVariance();
        }
        monitor.Run([] { Simulator::Run(); });
    }
    auto point = probes.GetReport({simulates, m_predicts || m_onlyChecks}, risk).points.front();
    if (!m_simulates && !Get("sweep").IsSet() && !probes.GetSizeLimit().empty())
    {
        throw std::invalid_argument(probes.GetSizeLimit() +
                                    "; --mode=both predicts from the arrivals of a run");
    }
    monitor.AddWarnings(point);
    return point;
}

std::vector<vacation::Report::Subject>
StudyRun::Sample(const std::function<void(AnalyticPredictorHelper&)>& build) const
{
    AnalyticPredictorHelper predictor;
    predictor.SetQuantiles({});
    build(predictor);
    const auto point = Conclude(predictor, vacation::REPORT_RISK / vacation::MAX_SWEEP_POINTS);
    Simulator::Destroy();
    return point.subjects;
}

vacation::Report::Point
StudyRun::Execute(const std::function<void(StudyRun&)>& scenario)
{
    const auto started = std::filesystem::file_time_type::clock::now();
    scenario(*this);
    auto warnings = vacation::CheckOverrides(m_flags, !m_added.choices.empty());
    if (m_onlyChecks)
    {
        return {};
    }
    const auto misses = m_predictor.m_probes->ListMisses();
    // A stored run must serve a sweep of any length.
    auto point =
        Conclude(m_predictor,
                 vacation::REPORT_RISK / (Get("sweep").IsSet() ? vacation::MAX_SWEEP_POINTS : 1));
    point.subjects.insert(point.subjects.end(), m_results.begin(), m_results.end());
    const auto parameters = m_flags.ListParameters();
    point.parameters.insert(point.parameters.begin(), parameters.begin(), parameters.end());
    point.choices = m_added.choices;
    point.misses = misses;
    point.unused = ListUnused(point);
    vacation::Append(point.misses, m_added.misses);
    vacation::Append(warnings, m_flags.ListRemarks());
    if (m_isSampled)
    {
        warnings.emplace_back("the design searched with a sample, which cannot show a loss under "
                              "about 1e-5; hold the values here against the limits");
        for (auto& subject : m_added.subjects)
        {
            for (auto& metric : subject.metrics)
            {
                metric.predicted = {
                    {vacation::PredictionKind::APPROXIMATE, metric.predicted.begin()->second}};
            }
        }
    }
    if (Get("pcap").IsSet())
    {
        vacation::Append(warnings, vacation::CheckCaptures(Get("pcap").GetText(), started));
    }
    if (!point.subjects.empty())
    {
        vacation::Append(point.subjects[0].warnings, warnings);
    }
    for (std::size_t i = 0; i < m_added.subjects.size(); ++i)
    {
        auto& metrics = point.subjects.at(i).metrics;
        metrics.insert(metrics.end(),
                       m_added.subjects[i].metrics.begin(),
                       m_added.subjects[i].metrics.end());
    }
    return point;
}

} // namespace ns3

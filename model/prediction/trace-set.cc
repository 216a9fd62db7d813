/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "trace-set.h"

#include "model/analysis/arrivals/arrival-sample.h"
#include "model/analysis/numerics/progress.h"

namespace ns3::vacation
{

namespace
{

/// @return the mean of the main values of @p passes; if they are @p independent, with its error
Forecast
Average(const std::vector<const Forecast*>& passes, bool independent)
{
    Forecast mean = *passes[0];
    for (auto& [metric, kinds] : mean.values)
    {
        const auto main = kinds.find(mean.kind);
        double squares = 0;
        for (std::size_t i = 1; i < passes.size() && main != kinds.end(); ++i)
        {
            const auto* other = passes[i]->FindMain(metric);
            const double deviation = other ? other->number - main->second.number : 0;
            main->second.number += deviation / (i + 1);
            squares += deviation * deviation * i / (i + 1);
        }
        if (const double count = passes.size(); independent && count > 1 && main != kinds.end())
        {
            main->second.error = [number = main->second.number,
                                  error = BatchError{std::sqrt(squares / (count - 1) / count),
                                                     count - 1,
                                                     true}](double risk) {
                return Bounds{number - error.GetHalfWidth(risk), number + error.GetHalfWidth(risk)};
            };
        }
    }
    for (auto& [name, tail] : mean.tails)
    {
        std::vector<std::function<double(double)>> each;
        for (const auto* pass : passes)
        {
            if (const auto found = pass->tails.find(name); found != pass->tails.end())
            {
                each.push_back(found->second.above);
            }
        }
        tail.above = [each](double value) {
            double sum = 0;
            for (const auto& above : each)
            {
                sum += above(value);
            }
            return sum / each.size();
        };
    }
    return mean;
}

} // namespace

Forecasts
AverageEach(const std::vector<Forecasts>& passes, bool independent)
{
    Forecasts means;
    for (const auto& [subject, first] : passes[0])
    {
        std::vector<const Forecast*> each;
        for (const auto& pass : passes)
        {
            each.push_back(&pass.at(subject));
        }
        means[subject] = Average(each, independent);
    }
    return means;
}

TraceSet::TraceSet(const Mechanism& mechanism,
                   const Traffic& traffic,
                   uint32_t subject,
                   const Questions& questions)
    : m_mechanism(mechanism),
      m_traffic(traffic),
      m_questions(questions),
      m_subject(subject)
{
    const auto draws = mechanism.CreateDraws(0);
    isRandom = draws && draws->IsRandom();

    std::vector<uint32_t> sampled;
    for (uint32_t i = 0; i < traffic.flows.size(); ++i)
    {
        const Flow& flow = traffic.flows[i];
        if (i == subject || (mechanism.IsMovedBy(subject, i) && mechanism.CanRecur(i) &&
                             (flow.IsAhead() || flow.FollowsItsLaw())))
        {
            (flow.capture || flow.law->repeats ? m_reported : sampled).push_back(i);
            m_subjects = i + 1;
        }
    }
    if (m_reported.size() + sampled.size() == 1 && traffic.flows[subject].capture)
    {
        packets = traffic.flows[subject].packets;
        return;
    }

    constexpr double MAX_SAMPLE = 2e7;
    Ticks end = 0;
    for (const uint32_t i : m_reported)
    {
        if (const Flow& flow = traffic.flows[i]; flow.capture)
        {
            flow.capture([&](const FlowPacket& packet) {
                m_merged.emplace_back(packet, i);
                end = std::max(end, packet.arrival);
                return true;
            });
        }
    }
    const Ticks captureEnd = end;
    for (const uint32_t i : m_reported)
    {
        if (const Flow& flow = traffic.flows[i]; !flow.capture && captureEnd > 0)
        {
            // It goes on for as long as the captures do.
            AddSample(i, MAX_SAMPLE / m_reported.size(), captureEnd);
            hasSamples = true;
        }
        else if (!flow.capture)
        {
            // Enough periods for the queue to fill, and enough sizes for their mean to 1%
            const auto starts = mechanism.GetStarts(i);
            const double periods =
                30 * flow.law->rate * ToSeconds(starts.lastingSpan.value_or(starts.span));
            const bool sizesVary = flow.law->size.GetAtoms().size() != 1;
            const double usual = std::clamp(periods, sizesVary ? 10000.0 : 500.0, 50000.0);
            AddSample(i,
                      flow.horizon > 0 ? std::min<double>(flow.horizon, 10 * usual) : usual,
                      FOREVER / 2);
            end = std::max(end, m_merged.empty() ? 0 : m_merged.back().first.arrival);
            hasSamples = hasSamples || sizesVary;
        }
    }
    for (const uint32_t i : sampled)
    {
        AddSample(i, MAX_SAMPLE / sampled.size(), end);
        hasSamples = true;
        if (!questions.limits.empty() || !mechanism.hasModel)
        {
            m_reported.push_back(i);
        }
    }
    std::stable_sort(m_merged.begin(), m_merged.end(), [](const auto& a, const auto& b) {
        return a.first.arrival < b.first.arrival;
    });
    packets = m_merged.size();
}

void
TraceSet::AddSample(uint32_t subject, double most, Ticks end)
{
    const auto sample = ArrivalSample::Create(*m_traffic.flows[subject].law, subject);
    for (auto frame = sample->Next(); most > 0 && frame.time < ToSeconds(end);
         frame = sample->Next(), --most)
    {
        m_merged.push_back(
            {{ToTicks(frame.time), static_cast<uint64_t>(std::llrint(frame.size))}, subject});
    }
}

template <typename Visit>
void
TraceSet::ForEach(const Visit& visit) const
{
    if (const auto& capture = m_traffic.flows[m_subject].capture; capture && m_merged.empty())
    {
        capture([&](const FlowPacket& packet) { return visit(m_subject, packet); });
    }
    for (auto each = m_merged.begin(); each != m_merged.end() && visit(each->second, each->first);
         ++each)
    {
    }
}

Metric
TraceSet::GetMain() const
{
    QueueMeter unused;
    return m_mechanism.CreateMeter(m_subject, unused)
        ->Measure({}, {Transient::KEEP, 0, false})
        .main;
}

std::optional<Limit>
TraceSet::FindBroken(const QueueMeter& queue) const
{
    const PacketCounts counts = queue.GetCounts();
    for (const Limit& limit : m_questions.limits)
    {
        const bool isTime = limit.metric.unit == "s" && limit.metric.kind == Metric::COST;
        const double sum =
            limit.metric == metric::LOSS ? counts.GetDropped()
            : !isTime                    ? 0
            : limit.metric.order == 0
                ? queue.delays.GetMean(Transient::KEEP).value * counts.delivered
                : queue.delays.GetTail(limit.most, Transient::KEEP).value * counts.delivered;
        if (sum > (limit.metric.order > 0 ? 1 - limit.metric.order : limit.most) * packets)
        {
            return limit;
        }
    }
    return std::nullopt;
}

Forecasts
TraceSet::Run(std::optional<Ticks> start, uint64_t seed, bool withBounds)
{
    constexpr uint64_t STRIDE = 512;
    const auto replay = std::make_shared<Replay>(m_mechanism,
                                                 m_subjects,
                                                 m_mechanism.CreateDraws(seed),
                                                 withBounds ? Replay::BOUNDS : Replay::NOTHING);
    std::optional<Limit> broken;
    uint64_t count = 0;
    Ticks end = 0;
    Ticks shift = 0;
    ForEach([&](uint32_t subject, FlowPacket packet) {
        shift = count == 0 && start ? *start - packet.arrival : shift;
        end = packet.arrival += shift;
        replay->Offer(subject, packet);
        if (count == 0 && m_questions.fromFirstPacket)
        {
            replay->SkipEnergy(end);
        }
        if (++count % STRIDE == 0)
        {
            Progress::Pulse();
            // One pass of random draws rules nothing out.
            broken = isRandom || !m_questions.IsSearch() ? std::nullopt
                                                         : FindBroken(replay->GetQueue(m_subject));
        }
        return !broken;
    });
    if (!broken)
    {
        replay->Drain();
    }
    steps += replay->GetNSteps();

    Forecasts forecasts;
    for (const uint32_t subject : m_reported)
    {
        Forecast& forecast = forecasts[subject] =
            replay->Predict(subject, m_questions, {Transient::KEEP, end, false});
        forecast.broken = broken;
        replay->AddBounds(subject, true, forecast);
        KeepAlive(replay, forecast);
        if (m_questions.IsSearch())
        {
            forecast.tails.clear();
        }
    }
    return forecasts;
}

Forecast
TraceSet::FindBounds() const
{
    Forecast forecast;
    const Flow& flow = m_traffic.flows[m_subject];
    const auto worstCase = flow.capture ? m_mechanism.CreateWorstCase(m_subject, false) : nullptr;
    if (!worstCase)
    {
        return forecast;
    }
    Ticks most = FOREVER;
    for (const Limit& limit : m_questions.limits)
    {
        most =
            limit.metric == metric::MAX_WAIT && m_questions.IsSearch() ? ToTicks(limit.most) : most;
    }
    flow.capture([&](const FlowPacket& packet) {
        worstCase->Add(m_mechanism.link.Place(packet));
        return worstCase->GetWait() <= most;
    });
    AddBounds(*worstCase, false, forecast);
    return forecast;
}

} // namespace ns3::vacation

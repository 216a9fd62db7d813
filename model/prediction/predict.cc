/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "predict.h"

#include "model/analysis/numerics/progress.h"
#include "model/policy/message-text.h"
#include "model/prediction/method.h"
#include "model/prediction/run-length-check.h"
#include "model/prediction/sampled-forecast.h"
#include "model/prediction/trace-forecast.h"

#include "ns3/model-limit.h"

#include <cmath>

namespace ns3::vacation
{

namespace
{

/// @return the model's answers, with its refusal as a reason
Forecast
SolveModel(const Mechanism& mechanism,
           const Traffic& traffic,
           uint32_t subject,
           const Arrivals& law,
           const Questions& questions)
{
    Forecast forecast;
    try
    {
        if (!mechanism.unknownSettings.empty())
        {
            throw std::invalid_argument("the model does not know the setting " +
                                        Join(mechanism.unknownSettings, " or "));
        }
        mechanism.Solve(subject, law, traffic, questions, forecast);
    }
    catch (const ModelTooLarge& error)
    {
        forecast.reasons.Add(Reason::TOO_LARGE, error.what());
    }
    catch (const std::invalid_argument& error)
    {
        forecast.reasons.Add(Reason::UNKNOWN_SETTING, error.what());
    }
    return forecast;
}

/// One call of Predict.
class Prediction
{
  public:
    Prediction(const Mechanism& mechanism,
               const Traffic& traffic,
               const Questions& questions,
               Memo* memo)
        : m_mechanism(mechanism),
          m_traffic(traffic),
          m_questions(questions),
          m_memo(memo ? *memo : m_ownMemo),
          m_isKept(memo)
    {
    }

    Forecast Make(uint32_t subject)
    {
        const Flow& flow = m_traffic.flows[subject];
        Method method = ChooseMethod(m_mechanism, m_traffic, subject, m_questions, {});
        Forecast steady;
        Forecast poisson;
        const bool standsAside = method.basis >= Basis::SAMPLED;
        if (flow.law && m_questions.scope != Questions::METHOD &&
            !(standsAside && m_questions.IsSearch()))
        {
            const bool hasPhases = method.basis == Basis::MARKOV;
            steady = standsAside ? SolveBaseline(subject)
                                 : Solve(Memo::MODEL,
                                         subject,
                                         hasPhases ? *flow.law : flow.law->AsPoisson(),
                                         m_questions);
            if (!m_questions.IsSearch() && !flow.law->phases)
            {
                poisson = hasPhases ? SolveBaseline(subject) : steady;
            }
            method = ChooseMethod(m_mechanism, m_traffic, subject, m_questions, steady.reasons);
        }

        Forecast forecast = m_questions.scope == Questions::METHOD
                                ? Forecast{}
                                : Apply(subject, method, steady, poisson);
        forecast.basis = method.basis;
        forecast.applies = method.applies;
        forecast.reasons = method.reasons;
        if (!m_questions.IsSearch() && forecast.memory.queueing == 0)
        {
            forecast.memory = FindMemory(m_mechanism, m_traffic, subject);
        }
        return forecast;
    }

  private:
    /// @return all that the work on @p subject reads besides the settings
    std::string GetInput(uint32_t subject, const Questions& questions, bool withOthers)
    {
        if (!m_isKept)
        {
            return "";
        }
        if (withOthers && m_allFlows.empty())
        {
            std::string all;
            for (const Flow& flow : m_traffic.flows)
            {
                all += Fingerprint(flow) + "\n";
            }
            m_allFlows = Say(std::hash<std::string>()(all));
        }
        return Fingerprint(questions) +
               (withOthers ? m_allFlows : Fingerprint(m_traffic.flows[subject]));
    }

    Forecast Solve(Memo::Work work,
                   uint32_t subject,
                   const Arrivals& law,
                   const Questions& questions)
    {
        if (!m_isKept)
        {
            return SolveModel(m_mechanism, m_traffic, subject, law, questions);
        }
        const std::string input =
            GetInput(subject, questions, m_mechanism.coupling >= Mechanism::WEAK);
        return m_memo.Get(work, subject, input, [&] {
            return std::map<uint32_t, Forecast>{
                {subject, SolveModel(m_mechanism, m_traffic, subject, law, questions)}};
        });
    }

    Forecast SolveBaseline(uint32_t subject)
    {
        return Solve(Memo::BASELINE,
                     subject,
                     m_traffic.flows[subject].law->AsPoisson(),
                     {m_questions.quantiles, {}, Questions::BASELINE});
    }

    Forecast Apply(uint32_t subject,
                   const Method& method,
                   const Forecast& steady,
                   const Forecast& poisson)
    {
        const Flow& flow = m_traffic.flows[subject];
        const bool wasNotTheRun = flow.reasons.Has({Reason::OUTSIDE_RULE}) &&
                                  steady.kind == PredictionKind::EXACT && !steady.values.empty();
        Forecast forecast;
        if (method.basis >= Basis::SAMPLED || !method.trafficFits || wasNotTheRun)
        {
            forecast = method.basis >= Basis::SAMPLED ? Recur(subject, method.basis) : Forecast{};
            forecast.AddPoisson(poisson);
        }
        else if (!flow.law)
        {
            forecast.notes.emplace_back("no prediction: too few packets arrived to measure a rate");
        }
        else
        {
            forecast = CompleteModel(subject, method, steady);
            if (method.basis == Basis::MARKOV)
            {
                forecast.AddPoisson(poisson);
            }
        }
        return forecast;
    }

    Forecast CompleteModel(uint32_t subject, const Method& method, Forecast forecast)
    {
        const Arrivals& law = *m_traffic.flows[subject].law;
        if (forecast.wantsQuantiles && !m_questions.quantiles.empty() && !m_questions.IsSearch())
        {
            forecast.Complete(
                m_memo.Get(Memo::QUANTILES, subject, GetInput(subject, m_questions, false), [&] {
                    return ForecastSample(m_mechanism,
                                          m_traffic,
                                          {subject},
                                          {m_questions, true, 1});
                }));
        }
        if (!method.applies)
        {
            // Overload alone leaves it right to say how large a buffer must be.
            const bool isOnlyOverloaded =
                method.reasons.size() == 1 && method.reasons.Has({Reason::OVERLOAD});
            for (const Metric& metric : isOnlyOverloaded ? std::vector<Metric>{} : forecast.advice)
            {
                forecast.values.erase(metric);
            }
            return forecast;
        }
        if (m_traffic.followed)
        {
            m_traffic.followed->AddBounds(subject, false, forecast);
        }
        if (law.rateError > 0 || law.sizeError > 0)
        {
            forecast.extremes = [&mechanism = m_mechanism,
                                 &traffic = m_traffic,
                                 &law,
                                 subject,
                                 quantiles = m_questions.quantiles](double risk) {
                std::vector<Forecast> extremes;
                for (const double factor : {-GetNormalFactor(risk), GetNormalFactor(risk)})
                {
                    Arrivals shifted = law;
                    shifted.rate *= std::exp(factor * law.rateError);
                    shifted.size = law.size.Scale(std::exp(factor * law.sizeError));
                    extremes.push_back(
                        SolveModel(mechanism, traffic, subject, shifted, {quantiles}));
                }
                return extremes;
            };
        }
        return forecast;
    }

    Forecast Recur(uint32_t subject, Basis basis)
    {
        const Flow& flow = m_traffic.flows[subject];
        const bool followsRun = basis == Basis::TRACE && flow.hasRun;
        Forecast forecast;
        try
        {
            if (followsRun)
            {
                forecast = m_traffic.followed->Predict(subject, m_questions, flow.coverage);
            }
            else if (basis == Basis::TRACE || (flow.law->repeats && !flow.startIsKnown))
            {
                forecast =
                    m_memo.Get(Memo::CAPTURE, subject, GetInput(subject, m_questions, true), [&] {
                        return ForecastTraces(m_mechanism, m_traffic, subject, m_questions);
                    });
            }
            else
            {
                forecast = Sample(subject);
            }
            if (m_traffic.followed && flow.hasRun)
            {
                m_traffic.followed->AddBounds(subject, followsRun, forecast);
            }
            else if (basis == Basis::SAMPLED && flow.startIsKnown)
            {
                AddPeriodicBounds(m_mechanism, subject, flow, forecast);
            }
            if (!m_traffic.followed || !flow.hasRun)
            {
                m_mechanism.BoundAhead(subject, m_traffic, forecast);
            }
            m_mechanism.Qualify(subject, flow, followsRun, m_questions, forecast);
        }
        catch (const std::invalid_argument& error)
        {
            forecast.notes.push_back(Say("no prediction: ", error.what()));
        }
        return forecast;
    }

    /// @return whether @p other takes part in the sample of @p subject
    bool IsSampledWith(uint32_t subject, uint32_t other) const
    {
        const auto& law = m_traffic.flows[other].law;
        const bool isLinked = m_mechanism.IsMovedBy(subject, other) ||
                              (m_mechanism.coupling == Mechanism::SHARED_DRAWS && other > subject &&
                               m_traffic.flows[other].isAsked && law &&
                               law->shape == m_traffic.flows[subject].law->shape);
        return other == subject ||
               (isLinked && law && law->declared && m_mechanism.CanRecur(other) &&
                (m_mechanism.coupling == Mechanism::STRONG ||
                 std::isfinite(FindMemory(m_mechanism, m_traffic, other).queueing)));
    }

    Forecast Sample(uint32_t subject)
    {
        const std::string input =
            GetInput(subject, m_questions, m_mechanism.coupling != Mechanism::APART);
        return m_memo.Get(Memo::SAMPLE, subject, input, [&] {
            std::vector<uint32_t> group;
            for (uint32_t i = 0; i < m_traffic.flows.size(); ++i)
            {
                if (IsSampledWith(subject, i))
                {
                    group.push_back(i);
                }
            }
            // Each of very many subjects still gets enough for a rough value.
            const double share = m_mechanism.coupling >= Mechanism::WEAK
                                     ? 1
                                     : std::max(0.02, 1.0 * group.size() / m_traffic.flows.size());
            return ForecastSample(
                m_mechanism,
                m_traffic,
                group,
                {m_questions, false, share * m_mechanism.effort, m_mechanism.patience});
        });
    }

    const Mechanism& m_mechanism;
    const Traffic& m_traffic;
    const Questions& m_questions;
    Memo m_ownMemo; //!< Lets the subjects of one call share a sample
    Memo& m_memo;
    bool m_isKept;
    std::string m_allFlows;
};

} // namespace

std::vector<Forecast>
Predict(const Mechanism& mechanism, const Traffic& traffic, const Questions& questions, Memo* memo)
{
    Prediction prediction(mechanism, traffic, questions, memo);
    std::vector<Forecast> forecasts(traffic.flows.size());
    Progress progress("predicting");
    for (uint32_t i = 0; i < forecasts.size(); ++i)
    {
        if (traffic.flows[i].isAsked)
        {
            progress.Set(1.0 * i / forecasts.size(), 1.0 / forecasts.size());
            forecasts[i] = prediction.Make(i);
        }
    }
    return forecasts;
}

} // namespace ns3::vacation

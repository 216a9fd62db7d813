/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-model.h"

#include "model/analysis/numerics/laplace-inversion.h"
#include "model/analysis/numerics/root-search.h"

#include <algorithm>
#include <boost/math/quadrature/exp_sinh.hpp>
#include <cmath>
#include <stdexcept>

namespace ns3::vacation
{

SleepModel::SleepModel(SleepQueue queue)
    : m_queue(std::move(queue)),
      m_load(m_queue.arrivalRate * m_queue.service.GetMean())
{
    if (!(m_load > 0 && m_load < 1))
    {
        throw std::invalid_argument("the load must be above 0 and below 1");
    }
    if (!(m_queue.listen >= 0 && m_queue.warmUp >= 0 && m_queue.idleTimer >= 0))
    {
        throw std::invalid_argument(
            "the listening window, the warm-up and the idle timer must not be negative");
    }
    const double rate = m_queue.arrivalRate;
    const SleepWindows& windows = m_queue.windows;
    m_sleepChance = std::exp(-rate * m_queue.idleTimer);
    m_awakeTime = -std::expm1(-rate * m_queue.idleTimer) / rate;
    double reached = m_sleepChance;
    const auto addStage = [&](double listen, double sleep, bool repeated) {
        const double logQuiet =
            -rate * listen - (m_queue.exponentialWindows ? std::log1p(rate * sleep) : rate * sleep);
        const double ending = -std::expm1(logQuiet);
        const double count = repeated ? reached / ending : reached;
        m_stages.push_back({listen, sleep, count, ending});
        m_vacationTime += count * (listen + sleep);
        m_vacationSquares += count * (std::pow(listen + sleep, 2) +
                                      (m_queue.exponentialWindows ? sleep * sleep : 0));
        reached *= std::exp(logQuiet);
    };
    addStage(0, windows.Get(0), false);
    if (!windows.Repeats())
    {
        m_awakeTime += reached * std::exp(-rate * m_queue.warmUp) / rate;
        return;
    }
    const std::size_t last = std::max<std::size_t>(1, windows.GetStages().size() - 1);
    for (std::size_t i = 1; i <= last && reached > 0; ++i)
    {
        addStage(m_queue.listen, windows.Get(i), i == last);
    }
}

double
SleepModel::GetMeanVacations() const
{
    double vacations = 0;
    for (const auto& stage : m_stages)
    {
        vacations += stage.count;
    }
    return vacations;
}

double
SleepModel::GetMeanIdle() const
{
    return m_vacationTime + m_awakeTime;
}

double
SleepModel::GetMeanAway() const
{
    return GetMeanIdle() + m_sleepChance * m_queue.warmUp;
}

double
SleepModel::GetMeanBusy() const
{
    return m_load / (1 - m_load) * GetMeanAway();
}

double
SleepModel::GetMeanQueue() const
{
    const double warmUp = m_queue.warmUp;
    const double plain =
        m_queue.arrivalRate * m_queue.service.GetSecondMoment() / (2 * (1 - m_load));
    return m_queue.arrivalRate * (plain + (m_vacationSquares / 2 +
                                           warmUp * (m_vacationTime + m_sleepChance * warmUp / 2)) /
                                              GetMeanAway());
}

double
SleepModel::GetMeanSojourn() const
{
    return GetMeanQueue() / m_queue.arrivalRate + m_queue.service.GetMean();
}

double
SleepModel::GetMeanBacklog() const
{
    return m_queue.arrivalRate * m_vacationSquares / 2;
}

double
SleepModel::GetAwayTail(double time) const
{
    if (time < 0)
    {
        return 1;
    }
    const double left = time - m_queue.warmUp;
    double beyond = left < 0 ? m_vacationTime - m_sleepChance * left : 0;
    for (std::size_t i = 0; left >= 0 && i < m_stages.size(); ++i)
    {
        const auto& [listen, sleep, count, ending] = m_stages[i];
        beyond += count * (m_queue.exponentialWindows && left > listen
                               ? sleep * std::exp((listen - left) / sleep)
                               : std::max(0.0, listen + sleep - left));
    }
    return beyond / GetMeanAway();
}

double
SleepModel::GetSojournTail(double time) const
{
    if (time <= 0)
    {
        return 1;
    }
    // The sojourn is that of the plain M/G/1 queue, plus the time that GetAwayTail is about. With
    // listed service times, the part with no M/G/1 wait has jumps, and so is not inverted.
    const auto& atoms = m_queue.service.GetAtoms();
    const double direct = atoms.empty() ? 0 : 1 - m_load;
    double tail = 0;
    for (const auto& atom : atoms)
    {
        tail += direct * atom.probability * GetAwayTail(time - atom.value);
    }

    const auto transform = [&](const Contour& points) {
        // Each of these holds 1 less a transform.
        std::vector<Complex> service(points.count);
        std::vector<Complex> warmUp;
        std::vector<Complex> listen;
        std::vector<Complex> vacations(points.count);
        for (const auto& atom : atoms)
        {
            points.AddDelay(atom.value, atom.probability, service);
        }
        points.AddDelay(m_queue.warmUp, 1, warmUp);
        points.AddDelay(m_queue.listen, 1, listen);
        for (const auto& stage : m_stages)
        {
            if (!m_queue.exponentialWindows)
            {
                points.AddDelay(stage.listen + stage.sleep, stage.count, vacations);
                continue;
            }
            for (std::size_t k = 0; k < points.count; ++k)
            {
                const Complex scaled = points[k] * stage.sleep;
                vacations[k] +=
                    stage.count * (scaled + (stage.listen > 0 ? listen[k] : 0)) / (1.0 + scaled);
            }
        }
        std::vector<Complex> values(points.count);
        for (std::size_t k = 0; k < points.count; ++k)
        {
            const Complex s = points[k];
            if (atoms.empty())
            {
                service[k] = s / (s + 1 / m_queue.service.GetMean());
            }
            const Complex wait = (1 - m_load) * s / (s - m_queue.arrivalRate * service[k]);
            const Complex away =
                ((vacations[k] * (1.0 - warmUp[k]) + m_sleepChance * warmUp[k]) / s + m_awakeTime) /
                GetMeanAway();
            values[k] = (1 - direct - (wait - direct) * (1.0 - service[k]) * away) / s;
        }
        return values;
    };
    return std::clamp(tail + InvertLaplace(transform, time), 0.0, 1.0);
}

double
SleepModel::GetSojournQuantile(double probability) const
{
    return FindQuantile([this](double time) { return GetSojournTail(time); },
                        probability,
                        2 * GetMeanSojourn());
}

ByRadioState
SleepModel::GetShares() const
{
    const double perSecond = (1 - m_load) / GetMeanAway();
    ByRadioState shares;
    shares[RadioState::BUSY] = m_load;
    shares[RadioState::LISTENING] = perSecond * m_sleepChance * m_queue.warmUp;
    shares[RadioState::IDLE] = perSecond * m_awakeTime;
    for (const auto& stage : m_stages)
    {
        shares[RadioState::LISTENING] += perSecond * stage.count * stage.listen;
        shares[RadioState::ASLEEP] += perSecond * stage.count * stage.sleep;
    }
    return shares;
}

RadioTally
SleepModel::GetTally() const
{
    RadioTally tally;
    for (const auto& stage : m_stages)
    {
        tally.Add(m_queue.radio.Expect(stage.sleep, m_queue.exponentialWindows),
                  stage.count * (1 - m_load) / GetMeanAway());
    }
    return tally;
}

double
SleepModel::GetEnergyRate() const
{
    return m_queue.radio.GetEnergy(GetShares(), m_queue.power, GetTally());
}

double
SleepModel::GetEnergyGain() const
{
    return 1 - GetEnergyRate() / GetEnergyWithoutSleep(GetShares(), m_queue.power);
}

double
SleepModel::GetPublishedBacklog() const
{
    const double rate = m_queue.arrivalRate;
    const auto term = [rate](double vacation) {
        return vacation > 0 ? vacation * vacation / -std::expm1(-rate * vacation) : 0;
    };
    boost::math::quadrature::exp_sinh<double> rule;
    double sum = 0;
    for (const auto& stage : m_stages)
    {
        const auto weighted = [&](double draw) {
            return draw < 700 ? term(stage.listen + stage.sleep * draw) * std::exp(-draw) : 0;
        };
        sum += stage.count * stage.ending *
               (m_queue.exponentialWindows ? rule.integrate(weighted)
                                           : term(stage.listen + stage.sleep));
    }
    return rate / 2 * sum;
}

double
SleepModel::GetPublishedSojourn() const
{
    return GetMeanSojourn() + (1 - m_load) * (GetPublishedBacklog() - GetMeanBacklog()) /
                                  (m_queue.arrivalRate * GetMeanAway());
}

} // namespace ns3::vacation

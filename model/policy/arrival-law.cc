/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "arrival-law.h"

#include "model/math/linear-algebra.h"
#include "model/policy/message-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::vacation
{

ArrivalLaw
ArrivalLaw::Periodic()
{
    ArrivalLaw law;
    law.m_shape = PERIODIC;
    return law;
}

ArrivalLaw
ArrivalLaw::Erlang(uint32_t stages)
{
    if (stages < 1 || stages > PhaseChain::MAX_PHASES)
    {
        throw std::invalid_argument(
            Say("an Erlang law has 1 to ", PhaseChain::MAX_PHASES, " stages"));
    }
    ArrivalLaw law;
    law.m_shape = stages > 1 ? ERLANG : POISSON;
    const RowMajor zeros(std::size_t{stages} * stages);
    law.m_unit = {zeros, zeros, std::vector(stages, 1.0 / stages)};
    for (std::size_t i = 0; i < stages; ++i)
    {
        law.m_unit.hidden[i * stages + i] = -1.0 * stages;
        (i + 1 < stages ? law.m_unit.hidden : law.m_unit.arriving)[i * stages + (i + 1) % stages] =
            stages;
    }
    return law;
}

ArrivalLaw
ArrivalLaw::Bursts(double on, double off)
{
    if (!(on > 0 && off > 0 && std::isfinite(on + off)))
    {
        throw std::invalid_argument("the times on and off must be above 0");
    }
    ArrivalLaw law;
    law.m_shape = BURSTS;
    law.m_on = on;
    law.m_off = off;
    return law;
}

ArrivalLaw
ArrivalLaw::OnOff(double on, double off)
{
    ArrivalLaw law = Bursts(on, off);
    law.m_shape = ON_OFF;
    return law;
}

ArrivalLaw
ArrivalLaw::Markov(RowMajor hidden, RowMajor arriving)
{
    const Eigen::Index phases = std::llround(std::sqrt(hidden.size()));
    if (phases == 0 || hidden.size() != static_cast<std::size_t>(phases * phases) ||
        hidden.size() != arriving.size())
    {
        throw std::invalid_argument("D0 and D1 must be square and of one size");
    }
    using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    auto d0 = Matrix::Map(hidden.data(), phases, phases);
    auto d1 = Matrix::Map(arriving.data(), phases, phases);
    const Eigen::ArrayXd stated = -d0.diagonal();
    d0.diagonal().setZero();
    const Eigen::ArrayXd leaving = (d0 + d1).rowwise().sum();
    if (d0.minCoeff() < 0 || d1.minCoeff() < 0 || !(d1.sum() > 0) ||
        !((stated - leaving).abs() <= 1e-6 * leaving).all())
    {
        throw std::invalid_argument("the rows of D0 + D1 must sum to 0, only the diagonal of D0 "
                                    "may be negative, and D1 must have an entry above 0");
    }
    d0.diagonal() = -leaving;

    // PhaseChain refuses too many phases, and phases that do not all reach each other.
    const Matrix steps = Matrix::Identity(phases, phases) + (d0 + d1) / (2 * leaving.maxCoeff());
    const PhaseChain chain(RowMajor(steps.data(), steps.data() + steps.size()));
    Matrix balance = (d0 + d1).transpose() / leaving.maxCoeff();
    balance.row(0).setOnes();
    const Eigen::VectorXd stationary =
        SolveLinear(balance, Eigen::VectorXd::Unit(phases, 0)).cwiseMax(0);
    const double rate = stationary.dot(d1.rowwise().sum());
    d0 /= rate;
    d1 /= rate;

    ArrivalLaw law;
    law.m_shape = MARKOV;
    law.m_unit = {std::move(hidden), std::move(arriving), {stationary.begin(), stationary.end()}};
    return law;
}

ArrivalLaw::Shape
ArrivalLaw::GetShape() const
{
    return m_shape;
}

double
ArrivalLaw::GetOn() const
{
    return m_on;
}

double
ArrivalLaw::GetOff() const
{
    return m_off;
}

std::size_t
ArrivalLaw::GetNPhases() const
{
    return m_shape == PERIODIC || m_shape == ON_OFF ? 0
           : m_shape == BURSTS                      ? 2
                                                    : m_unit.stationary.size();
}

ArrivalLaw::Rates
ArrivalLaw::GetRates(double rate) const
{
    if (m_shape == BURSTS)
    {
        const double share = m_on / (m_on + m_off);
        return {{-1 / m_on - rate / share, 1 / m_on, 1 / m_off, -1 / m_off},
                {rate / share, 0, 0, 0},
                {share, m_off / (m_on + m_off)}};
    }
    Rates rates = m_unit;
    for (std::size_t i = 0; i < rates.hidden.size(); ++i)
    {
        rates.hidden[i] *= rate;
        rates.arriving[i] *= rate;
    }
    return rates;
}

double
ArrivalLaw::CountSteps(double rate) const
{
    constexpr double MAX_STEPS = 1e6;
    double steps = m_on > 0 ? 2 / ((m_on + m_off) * rate) : 0;
    for (std::size_t i = 0, phases = m_unit.stationary.size(); i < phases; ++i)
    {
        steps -= m_unit.stationary[i] * m_unit.hidden[i * phases + i];
    }
    if (!(steps <= MAX_STEPS))
    {
        throw std::invalid_argument(Say("at ",
                                        rate,
                                        " packets a second the law changes its phase over a "
                                        "million times for each packet; take poisson"));
    }
    return steps;
}

} // namespace ns3::vacation

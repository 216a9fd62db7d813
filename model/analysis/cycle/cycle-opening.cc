/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "cycle-opening.h"

#include "model/analysis/numerics/laplace-inversion.h"
#include "model/analysis/numerics/markov-chain.h"
#include "model/analysis/numerics/progress.h"
#include "model/math/linear-algebra.h"
#include "model/policy/message-text.h"

#include "ns3/cycle-model.h"
#include "ns3/model-limit.h"

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <complex>
#include <unsupported/Eigen/FFT>

namespace ns3::vacation
{
namespace
{

constexpr double TWO_PI = boost::math::double_constants::two_pi;

/// @return z / Y(z) at each root z other than 1, in the unit disc, of z^n = exp(rate period (z -
/// 1))
std::vector<Complex>
FindBoundaryRoots(const CycleUnits& cycle, double load)
{
    std::vector<Complex> roots;
    for (std::size_t k = 1; k < cycle.starts; ++k)
    {
        const Complex unity = std::polar(1.0, TWO_PI * k / cycle.starts);
        Complex z = 0;
        for (int step = 0; step < 100; ++step)
        {
            const Complex image = unity * std::exp(load * (z - 1.0));
            const Complex change = (z - image) / (1.0 - load * image);
            z -= change;
            if (std::abs(change) < 1e-16)
            {
                break;
            }
        }
        roots.push_back(unity * std::exp((load - cycle.rate) * (z - 1.0)));
    }
    return roots;
}

/**
 * With no buffer limit, the number waiting obeys Q(t + 1) = max(Q(t) + arrivals - 1, 0) whenever
 * a service may start at t + 1. Along the n such steps that end at the last possible start, its
 * generating function there is, with Y(z) that of one service's arrivals and w the roots above,
 *
 *   (n - rate period) (z - 1) prod((z - Y(z) w) / (1 - w)) / (z^n - exp(rate period (z - 1))).
 */
CountLaw
SolveUnlimited(const CycleUnits& cycle)
{
    const double offered = cycle.rate * cycle.period;
    const double n = cycle.starts;
    const auto roots = FindBoundaryRoots(cycle, offered / n);
    std::vector<Complex> scales(roots.size());
    std::transform(roots.begin(), roots.end(), scales.begin(), [](Complex root) {
        return 1.0 / (1.0 - root);
    });
    const auto length = static_cast<std::size_t>(GetTailLength(offered / n, 37)) + 16;
    std::size_t points = 32;
    while (points < length)
    {
        points *= 2;
    }

    std::vector<Complex> values(points, 1);
    for (std::size_t i = 1; i <= points / 2; ++i)
    {
        const Complex logZ(0, TWO_PI * i / points);
        const Complex shift = ExpMinusOne(logZ);
        const Complex arrivals = std::exp(cycle.rate * shift);
        Complex product = 1;
        Complex logScale = -n * logZ;
        for (std::size_t k = 0; k < roots.size(); ++k)
        {
            product *= (1.0 + shift - arrivals * roots[k]) * scales[k];
            if (k % 32 == 31)
            { // A long product would leave the range of a double.
                logScale += std::log(product);
                product = 1;
            }
        }
        values[i] = (offered - n) * shift * product * std::exp(logScale) /
                    ExpMinusOne(offered * shift - n * logZ);
        values[points - i] = std::conj(values[i]);
    }

    std::vector<Complex> terms;
    Eigen::FFT<double>().fwd(terms, values);
    CountLaw atLastStart(std::min(length, points));
    for (std::size_t count = 0; count < atLastStart.size(); ++count)
    {
        atLastStart[count] = std::max(0.0, terms[count].real() / points);
    }
    // Below the rounding error of the transform, a term is noise.
    atLastStart.erase(std::find_if(atLastStart.begin(),
                                   atLastStart.end(),
                                   [n](double term) { return term < 1e-16 * std::sqrt(n); }),
                      atLastStart.end());

    CountLaw opening;
    AddScaled(
        opening,
        Convolve(atLastStart, PoissonLaw(cycle.rate * (cycle.period - (n - 1 + cycle.slack)))),
        1 / GetMass(atLastStart));
    Trim(opening, 1e-20);
    return opening;
}

/// @return the matrix that adds Poisson arrivals of @p mean to a queue of at most @p buffer
Eigen::MatrixXd
ArrivalMatrix(double mean, std::size_t buffer)
{
    const CountLaw arrivals = PoissonLaw(mean);
    const CountLaw tails = GetTails(arrivals);
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(buffer + 1, buffer + 1);
    for (std::size_t from = 0; from <= buffer; ++from)
    {
        for (std::size_t count = 0; count < arrivals.size() && from + count <= buffer; ++count)
        {
            matrix(from, from + count) =
                arrivals[count] + (from + count == buffer ? tails[count] : 0);
        }
    }
    return matrix;
}

/// With drops that recursion fails, so this builds the chain from opening to opening.
CountLaw
SolveLimited(const CycleUnits& cycle)
{
    const Eigen::Index buffer = cycle.buffer;
    const Eigen::Index rounds = cycle.starts;
    // From the queue that one start leaves to the queue that the next one leaves.
    const Eigen::MatrixXd oneService = ArrivalMatrix(cycle.rate, buffer);
    const Eigen::MatrixXd next = oneService.topRightCorner(buffer, buffer);

    // The opening busy period either lasts to the window's last start...
    Eigen::MatrixXd lasting = ArrivalMatrix(cycle.rate * (1 + cycle.slack), buffer).topRows(buffer);
    Eigen::MatrixXd power = next;
    for (Eigen::Index steps = rounds - 1; steps > 0; steps /= 2)
    {
        if (steps % 2 == 1)
        {
            lasting = Multiply(power, lasting);
        }
        if (steps > 1)
        {
            power = Multiply(power, power);
        }
        Progress::Pulse();
        power = (power.array() < 1e-100).select(0, power); // Subnormal numbers are slow.
    }

    // ...or ends at a whole time, after which the window runs on as one that opened empty.
    Eigen::MatrixXd endsAt = Eigen::MatrixXd::Zero(buffer + 1, rounds);
    Eigen::MatrixXd closingAfter = Eigen::MatrixXd::Zero(rounds, buffer + 1);
    Eigen::VectorXd ends = oneService.col(0).head(buffer);
    endsAt(0, 0) = 1;
    CycleWindowWalk fromEmpty(cycle, {1});
    for (Eigen::Index round = 0; round < rounds; ++round)
    {
        if (round > 0)
        {
            endsAt.col(round).tail(buffer) = ends;
            ends = next * ends;
            fromEmpty.Advance();
        }
        const CountLaw closing = fromEmpty.GetQueueAtClosing();
        std::copy(closing.begin(), closing.end(), closingAfter.row(rounds - 1 - round).begin());
    }

    Eigen::MatrixXd toClosing = Multiply(endsAt, closingAfter);
    toClosing.bottomRows(buffer) += lasting;
    const double closed = std::max(0.0, cycle.period - rounds - cycle.slack);
    const Eigen::RowVectorXd law =
        SolveStationary(Multiply(toClosing, ArrivalMatrix(cycle.rate * closed, buffer)));
    return {law.begin(), law.end()};
}

/// @return the same law, by following cycles from an empty queue; nothing if a few do not settle it
std::optional<CountLaw>
FollowCycles(const CycleUnits& cycle)
{
    constexpr int MAX_CYCLES = 40;
    const CountLaw closed =
        PoissonLaw(cycle.rate * std::max(0.0, cycle.period - cycle.starts - cycle.slack));
    CountLaw opening = Convolve({1}, closed, cycle.buffer);
    for (int i = 0; i < MAX_CYCLES; ++i)
    {
        CycleWindowWalk walk(cycle, opening);
        for (std::size_t round = 1; round < cycle.starts; ++round)
        {
            walk.Advance();
        }
        CountLaw next = Convolve(walk.GetQueueAtClosing(), closed, cycle.buffer);
        const double mass = GetMass(next);
        opening.resize(next.size());
        bool settled = true;
        for (std::size_t count = 0; count < next.size(); ++count)
        {
            next[count] /= mass;
            settled =
                settled && std::abs(next[count] - opening[count]) <= 1e-10 * next[count] + 1e-36;
        }
        if (settled)
        {
            return next;
        }
        opening = std::move(next);
        Progress::Pulse();
    }
    return std::nullopt;
}
} // namespace

bool
DrainsInEachWindow(const CycleUnits& cycle)
{
    const double starts = cycle.starts;
    return starts > 100 && starts - cycle.rate * cycle.period > 2 * std::sqrt(starts);
}

CountLaw
SolveCycleOpening(const CycleUnits& cycle)
{
    if (cycle.buffer == NO_CAP)
    {
        return SolveUnlimited(cycle);
    }
    // The matrices cost the cube of the buffer, and a cycle's walk only its first power.
    constexpr std::size_t QUICK_BUFFER = 150;
    if (const auto opening = cycle.buffer > QUICK_BUFFER && DrainsInEachWindow(cycle)
                                 ? FollowCycles(cycle)
                                 : std::nullopt)
    {
        return *opening;
    }
    if (cycle.buffer > CycleModel::MAX_BUFFER)
    {
        throw ModelTooLarge(Say("at this load the cycle model solves buffers of up to ",
                                CycleModel::MAX_BUFFER,
                                " packets, or ones too large ever to fill"));
    }
    return SolveLimited(cycle);
}
} // namespace ns3::vacation

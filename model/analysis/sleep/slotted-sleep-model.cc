/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "slotted-sleep-model.h"

#include "model/analysis/arrivals/dbmap-moments.h"
#include "model/analysis/numerics/markov-chain.h"
#include "model/math/linear-algebra.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::vacation
{

namespace
{

using Matrix = Eigen::MatrixXd;

/// Phase changes over some slots, with their work then cleared, split by whether any arrived.
struct Passage
{
    Matrix quiet;  //!< With no arrival
    Matrix loaded; //!< With some; kept apart so that light traffic loses no digits

    Passage Then(const Passage& next) const
    {
        return {Multiply(quiet, next.quiet),
                Multiply(loaded, next.quiet + next.loaded) + Multiply(quiet, next.loaded)};
    }
};

Passage
Repeat(const Passage& slot, uint64_t count)
{
    if (count == 1)
    {
        return slot;
    }
    const Passage half = Repeat(slot, count / 2);
    return count % 2 == 0 ? half.Then(half) : half.Then(half).Then(slot);
}

Matrix
Power(const Matrix& matrix, uint64_t exponent)
{
    if (exponent == 1)
    {
        return matrix;
    }
    const Matrix half = Power(matrix, exponent / 2);
    return exponent % 2 == 0 ? Multiply(half, half) : Multiply(half, half, matrix);
}

/// @return the passage of one slot, whose two parts sum to the matrix G
Passage
SolveOneSlot(const DbmapMoments& arrivals, const DurationLaw& service)
{
    constexpr double MAX_OPERATIONS = 4e10;
    double products = arrivals.terms.size();
    for (const auto& atom : service.GetAtoms())
    {
        products += 2 * std::log2(atom.value);
    }
    const double cost = (products + 1) * (std::pow(arrivals.sum.rows(), 3) + 500);

    // From a stochastic start, the iteration does not slow down as the load nears 1.
    Matrix whole = arrivals.sum;
    for (double work = 0; work < MAX_OPERATIONS; work += cost)
    {
        Matrix packet = Matrix::Zero(whole.rows(), whole.rows());
        for (const auto& atom : service.GetAtoms())
        {
            packet += atom.probability * Power(whole, atom.value);
        }
        Matrix loaded = Multiply(arrivals.terms.back(), packet);
        for (std::size_t count = arrivals.terms.size() - 2; count > 0; --count)
        {
            loaded = Multiply(loaded + arrivals.terms[count], packet);
        }
        Matrix next = arrivals.terms[0] + loaded;
        next.array().colwise() /= next.rowwise().sum().eval().array();
        if ((next - whole).cwiseAbs().maxCoeff() < 2e-15)
        {
            return {arrivals.terms[0], loaded};
        }
        whole = next;
    }
    throw ModelTooLarge(Say("the slotted sleep model stops at ",
                            MAX_OPERATIONS,
                            " operations, and these phases change too slowly for that"));
}

/// @return the starts of each stage's windows in a slot, by phase
std::vector<Eigen::RowVectorXd>
SolveWindowStarts(const Passage& slot, const std::vector<double>& windows, double load)
{
    // The chain steps between the starts of idle periods and those of the repeating window.
    const Eigen::Index phases = slot.quiet.rows();
    Passage growing{Matrix::Identity(phases, phases), Matrix::Zero(phases, phases)};
    std::vector<Matrix> reach;
    for (std::size_t i = 0; i + 1 < windows.size(); ++i)
    {
        const Passage window = Repeat(slot, windows[i]);
        reach.push_back(growing.quiet);
        growing = {Multiply(growing.quiet, window.quiet),
                   growing.loaded + Multiply(growing.quiet, window.loaded)};
    }
    const Passage last = Repeat(slot, windows.back());
    Matrix chain(2 * phases, 2 * phases);
    chain << growing.loaded, growing.quiet, last.loaded, last.quiet;
    const Eigen::RowVectorXd law = SolveStationary(chain);

    std::vector<Eigen::RowVectorXd> starts;
    double idle = 0;
    for (std::size_t i = 0; i < windows.size(); ++i)
    {
        starts.push_back(i < reach.size() ? Eigen::RowVectorXd(law.head(phases) * reach[i])
                                          : Eigen::RowVectorXd(law.tail(phases)));
        idle += starts.back().sum() * windows[i];
    }
    for (auto& start : starts)
    {
        start *= (1 - load) / idle;
    }
    return starts;
}

} // namespace

double
SlottedSleepQueue::GetArrivalRate() const
{
    return DbmapMoments(arrivals).rate;
}

void
SlottedSleepQueue::Check() const
{
    std::vector<double> lengths = windows.GetStages();
    double longest = std::accumulate(lengths.begin(), lengths.end(), 0.0);
    for (const auto& atom : service.GetAtoms())
    {
        lengths.push_back(atom.value);
        longest = std::max(longest, atom.value);
    }
    if (service.GetAtoms().empty() || !windows.Repeats() ||
        std::any_of(lengths.begin(), lengths.end(), [](double slots) {
            return slots != std::floor(slots);
        }))
    {
        throw std::invalid_argument("the slotted sleep model needs repeating windows, and services "
                                    "and windows of whole slots");
    }
    if (const auto period = arrivals.GetChain().GetPeriod(); period > 1)
    {
        throw std::invalid_argument(Say("the chain of phases has period ",
                                        period,
                                        ", and the model needs an aperiodic one"));
    }
    if (longest > MAX_SLOTS)
    {
        throw ModelTooLarge(Say(
            "the slotted sleep model solves services, and sums of the different windows, of up to ",
            MAX_SLOTS,
            " slots"));
    }
}

SlottedSleepResult
SolveSlottedSleep(const SlottedSleepQueue& queue)
{
    queue.Check();
    const DbmapMoments arrivals(queue.arrivals);
    const double service = queue.service.GetMean();
    const double load = arrivals.rate * service;
    if (load >= 1)
    {
        throw std::invalid_argument("the load must be below 1");
    }
    const auto& windows = queue.windows.GetStages();
    const auto starts = SolveWindowStarts(SolveOneSlot(arrivals, queue.service), windows, load);

    // The paper's eq. 2 is W(z) (zI - A(S(z))) = F(z). Its first derivative at z = 1 gives W'(1)
    // up to a multiple of the phases' law, and its second gives that multiple.
    Eigen::RowVectorXd slope = arrivals.phases * arrivals.first * service - arrivals.phases;
    double curvature = 2 * arrivals.pairs * service * service +
                       arrivals.rate * (queue.service.GetSecondMoment() - service);
    double antennaOn = load;
    for (std::size_t i = 0; i < windows.size(); ++i)
    {
        slope += windows[i] * starts[i];
        curvature += windows[i] * (windows[i] - 1) * starts[i].sum();
        antennaOn += starts[i].sum();
    }
    const double bunching =
        SolveDeviation(arrivals.sum, arrivals.phases, slope).dot(arrivals.first.rowwise().sum());
    const double virtualWait = (curvature + 2 * bunching * service) / (2 * (1 - load));
    return {virtualWait + (bunching + arrivals.pairs * service) / arrivals.rate + service,
            virtualWait,
            antennaOn};
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "reservation-process.h"

#include "model/analysis/numerics/markov-chain.h"
#include "model/analysis/numerics/progress.h"
#include "model/math/linear-algebra.h"
#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// Most states of one dense factor.
constexpr double MAX_FACTOR_STATES = 1001;

using Occupancy = std::vector<uint32_t>; // Stations in each phase

/// Many stations are never seen in occupancies that are so rare, which are left out.
constexpr double NEGLIGIBLE_SHARE = 1e-20;
constexpr uint32_t FEW_STATIONS = 20;

/// An occupancy with one station more.
struct Grown
{
    double share{0};
    std::vector<std::pair<Eigen::Index, Eigen::Index>> origins; //!< A smaller state, and a phase
};

double
CountOccupancies(const Reservation& reservation, uint32_t stations)
{
    double count = 1;
    for (std::size_t phase = 1; phase < reservation.slots.size(); ++phase)
    {
        count *= static_cast<double>(stations + phase) / phase;
    }
    return count;
}

/// @return the chain of the occupancies of @p stations equal chains, and each state's slots
std::pair<Eigen::MatrixXd, std::vector<uint32_t>>
Lump(const Reservation& reservation, uint32_t stations)
{
    const std::size_t phases = reservation.slots.size();
    std::vector<Occupancy> states{Occupancy(phases)};
    Eigen::MatrixXd transitions = Eigen::MatrixXd::Ones(1, 1);
    const Eigen::RowVectorXd law = SolveStationary(ToMatrix(reservation.chain));
    std::vector<double> shares{1};
    for (uint32_t added = 0; added < stations; ++added)
    {
        std::map<Occupancy, Grown> grown;
        for (std::size_t state = 0; state < states.size(); ++state)
        {
            for (std::size_t phase = 0; phase < phases; ++phase)
            {
                Occupancy occupancy = states[state];
                ++occupancy[phase];
                Grown& entry = grown[occupancy];
                entry.share += shares[state] * law[phase];
                entry.origins.emplace_back(state, phase);
            }
        }
        const std::vector<double> earlier = std::exchange(shares, {});
        std::vector<Grown> kept;
        states.clear();
        for (auto& [occupancy, entry] : grown)
        {
            if (entry.share > NEGLIGIBLE_SHARE || stations <= FEW_STATIONS)
            {
                // The likeliest origin has lost the least to the states that were left out.
                std::sort(entry.origins.begin(),
                          entry.origins.end(),
                          [&earlier](const auto& a, const auto& b) {
                              return earlier[a.first] > earlier[b.first];
                          });
                states.push_back(occupancy);
                shares.push_back(entry.share);
                kept.push_back(std::move(entry));
            }
        }
        const Eigen::MatrixXd chain = ToMatrix(reservation.chain);
        Eigen::MatrixXd next = Eigen::MatrixXd::Zero(kept.size(), kept.size());
        std::vector<std::pair<Eigen::Index, Eigen::Index>> firsts(kept.size());
        std::transform(kept.begin(), kept.end(), firsts.begin(), [](const Grown& each) {
            return each.origins[0];
        });
        for (std::size_t to = 0; to < kept.size(); ++to)
        {
            for (const auto& [state, phase] : kept[to].origins)
            {
                for (std::size_t from = 0; from < kept.size(); ++from)
                {
                    next(from, to) +=
                        transitions(firsts[from].first, state) * chain(firsts[from].second, phase);
                }
            }
        }
        transitions = (next.array() < 1e-100).select(0, next);
        Progress::Pulse();
    }
    transitions.array().colwise() /= transitions.rowwise().sum().eval().array();
    std::vector<uint32_t> slots;
    for (const auto& state : states)
    {
        slots.push_back(
            std::inner_product(state.begin(), state.end(), reservation.slots.begin(), 0U));
    }
    return {transitions, slots};
}

/// @return the chain with the same law of two successive sums, and those sums
std::pair<Eigen::MatrixXd, std::vector<uint32_t>>
ApproximateSum(const std::vector<Reservation>& reservations)
{
    Eigen::MatrixXd joint = Eigen::MatrixXd::Ones(1, 1);
    for (const auto& [slots, chain] : reservations)
    {
        const auto [least, most] = std::minmax_element(slots.begin(), slots.end());
        const Eigen::Index size = joint.rows() + *most - *least;
        if (size > MAX_FACTOR_STATES)
        {
            throw ModelTooLarge(
                Say("the polling model solves reservations whose sum varies by up to ",
                    MAX_FACTOR_STATES - 1,
                    " slots"));
        }
        Progress::Pulse();
        const Eigen::RowVectorXd law = SolveStationary(ToMatrix(chain));
        Eigen::MatrixXd next = Eigen::MatrixXd::Zero(size, size);
        for (std::size_t from = 0; from < slots.size(); ++from)
        {
            for (std::size_t to = 0; to < slots.size(); ++to)
            {
                next.block(slots[from] - *least, slots[to] - *least, joint.rows(), joint.rows()) +=
                    law[from] * chain.Get(from, to) * joint;
            }
        }
        joint = (next.array() < 1e-100).select(0, next);
    }
    uint32_t base = 0;
    for (const auto& reservation : reservations)
    {
        base += *std::min_element(reservation.slots.begin(), reservation.slots.end());
    }
    std::vector<uint32_t> sums;
    for (Eigen::Index sum = 0; sum < joint.rows(); ++sum)
    {
        if (joint.row(sum).sum() > 1e-18)
        {
            sums.push_back(sum);
        }
    }
    Eigen::MatrixXd transitions = Eigen::MatrixXd::NullaryExpr(
        sums.size(),
        sums.size(),
        [&](Eigen::Index from, Eigen::Index to) { return joint(sums[from], sums[to]); });
    transitions.array().colwise() /= transitions.rowwise().sum().eval().array();
    for (auto& sum : sums)
    {
        sum += base;
    }
    return {transitions, sums};
}

} // namespace

ReservationProcess::ReservationProcess(const std::vector<Reservation>& reservations,
                                       std::size_t maxStates)
    : reserved{0},
      law(Eigen::VectorXd::Ones(1))
{
    std::vector<std::pair<Reservation, uint32_t>> groups;
    for (const auto& reservation : reservations)
    {
        const auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& each) {
            return each.first == reservation;
        });
        ++(group == groups.end() ? groups.emplace_back(reservation, 0) : *group).second;
    }
    double states = 1;
    for (const auto& [reservation, stations] : groups)
    {
        states *= CountOccupancies(reservation, stations);
        approximate = approximate || states > maxStates + 0.5 ||
                      CountOccupancies(reservation, stations) > MAX_FACTOR_STATES + 0.5;
    }
    for (std::size_t i = 0; i < (approximate ? 1 : groups.size()); ++i)
    {
        const auto [transitions, slots] =
            approximate ? ApproximateSum(reservations) : Lump(groups[i].first, groups[i].second);
        AddFactor(transitions, slots);
    }
}

void
ReservationProcess::AddFactor(const Eigen::MatrixXd& transitions,
                              const std::vector<uint32_t>& slots)
{
    const Eigen::MatrixXd product = Multiply(law, SolveStationary(transitions));
    law = Eigen::VectorXd::Map(product.data(), product.size());
    std::vector<uint32_t> sums;
    for (const uint32_t added : slots)
    {
        for (const uint32_t sum : reserved)
        {
            sums.push_back(sum + added);
        }
    }
    reserved = std::move(sums);
    if (slots.size() > 1)
    {
        m_factors.push_back(transitions);
    }
}

void
ReservationProcess::Step(Eigen::MatrixXd& laws) const
{
    if (m_factors.size() == 1)
    {
        laws = m_factors[0].transpose() * laws;
        return;
    }
    // Each product acts on the slowest index and makes it the fastest, so the order comes back.
    Eigen::VectorXd column(laws.rows());
    Eigen::VectorXd next(laws.rows());
    for (Eigen::Index i = 0; i < laws.cols(); ++i)
    {
        column = laws.col(i);
        for (auto factor = m_factors.rbegin(); factor != m_factors.rend(); ++factor)
        {
            const Eigen::Index size = factor->rows();
            const Eigen::Index rest = laws.rows() / size;
            if (size == 2)
            {
                Eigen::Matrix2Xd::Map(next.data(), 2, rest).noalias() =
                    Eigen::Matrix2d(factor->transpose())
                        .lazyProduct(Eigen::MatrixX2d::Map(column.data(), rest, 2).transpose());
            }
            else
            {
                Eigen::MatrixXd::Map(next.data(), size, rest).noalias() =
                    factor->transpose() *
                    Eigen::MatrixXd::Map(column.data(), rest, size).transpose();
            }
            column.swap(next);
        }
        laws.col(i) = column;
    }
}

double
ReservationProcess::GetStepCost() const
{
    double cost = 0;
    for (const auto& factor : m_factors)
    {
        cost += factor.rows() * law.size();
    }
    return cost;
}

double
GetMeanSlots(const Reservation& reservation)
{
    const Eigen::RowVectorXd law = SolveStationary(ToMatrix(reservation.chain));
    return std::inner_product(reservation.slots.begin(), reservation.slots.end(), law.data(), 0.0);
}

} // namespace ns3::vacation

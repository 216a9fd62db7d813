/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WANDER_BUDGET_H
#define VACATION_WANDER_BUDGET_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::vacation
{

/**
 * A limit on MTIE from section 9.1.1 of ITU-T G.8261 (08/2013). The figures are second-hand, from
 * the package timeTools, and were not checked against the recommendation.
 */
struct WanderBudget
{
    /// The limit from the end of the piece before.
    struct Piece
    {
        double end;      //!< The longest observation interval that it covers, in seconds
        double constant; //!< Microseconds
        double slope;    //!< Microseconds for each second of the interval
    };

    /// @return the budget of deployment case 2A if @p isCase2a and else of case 1; T1 has only that
    static std::optional<WanderBudget> Find(bool isCase2a, bool isT1);

    /// @return the seconds of MTIE that are allowed in @p interval, if the budget covers that
    std::optional<double> GetLimit(double interval) const;
    /// @return the intervals at which it starts, bends and ends
    std::vector<double> ListCorners() const;

    std::string name;          //!< For a reader
    double start;              //!< The shortest interval that it covers
    std::vector<Piece> pieces; //!< In order
};

} // namespace ns3::vacation

#endif // VACATION_WANDER_BUDGET_H

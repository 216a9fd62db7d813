/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wander-budget.h"

namespace ns3::vacation
{

std::optional<WanderBudget>
WanderBudget::Find(bool isCase2a, bool isT1)
{
    if (isCase2a && isT1)
    {
        return std::nullopt;
    }
    if (isT1)
    {
        return {{"case 1 for T1",
                 0.1,
                 {{0.47, 0, 4.5}, {900, 2.1, 0}, {1930, 0, 0.00233}, {86400, 4.5, 0}}}};
    }
    if (isCase2a)
    {
        return {{"case 2A for E1", 0.05, {{0.2, 0, 40}, {32, 8, 0}, {64, 0, 0.25}, {1000, 16, 0}}}};
    }
    return {
        {"case 1 for E1", 0.05, {{0.2, 0, 10.75}, {32, 2.16, 0}, {64, 0, 0.067}, {1000, 4.32, 0}}}};
}

std::optional<double>
WanderBudget::GetLimit(double interval) const
{
    for (const Piece& piece : pieces)
    {
        if (interval >= start && interval <= piece.end)
        {
            return 1e-6 * (piece.constant + piece.slope * interval);
        }
    }
    return std::nullopt;
}

std::vector<double>
WanderBudget::ListCorners() const
{
    std::vector<double> corners{start};
    for (const Piece& piece : pieces)
    {
        corners.push_back(piece.end);
    }
    return corners;
}

} // namespace ns3::vacation

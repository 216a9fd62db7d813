/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_MECHANISM_H
#define VACATION_GATE_MECHANISM_H

#include "model/analysis/cycle/gate-bound.h"
#include "model/prediction/mechanism/cycle-mechanism.h"

namespace ns3::vacation
{

/// A gate list in which some class has several windows, shares one, or has a max-sdu. Any other
/// class keeps the models and the bound of the plain cycle.
class GateMechanism : public CycleMechanism
{
  public:
    /// Take the classes of @p table.
    explicit GateMechanism(std::shared_ptr<const GateTable> table);

    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    bool ExceedsLoad(uint32_t subject, const Arrivals& law, double most) const override;
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    bool CanRecur(uint32_t subject) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject, bool withMeans) const override;
    std::vector<std::unique_ptr<WorstCase>> CreateWorstCases(uint32_t subjects) const override;
    void BoundAhead(uint32_t subject, const Traffic& traffic, Forecast& forecast) const override;
    bool IsMovedBy(uint32_t subject, uint32_t other) const override;
    std::optional<ShadowQueue::Service> GetControl(uint32_t subject,
                                                   const Arrivals& law) const override;
    Starts GetStarts(uint32_t subject) const override;
    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

  private:
    /// @return whether a class has one window, to itself, and no max-sdu that it can reach
    bool IsPlain(uint32_t subject) const;
    /// @return whether a class has one window to itself, and all of @p law is within its max-sdu
    bool IsPlain(uint32_t subject, const Arrivals& law) const;
    /// @return the share of its capacity that @p law takes, among the others of @p traffic
    double FindLoad(uint32_t subject, const Arrivals& law, const Traffic& traffic) const;

    std::shared_ptr<const GateTable> m_table; //!< The classes
    std::vector<uint32_t> m_groups;           //!< By class, a bit for each that it is linked with
    mutable std::map<std::string, double> m_capacities; //!< Those found, by their traffic
    mutable std::map<std::string, std::vector<std::optional<GateBound>>> m_bounds; //!< The same
};

} // namespace ns3::vacation

#endif // VACATION_GATE_MECHANISM_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_MECHANISM_H
#define VACATION_CELL_MECHANISM_H

#include "model/analysis/cell/cell-recursion.h"
#include "model/prediction/mechanism.h"
#include "model/prediction/meter/energy-meter.h"

namespace ns3::vacation
{

/// The frames of a WiMAX cell. Its subjects are those of CellRecursion.
class CellMechanism : public Mechanism
{
  public:
    std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;
    double GetLoad(uint32_t subject, const Arrivals& law) const override;
    bool CanRecur(uint32_t subject) const override;
    std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                               DrawSource& draws) const override;
    Starts GetStarts(uint32_t subject) const override;
    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

    /// @return the cell of @p description, with the model that fits its uplink
    static std::shared_ptr<CellMechanism> Create(CellDescription description);

    /// @return whether @p subject is a downlink
    bool IsDownlink(uint32_t subject) const;

    /// @return a text that changes with each setting that a user can change
    std::string ListSettings() const;

    CellDescription cell;                                 //!< The settings
    std::function<RadioCosts(uint32_t station)> getRadio; //!< The costs of a radio
    CellRecursion::Frames frames; //!< Those of the run that the recursion follows, if there is one
    std::string obstacle;         //!< What the recursion does not cover, if anything
    bool followsDemand{false};    //!< Whether a gated uplink reserves for its real-time flows
    std::string ruleSettings;     //!< The class and the attributes of a user's uplink rule

  protected:
    /// @return the error for what the steady-state model is @p lacking
    std::invalid_argument Refuse(const std::string& lacking) const;
};

} // namespace ns3::vacation

#endif // VACATION_CELL_MECHANISM_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINE_MECHANISM_H
#define VACATION_LINE_MECHANISM_H

#include "model/prediction/mechanism/line-tail.h"
#include "model/prediction/mechanism/network-mechanism.h"

namespace ns3::vacation
{

/// A network whose subjects of interest are pseudowires.
class LineMechanism : public NetworkMechanism
{
  public:
    /// A playout delay, in seconds.
    struct Playout
    {
        double delay;    //!< It keeps the late loss, whichever packet the sink locks to
        double lock;     //!< The delay on the way of the packet that it is likely to lock to
        bool isLossless; //!< Whether it comes from a bound, so that no packet is late
    };

    /// @param network the ports and routes @param solved keeps the models from call to call
    LineMechanism(std::shared_ptr<const Network> network, std::shared_ptr<LineTail::Solved> solved);

    void Qualify(uint32_t subject,
                 const Flow& flow,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const override;

    bool CanLock(uint32_t subject) const override;
    bool IsMovedBy(uint32_t subject, uint32_t other) const override;

    /// @return the playout delay of @p line for a late loss of at most @p loss
    /// @throws std::invalid_argument or ModelTooLarge, with the cause, if nothing gives one
    Playout SizePlayout(uint32_t line, double loss) const;
    /// @return the waits of @p line up to its sink @throws as SizePlayout
    LineTail GetTail(uint32_t line) const;
    /// @return the seconds by which the source's clock can drift unseen behind the gates
    double GetHiddenDrift(uint32_t line) const;

    Traffic traffic;                  //!< The flows
    std::map<uint32_t, double> locks; //!< By line, the seconds that the first packet took to come

  private:
    /// @return whether a gate on the way of @p line ever shuts for it
    bool PassesGates(uint32_t line) const;
    /// Add what the bound gives. @return whether it rules out a late loss
    bool AddLineBounds(uint32_t line, Forecast& forecast) const;
    /// Add the values of the model of the tail. @throws as SizePlayout
    void AddTail(uint32_t line,
                 bool followsRun,
                 const Questions& questions,
                 Forecast& forecast) const;

    std::shared_ptr<LineTail::Solved> m_solved; //!< The models so far
    std::vector<uint32_t> m_parts; //!< By flow, the part of the network that it keeps to
    mutable std::vector<Ticks> m_hiddenDrifts; //!< By flow, once they are asked for
};

} // namespace ns3::vacation

#endif // VACATION_LINE_MECHANISM_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRAFFIC_H
#define VACATION_TRAFFIC_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/prediction/meter/class-meter.h"

namespace ns3::vacation
{

class Replay;

/// What is known of the packets of one class or station.
struct Flow
{
    /// @return whether its law is declared, and nothing speaks against that
    bool FollowsItsLaw() const
    {
        return law && law->declared && !reasons.Has({Reason::CONTRADICTED}) &&
               (!law->shape.empty() || !reasons.Has({Reason::NOT_POISSON}));
    }

    /// @return whether it has a capture that is yet to run
    bool IsAhead() const
    {
        return capture && !hasRun;
    }

    std::optional<Arrivals> law{}; //!< Declared, or else measured; nothing if too little is known
    PacketScan capture{};          //!< If set, it gives all the packets
    bool isRecorded{false};        //!< Whether they come from a capture, whole or not
    bool isAsked{true};            //!< Whether it gets a forecast
    bool hasRun{false};            //!< Whether a simulation has offered any of them
    bool startIsKnown{true};       //!< Whether its start against the mechanism's periods is
    bool isStationary{false}; //!< Whether the start of its run is left out even with no prediction
    uint64_t packets{0};      //!< Those of the run so far, or else of the capture
    uint64_t horizon{0}; //!< The packets of declared traffic that came, or are to come; or zero
    Coverage coverage{Transient::KEEP, 0, false}; //!< The part of the run that is predicted
    Reasons reasons{};                //!< What speaks against the law, and what the run has met
    std::vector<std::string> notes{}; //!< What a reader must know of its source
    std::string doubt{};              //!< If set, why the capture may not arrive as it is
};

/// The flows of a mechanism.
struct Traffic
{
    std::vector<Flow> flows;         //!< By subject
    const Replay* followed{nullptr}; //!< The recursion that was given the run's arrivals, if any
};

} // namespace ns3::vacation

#endif // VACATION_TRAFFIC_H

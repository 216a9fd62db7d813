/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_BOUND_H
#define VACATION_GATE_BOUND_H

#include "model/analysis/cycle/envelope.h"
#include "model/analysis/cycle/gate-table.h"

namespace ns3::vacation
{

/// What no packet of a class exceeds.
struct GateBound
{
    Ticks wait;     //!< The time until its service starts
    uint64_t queue; //!< The packets that it finds waiting, with itself
};

/**
 * Bound each class of a gate list, wherever its packets and those of each other class start.
 *
 * While a packet waits, the link is busy at each instant at which its class could start: with the
 * packets ahead of it, with higher classes, or with one lower packet that began before. The busy
 * time is taken to begin just as the worst window becomes of no use. Higher classes either send all
 * that their envelopes allow, or fill all of their windows, whichever gives the lower bound.
 *
 * @param table the classes
 * @param envelopes by class, the packets that it Carries
 * @return by class, its bound; nothing if it has no packet, may starve or takes too long to find
 */
std::vector<std::optional<GateBound>> FindGateBounds(const GateTable& table,
                                                     const std::vector<Envelope>& envelopes);

} // namespace ns3::vacation

#endif // VACATION_GATE_BOUND_H

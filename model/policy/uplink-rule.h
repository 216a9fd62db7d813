/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_UPLINK_RULE_H
#define VACATION_UPLINK_RULE_H

#include "ns3/object.h"

#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Says which flows send in each uplink subframe of a WimaxCell. Derive a rule of your own from it,
 * and give that to CellUplinkScheduler::SetRule.
 *
 * The cell polls the stations, and checks the grants. The simulation and each prediction run a copy
 * of their own, so an answer may depend only on the copy's members and on the frames that it saw.
 */
class UplinkRule : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    static constexpr uint32_t GUARD = 1; //!< The symbols that must stay free after each grant

    /// The scheduling types of IEEE 802.16.
    enum FlowType
    {
        UGS,
        RTPS,
        NRTPS,
        BEST_EFFORT
    };

    /// An uplink flow, as the base station knows it.
    struct Flow
    {
        uint32_t number;       //!< What WimaxCell::AddFlow returned; 1 for the first best effort
        FlowType type;         //!< Its scheduling type
        uint32_t reservedRate; //!< The bits a second that AddFlow was given
        bool canSend{false};   //!< False while it sleeps, and until its station has entered
        uint32_t requested{0}; //!< The bytes that it asks for, with headers; 0 if it cannot send
    };

    /// A subscriber station.
    struct Station
    {
        /// @return the symbols that carry @p bytes
        uint32_t CountSymbols(uint32_t bytes) const;

        uint32_t symbolBytes;    //!< The bytes in a symbol, at its modulation
        std::vector<Flow> flows; //!< Its uplink flows
    };

    /// What a rule is told of a frame. Symbols count from the start of the uplink subframe.
    struct Frame
    {
        uint64_t number{0};            //!< From 1
        double duration{0};            //!< Its length in seconds
        uint32_t start{0};             //!< The first symbol that is free for grants
        uint32_t end{0};               //!< The symbol after the last free one
        uint32_t maxGrants{0};         //!< The grants that the uplink map has room for
        std::vector<Station> stations; //!< All of the cell's stations
    };

    /// A burst that a flow may send. It is filled with packets, and with a fragment at its end.
    struct Grant
    {
        /// @return the first symbol after it and its guard
        uint32_t GetEnd() const;

        uint32_t station; //!< An index of Frame::stations
        uint32_t flow;    //!< The Flow::number of one of its flows
        uint32_t start;   //!< Its first symbol
        uint32_t symbols; //!< Its length, without the guard
    };

    /// Called once for every frame, in order. @return the grants of @p frame, in any order
    virtual std::vector<Grant> Allocate(const Frame& frame) = 0;

    /// @return a copy with the same settings, which shares nothing that changes
    virtual Ptr<UplinkRule> Fork() const = 0;
};

} // namespace ns3

#endif // VACATION_UPLINK_RULE_H

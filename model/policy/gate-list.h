/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GATE_LIST_H
#define VACATION_GATE_LIST_H

#include "ns3/nstime.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// A gate control list of IEEE 802.1Qbv, with what a taprio command says besides.
struct GateList
{
    static constexpr uint32_t MAX_CLASSES = 16;        //!< The bits of a mask
    static constexpr std::size_t MAX_ENTRIES = 100000; //!< The longest list

    /// The gates that are open for a while.
    struct Entry
    {
        uint32_t mask; //!< Bit 0 is class 0
        Time length;   //!< How long they stay so
    };

    /// @return the classes up to the highest that has an open gate, or that a priority maps to
    uint32_t GetNClasses() const;

    std::vector<Entry> entries;         //!< They repeat
    Time baseTime{};                    //!< An instant at which the first starts
    std::vector<uint32_t> map{};        //!< By priority, its class; empty for the same number
    std::vector<uint32_t> maxSdu{};     //!< By class, its longest payload; zero for no limit
    std::optional<uint32_t> overhead{}; //!< The bytes that a frame takes besides its header
    uint32_t minFrame{0};               //!< The least that it takes with those
    bool isTaprio{false};               //!< Whether it was read from a command
    std::vector<std::string> notes{};   //!< Where a real port may read that command otherwise
};

} // namespace ns3::vacation

#endif // VACATION_GATE_LIST_H

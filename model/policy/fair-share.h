/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef FAIR_SHARE_H
#define FAIR_SHARE_H

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/**
 * Says whose turn it is, so that backlogged stations get equal shares of the symbols over time.
 *
 * This is start-time fair queueing. A station that sleeps with a backlog keeps its claim, but only
 * up to its credit, so it cannot shut the others out for long when it wakes.
 */
class FairShare
{
  public:
    /// What a station has in a frame.
    enum Need
    {
        IDLE, //!< No backlog
        AWAY, //!< A backlog, but it sleeps
        READY //!< A backlog that can be served
    };

    /// The share of a subframe that real-time flows leave to others that need it: one in so many.
    static constexpr uint32_t FLOOR = 10;

    /// Add a station that may fall @p credit symbols behind the others.
    void AddStation(uint64_t credit);

    /// Tell of the @p need of @p station in this frame.
    void Note(uint32_t station, Need need);

    /// @return the stations that were noted as ready since the last call, the least served first
    std::vector<uint32_t> TakeOrder(uint64_t frame);

    /// @p station has had a turn of @p symbols.
    void Charge(uint32_t station, uint32_t symbols);

    /// @return the turns that @p station has had, by which its own flows take turns
    uint64_t GetTurns(uint32_t station) const;

  private:
    /// A station's account.
    struct Account
    {
        uint64_t credit;    //!< How far it may fall behind
        uint64_t served{0}; //!< Its symbols, with those that it did not need
        uint64_t turns{0};  //!< Its turns
    };

    std::vector<Account> m_accounts; //!< By station
    std::vector<uint32_t> m_ready;   //!< The stations that can be served
    uint64_t m_level{0};             //!< The highest account at the start of a turn
};

} // namespace ns3::vacation

#endif // FAIR_SHARE_H

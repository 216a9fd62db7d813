/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PLAYOUT_STORE_H
#define PLAYOUT_STORE_H

#include "ns3/nstime.h"
#include "ns3/packet.h"

#include <bitset>
#include <deque>

namespace ns3::vacation
{

/// The payloads that wait for their turn, in the order of their sequence numbers.
class PlayoutStore
{
  public:
    /// A place in the stream.
    struct Slot
    {
        Ptr<const Packet> payload; //!< Null if none has come
        bool circuitFault{false};  //!< Its L bit
        Time inOrder{};            //!< When all before it had come or were given up
    };

    /// What becomes of a packet.
    enum Fate
    {
        STORED,    //!< It is the latest so far
        REORDERED, //!< It fills a gap
        DUPLICATE, //!< It has come before
        LATE       //!< Its place was played, or given up
    };

    /// @return how far @p sequence lies ahead of the place that is played next; it may be negative
    int32_t GetAhead(uint16_t sequence) const;

    /// Forget all, and begin a stream with @p sequence, which lies @p ahead of the next place.
    void Lock(uint16_t sequence, uint32_t ahead);

    /// Put @p places that take no packet before the next one, or skip as many if it is negative.
    void Move(int32_t places);

    /// Put @p places before a stream of which nothing has been played, for its earlier packets.
    void Extend(uint32_t places);

    /// Note that the packet @p sequence has come. @return whether it had come before
    bool NoteArrival(uint16_t sequence);

    /// @return how many packets in a row have come, @p sequence among them, up to @p most
    uint32_t CountRun(uint16_t sequence, uint32_t most) const;

    /// Take a packet at @p now, and give up the places that lie @p reorderDepth or more behind it.
    Fate Add(uint16_t sequence, const Slot& slot, uint32_t reorderDepth, Time now);

    /// @return the next place, which is played at @p now
    Slot Take(Time now);

    /// @return whether the next place holds a payload
    bool HasNext() const;

    /// @return whether no place does
    bool IsEmpty() const;

  private:
    /// Leave the next place behind.
    void Advance();

    /// Move m_ordered past what has come, and past the gaps before @p atLeast.
    void Order(std::size_t atLeast, Time now);

    std::deque<Slot> m_slots;  //!< From the next place to the latest payload
    uint16_t m_next{0};        //!< The sequence number of the next place
    std::size_t m_ordered{0};  //!< The places that have come or are given up, in a row
    std::size_t m_lead{0};     //!< The places before the stream's earliest packet so far
    std::bitset<65536> m_came; //!< By sequence number, whether its packet has come
};

} // namespace ns3::vacation

#endif // PLAYOUT_STORE_H

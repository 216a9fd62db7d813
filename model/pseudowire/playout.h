/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PLAYOUT_H
#define PLAYOUT_H

#include "model/pseudowire/errored-seconds.h"
#include "model/pseudowire/line-clock.h"
#include "model/pseudowire/playout-store.h"
#include "model/pseudowire/slip-debt.h"
#include "model/pseudowire/test-pattern.h"

#include "ns3/tdm-sink.h"

namespace ns3::vacation
{

/// The rules by which a TdmSink locks to a stream and plays it: section 6 of RFC 4553.
class Playout
{
  public:
    /// @param sink gives the settings and the trace sources
    /// @throws std::invalid_argument if the settings clash
    explicit Playout(const TdmSink& sink);

    /// Take a packet that starts with its control word.
    void Accept(Ptr<Packet> packet, Time now);

    /// Play all that is due by @p now.
    void CatchUp(Time now);

    /// Play what is in the store at once, and stop the clock.
    void Flush(Time now);

    /// Put a new PlayoutDelay or StoreDepth to use. @throws std::invalid_argument if they clash
    void FollowSettings(Time now);

    /// Enter the loss-of-packet state at @p deadline, unless the line is set up by then.
    void Expect(Time deadline);

    /// Stop the clock after @p lastSequence.
    void EndAfter(uint16_t lastSequence, Time now);

    /// @return when CatchUp next has work; nothing if that is only filler that may be left until
    /// it is asked for, as the far end is not known to be up (@p isUp)
    std::optional<Time> GetNextWork(bool isUp) const;

    /// @return the counts
    const TdmSink::Counts& GetCounts();

    bool inLossState{false}; //!< Whether it is in the loss-of-packet state
    Time lastDue;            //!< When the payload that was played last was due

  private:
    /// @return the longest that a packet may wait
    Time GetDepth() const;

    /// Start the clock, with the first payload due at @p first.
    void StartClock(Time first);

    /// Stop it, and wait for a packet to lock to.
    void Unlock();

    /// Unlock, and expect no packet.
    void StopClock();

    /// Give @p sequence the playout delay. If @p keeps, what is still in time stays in the store.
    void Lock(uint16_t sequence, Time now, bool keeps);

    /// Play everything @p places later after a pause, or earlier by skipping if it is negative.
    void Move(int32_t places);

    /// Let a line that has played nothing yet begin with @p sequence, if that is still in time.
    void BeginEarlier(uint16_t sequence, Time now);

    /// @return whether @p sequence belongs to a stream whose end has been played; it is counted
    bool TakeStraggler(Ptr<const Packet> payload, uint16_t sequence, Time now);

    /// @return whether @p sequence makes @p needed packets in a row that could not be stored.
    /// If it @p isLate, those of a queue that is catching up do not count.
    bool CompletesRun(uint16_t sequence, uint32_t needed, bool isLate, Time now);

    /// @return whether the packet to which the sink locked was followed by no stream
    bool IsFalseStart() const;

    /// Play the next payload, or filler.
    void PlayNext(Time due);

    /// Enter or leave the loss-of-packet state.
    void SetLossState(bool entered);

    const TdmSink& m_sink;            //!< The settings and the trace sources
    TdmLine m_line;                   //!< The line
    Time m_second{Seconds(1)};        //!< A second, which is slow to make
    PlayoutStore m_store;             //!< The payloads
    std::optional<LineClock> m_clock; //!< While the line is played
    SlipDebt m_debt;                  //!< The latency that slips have added
    TestPattern m_pattern;            //!< Finds the bit errors
    ErroredSeconds m_seconds;         //!< Sorts the seconds
    TdmSink::Counts m_counts;         //!< The rest

    std::optional<Time> m_deadline; //!< The end of the set-up
    std::optional<Time> m_origin;   //!< When the first payload of all was due
    std::optional<int64_t> m_left;  //!< The payloads to play before the end, if that is known
    uint16_t m_lastSequence{0};     //!< The last of them
    std::optional<Time> m_ended;    //!< When it was played
    bool m_playing{false};          //!< Whether the trace sources are being called
    bool m_locked{false};           //!< Whether the store follows a stream
    Time m_firstLock;               //!< When it began to
    bool m_isSetUp{false};          //!< Whether GoodPackets in a row have come since then
    bool m_hasTicked{false};        //!< Whether the clock has played a payload
    Time m_lockDelay;               //!< The PlayoutDelay at the last lock
    int32_t m_moved{0};             //!< The places by which changes of it have moved the playout
    int32_t m_pause{0};             //!< The filler that is still to be played for them
    bool m_ranEmpty{true};          //!< Whether it has been empty since its last payload
    bool m_overran{false};          //!< Whether the last packet came too early
    uint32_t m_missing{0};          //!< Filler in a row
    uint32_t m_good{0};             //!< Payloads in a row
    uint32_t m_refused{0};          //!< Packets in sequence that could not be stored
    uint16_t m_lastRefused{0};      //!< The last of them
    Time m_refusedSince;            //!< When the first of them came
};

} // namespace ns3::vacation

#endif // PLAYOUT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_JITTER_BUFFER_QUEUE_DISC_H
#define VACATION_JITTER_BUFFER_QUEUE_DISC_H

#include "ns3/list-value.h"
#include "ns3/random-variable-stream.h"
#include "ns3/timed-server-queue-disc.h"

#include <optional>
#include <vector>

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The jitter buffer of Sikha and Manivasakan, for TDM over a packet network.
 *
 * The head packet of class 0 leaves at the end of an interval that depends on how many packets the
 * buffer holds at its start. After Limit packets, or when the buffer is empty, the server takes
 * vacations until one ends with a packet waiting.
 *
 * Class 1 has the link during the vacations. Its packet starts only if it ends within the
 * vacation, and otherwise waits for the next, so it never moves a packet of class 0.
 */
class JitterBufferQueueDisc : public TimedServerQueueDisc
{
  public:
    /// Where the intervals between packets come from.
    enum Rule
    {
        ALGORITHM_B, //!< Algorithm B of Sikha and Manivasakan
        CONSTANT,    //!< MeanInterval at each level
        TABLE        //!< The attribute Intervals
    };

    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the seconds of the interval for 1, 2, ... Capacity packets, by the attributes
    std::vector<double> GetIntervals() const;

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

    void Describe(vacation::ServerState& state) const override;

    /// Signature of Interval: an interval starts, with @p packets in the buffer.
    using IntervalTracedCallback = void (*)(uint32_t packets, Time interval);

    /// Signature of Departure: a packet leaves @p gap after the last, and @p late for the link.
    using DepartureTracedCallback = void (*)(Time gap, Time late);

    /// Signature of Underrun.
    using UnderrunTracedCallback = void (*)();

    /// Drop reason: a packet of class 1 takes longer to send than the constant vacation lasts.
    static constexpr const char* NEVER_FITS_DROP = "Longer than a vacation";

  protected:
    void DoDispose() override;

  private:
    /// What the server is doing.
    enum Phase
    {
        VACATION, //!< Away
        FILLING,  //!< Waiting for packets, with no vacation
        SERVING   //!< In an interval
    };

    void Configure() override;
    void Reconfigure() override;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;

    /// Work through the vacations that end by @p now. An empty, unwatched disc has no timer.
    void CatchUp(Time now) override;
    /// Jump over whole vacations that nobody watches. @return their length, at most @p room
    Time SkipVacations(Time room);

    /// Start a vacation at @p start, or go on at once if there are none.
    void StartVacation(Time start);
    /// Start an interval, or wait for the pre-fill.
    void ServeOrFill();
    /// @return the head packet, whose interval has ended
    Ptr<QueueDiscItem> Release();
    /// @return a packet of class 1 that fits the vacation, or null
    Ptr<QueueDiscItem> TakeBackground();

    uint32_t m_capacity;                  //!< B_on
    uint32_t m_margin;                    //!< h
    Time m_meanInterval;                  //!< X_a
    Time m_minInterval;                   //!< I_min
    uint32_t m_limit;                     //!< R1
    Rule m_rule;                          //!< The Rule attribute
    vacation::TimeListValue m_table;      //!< The Intervals attribute
    uint32_t m_preFill;                   //!< Packets gathered after an underrun
    uint32_t m_backgroundLimit;           //!< Buffer of class 1
    Ptr<RandomVariableStream> m_vacation; //!< Seconds of a vacation

    std::vector<Time> m_intervals;       //!< By packets in the buffer, less one
    std::optional<Time> m_fixedVacation; //!< The vacation, if it is constant
    Ptr<InternalQueue> m_queue;          //!< Class 0, with the packet in its interval
    Ptr<InternalQueue> m_background;     //!< Class 1
    Phase m_phase{VACATION};             //!< The current phase
    Time m_phaseEnd;                     //!< Its end
    uint32_t m_served{0};                //!< Packets of this busy period
    bool m_filled{false};                //!< Whether the pre-fill is done
    std::optional<Time> m_lastDeparture; //!< Of class 0

    TracedCallback<uint32_t, Time> m_intervalTrace;           //!< Interval
    TracedCallback<Time> m_vacationTrace;                     //!< Vacation
    TracedCallback<Time, Time> m_departureTrace;              //!< Departure
    TracedCallback<Ptr<const QueueDiscItem>> m_overflowTrace; //!< Overflow
    TracedCallback<> m_underrunTrace;                         //!< Underrun
};

} // namespace ns3

#endif // VACATION_JITTER_BUFFER_QUEUE_DISC_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_QUEUE_DISC_H
#define VACATION_SLEEP_QUEUE_DISC_H

#include "ns3/list-value.h"
#include "ns3/random-variable-stream.h"
#include "ns3/sleep-policy.h"
#include "ns3/sleep-radio.h"
#include "ns3/sleep-windows.h"
#include "ns3/timed-server-queue-disc.h"

namespace ns3
{

namespace vacation
{
class PolicyRunner;
} // namespace vacation

/**
 * @ingroup vacation-queues
 * Holds a link's packets while the receiver sleeps, by a power saving class of IEEE 802.16e or by a
 * SleepPolicy.
 *
 * A class's sleep starts when the queue has been empty for IdleTimer. In continuous time, a window
 * that ends with packets waiting is followed by the warm-up and exhaustive service; one that ends
 * with none, by a listening window and the next sleep window. In slotted time, a window's last slot
 * listens and service starts at once after it. A packet that arrives just as a period ends belongs
 * to the next.
 */
class SleepQueueDisc : public TimedServerQueueDisc
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    SleepQueueDisc();
    ~SleepQueueDisc() override;

    /// @return the receiver's radio
    Ptr<SleepRadio> GetRadio() const;

    /// @return the windows that the attributes describe, in seconds
    vacation::SleepWindows GetWindows() const;

    /// @return the policy as it was when the disc started, or null if a class decides
    Ptr<const SleepPolicy> GetPolicy() const;
    /// Fix the random streams, starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) override;

    /// An idle period and the busy period after it. Times are in seconds.
    struct Cycle
    {
        uint64_t vacations{0};   //!< Sleep windows
        double idle{0};          //!< Time that is neither warm-up nor service
        double windowSquares{0}; //!< Sum of the squares of the sleep windows

        vacation::ByRadioState timeIn; //!< Time in each state
        vacation::RadioTally tally{};  //!< What else the radio's energy depends on
        double warmUp{0};              //!< The warm-up that led to service
    };

    /// Trace the cycles that have ended. @return the unfinished one, up to now
    Cycle GetOpenCycle();

    void Describe(vacation::ServerState& state) const override;

    /// Signature of Window: a sleep window starts, after @p earlier others in its idle period.
    using WindowTracedCallback = void (*)(uint64_t earlier, Time length);

    /// Signature of Cycle.
    using CycleTracedCallback = void (*)(const Cycle& cycle);

    /// Drop reason: the radio's battery is empty.
    static constexpr const char* RADIO_OFF_DROP = "Radio off";

  protected:
    void DoDispose() override;

  private:
    /// What the server is doing.
    enum Phase
    {
        STARTING,  //!< Before the first window
        SLEEPING,  //!< In a sleep window
        LAST_SLOT, //!< In a slotted window's last slot
        LISTENING, //!< Between two sleep windows
        WARMING,   //!< Between the last window and service
        WAITING,   //!< Awake and empty
        READY,     //!< About to start a service
        SERVING,   //!< Sending
        STOPPED    //!< Without power
    };

    void Configure() override;
    void Reconfigure() override;
    bool DoEnqueue(Ptr<QueueDiscItem> item) override;
    Ptr<QueueDiscItem> DoDequeue() override;

    /// Work through the phases that end by @p now. Unwatched and empty, the disc has no timer.
    void CatchUp(Time now) override;

    /// @return the length of the next window, with @p scale
    Time GetNextWindow(double scale) const;
    /// Go from the phase that ends at m_phaseEnd to the next.
    void EndPhase();
    /// Go to @p phase at @p start, for @p length or until further notice.
    void Enter(Phase phase, Time start, Time length = Time::Max());
    /// Start the next sleep window at @p start.
    void StartWindow(Time start);
    /// Count a sleep period that is @p planned to last so long and starts now, at @p depth.
    void BeginSleep(Time planned, int depth);
    /// Start the policy's next period at @p start, with nothing to arrive before @p quietUntil.
    void StartPeriod(Time start, Time quietUntil);
    /// End the policy's period at @p now if the packets that wait say so, or set its timeout.
    void CheckEarlyEnd(Time now, uint32_t waiting);
    /// End the policy's period; it is @p now.
    void EndPeriod(Time now);
    /// Trace the cycle that ends at @p end.
    void EndCycle(Time end);
    /// Add the current phase, up to @p end, to @p cycle.
    void CountPhase(Time end, Cycle& cycle) const;

    /// @return the radio's state in @p phase
    static vacation::RadioState GetState(Phase phase);

    /// Jump over the vacations of the last stage that end by @p now.
    void SkipVacations(Time now);
    /// @return whether a listener needs each phase at its own instant
    bool IsWatched() const;
    /// @return @p time rounded up to whole slots, if time is slotted
    Time RoundUp(Time time) const;
    /// Stop or restart the radio.
    void SetPowered(bool powered);

    uint32_t m_class;                     //!< Power saving class
    Time m_initialWindow;                 //!< First window
    double m_factor;                      //!< Growth of the windows
    uint32_t m_maxExponent;               //!< Times that they grow
    Time m_finalWindow;                   //!< Longest window, or zero
    vacation::TimeListValue m_windowList; //!< The Windows attribute
    Ptr<RandomVariableStream> m_scale;    //!< Multiplies each window
    Time m_listen;                        //!< Listening window
    Time m_warmUp;                        //!< Warm-up
    Time m_idleTimer;                     //!< Time awake after the queue empties
    Ptr<SleepPolicy> m_policy;            //!< The Policy attribute
    Time m_slot;                          //!< Slot, or zero

    Ptr<SleepRadio> m_radio;              //!< The receiver's radio
    Ptr<InternalQueue> m_queue;           //!< The packets
    vacation::SleepWindows m_windows;     //!< The windows, in seconds
    double m_ticksPerSecond{0};           //!< Resolution of Time
    bool m_fixedWindows{false};           //!< Whether m_scale is constant
    Phase m_phase{STARTING};              //!< The current phase
    Time m_phaseStart;                    //!< Its start
    Time m_phaseEnd;                      //!< Its end
    Time m_windowEnd;                     //!< End of the last sleep window
    int m_depth{0};                       //!< The radio's depth in it
    Ptr<const SleepPolicy> m_startPolicy; //!< A copy of the policy, as it was at the start
    std::unique_ptr<vacation::PolicyRunner> m_runner; //!< Runs another
    uint32_t m_wakeCount{0};                          //!< The packets that end its period, or zero
    Time m_timeout;                                   //!< The wait that does, or zero
    Time m_firstArrival;                              //!< Of the oldest packet of the idle period
    Time m_busyStart;                                 //!< Start of the busy period
    uint64_t m_served{0};                             //!< Its packets
    Cycle m_cycle;                                    //!< The current cycle so far

    TracedCallback<uint64_t, Time> m_windowTrace; //!< Window
    TracedCallback<const Cycle&> m_cycleTrace;    //!< Cycle
};

} // namespace ns3

#endif // VACATION_SLEEP_QUEUE_DISC_H

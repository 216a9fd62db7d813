/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TIMED_SERVER_QUEUE_DISC_H
#define VACATION_TIMED_SERVER_QUEUE_DISC_H

#include "ns3/data-rate.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/queue-disc.h"
#include "ns3/traced-callback.h"

#include <deque>
#include <memory>
#include <optional>
#include <stdexcept>

namespace ns3
{

class NetDevice;
class RandomVariableStream;

namespace vacation
{
class DivertingQueue;
class PacedLink;
struct ServerState;
} // namespace vacation

/**
 * @defgroup vacation-queues Vacation queues
 * Mechanisms in which a server goes away for a while, with their queueing models.
 */

/**
 * @ingroup vacation-queues
 * Base of the root queue discs that decide when each transmission starts.
 *
 * The disc releases one packet at a time, at the link's rate, so no packet waits in the device.
 * A transmission time is rounded down to the resolution of Time; hence packets that exactly fill
 * a period all fit in it. The disc follows a device that changes its DataRate. An attribute that
 * is set during the run takes effect from then on, or aborts with its name.
 */
class TimedServerQueueDisc : public QueueDisc
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    TimedServerQueueDisc();
    ~TimedServerQueueDisc() override;

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);

    /// @return the bytes that the link adds to each packet; valid once initialized
    uint32_t GetFraming() const;
    /// @return the size to which a shorter packet is padded; valid once initialized
    uint32_t GetPadding() const;
    /// @return the bytes on the wire of a packet of @p bytes; valid once initialized
    uint32_t GetWireBytes(uint32_t bytes) const;
    /// @return how long a frame of @p wireBytes occupies the link; valid once initialized
    Time GetTransmissionTime(uint32_t wireBytes) const;

    /// @return the class that the filters give @p item, or else its TrafficClassTag, or else its
    /// priority; -1 for none
    int32_t FindClass(Ptr<QueueDiscItem> item);
    /// @return the device of which this is the root disc, or null
    Ptr<NetDevice> GetDevice() const;

    /// @return when the disc was initialized
    Time GetStartTime() const;

    /// @return the last instant whose work is done: now, or a tick ago if its timer is yet to run
    Time GetDoneUntil() const;

    /// Fill in @p state, for a predictor that starts during the run.
    virtual void Describe(vacation::ServerState& state) const;

    /// Signature of Draw: the random @p value of one period, or of several in a long silence.
    using DrawTracedCallback = void (*)(uint64_t periods, double value);

    /// Signature of Arrival: a packet is offered to a class.
    using ArrivalTracedCallback = void (*)(uint32_t classIndex, Ptr<const QueueDiscItem> item);
    /// Signature of Wait: a packet's service starts after @p wait and will last @p service.
    using WaitTracedCallback = void (*)(uint32_t classIndex,
                                        Ptr<const QueueDiscItem> item,
                                        Time wait,
                                        Time service);
    /// Signature of ClassDrop: a packet of a class is dropped.
    using ClassDropTracedCallback = void (*)(uint32_t classIndex,
                                             Ptr<const QueueDiscItem> item,
                                             const char* reason);

    /// Drop reason: the buffer is full.
    static constexpr const char* BUFFER_FULL_DROP = "Buffer full";

  protected:
    void DoDispose() override;

    /// Read and check the mechanism's settings. A std::invalid_argument aborts the simulation.
    virtual void Configure() = 0;

    /// Read and check the settings again, after one of them or the link has changed.
    virtual void Reconfigure();

    /// Do the work that an empty disc has left undone up to @p now, as it has no timer.
    virtual void CatchUp(Time now);

    /// @return @p accessor, with a call of Reconfigure on each change during the run
    static Ptr<const AttributeAccessor> Live(Ptr<const AttributeAccessor> accessor);

    /// @return @p accessor, which refuses a change during the run
    static Ptr<const AttributeAccessor> Fixed(Ptr<const AttributeAccessor> accessor);

    /// @return the framing and the padding that the mechanism's settings give, if they do
    virtual std::optional<std::pair<uint32_t, uint32_t>> FindOwnFraming() const;
    /// @return the class of an untagged @p item; by default a frame's priority, or -1 if it is IP's
    virtual int32_t MapPriority(const QueueDiscItem& item) const;

    /// Drop a packet that has been taken from its queue.
    void Discard(uint32_t classIndex, Ptr<const QueueDiscItem> item, const char* reason);

    /// @return how long @p item occupies the link
    Time GetTransmissionTime(Ptr<const QueueDiscItem> item) const;
    /// @return when the transmission in progress, or the last one, ends
    Time GetBusyUntil() const;
    /// @return a new internal queue, a FIFO with no limit
    Ptr<InternalQueue> AddUnlimitedQueue();

    /// @throws std::invalid_argument if the user added an internal queue or a class
    void CheckNoChildren() const;

    /// Trace an arrival, after starting any service that is due at this same instant.
    void NoteArrival(uint32_t classIndex, Ptr<QueueDiscItem> item);
    /// Drop an arriving packet.
    void Refuse(uint32_t classIndex, Ptr<const QueueDiscItem> item, const char* reason);
    /// Trace a drop that is already counted.
    void NoteDrop(uint32_t classIndex, Ptr<const QueueDiscItem> item, const char* reason);
    /// Trace the start of a service of length @p service.
    void NoteWait(uint32_t classIndex, Ptr<const QueueDiscItem> item, Time service);
    /// Trace a random value.
    void NoteDraw(uint64_t periods, double value);

    /**
     * Draw the sum of as many values of @p variable as all but surely fit, if it is exponential.
     * @param variable the random part of a period
     * @param room the time to fill, in the variable's unit
     * @param fixed the constant part of a period, in the same unit
     * @return their number, which is zero if they must be drawn one by one, and their sum
     */
    std::pair<uint64_t, double> DrawMany(Ptr<RandomVariableStream> variable,
                                         double room,
                                         double fixed);

    /// Occupy the link with @p item, which the caller returns from DoDequeue.
    void Pace(Ptr<const QueueDiscItem> item);
    /// Occupy the link with @p item, trace that as the start of its service, and run again when it
    /// ends.
    void StartService(uint32_t classIndex, Ptr<const QueueDiscItem> item);
    /// The same, but run again only if packets wait now, which saves an event.
    void StartServiceOfBacklog(uint32_t classIndex, Ptr<const QueueDiscItem> item);
    /// Run the disc at @p time, unless it is already due to run by then.
    void WakeAt(Time time);

  private:
    bool CheckConfig() final;
    void InitializeParams() override;

    /// Take from the device the rate and framing that the attributes leave open.
    void ReadLink();

    /// Take up any change of the device.
    void FollowDevice();
    /// Run the disc from its timer.
    void Wake();

    DataRate m_linkRate;                         //!< The rate at which the disc paces itself
    int32_t m_framing;                           //!< Bytes that the link adds
    int32_t m_padding;                           //!< The size that it pads a packet to
    Ptr<vacation::DivertingQueue> m_diverter;    //!< Brings the frames that pass IP by, or is null
    std::unique_ptr<vacation::PacedLink> m_link; //!< The link, once the disc is initialized
    bool m_running{false};                       //!< Whether it is initialized and not disposed of
    /// The arrival and size of each packet that waits, by class; ns-3's queues cannot be listed
    std::vector<std::deque<std::pair<int64_t, uint32_t>>> m_waiting;
    Time m_startTime;             //!< When it was initialized
    Time m_busyUntil;             //!< End of the last transmission
    EventId m_wakeEvent;          //!< The disc's only timer
    Time m_wakeTime{Time::Max()}; //!< When it expires

    TracedCallback<uint32_t, Ptr<const QueueDiscItem>> m_arrivalTrace;           //!< Arrival
    TracedCallback<uint32_t, Ptr<const QueueDiscItem>, Time, Time> m_waitTrace;  //!< Wait
    TracedCallback<uint32_t, Ptr<const QueueDiscItem>, const char*> m_dropTrace; //!< ClassDrop
    TracedCallback<uint64_t, double> m_drawTrace;                                //!< Draw
};
} // namespace ns3

#endif // VACATION_TIMED_SERVER_QUEUE_DISC_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RECURSION_H
#define VACATION_RECURSION_H

#include "model/policy/server-state.h"

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/// A time in the simulation's own unit. Whole numbers settle each tie as the simulation does.
using Ticks = int64_t;

constexpr Ticks FOREVER = std::numeric_limits<Ticks>::max(); //!< After everything

/// @return @p time @throws std::invalid_argument if one more step could overflow it
inline Ticks
CheckTicks(Ticks time)
{
    if (time > FOREVER - FOREVER / 32)
    {
        throw std::invalid_argument("the queue would not drain within the range of Time");
    }
    return time;
}

/// What a recursion is given, and what it gives: so one can feed the next.
struct FlowPacket
{
    static constexpr uint32_t ANY_FLOW = UINT32_MAX; //!< The flow of a packet that names none

    Ticks arrival;           //!< When it is offered; in a departure, when its last bit has left
    uint64_t bytes;          //!< Its size on the wire
    uint32_t flow{ANY_FLOW}; //!< Passes through a link; in a cell, the station's service flow
};

/// A packet on a link of a known rate.
struct TracedPacket
{
    Ticks arrival;                       //!< When it is offered
    Ticks service;                       //!< How long it occupies the link
    uint64_t bytes{0};                   //!< Its size on the wire
    uint32_t flow{FlowPacket::ANY_FLOW}; //!< Its flow

    /// @return the packet as it has left at @p time
    FlowPacket Depart(Ticks time) const
    {
        return {time, bytes, flow};
    }
};

/// Calls its argument with each packet of a trace, in order of arrival, until that returns false.
using PacketScan = std::function<void(const std::function<bool(const FlowPacket&)>&)>;

/// A random value of a mechanism: a window's scale, a vacation's seconds or a cycle's reserved
/// slots.
struct Draw
{
    uint64_t periods; //!< More than one, in a long silence
    double value;     //!< The sum over these periods; reserved slots are those of the first
};

/// Gives a recursion the random values of its mechanism, in order.
class DrawSource
{
  public:
    virtual ~DrawSource() = default;

    /**
     * @param room how much may pass in one draw, in the value's unit; for polling, in cycles
     * @param fixed what each period takes besides its value, in the same unit
     * @return the next draw, or nothing if it is not known yet
     */
    virtual std::optional<Draw> Next(double room, double fixed) = 0;

    /// @return whether another seed would give other values
    virtual bool IsRandom() const
    {
        return true;
    }
};

/// Hears what happens in one class or station, in order of time.
class QueueListener
{
  public:
    virtual ~QueueListener() = default;

    /// A packet is offered.
    virtual void OnArrival(Ticks /* now */)
    {
    }

    /// A packet's service starts; its length is the mechanism's, such as whole slots.
    virtual void OnStart(Ticks /* now */, const TracedPacket& /* packet */)
    {
    }

    /// A packet is dropped.
    virtual void OnDrop(Ticks /* now */, const char* /* reason */)
    {
    }

    /// A packet of a flow has reached the far end of its hop @p hop, at which it had to @p wait.
    virtual void OnHop(uint32_t /* hop */, Ticks /* wait */)
    {
    }

    /// A packet of a pseudowire has reached its gateway, @p delay after its release.
    virtual void OnGateway(Ticks /* delay */)
    {
    }

    /// A packet has its last bit sent at its time, which may lie ahead.
    virtual void OnDeparture(const FlowPacket& /* packet */)
    {
    }
};

/// Adds up the waits and the drops.
struct WaitTotals : QueueListener
{
    void OnStart(Ticks now, const TracedPacket& packet) override
    {
        waits += now - packet.arrival;
        ++started;
    }

    void OnDrop(Ticks /* now */, const char* /* reason */) override
    {
        ++dropped;
    }

    /// @return the mean wait, in ticks
    double GetMeanWait() const
    {
        return started > 0 ? waits / started : 0;
    }

    /// @return the share that was dropped
    double GetLoss() const
    {
        return dropped > 0 ? static_cast<double>(dropped) / (started + dropped) : 0;
    }

    double waits{0};     //!< Their sum, in ticks
    uint64_t started{0}; //!< Packets served
    uint64_t dropped{0}; //!< Packets dropped
};

/**
 * A mechanism's rule, stated a second time with no event queue.
 *
 * It reads arrivals, settings and draws, and keeps only the packets that wait. Whatever is due at
 * an instant happens before an arrival at that instant.
 */
class Recursion
{
  public:
    virtual ~Recursion() = default;

    /**
     * Do all that is due by @p time. FOREVER goes on until no packet is left.
     * @return false if a draw is missing; a later call goes on from there
     */
    virtual bool Advance(Ticks time) = 0;

    /// Advance to @p packet and offer it to @p subject. @return false, as Advance, if it must wait
    virtual bool Offer(uint32_t subject, const FlowPacket& packet) = 0;

    /// Start from @p state, and not from an empty queue. The listeners hear no arrival of its
    /// packets.
    virtual void Resume(const ServerState& state) = 0;

    /// Take on one more subject, if the mechanism can gain some during a run.
    virtual void AddSubject(QueueListener& /* listener */)
    {
        throw std::logic_error("this mechanism has a fixed number of subjects");
    }

    /// @return a time before which no waiting packet starts; nothing if it cannot tell
    virtual std::optional<Ticks> GetNextStart() const
    {
        return std::nullopt;
    }

    /// @return the steps that it has taken besides those for packets and draws
    virtual uint64_t GetNSteps() const
    {
        return 0;
    }

    /// Tell the listeners of what is unfinished at @p end, to which it must have advanced.
    virtual void ShowOpen(Ticks /* end */) const
    {
    }
};

} // namespace ns3::vacation

#endif // VACATION_RECURSION_H

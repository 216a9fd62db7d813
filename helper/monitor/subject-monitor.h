/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SUBJECT_MONITOR_H
#define VACATION_SUBJECT_MONITOR_H

#include "model/prediction/meter/queue-meter.h"
#include "model/prediction/meter/shadow-queue.h"
#include "model/statistics/arrival-statistics.h"

#include "ns3/application.h"
#include "ns3/node.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <optional>

namespace ns3::vacation
{

/// @return an attribute of @p object
template <typename Value>
Value
Read(Ptr<const Object> object, const std::string& attribute)
{
    Value value;
    object->GetAttribute(attribute, value);
    return value;
}

/// The fate of one packet.
struct PacketRecord
{
    Time arrival;        //!< When it was offered
    Time start;          //!< When its service started, or it was dropped
    Time end;            //!< When its service ended
    uint32_t wireBytes;  //!< Its size
    const char* dropped; //!< The reason, or null
};

/// Rings after a number of arrivals.
struct Alarm
{
    uint64_t left{0};               //!< Arrivals until it rings; zero is off
    std::function<uint64_t()> ring; //!< Returns the arrivals until the next time
};

/// The first few changes of settings in a run, and how many more there were.
class ChangeList
{
  public:
    /// Add a change.
    void Add(const std::string& change);

    /// @return a sentence for each of the first, and one for the rest
    std::vector<std::string> Get() const;

  private:
    std::vector<std::string> m_first; //!< The first
    uint64_t m_more{0};               //!< The rest
};

/// What happens to the packets of one class or station, whatever the mechanism.
class SubjectMonitor : public QueueMeter
{
  public:
    /// Note the gap and the size of a packet that the meter has just been told of, and count it for
    /// the alarm.
    void NoteTraffic(Ticks now, uint32_t wireBytes);

    /// Give the timeline and the control variate a delivered packet, with its @p delay.
    void Follow(const PacketRecord& record, Ticks delay);

    /// @return whether the declared sources have finished, which ends this subject's run
    bool HasFinished() const;

    /// The link of a queue disc.
    struct Link
    {
        uint32_t framing;    //!< The bytes that it adds to a packet
        uint32_t mtu;        //!< The largest packet that IP does not fragment
        Ptr<Node> node;      //!< The sender, if it is known
        uint32_t padding{0}; //!< The size that it pads a packet to

        /// @return the bytes on the wire of a packet of @p bytes
        template <typename Bytes>
        Bytes ToWire(Bytes bytes) const
        {
            return std::max<Bytes>(bytes, padding) + framing;
        }
    };

    std::vector<Ptr<Application>> sources; //!< All that are declared
    std::optional<Link> link;   //!< Nothing unless the mechanism is one of the module's discs
    ChangeList sourceChanges;   //!< Of the declared source, since its first packet
    Ptr<Application> source;    //!< The declared source, if there is just one
    ArrivalStatistics arrivals; //!< Gaps and sizes
    Ticks firstArrival{0};      //!< The first arrival
    Ticks lastArrival{0};       //!< The last
    uint64_t tcpPackets{0};     //!< Arrivals that were TCP segments
    std::vector<std::array<double, 3>> timeline; //!< The first packets' arrival, start and end
    std::optional<ShadowQueue> shadow;           //!< The control variate, if one is in use
    std::string noShadowBecause;                 //!< Why not, if one was asked for
    Alarm* alarm{nullptr};                       //!< Counts the arrivals
};

} // namespace ns3::vacation

#endif // VACATION_SUBJECT_MONITOR_H

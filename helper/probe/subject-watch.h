/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SUBJECT_WATCH_H
#define VACATION_SUBJECT_WATCH_H

#include "../../model/statistics/arrival-statistics.h"
#include "../../model/statistics/distribution-estimator.h"
#include "shadow-queue.h"

#include "ns3/application.h"
#include "ns3/duration-law.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::vacation
{

/// @return @p time in seconds, several times faster than Time::GetSeconds
inline double
ToSeconds(Time time)
{
    static const double ticksPerSecond = Seconds(1).GetDouble();
    return time.GetDouble() / ticksPerSecond;
}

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

/// The traffic that a model is given.
struct Traffic
{
    double rate{0};          //!< Packets a second
    DurationLaw size;        //!< Bytes on the wire
    double rateError{0};     //!< Relative standard error of a measured rate
    double sizeError{0};     //!< The same for the scale of measured sizes
    bool declared{false};    //!< Whether all of it comes from the source's attributes
    Ptr<Application> source; //!< The declared source, if any
};

/// Rings after a number of arrivals.
struct Alarm
{
    uint64_t left{0};               //!< Arrivals until it rings; zero is off
    std::function<uint64_t()> ring; //!< Returns the arrivals until the next time
};

/// What happens to the packets of one class or station, whatever the mechanism.
class SubjectWatch
{
  public:
    /// A packet is offered.
    void NoteArrival(Time now, uint32_t wireBytes);

    /// A packet leaves the queue, now; @p delay is the time that the mechanism's model is about.
    void NoteDelivery(Time now, Time delay, Time arrival, Time start, Time end);

    /// A packet that was offered is dropped.
    void NoteDrop(Time now, const std::string& reason);

    /// @return the packets offered, delivered, dropped and still queued
    std::vector<std::pair<std::string, uint64_t>> GetCounts() const;

    /// @return KEEP for a replay, whose metrics cover every packet
    Transient GetTransient() const;

    Ptr<Application> source;                     //!< The declared source, if any
    ArrivalStatistics arrivals;                  //!< Gaps and sizes
    DistributionEstimator delays;                //!< Of delivered packets
    DistributionEstimator queueSeen;             //!< Packets that an arrival finds queued
    MeanEstimator queue;                         //!< Packets queued, over time
    MeanEstimator losses;                        //!< One for each drop, zero for each delivery
    std::map<std::string, uint64_t> drops;       //!< By reason
    std::vector<std::array<double, 3>> timeline; //!< The first packets' arrival, start and end
    std::optional<ShadowQueue> shadow;           //!< The control variate, if one is in use
    std::string noShadowBecause;                 //!< Why not, if one was asked for
    Alarm* alarm{nullptr};                       //!< Counts the arrivals

  private:
    /// Add the time since the last event to the queue's average.
    void Advance(Time now);

    Time m_lastArrival;      //!< The last arrival
    Time m_lastEvent;        //!< The last change of the queue
    uint64_t m_delivered{0}; //!< Packets delivered
    uint64_t m_queued{0};    //!< Packets queued
};

} // namespace ns3::vacation

#endif // VACATION_SUBJECT_WATCH_H

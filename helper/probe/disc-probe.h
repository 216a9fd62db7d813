/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DISC_PROBE_H
#define VACATION_DISC_PROBE_H

#include "probe.h"

#include "ns3/timed-server-queue-disc.h"

namespace ns3::vacation
{

/// The part of a probe that all of the module's queue discs share.
class DiscProbe : public Probe
{
  public:
    void Prepare() override;

  protected:
    /// Listen to @p disc.
    explicit DiscProbe(Ptr<TimedServerQueueDisc> disc);

    /// A packet's service starts. By default, its wait is the delay that the model is about.
    virtual void NoteService(uint32_t subject, Time wait, Time service);

    /// @return the law of the transmission time
    DurationLaw GetServiceLaw(const Traffic& traffic) const;

    /// @return the mean transmission time; if sizes vary, @p forecast is marked as approximate
    double AssumeOneSize(const Traffic& traffic, Forecast& forecast) const;

  private:
    /// Sink of the disc's Arrival.
    void OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item);
    /// Sink of the disc's Wait.
    void OnWait(uint32_t subject, Ptr<const QueueDiscItem> item, Time wait, Time service);
    /// Sink of the disc's ClassDrop.
    void OnDrop(uint32_t subject, Ptr<const QueueDiscItem> item, const char* reason);

    Ptr<TimedServerQueueDisc> m_disc; //!< The mechanism
};

/// A random variable of a kind that the models know.
struct KnownVariable
{
    double mean;      //!< Its mean
    bool exponential; //!< Whether it is exponential, and not constant
};

/// @return the variable in an attribute @throws std::invalid_argument if it is of another kind
KnownVariable ReadVariable(Ptr<const Object> object, const std::string& attribute);

} // namespace ns3::vacation

#endif // VACATION_DISC_PROBE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DISC_PROBE_H
#define VACATION_DISC_PROBE_H

#include "helper/monitor/device-monitor.h"
#include "helper/probe/probe.h"
#include "model/prediction/mechanism/link-mechanism.h"
#include "model/prediction/replay.h"

#include "ns3/timed-server-queue-disc.h"

#include <set>

namespace ns3::vacation
{

/// The part of a probe that all of the module's queue discs share.
class DiscProbe : public Probe
{
  public:
    ~DiscProbe() override;

    void Start() override;
    void Prepare() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    Description Describe() override;

  protected:
    /// Listen to @p disc, of whose own attributes ReadSettings reads the @p known.
    DiscProbe(Ptr<TimedServerQueueDisc> disc, std::set<std::string> known);

    /// @return the settings, but for those of the link
    virtual std::shared_ptr<LinkMechanism> ReadSettings() const = 0;

    /// @return all the settings
    const LinkMechanism& GetMechanism();

    /// @return how many classes the disc has; by default, the subjects
    virtual uint32_t GetNClasses() const;

    /// Tell @p measurement of what the models do not know.
    virtual void CheckRun(uint32_t subject, Measurement& measurement) = 0;

    /// @return whether the recursion knows how a class queues
    virtual bool IsReplayed(uint32_t subject) const;

    /// Bring the meters up to now, and make them read their settings again.
    void RefreshMeters();

    /// @return when the results start
    Ticks GetStart() const;

    /// Tell the meters of what is unfinished now.
    virtual void ShowOpen();

    /// @return the meter of the simulation
    ClassMeter& GetMeter(uint32_t subject);

    /// @return the part of the run that a subject's metrics cover
    Coverage GetCoverage(uint32_t subject, Transient transient);

  private:
    /// Sink of the disc's Arrival.
    void OnArrival(uint32_t subject, Ptr<const QueueDiscItem> item);
    /// Sink of the disc's Wait.
    void OnWait(uint32_t subject, Ptr<const QueueDiscItem> item, Time wait, Time service);
    /// Sink of the disc's ClassDrop.
    void OnDrop(uint32_t subject, Ptr<const QueueDiscItem> item, const char* reason);

    /// Sink of the disc's Draw.
    void OnDraw(uint64_t periods, double value);

    /// Hear of a change of the disc or its device.
    void OnChange(const std::string& change);

    /// Listen to the disc's device, once it is known.
    void MonitorDevice();

    /// Start the meters and the recursion afresh, from where the disc stands now.
    void Resume();

    /// @return the recursion that follows the run, or null after a change of settings
    Replay* GetReplay();

    /// Bring the meters and the recursion up to now.
    void CatchUp();

    /// CatchUp for the last time, before the simulator is destroyed.
    void Freeze();

    Ptr<TimedServerQueueDisc> m_disc;                  //!< The mechanism
    std::vector<std::unique_ptr<ClassMeter>> m_meters; //!< Of the simulation, by subject
    std::unique_ptr<Replay> m_replay;                  //!< Null until the first packet or draw
    std::vector<bool> m_replayed;                      //!< By class, whether it gets the arrivals
    std::set<std::string> m_known;                     //!< The attributes that ReadSettings reads
    std::shared_ptr<LinkMechanism> m_mechanism;        //!< The settings, once they are needed
    std::string m_settings;                //!< Their text, as of the last Prepare in the simulation
    std::optional<DeviceMonitor> m_device; //!< Nothing until the device is known
    ChangeList m_changes;                  //!< Since the first packet
    ChangeList m_earlyChanges;             //!< During the run, but before that
    bool m_hasPackets{false};              //!< Whether any packet has been seen
    bool m_changed{false};                 //!< Whether the settings have changed since
    std::optional<Ticks> m_start;          //!< When the results start, if after the disc did
    Ticks m_end{0};                        //!< The end of the run so far
    EventId m_freezeEvent;                 //!< Calls Freeze
    bool m_frozen{false};                  //!< Whether it has
};

/// @return the random variable in an attribute
RandomSetting ReadVariable(Ptr<const Object> object, const std::string& attribute);

} // namespace ns3::vacation

#endif // VACATION_DISC_PROBE_H

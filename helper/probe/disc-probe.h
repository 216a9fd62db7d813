/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DISC_PROBE_H
#define VACATION_DISC_PROBE_H

#include "helper/probe/device-watch.h"
#include "helper/probe/probe.h"
#include "helper/probe/trace-replay.h"

#include "ns3/timed-server-queue-disc.h"

namespace ns3::vacation
{

/// The part of a probe that all of the module's queue discs share.
class DiscProbe : public Probe, protected ReplayParts
{
  public:
    ~DiscProbe() override;

    void Start() override;
    void Prepare() override;
    Measurement Measure(uint32_t subject, const Questions& questions, Transient transient) override;
    bool CanReplay(uint32_t subject, const TrafficSurvey& survey) const override;
    Forecast Replay(uint32_t subject,
                    const TrafficSurvey& survey,
                    const Questions& questions) override;
    bool CanSample(uint32_t subject) const override;
    Forecast Sample(uint32_t subject, const Questions& questions) override;
    bool AssumesPoisson(uint32_t subject, const Arrivals& traffic) const override;
    void AddBounds(uint32_t subject, Forecast& forecast) const override;

  protected:
    /// Listen to @p disc.
    explicit DiscProbe(Ptr<TimedServerQueueDisc> disc);

    /// @return how many classes the disc has; by default, the subjects
    virtual uint32_t GetNClasses() const;

    /// Tell @p measurement of what the models do not know.
    virtual void CheckRun(uint32_t subject, Measurement& measurement) = 0;

    /// @return whether the recursion knows how a class queues
    virtual bool IsReplayed(uint32_t subject) const;

    /// @return whether one sample serves all subjects of a shape, as each costs nearly as much as
    /// all
    virtual bool SamplesTogether() const;

    /// Add the quantiles and tails that an exact model lacks to its @p forecast, from a sample.
    void SampleQuantiles(uint32_t subject,
                         const Arrivals& traffic,
                         const Questions& questions,
                         Forecast& forecast);

    /// Forget what was worked out from the settings, as they have changed.
    virtual void Forget();

    /// Bring the meters up to now, and make them read their settings again.
    void RefreshMeters();

    /// @return a note if the resolution of Time changes the transmissions of @p sizes enough to
    /// matter
    std::vector<std::string> CheckRounding(const DurationLaw& sizes) const;

    /// @return when the results start
    Ticks GetStart() const;

    /// Tell the meters of what is unfinished now.
    virtual void ShowOpen();

    /// Add the advice that needs several passes, which a declared capture allows.
    virtual void Advise(uint32_t subject,
                        const PacketScan& scan,
                        const Questions& questions,
                        Forecast& forecast) const;

    /// @return the meter of the simulation
    LinkMeter& GetMeter(uint32_t subject);

    /// @return the part of the run that a subject's metrics cover
    Coverage GetCoverage(uint32_t subject, Transient transient);

    /// @return the law of the transmission time
    DurationLaw GetServiceLaw(const Arrivals& traffic) const;

    /// @return the mean transmission time; if sizes vary, @p forecast is marked as approximate
    double AssumeOneSize(const Arrivals& traffic, Forecast& forecast) const;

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
    void WatchDevice();

    /// Start the meters and the recursion afresh, from where the disc stands now.
    void Resume();

    /// @return the recursion that follows the run, or null after a change of settings
    TraceReplay* GetReplay();

    /// Bring the meters and the recursion up to now.
    void Settle();

    /// Settle for the last time, before the simulator is destroyed.
    void Freeze();

    /// @return a function that gives the transmission time of a number of bytes
    std::function<Ticks(uint32_t)> BindService() const;

    /// @return the packets of the capture in @p survey, of which the first arrives at @p start
    PacketScan ScanCapture(const TrafficSurvey& survey, Ticks start) const;

    Ptr<TimedServerQueueDisc> m_disc;                 //!< The mechanism
    std::vector<std::unique_ptr<LinkMeter>> m_meters; //!< Of the simulation, by subject
    std::unique_ptr<TraceReplay> m_replay;            //!< Null until the first packet or draw
    std::vector<bool> m_replayed;                     //!< By class, whether it gets the arrivals
    std::map<uint32_t, Forecast> m_sampled;           //!< By subject, since the last Prepare
    std::optional<DeviceWatch> m_device;              //!< Nothing until the device is known
    ChangeList m_changes;                             //!< Since the first packet
    ChangeList m_earlyChanges;                        //!< During the run, but before that
    bool m_hasPackets{false};                         //!< Whether any packet has been seen
    bool m_changed{false};                            //!< Whether the settings have changed since
    std::optional<Ticks> m_start; //!< When the results start, if after the disc did
    Ticks m_end{0};               //!< The end of the run so far
    EventId m_freezeEvent;        //!< Calls Freeze
    bool m_frozen{false};         //!< Whether it has
};

/// A random variable of a kind that the models know.
struct KnownVariable
{
    double mean;      //!< Its mean
    bool exponential; //!< Whether it is exponential, and not constant
};

/// @return the value of the variable in an attribute, if it is constant
std::optional<double> ReadConstant(Ptr<const Object> object, const std::string& attribute);

/// @return the variable in an attribute @throws std::invalid_argument if it is of another kind
KnownVariable ReadVariable(Ptr<const Object> object, const std::string& attribute);

} // namespace ns3::vacation

#endif // VACATION_DISC_PROBE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MECHANISM_PROBE_H
#define VACATION_MECHANISM_PROBE_H

#include "ns3/duration-law.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

#include <functional>
#include <memory>
#include <optional>

namespace ns3
{

namespace vacation
{
class OutsideProbe;
}

/**
 * @ingroup vacation-queues
 * Base of a probe that joins a mechanism of the user's own to its Poisson model.
 *
 * A probe listens to the mechanism, passes on what happens to each packet, and gives the model's
 * values. AnalyticPredictorHelper does the rest: it describes the traffic, estimates the metrics,
 * and gives the verdicts. The example fifo-link shows a whole probe.
 */
class MechanismProbe
{
  public:
    /// The Poisson traffic of a class.
    struct Traffic
    {
        double rate;                //!< Packets a second
        vacation::DurationLaw size; //!< Bytes on the wire
    };

    /// A model's steady state. A wait is in seconds, and ends when service starts.
    struct Prediction
    {
        double load{0};     //!< With no loss, 1 or more means that there is no steady state
        double meanWait{0}; //!< Of the packets that are served
        std::function<double(double)> waitTail{}; //!< The share that waits longer, if it is known
        std::optional<double> loss{};             //!< Nothing if the model drops no packet
    };

    /// Makes the probe of a mechanism.
    using Factory = std::function<std::unique_ptr<MechanismProbe>(Ptr<Object>)>;

    /// Use @p factory for objects of @p type, and of derived types that have none of their own.
    static void Register(TypeId type, Factory factory);

    /// The same, for a class ItsProbe that is constructed from a Ptr to a Mechanism.
    template <typename Mechanism, typename ItsProbe>
    static void Register()
    {
        Register(Mechanism::GetTypeId(), [](Ptr<Object> mechanism) {
            return std::make_unique<ItsProbe>(DynamicCast<Mechanism>(mechanism));
        });
    }

    virtual ~MechanismProbe() = default;

    /// @return the number of classes; one by default
    virtual uint32_t GetNSubjects() const;

    /// Call Listen for each trace source that is needed.
    virtual void Start() = 0;

    /**
     * @return the model's values for a class, from @p traffic and the mechanism's settings alone
     * @throws std::invalid_argument if the model does not take the settings; the report says why
     */
    virtual Prediction Predict(uint32_t subject, const Traffic& traffic) const = 0;

  protected:
    /// Connect to a trace source for as long as the probe exists.
    void Listen(Ptr<Object> object, const std::string& source, const CallbackBase& callback);

    /// A packet is offered now, before any drop.
    void NoteArrival(uint32_t subject, uint32_t wireBytes);

    /// The service of a packet that came at @p arrival starts now, and will last @p service.
    void NoteService(uint32_t subject, uint32_t wireBytes, Time arrival, Time service);

    /// A packet that came at @p arrival is dropped now.
    void NoteDrop(uint32_t subject, uint32_t wireBytes, Time arrival, const char* reason);

  private:
    friend class vacation::OutsideProbe;

    /// @return the predictor's side, which is there from Start on
    vacation::OutsideProbe& GetHost() const;

    vacation::OutsideProbe* m_host{nullptr}; //!< Owns this probe
};

} // namespace ns3

#endif // VACATION_MECHANISM_PROBE_H

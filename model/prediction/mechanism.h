/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MECHANISM_H
#define VACATION_MECHANISM_H

#include "model/analysis/recursion/link-recursion.h"
#include "model/analysis/recursion/worst-case.h"
#include "model/prediction/forecast.h"
#include "model/prediction/meter/shadow-queue.h"
#include "model/prediction/traffic.h"

namespace ns3::vacation
{

/// A plain description of a mechanism's settings, with the parts that predict it.
class Mechanism
{
  public:
    /// How far one subject's packets move the others'.
    enum Coupling
    {
        APART,        //!< Not at all
        SHARED_DRAWS, //!< Not at all, but one sample serves all for little more than one costs
        WEAK,         //!< So little that unknown traffic can be left out
        STRONG        //!< So much that it cannot
    };

    /// The span in which the start of a trace matters.
    struct Starts
    {
        Ticks span{0};         //!< Zero if it does not
        bool isClocked{false}; //!< Whether a later arrival never leaves earlier, with that period
        Ticks step{0};         //!< If above zero, a shorter period within the span, such as a frame
        std::vector<Ticks> edges{}; //!< The times into a step at which a packet just misses service
        /// If set, the part of the span whose mark stays on traffic that goes on for ever
        std::optional<Ticks> lastingSpan{};
    };

    virtual ~Mechanism() = default;

    /// @return the meter of a subject, which keeps the queue's part in @p queue
    virtual std::unique_ptr<ClassMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const;

    /**
     * Solve the steady-state model for the @p law of @p subject, among the others of @p traffic.
     * @throws std::invalid_argument for a setting that it does not know, or ModelTooLarge
     */
    virtual void Solve(uint32_t subject,
                       const Arrivals& law,
                       const Traffic& traffic,
                       const Questions& questions,
                       Forecast& forecast) const = 0;

    /// @return whether that model takes the shape of @p law; if not, it takes Poisson arrivals
    virtual bool TakesShape(const Arrivals& law) const;

    /// @return how long a run must be @throws std::invalid_argument or ModelTooLarge
    virtual QueueMemory GetMemory(uint32_t subject,
                                  const Arrivals& law,
                                  const Traffic& traffic) const = 0;

    /// @return the share of a subject's capacity that @p law takes; if that is not known, 1 for an
    /// overload and else 0
    virtual double GetLoad(uint32_t subject, const Arrivals& law) const;

    /// @return whether that load is above @p most, which may be quicker to tell
    virtual bool ExceedsLoad(uint32_t subject, const Arrivals& law, double most) const;

    /// @return whether the recursion can predict @p subject with no run; by default there is none
    virtual bool CanRecur(uint32_t subject) const;

    /// @return the recursion of the first subjects, one for each of @p listeners
    virtual std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                                       DrawSource& draws) const;

    /// @return draws for a prediction with no run, or null if the mechanism draws nothing
    /// @throws std::invalid_argument for a random variable of an unknown law
    virtual std::unique_ptr<DrawSource> CreateDraws(uint64_t seed) const;

    /// @return the worst case of a subject, or null if it has none
    /// @param subject the subject @param withMeans whether its means over all starts are wanted
    virtual std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject, bool withMeans) const;

    /// @return the worst cases of the first @p subjects, for a replay of all their packets
    virtual std::vector<std::unique_ptr<WorstCase>> CreateWorstCases(uint32_t subjects) const;
    /// Give @p forecast, which is made ahead of a run, the bounds that depend on others' @p
    /// traffic.
    virtual void BoundAhead(uint32_t subject, const Traffic& traffic, Forecast& forecast) const;
    /// @return whether the packets of @p other can move those of @p subject; by default, the
    /// coupling
    virtual bool IsMovedBy(uint32_t subject, uint32_t other) const;
    /// @return whether traffic that repeats can fall into step with its periods; by default it can
    virtual bool CanLock(uint32_t subject) const;
    /// @return the starts of a subject's trace that differ
    virtual Starts GetStarts(uint32_t subject) const;

    /// Give the @p forecast of a recursion what only the mechanism knows: its errors, and advice.
    virtual void Qualify(uint32_t subject,
                         const Flow& flow,
                         bool followsRun,
                         const Questions& questions,
                         Forecast& forecast) const;

    /// @return how a control queue serves at the load of a subject, if one helps with its main
    /// metric
    virtual std::optional<ShadowQueue::Service> GetControl(uint32_t subject,
                                                           const Arrivals& law) const;

    std::vector<std::string> unknownSettings; //!< Any that no part of it was told of
    Coupling coupling{APART};                 //!< Between its subjects
    double patience{1};   //!< Its share of the longest sample that a report waits for
    double effort{1};     //!< Its share of every sample's work
    bool hasModel{true};  //!< Whether Solve can give values, and not only an overload
    bool stepsGrow{true}; //!< Whether a step of its recursion takes longer among more subjects
    LinkTiming link;      //!< The link that it sends on, if it has one
};

} // namespace ns3::vacation

#endif // VACATION_MECHANISM_H

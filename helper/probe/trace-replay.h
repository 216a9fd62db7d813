/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_REPLAY_H
#define VACATION_TRACE_REPLAY_H

#include "helper/probe/forecast.h"
#include "helper/probe/link-meter.h"
#include "model/analysis/recursion/worst-case.h"

#include <deque>

namespace ns3::vacation
{

/// The parts with which a link mechanism is predicted from a trace.
class ReplayParts
{
  public:
    virtual ~ReplayParts() = default;

    /// @return the meter of a subject, which keeps the queue's part in @p queue
    virtual std::unique_ptr<LinkMeter> CreateMeter(uint32_t subject, QueueMeter& queue) const = 0;

    /// @return the recursion of the first subjects, one for each of @p listeners
    virtual std::unique_ptr<Recursion> CreateRecursion(const std::vector<QueueListener*>& listeners,
                                                       DrawSource& draws) const = 0;

    /// @return the worst case of a subject, or null if it has none
    virtual std::unique_ptr<WorstCase> CreateWorstCase(uint32_t subject) const = 0;

    /// @return draws for a prediction with no run, or null if the mechanism draws nothing
    /// @throws std::invalid_argument for a random variable of an unknown law
    virtual std::unique_ptr<DrawSource> CreateOwnDraws(uint64_t seed) const = 0;
};

/// Runs a mechanism's recursion on arrivals as they come, and makes a forecast of it.
class TraceReplay : private DrawSource
{
  public:
    /**
     * @param parts the mechanism
     * @param subjects how many of the first subjects may get packets
     * @param ownDraws the random values, or null if AddDraw gives them
     * @param bounded whether to follow the worst cases too
     * @param withIntervals whether Measure gives the quantiles' intervals
     */
    TraceReplay(const ReplayParts& parts,
                uint32_t subjects,
                std::unique_ptr<DrawSource> ownDraws,
                bool bounded,
                bool withIntervals = false);

    /// Start from @p state, before anything else.
    void Resume(const ServerState& state);

    /// Make the meters read their settings again.
    void Refresh();

    /// Add an arrival.
    void Offer(uint32_t subject, const TracedPacket& packet);

    /// Add a value that the mechanism has drawn, at @p now.
    void AddDraw(const Draw& draw, Ticks now);

    /// Do what is due by @p doneUntil, for a run that ends at @p end.
    void Settle(Ticks doneUntil, Ticks end);

    /// Serve all packets, as no more will come.
    void Drain();

    /// @return a subject's estimates
    Measurement Measure(uint32_t subject,
                        const Questions& questions,
                        const Coverage& coverage) const;

    /// @return the meter of a subject's queue
    const QueueMeter& GetQueue(uint32_t subject) const;

    /// @return a subject's values; its tails are valid for as long as this object is
    Forecast Predict(uint32_t subject, const Questions& questions, const Coverage& coverage) const;

    /// Add the bounds of a subject, and its means over the offsets if @p anyOffset.
    void AddBounds(uint32_t subject, bool anyOffset, Forecast& forecast) const;

    /// @return the packets and draws so far, as a measure of the work done
    uint64_t GetNSteps() const;

  private:
    std::optional<Draw> Next(double room, double fixed) override;

    /// Offer the arrivals that waited for a draw. @return whether none is left
    bool EmptyInbox();

    /// The predicted counterpart of a class or station.
    struct Twin
    {
        QueueMeter queue;                     //!< Its queue
        std::unique_ptr<LinkMeter> meter;     //!< Its metrics
        std::unique_ptr<WorstCase> worstCase; //!< Its bounds, or null
    };

    std::deque<Twin> m_twins;               //!< By subject
    std::unique_ptr<DrawSource> m_ownDraws; //!< Or null
    std::deque<Draw> m_draws;               //!< Traced, and not used yet
    std::deque<std::pair<uint32_t, TracedPacket>>
        m_inbox;                            //!< A disc draws after it traces an arrival
    std::unique_ptr<Recursion> m_recursion; //!< The mechanism's rule
    uint64_t m_steps{0};                    //!< Packets and draws
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_REPLAY_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_REPLAY_H
#define VACATION_REPLAY_H

#include "model/prediction/mechanism.h"

#include <deque>

namespace ns3::vacation
{

/// Runs a mechanism's recursion on arrivals as they come, and makes a forecast of it.
class Replay : private DrawSource
{
  public:
    /// What is worked out besides the values.
    enum Extra
    {
        NOTHING,
        BOUNDS,   //!< The worst cases, and their means over all starts
        INTERVALS //!< The intervals of the quantiles
    };

    /**
     * @param mechanism the settings
     * @param subjects how many of the first subjects may get packets
     * @param ownDraws the random values, or null if AddDraw gives them
     * @param extra what else to work out
     */
    Replay(const Mechanism& mechanism,
           uint32_t subjects,
           std::unique_ptr<DrawSource> ownDraws,
           Extra extra);

    /// Start from @p state, before anything else.
    void Resume(const ServerState& state);

    /// Follow one more subject of @p mechanism, with no bound.
    void AddSubject(const Mechanism& mechanism);
    /// @return the mechanism's rule
    const Recursion& GetRecursion() const;
    /// Make the meters take the settings of @p changed.
    void Follow(const Mechanism& changed);

    /// Add an arrival.
    void Offer(uint32_t subject, const FlowPacket& packet);

    /// Add a value that the mechanism has drawn, at @p now.
    void AddDraw(const Draw& draw, Ticks now);

    /// Do what is due by @p doneUntil, for a run that ends at @p end.
    void AdvanceTo(Ticks doneUntil, Ticks end);

    /// Leave the energy up to @p now out; it is the instant of the first arrival.
    void SkipEnergy(Ticks now);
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
        std::unique_ptr<ClassMeter> meter;    //!< Its metrics
        std::unique_ptr<WorstCase> worstCase; //!< Its bounds, or null
    };

    LinkTiming m_link;                      //!< Gives the worst cases their services
    std::deque<Twin> m_twins;               //!< By subject
    std::unique_ptr<DrawSource> m_ownDraws; //!< Or null
    std::deque<Draw> m_draws;               //!< Traced, and not used yet
    std::deque<std::pair<uint32_t, FlowPacket>>
        m_inbox;                            //!< A disc draws after it traces an arrival
    std::unique_ptr<Recursion> m_recursion; //!< The mechanism's rule
    uint64_t m_steps{0};                    //!< Packets and draws
};

/// Add the bounds of @p worstCase to @p forecast, and its means over the offsets if @p anyOffset.
void AddBounds(const WorstCase& worstCase, bool anyOffset, Forecast& forecast);

/// Let the tails of @p forecast keep @p replay, which gave them, alive.
void KeepAlive(const std::shared_ptr<const Replay>& replay, Forecast& forecast);

} // namespace ns3::vacation

#endif // VACATION_REPLAY_H

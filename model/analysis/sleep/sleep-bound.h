/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_BOUND_H
#define VACATION_SLEEP_BOUND_H

#include "model/analysis/recursion/worst-case.h"
#include "model/analysis/sleep/sleep-recursion.h"

namespace ns3::vacation
{

/**
 * The worst case of a receiver with fixed windows.
 *
 * A packet that ends an idle period waits for at most one vacation and the warm-up. That period
 * began no earlier than a link with no sleep fell idle, which limits how far the windows have
 * grown.
 */
class SleepWorstCase : public WorstCase
{
  public:
    /// @param rule the settings, with a scale
    explicit SleepWorstCase(const SleepRule& rule);

  private:
    std::optional<Ticks> FindLatestStart(const TracedPacket& packet) override;

    SleepRule m_rule;               //!< The settings
    std::vector<Ticks> m_begins;    //!< The time into an idle period at which each vacation begins
    std::vector<Ticks> m_longest;   //!< The longest vacation up to each, with the warm-up
    std::optional<Ticks> m_fifoEnd; //!< When a link with no sleep would have sent all so far
    Ticks m_latestEnd{0};           //!< When this one has, at the latest
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_BOUND_H

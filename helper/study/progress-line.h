/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROGRESS_LINE_H
#define VACATION_PROGRESS_LINE_H

#include <chrono>
#include <optional>
#include <string>

namespace ns3::vacation
{

/// One line on a terminal's standard error that shows the work done and the time left.
class ProgressLine
{
  public:
    /// It shows nothing unless @p wanted, standard error is a terminal and a second has passed.
    explicit ProgressLine(bool wanted);

    /// Show that the share @p done is finished, and @p what that is.
    void Show(double done, const std::string& what);

    /// Take the line away.
    void Clear();

  private:
    using Clock = std::chrono::steady_clock; //!< The wall clock

    bool m_enabled;             //!< Whether there is a terminal to write to
    bool m_shown{false};        //!< Whether the line is there
    Clock::time_point m_start;  //!< When the work began
    Clock::time_point m_nextAt; //!< When the line may change next
};

/// Shows the predictions' and designs' Progress on a line, for as long as it exists.
class ProgressDisplay
{
  public:
    ProgressDisplay();
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;
    ~ProgressDisplay();

  private:
    std::optional<ProgressLine> m_line; //!< For the work that is under way
};

} // namespace ns3::vacation

#endif // VACATION_PROGRESS_LINE_H

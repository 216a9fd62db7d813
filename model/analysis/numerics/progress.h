/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROGRESS_H
#define VACATION_PROGRESS_H

#include <functional>

namespace ns3::vacation
{

/// A piece of work that may take long. Pieces nest, and a listener hears how far the outermost is.
class Progress
{
  public:
    /// Hears the share that is done and the name of the work; a null name says that it has ended.
    using Listener = std::function<void(double done, const char* what)>;

    /// Begin the work @p what.
    explicit Progress(const char* what);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// The share @p done is finished, and inner work now fills the next @p step.
    void Set(double done, double step = 0);

    /// Say that the current work goes on.
    static void Pulse();

    /// Replace the listener; an empty one hears nothing.
    static void SetListener(Listener listener);

  private:
    const char* m_what; //!< Its name
    Progress* m_outer;  //!< The work that it is part of, or null
    double m_done{0};   //!< The share that is done
    double m_step{0};   //!< The share that inner work stands for
};

/// Counts a model's multiplications, so that it gives up where sampling would be quicker.
class WorkLimit
{
  public:
    /// @param model its name @param limit the multiplications that it may take
    WorkLimit(const char* model, double limit);

    /// Count work that is about to be done. @throws ModelTooLarge past the limit
    void Spend(double multiplications);

  private:
    const char* m_model; //!< The model's name
    double m_limit;      //!< The most work
    double m_spent{0};   //!< The work so far
    double m_told{0};    //!< The same, at the last pulse
};

} // namespace ns3::vacation

#endif // VACATION_PROGRESS_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef WANDER_METER_H
#define WANDER_METER_H

#include "model/statistics/estimate.h"

#include <deque>
#include <optional>

namespace ns3::vacation
{

/// What a clock's time error says of it, in memory that does not grow with the run.
class WanderMeter
{
  public:
    /// @param period the seconds between samples @param settling those that MTIE and TDEV leave out
    /// @param intervals further observation intervals
    WanderMeter(double period, double settling, std::vector<double> intervals = {});

    /// Add the next sample of the time error, in seconds; it grows if the clock is slow.
    void Add(double timeError);

    /// @return the observation intervals 0.01, 0.02, 0.05, ... s that the run holds, each with its
    /// maximum time interval error. The windows that are tried start a tenth of it apart.
    std::vector<std::pair<double, double>> GetMtie() const;

    /// @return those intervals that the run holds twelve times, each with its time deviation
    std::vector<std::pair<double, double>> GetTdev() const;
    /// @return the share by which the clock ran fast over the last quarter of the run
    std::optional<double> GetFrequencyError() const;

    /// @return the seconds after which each second's frequency was right to 1 ppm, if that has held
    /// for ten seconds
    std::optional<double> GetLockTime() const;

    /// @return the samples so far
    uint64_t GetCount() const;

  private:
    /// An observation interval, which is held as ten blocks.
    struct Level
    {
        double seconds;               //!< The interval
        uint64_t blockSize;           //!< The samples from one block's start to the next
        uint64_t left{0};             //!< Those that the open block still takes
        Bounds open{};                //!< Its extremes
        std::deque<Bounds> blocks{};  //!< Those of the last blocks
        std::optional<double> mtie{}; //!< The widest range in a window so far
        double sum{0};                //!< Of the open block's samples, without its last
        std::deque<double> means{};   //!< Those of the last thirty blocks
        double squares{0};            //!< Of the second differences of three intervals' means
        uint64_t terms{0};            //!< Their number
    };

    /// Add the block that has just ended to the time deviation of @p level.
    static void AddDeviation(Level& level);
    /// Add a sample to @p level.
    static void Observe(Level& level, double timeError);

    double m_period;             //!< Seconds between samples
    uint64_t m_settling;         //!< Samples that the MTIE leaves out
    std::vector<Level> m_levels; //!< By interval
    uint64_t m_count{0};         //!< Samples so far
    double m_last{0};            //!< The latest

    std::vector<double> m_marks; //!< Samples that lie m_stride apart
    uint64_t m_stride{1};        //!< It doubles, to keep them few
    uint64_t m_perSecond;        //!< Samples in a second
    double m_secondStart{0};     //!< The sample with which the open second began
    uint64_t m_unlocked{0};      //!< The end of the last second that was off by more than 1 ppm
};

} // namespace ns3::vacation

#endif // WANDER_METER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CYCLE_LAW_FIT_H
#define CYCLE_LAW_FIT_H

#include "model/analysis/arrivals/design-sample.h"

#include "ns3/cycle-design.h"

namespace ns3::vacation
{

/**
 * Finds the windows and the buffer that a class with a law needs, over a list of cycles.
 *
 * A window is a number of units: whole packets, or for several sizes eighths of the longest. A
 * longer cycle never needs fewer, so each test bounds the need of all cycles on one side.
 */
class CycleLawFit
{
  public:
    /// @param demand the class @param periods the cycles, rising @param maxBuffer the largest
    /// buffer
    CycleLawFit(const CycleDesign::Demand& demand, std::vector<double> periods, uint32_t maxBuffer);

    /// @return the shortest window in the cycle @p index that no test has ruled out
    double GetLeastWindow(std::size_t index) const;

    /// @return whether that window is known to keep the limits
    bool IsSettled(std::size_t index) const;

    /// Settle the window of the cycle @p index, or show that it is longer than @p longest.
    void Settle(std::size_t index, double longest);

    /// Find the shortest cycle that needs as long a window as the cycle @p index.
    void FindStep(std::size_t index);

    /// @return the class in a settled cycle, with its smallest buffer; or nothing, and rule the
    /// window out, if it fails there although it did for a longer cycle
    std::optional<CycleQueue> Describe(std::size_t index);

    /// @return whether a sample judged what Describe last gave
    bool IsSampled() const;

  private:
    /// Which limits a buffer keeps.
    struct Outcome
    {
        bool keepsWait; //!< That on the mean wait
        bool keepsLoss; //!< That on the loss
    };

    /// @return the class with a window of @p units in the cycle @p index, and no buffer yet
    CycleQueue MakeQueue(std::size_t index, uint64_t units) const;

    /// @return the outcome of @p queue
    Outcome Judge(const CycleQueue& queue);

    /// @return a buffer that keeps both limits, if one does
    std::optional<uint32_t> FindAnyBuffer(CycleQueue queue);

    /// @return whether @p units do in the cycle @p index; the answer is kept
    bool Allows(std::size_t index, uint64_t units);

    CycleDesign::Demand m_demand;   //!< The class
    DurationLaw m_services;         //!< Its transmission times
    std::vector<double> m_periods;  //!< The cycles
    uint32_t m_maxBuffer;           //!< The largest buffer
    DesignSample m_sample;          //!< Its traffic
    double m_unit;                  //!< Seconds of a unit
    std::vector<uint64_t> m_least;  //!< By cycle, the fewest units that may do
    std::vector<uint64_t> m_enough; //!< By cycle, the fewest that are known to do
};

} // namespace ns3::vacation

#endif // CYCLE_LAW_FIT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CYCLE_LAW_FIT_H
#define CYCLE_LAW_FIT_H

#include "model/design/cycle-class.h"

namespace ns3::vacation
{

/// @return whether no exact model takes the traffic of @p demand
bool NeedsSample(const CycleDesign::Demand& demand);

/**
 * Finds the windows and the buffer that a class with a law needs, over a list of cycles.
 *
 * A window is a number of units: whole packets, or for several sizes eighths of the longest. A
 * longer cycle never needs fewer, so each test bounds the need of all cycles on one side. A
 * test by a sample is only a first look, until its window is the best that is left.
 */
class CycleLawFit
{
  public:
    /// @param demand the class @param periods the cycles, rising @param maxBuffer the largest
    /// buffer
    CycleLawFit(const CycleDesign::Demand& demand, std::vector<double> periods, uint32_t maxBuffer);

    /// @return the shortest window in the cycle @p index that no test has ruled out
    double GetLeastWindow(std::size_t index) const;

    /// @return the shortest that is known to keep the limits; it may be far longer than the cycle
    double GetEnoughWindow(std::size_t index) const;

    /// @return whether the former is known to keep the limits
    bool IsSettled(std::size_t index) const;

    /// Settle the window of the cycle @p index, or show that it is longer than @p longest.
    void Settle(std::size_t index, double longest);

    /// Find the shortest cycle that needs as long a window as the cycle @p index.
    void FindStep(std::size_t index);

    /// @return the class in a settled cycle, with a buffer that is enough; or nothing, and rule the
    /// window out, if it fails a full test
    std::optional<CycleQueue> Describe(std::size_t index);

    /// @return whether a sample judged what Describe last gave
    bool IsSampled() const;

  private:
    /// @return a buffer that keeps the limits with @p units in the cycle @p index, if one does
    std::optional<uint32_t> FindAnyBuffer(std::size_t index,
                                          uint64_t units,
                                          Questions::Scope scope);

    /// @return the window of @p units in the cycle @p index
    Ticks GetWindow(std::size_t index, uint64_t units) const;

    /// @return whether @p units do in the cycle @p index; the answer is kept
    bool Allows(std::size_t index, uint64_t units);

    CycleClass m_class;             //!< The class
    std::vector<double> m_periods;  //!< The cycles
    bool m_isSampled;               //!< Whether no exact model takes its traffic
    bool m_usedSample{false};       //!< Whether the last test needed a sample
    double m_unit;                  //!< Seconds of a unit
    std::vector<uint64_t> m_least;  //!< By cycle, the fewest units that may do
    std::vector<uint64_t> m_enough; //!< By cycle, the fewest that are known to do
};

} // namespace ns3::vacation

#endif // CYCLE_LAW_FIT_H

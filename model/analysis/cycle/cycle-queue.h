/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CYCLE_QUEUE_H
#define VACATION_CYCLE_QUEUE_H

#include "ns3/duration-law.h"

#include <cstdint>
#include <optional>
#include <stdexcept>

namespace ns3::vacation
{

/// One class of a cycle scheduler, with Poisson arrivals and packets of one size.
struct CycleQueue
{
    double window{0};               //!< The class's window T_A, in seconds
    double period{0};               //!< The cycle T_A + T_V; a window of that length never closes
    double service{0};              //!< Transmission time h_v of a packet
    double arrivalRate{0};          //!< Packets a second
    std::optional<uint32_t> buffer; //!< Packets that may wait, besides the one in service

    /// @return whether the window fills the cycle
    bool IsAlwaysOpen() const;
    /// @return the number of packets that fit in a window
    uint64_t GetPacketsPerWindow() const;
    /// @return the most packets a second that the class can send
    double GetCapacity() const;
    /// @return the arrival rate as a share of the capacity
    double GetLoad() const;
    /// @throws std::invalid_argument unless all values are above zero and a packet fits the window
    void Check() const;
};

/**
 * @param window the seconds of a class's window
 * @param period those of the cycle
 * @param service the law of its packets' independent transmission times, as a list
 * @return the packets a second at which it overloads, with any that no window can hold; zero if
 *         none fits. With several sizes, the unused end of a window comes from a sample.
 */
double GetCycleCapacity(double window, double period, const DurationLaw& service);

/// The formulas of Sosnowski and Burakowski, as printed. They hold for loads below 1.
namespace sosnowski
{
/// @return the mean wait by eq. 5, with the window cut to a whole number of packets
double MeanWait(const CycleQueue& queue);
/// @return the parameter of the geometric law that eq. 10 fits to the queue length
double GeometricLoad(const CycleQueue& queue);
/// @return the buffer by eq. 11, from the parameter of eq. 10
double Buffer(double geometricLoad, double lossTarget);
/// @return the buffer by eq. 13, for rate envelope multiplexing on a link with no vacations
double RateEnvelopeBuffer(double load, double lossTarget);
} // namespace sosnowski
} // namespace ns3::vacation

#endif // VACATION_CYCLE_QUEUE_H

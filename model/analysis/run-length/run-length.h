/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_RUN_LENGTH_H
#define VACATION_RUN_LENGTH_H

#include <vector>

namespace ns3::vacation
{

/// With no estimate, the batches' own checks decide once the run would do at a load of 0.83.
constexpr double USUAL_MEMORY = 30;

/**
 * How long a run must be before its batches can be trusted, from the settings and the arrivals.
 *
 * A run that has missed a queue's rare, long excursions looks calm, so its own batches cannot show
 * that it is short. This sketch of the delays is rough, but it knows of those excursions. All
 * counts are of offered packets, and may be infinite.
 */
struct QueueMemory
{
    /// A part of the delays: uniform up to a length, or exponential with that mean.
    struct Delays
    {
        double share;     //!< Of the packets
        double seconds;   //!< The length
        bool exponential; //!< Which of the two
    };

    /**
     * Add the queueing that chance causes.
     * @param rate packets a second
     * @param load their share of the capacity
     * @param variability the variance of the work that comes and goes; 1 for Poisson packets of one
     * size
     * @param buffer the packets that may wait
     */
    void AddQueue(double rate, double load, double variability, double buffer);

    /// @return the packets for a mean; if @p controlled, a control variate follows the queueing
    double CountForMean(bool controlled = false) const;

    /// @return the packets for the quantile of @p order
    double CountForQuantile(double order) const;

    /// @return the packets for a loss of about @p loss
    double CountForLoss(double loss) const;

    /// @return the packets for a variance
    double CountForVariance() const;

    std::vector<Delays> delays; //!< The parts of the delay
    double queueing{0};         //!< The packets in which the queue forgets its past, R
    double surroundings{0};     //!< The same for phases of the traffic or the mechanism
    double warmUp{0};           //!< The packets that an empty queue takes to fill
    double clump{0};         //!< The packets that share an excursion, for each second of its height
    double lossBurst{1};     //!< The packets that are lost together
    bool controllable{true}; //!< Whether the arrivals alone cause the queueing, as in a control
    bool canLose{true};      //!< Whether the buffer has a limit
    double varianceSkew{0};  //!< The squared skewness of a variance's terms, for one packet
};

} // namespace ns3::vacation

#endif // VACATION_RUN_LENGTH_H

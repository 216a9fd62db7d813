/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_DESIGN_H
#define VACATION_SLEEP_DESIGN_H

#include "ns3/arrival-law.h"
#include "ns3/arrival-trace.h"
#include "ns3/design-search.h"
#include "ns3/sleep-model.h"

#include <cmath>
#include <memory>

namespace ns3::vacation
{

struct CellDescription;

/// A choice of sleep windows: the programs P1 to P4 and problems 34 to 41 of Alouf et al.
struct SleepDesign
{
    /// A setting of the windows.
    struct Choice
    {
        double initialWindow; //!< T_min, in seconds; or in frames, if there is a frame
        double factor;        //!< a
        uint32_t maxExponent; //!< l
    };

    /// A choice and its results over the rates.
    struct Result
    {
        Choice choice;       //!< The windows
        double objective;    //!< The gain or the watts, as expected or at worst
        double delay;        //!< The mean delay, at worst or as expected
        bool sampled{false}; //!< Whether a sample stood in for an exact model
        double idleTimer{0}; //!< The idle timer, in seconds
    };

    SleepQueue queue;                  //!< All but the arrival rate and the windows
    uint32_t sleepClass{1};            //!< The class; 2 and 3 use the initial window alone
    std::vector<double> rates;         //!< The possible arrival rates
    std::vector<double> probabilities; //!< Of each; empty means equal
    bool minimizeEnergy{false};        //!< Minimize the power, and not maximize the gain
    bool worstCase{false};             //!< Judge the worst rate, and not the expectation
    bool softLimit{false};             //!< Limit the expectation, and not each rate
    double maxDelay{0};                //!< The limit on the mean sojourn
    std::optional<double> quantile;    //!< If set, the limit is on this quantile

    SearchRange initialWindow;        //!< Equal ends hold a parameter fixed
    SearchRange factor{2, 2, 0};      //!< The same
    SearchRange maxExponent{9, 9, 1}; //!< The same; its step is 1

    /// If above zero, the seconds of a WiMAX frame. Windows are then whole frames, by the frame
    /// model, and a burst is taken to end half a frame in, as late as it can.
    double frame{0};

    /// Recorded traffic, in place of the rates and the service
    std::shared_ptr<const ArrivalTrace> trace{};
    double worstWait{HUGE_VAL}; //!< For a trace or periodic arrivals, the limit on any wait
    ArrivalLaw law{};           //!< The shape of the arrivals

    /// With a frame, the cell. It has a station for each rate, with any traffic
    /// in both directions, and the limit holds for each direction. A trace's bytes include the
    /// headers.
    std::shared_ptr<const CellDescription> cell{};
    std::shared_ptr<const ArrivalTrace>
        uplinkTrace{};                //!< With a cell, the station's recorded packets
    double uplinkRate{0};             //!< Or else its packets a second, by the same law
    DurationLaw packetSizes{};        //!< With a cell, the bytes of packets that come by the law
    std::vector<double> idleTimers{}; //!< If set, the best of these replaces the queue's

    /// @return the result of @p choice, or nothing if it breaks the limit
    std::optional<Result> Evaluate(const Choice& choice) const;

    /// @return the best choice @throws TargetUnreachable, or std::invalid_argument
    Result Solve() const;
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_DESIGN_H

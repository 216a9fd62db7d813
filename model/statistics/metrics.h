/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_METRICS_H
#define VACATION_METRICS_H

// The metrics of the module's mechanisms. Metric::Find knows those that are in ALL.

#include "model/statistics/metric.h"

#include <array>

namespace ns3::vacation::metric
{

// Packets
inline constexpr Metric MEAN_WAIT{"mean_wait",
                                  "s",
                                  Metric::COST,
                                  "from a packet's arrival to the start of its service"};
inline constexpr Metric MEAN_SOJOURN{"mean_sojourn",
                                     "s",
                                     Metric::COST,
                                     "from a packet's arrival to the end of its service"};
inline constexpr Metric MEAN_DELAY{"mean_delay", "s", Metric::COST};
inline constexpr Metric MEAN_QUEUE{"mean_queue", "packets", Metric::COST};
inline constexpr Metric LOSS{"loss", "1", Metric::COST};
inline constexpr Metric MAX_WAIT{"max_wait", "s", Metric::MAXIMUM};
inline constexpr Metric MAX_QUEUE{"max_queue", "packets", Metric::MAXIMUM};
inline constexpr Metric LOAD{"load", "1", Metric::COST};

// Flows
inline constexpr Metric MAX_DELAY{"max_delay", "s", Metric::MAXIMUM};
inline constexpr Metric DELAY_VARIATION{"delay_variation",
                                        "s",
                                        Metric::MAXIMUM,
                                        "the longest delay less the shortest"};
inline constexpr Metric DEADLINE_MISSES{"deadline_misses",
                                        "1",
                                        Metric::COST,
                                        "the share of the packets that came late or were lost"};

// Cycles
inline constexpr Metric SMALLEST_BUFFER{"smallest_buffer",
                                        "packets",
                                        Metric::PLAIN,
                                        "the least buffer that meets the loss target"};
inline constexpr Metric GEOMETRIC_LOAD{
    "geometric_load",
    "1",
    Metric::PLAIN,
    "the parameter of the geometric law that the paper fits to the queue"};
inline constexpr Metric REM_BUFFER{
    "rem_buffer",
    "packets",
    Metric::PLAIN,
    "the paper's buffer for the same load on a link that never goes away"};

// Sleep
inline constexpr Metric ENERGY_GAIN{
    "energy_gain",
    "1",
    Metric::PLAIN,
    "the share of energy saved, against a radio that idles and never sleeps"};
inline constexpr Metric ENERGY_RATE{"energy_rate", "W", Metric::PLAIN, "the radio's mean power"};
inline constexpr Metric ASLEEP_FRACTION{"asleep_fraction", "1"};
inline constexpr Metric WAKE_UP_RATE{"wake_up_rate",
                                     "1/s",
                                     Metric::PLAIN,
                                     "the radio's wake-ups in a second"};
inline constexpr Metric BATTERY_LIFETIME{
    "battery_lifetime",
    "s",
    Metric::PLAIN,
    "how long the battery lasts at the radio's mean power, with no other load and no recharge"};
inline constexpr Metric BATTERY_DIED{"battery_died",
                                     "s",
                                     Metric::PLAIN,
                                     "the time of the run at which the battery first gave out"};
inline constexpr Metric MEAN_VACATIONS{"mean_vacations",
                                       "1",
                                       Metric::PLAIN,
                                       "the sleep windows between two busy periods"};
inline constexpr Metric MEAN_IDLE{"mean_idle", "s"};
inline constexpr Metric MEAN_BUSY{"mean_busy", "s"};
inline constexpr Metric MEAN_BACKLOG{
    "mean_backlog",
    "s",
    Metric::PLAIN,
    "the waiting, summed over packets, that builds up during one sleep"};
inline constexpr Metric MEAN_VIRTUAL_WAIT{
    "mean_virtual_wait",
    "s",
    Metric::PLAIN,
    "the wait of a packet that would arrive at the end of a random slot"};
inline constexpr Metric ANTENNA_ON{"antenna_on",
                                   "1",
                                   Metric::PLAIN,
                                   "the share of slots in which the receiver is served or listens"};

// Jitter buffers
inline constexpr Metric IDT_VARIANCE{
    "idt_variance",
    "s^2",
    Metric::COST,
    "the variance of the time between departures; idt_mean is its mean"};
inline constexpr Metric IAT_VARIANCE{"iat_variance",
                                     "s^2",
                                     Metric::PLAIN,
                                     "the variance of the time between arrivals"};
inline constexpr Metric IDT_MEAN{"idt_mean", "s"};
inline constexpr Metric BUFFER_LOSS{"buffer_loss", "1", Metric::COST};

// Polling
inline constexpr Metric MEAN_LIMIT{"mean_limit",
                                   "packets",
                                   Metric::PLAIN,
                                   "the packets that the station may send in a cycle, on average"};
inline constexpr Metric STABILITY_MARGIN{
    "stability_margin",
    "packets",
    Metric::PLAIN,
    "that limit less the arrivals in a cycle; below 0 the queue grows for ever"};
inline constexpr Metric MEAN_GATE_QUEUE{"mean_gate_queue", "packets", Metric::COST};
inline constexpr Metric REAL_TIME_DELAY{"real_time_delay", "s", Metric::COST};
inline constexpr Metric BEST_EFFORT_THROUGHPUT{"best_effort_throughput", "bit/s"};

// Pseudowires
inline constexpr Metric MEAN_NETWORK_DELAY{"mean_network_delay", "s", Metric::COST};
inline constexpr Metric MAX_NETWORK_DELAY{"max_network_delay", "s", Metric::MAXIMUM};
inline constexpr Metric PLAYOUT_DELAY{
    "playout_delay",
    "s",
    Metric::PLAIN,
    "the least that keeps the late loss within its limit, from any start of the lines"};
inline constexpr Metric LOSSLESS_PLAYOUT_DELAY{
    "lossless_playout_delay",
    "s",
    Metric::MAXIMUM,
    "with this, no packet can come late, whenever the lines start"};
inline constexpr Metric MEAN_LATENCY{"mean_latency",
                                     "s",
                                     Metric::COST,
                                     "from a bit's entry at the source to its playout"};
inline constexpr Metric LATE_LOSS{
    "late_loss",
    "1",
    Metric::COST,
    "the share of the packets that came which came too late to be played"};
inline constexpr Metric UNDERRUNS{"underruns", "1"};
inline constexpr Metric UNDERRUN_PAYLOADS{
    "underrun_payloads",
    "1",
    Metric::PLAIN,
    "the payloads that found the store empty; underruns counts each such spell once"};
inline constexpr Metric BIT_ERRORS{"bit_errors", "1"};
inline constexpr Metric SLIPS{"slips",
                              "1",
                              Metric::PLAIN,
                              "the times that the sink's store ran empty or over"};
inline constexpr Metric ERRORED_SECONDS{"errored_seconds", "1"};
inline constexpr Metric SEVERELY_ERRORED_SECONDS{"severely_errored_seconds", "1"};
inline constexpr Metric UNAVAILABLE_SECONDS{"unavailable_seconds", "1"};
inline constexpr Metric FREQUENCY_ERROR{"frequency_error", "1"};
inline constexpr Metric LOCK_TIME{"lock_time", "s"};
inline constexpr Metric WANDER_MARGIN{
    "wander_margin",
    "1",
    Metric::MINIMUM,
    "the least ratio of the wander budget to MTIE; below 1 the budget is exceeded"};

inline constexpr std::array ALL{MEAN_WAIT,
                                MEAN_SOJOURN,
                                MEAN_DELAY,
                                MEAN_QUEUE,
                                LOSS,
                                MAX_WAIT,
                                MAX_QUEUE,
                                LOAD,
                                MAX_DELAY,
                                DELAY_VARIATION,
                                DEADLINE_MISSES,
                                SMALLEST_BUFFER,
                                GEOMETRIC_LOAD,
                                REM_BUFFER,
                                ENERGY_GAIN,
                                ENERGY_RATE,
                                ASLEEP_FRACTION,
                                WAKE_UP_RATE,
                                BATTERY_LIFETIME,
                                BATTERY_DIED,
                                MEAN_VACATIONS,
                                MEAN_IDLE,
                                MEAN_BUSY,
                                MEAN_BACKLOG,
                                MEAN_VIRTUAL_WAIT,
                                ANTENNA_ON,
                                IDT_VARIANCE,
                                IAT_VARIANCE,
                                IDT_MEAN,
                                BUFFER_LOSS,
                                MEAN_LIMIT,
                                STABILITY_MARGIN,
                                MEAN_GATE_QUEUE,
                                REAL_TIME_DELAY,
                                BEST_EFFORT_THROUGHPUT,
                                MEAN_NETWORK_DELAY,
                                MAX_NETWORK_DELAY,
                                PLAYOUT_DELAY,
                                LOSSLESS_PLAYOUT_DELAY,
                                MEAN_LATENCY,
                                LATE_LOSS,
                                UNDERRUNS,
                                UNDERRUN_PAYLOADS,
                                BIT_ERRORS,
                                SLIPS,
                                ERRORED_SECONDS,
                                SEVERELY_ERRORED_SECONDS,
                                UNAVAILABLE_SECONDS,
                                FREQUENCY_ERROR,
                                LOCK_TIME,
                                WANDER_MARGIN};

inline constexpr Quantity WAIT{"wait", MEAN_WAIT};
inline constexpr Quantity SOJOURN{"sojourn", MEAN_SOJOURN};
inline constexpr Quantity DELAY{"delay", MEAN_DELAY};
inline constexpr Quantity NETWORK_DELAY{"network_delay", MEAN_NETWORK_DELAY};
inline constexpr Quantity QUEUE{"queue", MEAN_QUEUE};
inline constexpr Quantity GATE_QUEUE{"gate_queue", MEAN_GATE_QUEUE};
inline constexpr Quantity IDT{"idt", IDT_MEAN};

inline constexpr std::array TIMES{WAIT,
                                  SOJOURN,
                                  DELAY,
                                  NETWORK_DELAY}; //!< Those that have quantiles

} // namespace ns3::vacation::metric

#endif // VACATION_METRICS_H

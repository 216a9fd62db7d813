/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_BENCHMARK_H
#define VACATION_BENCHMARK_H

#include "test/standalone/process.h"

#include <functional>
#include <string>

namespace ns3::vacation::benchmark
{

/// Registers a group of measurements.
struct Group
{
    /// @param name what utils/benchmark selects it by @param run the measurements
    Group(const std::string& name, void (*run)());
};

/// Print a result. The ratio @p measured / @p baseline must lie from @p least to @p most.
void Show(const std::string& what,
          double measured,
          double baseline,
          const std::string& unit,
          double least,
          double most);

/// Print how long @p work takes, as the best of three, beside a limit in seconds.
void ShowTime(const std::string& what, const std::function<void()>& work, double limit);

/// Print two figures that have no target.
void ShowBeside(const std::string& what, double first, double second, const std::string& units);

/// @return one run of @p command, which must succeed
test::Outcome RunOnce(const std::string& command);

/// @return the fastest of three runs of @p command, which must succeed
test::Outcome RunBest(const std::string& command);

/// Run this program again with @p arguments. @return the command that does so
std::string Self(const std::string& arguments);

/// Registers a baseline that runs in a process of its own, as "--NAME=NUMBER".
struct Baseline
{
    /// @param name its flag @param run the simulation
    Baseline(const std::string& name, void (*run)(double));
};

} // namespace ns3::vacation::benchmark

#endif // VACATION_BENCHMARK_H

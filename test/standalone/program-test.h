/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PROGRAM_TEST_H
#define VACATION_PROGRAM_TEST_H

#include "test/standalone/process.h"
#include "test/vacation-test.h"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

namespace ns3::vacation::test
{

inline const std::filesystem::path ROOT = VACATION_SOURCE_DIR; //!< The module's folder

/// @return the first point of the JSON report of the words of @p line and @p more
inline nlohmann::json
ReadPoint(const std::string& line, const std::vector<std::string>& more = {})
{
    const Outcome outcome = Execute(line + " --format=json", more);
    return outcome.output.empty() ? throw std::runtime_error(line + ": " + outcome.errors)
                                  : nlohmann::json::parse(outcome.output).at("points").at(0);
}

} // namespace ns3::vacation::test

/// Expect a command to end with status 1 or 2, no report, and one line that holds @p part.
#define EXPECT_REFUSED(command, part)                                                              \
    do                                                                                             \
    {                                                                                              \
        const auto outcome = ns3::vacation::test::Execute(command);                                \
        EXPECT(outcome.status == 1 || outcome.status == 2);                                        \
        EXPECT_EQ(outcome.output, "");                                                             \
        EXPECT_HAS(outcome.errors, part);                                                          \
        EXPECT_EQ(std::count(outcome.errors.begin(), outcome.errors.end(), '\n'), 1);              \
    } while (false)

#endif // VACATION_PROGRAM_TEST_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_STORED_RUN_H
#define VACATION_STORED_RUN_H

#include "ns3/vacation-report.h"

#include <stdexcept>

namespace ns3::vacation
{

/// The version of the text that EncodeRun gives. DecodeRun must go on reading every earlier one.
constexpr int STORED_RUN_FORMAT = 1;

/// A finished run, with all that a later merge or page needs.
struct StoredRun
{
    std::string key;                       //!< Everything that shaped the result
    Report::Point point;                   //!< The result
    std::string release{VACATION_VERSION}; //!< The release that made it
};

/// @return @p run as one line of JSON @throws std::runtime_error in a build without nlohmann/json
std::string EncodeRun(const StoredRun& run);

/// @return the run in @p text, or nothing if it is damaged
/// @throws std::runtime_error if it is of a newer format
std::optional<StoredRun> DecodeRun(const std::string& text);

/// @return the key of the run in @p text, with no work on the rest; empty if it has none
std::string DecodeKey(const std::string& text);

} // namespace ns3::vacation

#endif // VACATION_STORED_RUN_H

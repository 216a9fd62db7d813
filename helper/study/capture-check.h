/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_CHECK_H
#define VACATION_CAPTURE_CHECK_H

#include "ns3/vacation-report.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// @return the warnings of @p point that came from CheckCaptures
std::vector<std::string> ListOutputFaults(const Report::Point& point);

/**
 * ns-3 does not report a capture that it fails to write, so this reads them back.
 * @return a warning for each cut capture that starts with @p prefix and is not older than @p since
 */
std::vector<std::string> CheckCaptures(const std::string& prefix,
                                       std::filesystem::file_time_type since);

} // namespace ns3::vacation

#endif // VACATION_CAPTURE_CHECK_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FLOW_TABLES_H
#define VACATION_FLOW_TABLES_H

#include "helper/report/report-tables.h"

namespace ns3::vacation
{

/// The name of a port's subject starts with this.
constexpr std::string_view PORT_PREFIX = "port ";

/// The picture of a flow's way lasts this many times the delay of its first packet.
constexpr double PICTURED_DELAYS = 2;

/// @return whether @p subject is a flow or a port, and so has a line in a table of them
bool IsOfNetwork(const Report::Subject& subject);

/// @return a row for each flow of @p point, the worst first; nothing if it has no flow
Table TabulateFlows(const Report::Point& point);

/// @return a row for each of the @p most fullest ports of @p point; nothing if it has no port
Table TabulatePorts(const Report::Point& point, std::size_t most);

/// @return the warnings of the flows of @p point; those that differ only in numbers are given once
std::vector<std::string> ListFlowWarnings(const Report::Point& point);

} // namespace ns3::vacation

#endif // VACATION_FLOW_TABLES_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DECLARED_TRAFFIC_H
#define VACATION_DECLARED_TRAFFIC_H

#include "helper/probe/subject-watch.h"
#include "model/analysis/arrivals/arrivals.h"

namespace ns3::vacation
{

/// What a declared source's attributes say of its traffic.
struct DeclaredTraffic
{
    /// Read the source of @p watch, if it has one.
    explicit DeclaredTraffic(const SubjectWatch& watch);

    Arrivals traffic;    //!< Its rate is zero if none is declared, and its sizes count only if
                         //!< `declared` is set
    double meanBytes{0}; //!< The mean of the sizes that are sent, if they are declared
    std::vector<std::string> notes; //!< What a reader must know of the reading
};

} // namespace ns3::vacation

#endif // VACATION_DECLARED_TRAFFIC_H

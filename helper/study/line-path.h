/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINE_PATH_H
#define VACATION_LINE_PATH_H

#include "ns3/pseudowire-flags.h"

namespace ns3::vacation::pseudowire_path
{

constexpr uint32_t PATH_MTU = 9216; //!< Of each link

/// The path that the flags describe.
struct LinePath
{
    /// How each hop serves the lines against the cross traffic.
    enum Queue
    {
        FIFO,
        PRIORITY,
        CYCLE
    };

    TdmLine line;                //!< Each of the lines
    uint32_t hops;               //!< The links with cross traffic
    DataRate rate;               //!< Their rate
    PathModel::Hop hop;          //!< One of them, with its propagation
    uint32_t lines{1};           //!< The pseudowires
    Queue queue{FIFO};           //!< Their service
    std::vector<Time> windows{}; //!< Those of a cycle: the lines', the cross traffic's, any others
};

/// Build @p path in ns-3, put pseudowires of @p helper on it, and watch them. @return those
std::vector<Ptr<TdmPseudowire>> BuildPath(StudyRun& run,
                                          const LinePath& path,
                                          const TdmPseudowireHelper& helper,
                                          const Use& use);

} // namespace ns3::vacation::pseudowire_path

#endif // VACATION_LINE_PATH_H

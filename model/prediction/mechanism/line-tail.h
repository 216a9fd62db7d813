/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINE_TAIL_H
#define VACATION_LINE_TAIL_H

#include "model/analysis/network/network.h"
#include "model/prediction/traffic.h"

#include "ns3/path-model.h"

#include <map>

namespace ns3::vacation
{

/// The waits of a pseudowire among Poisson traffic in FIFO queues, out to where no sample reaches.
class LineTail
{
  public:
    /// The models that have been solved, by their hops.
    using Solved = std::map<std::string, std::shared_ptr<const PathModel>>;

    /**
     * @param network the ports and routes
     * @param traffic the flows
     * @param flow the pseudowire's
     * @param hops how many of its first hops count
     * @param solved it is looked into, and added to
     * @throws std::invalid_argument, with the cause, if the model does not fit; or ModelTooLarge
     */
    LineTail(const Network& network,
             const Traffic& traffic,
             uint32_t flow,
             uint32_t hops,
             Solved& solved);

    /// @return the wait that at most the share @p loss exceeds, with the model's error, and
    /// however the periodic flows start
    double FindSafeWait(double loss) const;

    std::shared_ptr<const PathModel> waits; //!< With the periodic flows evenly spread
    double leastDelay{0};                   //!< That of a packet that never waits
    double bunching{0};                     //!< What they can add by coming together
};

} // namespace ns3::vacation

#endif // VACATION_LINE_TAIL_H

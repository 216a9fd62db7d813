/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef FLOW_QUEUE_H
#define FLOW_QUEUE_H

#include "model/analysis/recursion/recursion.h"
#include "model/policy/ugs-account.h"

#include <deque>

namespace ns3::vacation
{

/// The packets of a service flow, as the bytes of their PDUs.
class FlowQueue
{
  public:
    static constexpr uint32_t FRAGMENT_HEADERS = 8; //!< Bytes of a fragment's two headers

    /// @return the size of the next packet or fragment that fits @p room; zero if there is none
    uint32_t Take(uint32_t room);

    /// @return the request for what came before @p gate; with @p slotBytes, whole slots for each
    uint32_t GetRequest(Ticks gate, uint32_t slotBytes) const;

    std::deque<TracedPacket> waiting; //!< The packets
    std::vector<TracedPacket> onAir;  //!< Those whose last byte has been taken
    uint32_t requested{0};            //!< The base station's view of an uplink backlog
    uint32_t granted{0};              //!< The bytes that it has granted in this frame
    UgsAccount ugs;                   //!< What a gated uplink owes it

  private:
    uint32_t m_sent{0}; //!< Bytes of the first packet that have left as fragments
};

} // namespace ns3::vacation

#endif // FLOW_QUEUE_H

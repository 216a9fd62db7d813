/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SINGLE_LINK_HELPER_H
#define VACATION_SINGLE_LINK_HELPER_H

#include "ns3/address.h"
#include "ns3/application-container.h"
#include "ns3/data-rate.h"
#include "ns3/net-device-container.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Builds the smallest network that exercises a queue disc: a sender, a point-to-point link that
 * never fragments, and a receiver with a UDP sink.
 */
class SingleLinkHelper
{
  public:
    /// Build the network, with a link of @p rate.
    explicit SingleLinkHelper(DataRate rate);

    /// @return the sender's device, on which the disc belongs
    Ptr<NetDevice> GetDevice() const;

    /// @return the address and port of the sink
    Address GetSinkAddress() const;

    /**
     * Put @p sources, which are UdpFrameSources, on the sender; the nth sends to class n. From then
     * on, packets end at the receiver's device and do not reach its sink.
     */
    void AddSources(const ApplicationContainer& sources) const;

    /// Fix the random streams of the sender's disc and UdpFrameSources, and of both internet
    /// stacks,
    /// starting at @p stream. @return the number of streams used
    int64_t AssignStreams(int64_t stream) const;

    /// Capture the link at the sender, unless @p prefix is empty.
    void EnablePcap(const std::string& prefix) const;

  private:
    NetDeviceContainer m_devices; //!< The sender's and the receiver's
    Address m_sink;               //!< The sink's address
};

} // namespace ns3

#endif // VACATION_SINGLE_LINK_HELPER_H

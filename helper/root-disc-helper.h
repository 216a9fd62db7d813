/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ROOT_DISC_HELPER_H
#define VACATION_ROOT_DISC_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/object-factory.h"
#include "ns3/queue-disc-container.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * Base of the helpers that make one of this module's queue discs the root disc of a device.
 *
 * It works before and after addresses are assigned, and replaces any root disc that is there.
 * The disc gets a TagClassFilter if it has classes, and a DscpClassFilter after it on request.
 */
class RootDiscHelper
{
  public:
    /// Set an attribute of the discs.
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /// Count each packet as Ethernet does, whatever the device. On a CSMA device the disc does so
    /// anyway.
    void SetEthernetFraming();
    /// @return the disc of @p device. A node that is to have the internet stack must have it
    /// already; one with a CSMA or a simple device needs none.
    QueueDiscContainer Install(Ptr<NetDevice> device) const;

    /// @return a disc for each of @p devices
    QueueDiscContainer Install(const NetDeviceContainer& devices) const;

    /// Fix the random streams of this module's root discs on @p devices, starting at @p stream.
    /// @return the number of streams used
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  protected:
    /// @param type the disc's TypeId @param classful whether it needs packet filters
    RootDiscHelper(TypeId type, bool classful);

    /// Classify untagged packets by DSCP, from a list of DSCP:class such as "46:0,10:1".
    void SetDscpClasses(const std::string& classes);

  private:
    ObjectFactory m_factory;   //!< Makes the discs
    bool m_classful;           //!< Whether they need filters
    std::string m_dscpClasses; //!< The DSCP filter's list
};

} // namespace ns3

#endif // VACATION_ROOT_DISC_HELPER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "root-disc-helper.h"

#include "model/policy/ethernet-sizes.h"
#include "model/queue-disc/diverting-queue.h"

#include "ns3/abort.h"
#include "ns3/dscp-class-filter.h"
#include "ns3/integer.h"
#include "ns3/node.h"
#include "ns3/string.h"
#include "ns3/tag-class-filter.h"
#include "ns3/timed-server-queue-disc.h"
#include "ns3/traffic-control-layer.h"

namespace ns3
{

RootDiscHelper::RootDiscHelper(TypeId type, bool classful)
    : m_classful(classful)
{
    m_factory.SetTypeId(type);
}

void
RootDiscHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
RootDiscHelper::SetEthernetFraming()
{
    SetAttribute("Framing", IntegerValue(vacation::ethernet::FRAMING));
    SetAttribute("Padding", IntegerValue(vacation::ethernet::MIN_PAYLOAD));
}

void
RootDiscHelper::SetDscpClasses(const std::string& classes)
{
    m_dscpClasses = classes;
}

QueueDiscContainer
RootDiscHelper::Install(Ptr<NetDevice> device) const
{
    const auto node = device->GetNode();
    if (!node->GetObject<TrafficControlLayer>() && vacation::DivertingQueue::CanServe(*device))
    {
        node->AggregateObject(CreateObject<TrafficControlLayer>());
    }
    const auto layer = node->GetObject<TrafficControlLayer>();
    NS_ABORT_MSG_UNLESS(layer, "install the internet stack before " << m_factory.GetTypeId());
    if (layer->GetRootQueueDiscOnDevice(device))
    {
        layer->DeleteRootQueueDiscOnDevice(device);
    }
    const auto disc = m_factory.Create<QueueDisc>();
    if (m_classful)
    {
        disc->AddPacketFilter(CreateObject<TagClassFilter>());
    }
    if (!m_dscpClasses.empty())
    {
        disc->AddPacketFilter(
            CreateObjectWithAttributes<DscpClassFilter>("Classes", StringValue(m_dscpClasses)));
    }
    layer->SetRootQueueDiscOnDevice(device, disc);
    if (node->IsInitialized() || layer->IsInitialized())
    {
        // The layer joins discs to their devices only when the node starts.
        layer->ScanDevices();
        disc->Initialize();
    }
    return {disc};
}

QueueDiscContainer
RootDiscHelper::Install(const NetDeviceContainer& devices) const
{
    QueueDiscContainer discs;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        discs.Add(Install(*device));
    }
    return discs;
}

int64_t
RootDiscHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t next = stream;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto layer = (*device)->GetNode()->GetObject<TrafficControlLayer>();
        if (const auto disc = DynamicCast<TimedServerQueueDisc>(
                layer ? layer->GetRootQueueDiscOnDevice(*device) : nullptr))
        {
            next += disc->AssignStreams(next);
        }
    }
    return next - stream;
}

} // namespace ns3

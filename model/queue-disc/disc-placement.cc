/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "disc-placement.h"

#include "model/queue-disc/diverting-queue.h"

#include "ns3/channel.h"
#include "ns3/fq-cobalt-queue-disc.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/fq-pie-queue-disc.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/queue.h"
#include "ns3/tbf-queue-disc.h"
#include "ns3/timed-server-queue-disc.h"
#include "ns3/traffic-control-layer.h"

#include <functional>

namespace ns3::vacation
{

namespace
{

/// @return the first device whose root disc passes @p test, or null
Ptr<NetDevice>
FindRoot(const std::function<bool(const QueueDisc&)>& test)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto layer = (*node)->GetObject<TrafficControlLayer>();
        for (uint32_t i = 0; layer && i < (*node)->GetNDevices(); ++i)
        {
            const auto root = layer->GetRootQueueDiscOnDevice((*node)->GetDevice(i));
            if (root && test(*root))
            {
                return (*node)->GetDevice(i);
            }
        }
    }
    return nullptr;
}

bool
IsAbove(const QueueDisc& parent, const QueueDisc& disc)
{
    for (std::size_t i = 0; i < parent.GetNQueueDiscClasses(); ++i)
    {
        const auto child = parent.GetQueueDiscClass(i)->GetQueueDisc();
        if (PeekPointer(child) == &disc || IsAbove(*child, disc))
        {
            return true;
        }
    }
    return false;
}

bool
IsBridgePort(Ptr<NetDevice> device)
{
    const auto node = device->GetNode();
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        // A bridge's channel lists the devices on all of its ports' channels.
        const auto channel =
            node->GetDevice(i)->IsBridge() ? node->GetDevice(i)->GetChannel() : nullptr;
        for (std::size_t j = 0; channel && j < channel->GetNDevices(); ++j)
        {
            if (channel->GetDevice(j) == device)
            {
                return true;
            }
        }
    }
    return false;
}

bool
HasQueueBelowMtu(Ptr<NetDevice> device)
{
    PointerValue attribute;
    const auto queue =
        device->GetAttributeFailSafe("TxQueue", attribute) ? attribute.Get<QueueBase>() : nullptr;
    return queue && queue->GetMaxSize().GetUnit() == QueueSizeUnit::BYTES &&
           queue->GetMaxSize().GetValue() < device->GetMtu();
}

template <typename FlowQueueing>
void
GiveQuantum(Ptr<QueueDisc> disc, uint32_t mtu)
{
    if (const auto flows = DynamicCast<FlowQueueing>(disc); flows && flows->GetQuantum() == 0)
    {
        flows->SetQuantum(mtu);
    }
}

} // namespace

Ptr<NetDevice>
FindDevice(const QueueDisc& disc)
{
    if (const auto queues = disc.GetNetDeviceQueueInterface())
    {
        return queues->GetObject<NetDevice>();
    }
    // With flow control off, nothing leads from a disc to its device.
    return FindRoot([&disc](const QueueDisc& root) { return &root == &disc; });
}

void
CheckPlacement(const QueueDisc& disc, Ptr<NetDevice> device)
{
    if (const auto owner =
            device || disc.GetSendCallback() ? nullptr : FindRoot([&disc](const QueueDisc& root) {
                return IsAbove(root, disc);
            }))
    {
        const auto root =
            owner->GetNode()->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(owner);
        throw std::invalid_argument("it must be the root disc, and is a child of " +
                                    root->GetInstanceTypeId().GetName() +
                                    ", which cannot be woken when a packet is due");
    }
    if (device && IsBridgePort(device) && !DivertingQueue::CanServe(*device))
    {
        throw std::invalid_argument(
            "its device is a port of a BridgeNetDevice, whose frames can be "
            "caught only on a CSMA or a simple device; use a router");
    }
    if (device && disc.GetNetDeviceQueueInterface() && HasQueueBelowMtu(device))
    {
        throw std::invalid_argument("its device's TxQueue holds fewer bytes than the MTU, so flow "
                                    "control would stop it for good; raise its MaxSize");
    }
}

void
PrepareChildren(const QueueDisc& disc, uint32_t mtu)
{
    for (std::size_t i = 0; i < disc.GetNQueueDiscClasses(); ++i)
    {
        const auto child = disc.GetQueueDiscClass(i)->GetQueueDisc();
        if (DynamicCast<TbfQueueDisc>(child) || DynamicCast<TimedServerQueueDisc>(child))
        {
            throw std::invalid_argument(child->GetInstanceTypeId().GetName() +
                                        " cannot be its child, as that sends by a timer of its own "
                                        "and so must be a root disc");
        }
        GiveQuantum<FqCoDelQueueDisc>(child, mtu);
        GiveQuantum<FqPieQueueDisc>(child, mtu);
        GiveQuantum<FqCobaltQueueDisc>(child, mtu);
        PrepareChildren(*child, mtu);
    }
}

} // namespace ns3::vacation

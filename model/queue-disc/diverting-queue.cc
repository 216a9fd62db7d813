/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "diverting-queue.h"

#include "model/queue-disc/frame-item.h"

#include "ns3/ethernet-header.h"
#include "ns3/ethernet-trailer.h"
#include "ns3/llc-snap-header.h"
#include "ns3/pointer.h"
#include "ns3/simple-net-device.h"

#include <memory>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// @return the item of a CsmaNetDevice's @p frame
Ptr<FrameItem>
UnwrapEthernet(Ptr<Packet> frame)
{
    constexpr uint16_t MAX_LENGTH_FIELD = 1500;
    const auto payload = frame->Copy();
    EthernetTrailer trailer;
    payload->RemoveTrailer(trailer);
    EthernetHeader header(false);
    payload->RemoveHeader(header);
    uint16_t protocol = header.GetLengthType();
    if (LlcSnapHeader llc; protocol <= MAX_LENGTH_FIELD && protocol >= llc.GetSerializedSize())
    {
        payload->RemoveHeader(llc);
        protocol = llc.GetType();
    }
    return Create<FrameItem>(payload, header.GetDestination(), protocol, frame);
}

/// @return the item of a SimpleNetDevice's @p frame, whose tag has a class that no header names
Ptr<FrameItem>
UnwrapSimple(Ptr<Packet> frame)
{
    static const TypeId type = TypeId::LookupByName("ns3::SimpleTag");
    const std::unique_ptr<Tag> tag(dynamic_cast<Tag*>(type.GetConstructor()()));
    const auto payload = frame->Copy();
    payload->RemovePacketTag(*tag);
    std::vector<uint8_t> bytes(tag->GetSerializedSize());
    tag->Serialize(TagBuffer(bytes.data(), bytes.data() + bytes.size()));
    constexpr std::size_t ADDRESS = 6;
    Mac48Address to;
    to.CopyFrom(&bytes.at(ADDRESS));
    TagBuffer rest(&bytes.at(2 * ADDRESS), bytes.data() + bytes.size());
    return Create<FrameItem>(payload, to, rest.ReadU16(), frame);
}

} // namespace

TypeId
DivertingQueue::GetTypeId()
{
    static TypeId tid = TypeId("ns3::vacation::DivertingQueue")
                            .SetParent<DropTailQueue<Packet>>()
                            .SetGroupName("VacationQueues")
                            .HideFromDocumentation();
    return tid;
}

bool
DivertingQueue::CanServe(const NetDevice& device)
{
    const std::string type = device.GetInstanceTypeId().GetName();
    return type == "ns3::CsmaNetDevice" || type == "ns3::SimpleNetDevice";
}

Ptr<DivertingQueue>
DivertingQueue::Install(Ptr<NetDevice> device, QueueDisc& disc)
{
    PointerValue old;
    if (!device || !CanServe(*device) || !device->GetAttributeFailSafe("TxQueue", old) ||
        !old.GetObject())
    {
        return nullptr;
    }
    auto queue = old.Get<DivertingQueue>();
    if (!queue)
    {
        queue = CreateObject<DivertingQueue>();
        queue->m_old = old.Get<Queue<Packet>>();
        queue->m_hasHeaders = !DynamicCast<SimpleNetDevice>(device);
        queue->SetMaxSize(queue->m_old->GetMaxSize());
        for (uint32_t left = queue->m_old->GetNPackets(); left > 0; --left)
        {
            queue->Enqueue(queue->m_old->Dequeue());
        }
        device->SetAttribute("TxQueue", PointerValue(queue));
    }
    queue->m_disc = &disc;
    return queue;
}

void
DivertingQueue::Release(const QueueDisc& disc)
{
    m_disc = m_disc == &disc ? nullptr : m_disc;
}

void
DivertingQueue::Expect(Ptr<const QueueDiscItem> item)
{
    m_expected = item;
}

bool
DivertingQueue::Enqueue(Ptr<Packet> frame)
{
    const auto expected = std::exchange(m_expected, nullptr);
    if (expected && expected->GetPacket() == frame)
    {
        // The device has put its own address on what was diverted.
        const auto diverted = DynamicCast<const FrameItem>(expected);
        frame = diverted ? diverted->GetFrame() : frame;
    }
    else if (m_disc && m_disc->GetSendCallback())
    {
        // This queue stays empty, so the device finds nothing to send.
        const bool isTaken =
            m_disc->Enqueue(m_hasHeaders ? UnwrapEthernet(frame) : UnwrapSimple(frame));
        m_disc->Run();
        return isTaken;
    }
    // The device's attribute now leads here, so this queue's limit is the one that users set.
    if (m_old->GetMaxSize().GetValue() != GetMaxSize().GetValue() ||
        m_old->GetMaxSize().GetUnit() != GetMaxSize().GetUnit())
    {
        m_old->SetMaxSize(GetMaxSize());
    }
    return m_old->Enqueue(frame) && DropTailQueue<Packet>::Enqueue(frame);
}

Ptr<Packet>
DivertingQueue::Dequeue()
{
    const auto frame = DropTailQueue<Packet>::Dequeue();
    if (frame)
    {
        m_old->Dequeue();
    }
    return frame;
}

} // namespace ns3::vacation

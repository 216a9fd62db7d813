/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "port-reader.h"

#include "helper/probe/cycle-probe.h"
#include "helper/probe/probe-table.h"
#include "model/analysis/network/stock-recursion.h"
#include "model/policy/message-text.h"

#include "ns3/channel.h"
#include "ns3/cycle-queue-disc.h"
#include "ns3/fifo-queue-disc.h"
#include "ns3/names.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/pfifo-fast-queue-disc.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/pointer.h"
#include "ns3/prio-queue-disc.h"
#include "ns3/queue-limits.h"
#include "ns3/queue.h"
#include "ns3/socket.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::vacation
{

namespace
{

/// The band of each priority in PfifoFastQueueDisc, as in Linux.
constexpr std::array<uint32_t, 16> PFIFO_BANDS{1, 2, 2, 2, 1, 2, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};

template <typename Disc>
bool
IsExactly(Ptr<QueueDisc> disc)
{
    return disc->GetInstanceTypeId() == Disc::GetTypeId();
}

/// @return the packets of @p size @throws std::invalid_argument if it is in bytes
uint64_t
CountPlaces(QueueSize size)
{
    if (size.GetUnit() != QueueSizeUnit::PACKETS)
    {
        throw std::invalid_argument("which has a queue that is limited in bytes");
    }
    return size.GetValue();
}

/// @return the limits of the classes of @p disc, in order @throws unless all are plain FIFOs
std::vector<uint64_t>
ReadChildren(Ptr<QueueDisc> disc)
{
    std::vector<uint64_t> limits;
    for (std::size_t i = 0; i < disc->GetNQueueDiscClasses(); ++i)
    {
        const auto child = disc->GetQueueDiscClass(i)->GetQueueDisc();
        if (!IsExactly<FifoQueueDisc>(child))
        {
            throw std::invalid_argument("where a class queues in an " +
                                        child->GetInstanceTypeId().GetName());
        }
        limits.push_back(CountPlaces(child->GetMaxSize()));
    }
    return limits;
}

/// @return whether @p disc passes each packet on at once, as long as the device takes it
bool
ManagesOnlyABacklog(const QueueDisc& disc)
{
    static const std::set<std::string> types{"ns3::FqCoDelQueueDisc",
                                             "ns3::CoDelQueueDisc",
                                             "ns3::FqCobaltQueueDisc",
                                             "ns3::CobaltQueueDisc",
                                             "ns3::FqPieQueueDisc",
                                             "ns3::PieQueueDisc",
                                             "ns3::RedQueueDisc"};
    return types.count(disc.GetInstanceTypeId().GetName()) > 0;
}

std::string
NameUnknownDisc(const QueueDisc& disc)
{
    return Say("whose ",
               disc.GetInstanceTypeId().GetName(),
               " has no recursion; a FifoQueueDisc has one, and so has a device with no disc");
}

void
ReadStockQueues(Ptr<PointToPointNetDevice> device, Ptr<QueueDisc> disc, NetworkPort& port)
{
    StockRecursion::Limits limits{{}, UINT64_MAX, CountPlaces(device->GetQueue()->GetMaxSize())};
    const auto control = device->GetObject<NetDeviceQueueInterface>();
    if (control && control->GetTxQueue(0)->GetQueueLimits())
    {
        throw std::invalid_argument("whose device has dynamic queue limits");
    }
    if (disc && IsExactly<PrioQueueDisc>(disc))
    {
        limits.bands = ReadChildren(disc);
        std::reverse(limits.bands.begin(), limits.bands.end());
    }
    else if (disc && (IsExactly<FifoQueueDisc>(disc) || IsExactly<PfifoFastQueueDisc>(disc)))
    {
        limits.disc = CountPlaces(disc->GetMaxSize());
        limits.bands.assign(IsExactly<FifoQueueDisc>(disc) ? 1 : 3, limits.disc);
    }
    else if (disc)
    {
        throw std::invalid_argument(NameUnknownDisc(*disc));
    }
    // With no flow control, the disc never holds a packet.
    port.classes = std::max<std::size_t>(1, limits.bands.size());
    limits.bands.resize(control ? limits.bands.size() : 0);
    port.gap = std::max<Ticks>(0, Read<TimeValue>(device, "InterframeGap").Get().GetTimeStep());
    port.hasDeviceQueue = true;
    port.isBare = limits.bands.empty();
    if (port.classes <= GateList::MAX_CLASSES)
    {
        const GateList open{{{(1U << port.classes) - 1, Seconds(1)}}};
        port.gates = std::make_shared<GateTable>(CycleSchedule(open, Time(0)));
    }
    port.createRecursion = [timing = std::make_shared<NetworkPort>(port),
                            limits](const auto& listeners, DrawSource& /* draws */) {
        return std::make_unique<StockRecursion>(*timing, limits, *listeners.front());
    };
}

std::shared_ptr<const Mechanism>
ReadTimedDisc(Ptr<TimedServerQueueDisc> disc, NetworkPort& port)
{
    const auto factory = FindProbeFactory(disc);
    const auto probe = factory ? factory(disc) : nullptr;
    if (probe)
    {
        probe->Prepare();
    }
    auto mechanism = probe ? probe->Describe().mechanism : nullptr;
    if (!mechanism || !mechanism->CanRecur(0) || !mechanism->unknownSettings.empty())
    {
        throw std::invalid_argument(Say("whose ",
                                        disc->GetInstanceTypeId().GetName(),
                                        " has settings that no recursion knows"));
    }
    ReadChildren(disc);
    port.framing = disc->GetFraming();
    port.padding = disc->GetPadding();
    const auto cycle = DynamicCast<CycleQueueDisc>(disc);
    if (cycle && probe->GetNSubjects() <= GateList::MAX_CLASSES)
    {
        return SetGates(port, ReadGateTable(*cycle), mechanism->link);
    }
    // A jitter buffer has a class for its background, also before that has packets.
    UintegerValue ignored;
    port.classes =
        disc->GetAttributeFailSafe("BackgroundLimit", ignored) ? 2 : probe->GetNSubjects();
    port.pace = mechanism->link;
    port.createRecursion = [mechanism](const auto& listeners, DrawSource& draws) {
        return mechanism->CreateRecursion(listeners, draws);
    };
    port.createDraws = [mechanism](uint64_t seed) { return mechanism->CreateDraws(seed); };
    return mechanism;
}

} // namespace

std::string
NameNode(Ptr<Node> node)
{
    const std::string name = Names::FindName(node);
    return name.empty() ? Say("n", node->GetId()) : name;
}

Ptr<QueueDisc>
FindRootDisc(Ptr<NetDevice> device)
{
    const auto layer = device->GetNode()->GetObject<TrafficControlLayer>();
    return layer ? layer->GetRootQueueDiscOnDevice(device) : nullptr;
}

Ptr<NetDevice>
FindPeer(Ptr<NetDevice> device)
{
    const auto channel =
        DynamicCast<PointToPointNetDevice>(device) ? device->GetChannel() : nullptr;
    return channel && channel->GetNDevices() == 2
               ? channel->GetDevice(channel->GetDevice(0) == device ? 1 : 0)
               : nullptr;
}

std::pair<NetworkPort, std::shared_ptr<const Mechanism>>
ReadPort(Ptr<NetDevice> device, Leniency leniency)
{
    const auto peer = FindPeer(device);
    if (!peer)
    {
        return {{Say(NameNode(device->GetNode()), "/", device->GetIfIndex()),
                 Say("an ", device->GetInstanceTypeId().GetName(), ", which has no recursion")},
                nullptr};
    }
    NetworkPort port{Say(NameNode(device->GetNode()), ">", NameNode(peer->GetNode()))};
    port.deviceRate = Read<DataRateValue>(device, "DataRate").Get();
    port.delay = Read<TimeValue>(device->GetChannel(), "Delay").Get().GetTimeStep();
    std::shared_ptr<const Mechanism> mechanism;
    try
    {
        if (leniency == Leniency::NONE && Read<PointerValue>(peer, "ReceiveErrorModel").GetObject())
        {
            throw std::invalid_argument("whose link has an error model");
        }
        const auto disc = FindRootDisc(device);
        if (const auto timed = DynamicCast<TimedServerQueueDisc>(disc))
        {
            mechanism = ReadTimedDisc(timed, port);
        }
        else if (disc && leniency == Leniency::FOR_LINES && ManagesOnlyABacklog(*disc))
        {
            port.proviso = NameUnknownDisc(*disc);
            ReadStockQueues(DynamicCast<PointToPointNetDevice>(device), nullptr, port);
        }
        else
        {
            if (disc && disc->GetInstanceTypeId() == PrioQueueDisc::GetTypeId())
            {
                disc->Initialize(); // It makes its classes then.
            }
            ReadStockQueues(DynamicCast<PointToPointNetDevice>(device), disc, port);
        }
    }
    catch (const std::invalid_argument& obstacle)
    {
        port.obstacle = obstacle.what();
    }
    return {port, mechanism};
}

uint32_t
FindPortClass(const NetworkPort& port, Ptr<QueueDisc> disc, Ptr<QueueDiscItem> item)
{
    if (port.classes == 1)
    {
        return 0;
    }
    if (const auto timed = DynamicCast<TimedServerQueueDisc>(disc))
    {
        UintegerValue fallback(0);
        timed->GetAttributeFailSafe("DefaultClass", fallback);
        const auto matched = static_cast<uint32_t>(timed->FindClass(item));
        return matched < port.classes ? matched : fallback.Get();
    }
    SocketPriorityTag tag;
    const uint8_t priority = item->GetPacket()->PeekPacketTag(tag) ? tag.GetPriority() & 0x0f : 0;
    uint32_t band = PFIFO_BANDS.at(priority);
    if (const auto prio = DynamicCast<PrioQueueDisc>(disc))
    {
        const int32_t matched = prio->Classify(item);
        band = matched == PacketFilter::PF_NO_MATCH            ? prio->GetBandForPriority(priority)
               : static_cast<uint32_t>(matched) < port.classes ? matched
                                                               : prio->GetBandForPriority(0);
    }
    // A stock disc serves its first band first.
    return port.classes - 1 - std::min(band, port.classes - 1);
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "paced-link.h"

#include "model/attribute/live-attribute.h"
#include "model/policy/ethernet-sizes.h"
#include "model/policy/message-text.h"
#include "model/policy/wide-integer.h"

#include "ns3/channel.h"
#include "ns3/log.h"
#include "ns3/point-to-point-net-device.h"
#include "ns3/setting-text.h"

#include <utility>

namespace ns3::vacation
{

NS_LOG_COMPONENT_DEFINE("PacedLink");

namespace
{

template <typename Value>
Ptr<const AttributeAccessor>
FindAccessor(Ptr<Object> object, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    const bool found =
        object && object->GetInstanceTypeId().LookupAttributeByName(name, &attribute) &&
        DynamicCast<Value>(attribute.checker->Create()) && attribute.accessor->HasGetter();
    return found ? attribute.accessor : nullptr;
}

} // namespace

PacedLink::PacedLink(Ptr<NetDevice> device)
    : m_device(device),
      m_pointToPoint(DynamicCast<PointToPointNetDevice>(device)),
      m_rateAccessor(FindAccessor<DataRateValue>(device, "DataRate")),
      m_gapAccessor(FindAccessor<TimeValue>(m_pointToPoint, "InterframeGap")),
      m_ticksPerSecond(Seconds(1).GetTimeStep())
{
    // A device that takes its channel's rate does so once, when it is attached.
    DataRateValue rate(DataRate(0));
    if (device && !device->GetAttributeFailSafe("DataRate", rate) && device->GetChannel())
    {
        device->GetChannel()->GetAttributeFailSafe("DataRate", rate);
    }
    m_deviceRate = rate.Get();
    if (TimeValue gap; m_gapAccessor && m_gapAccessor->Get(PeekPointer(device), gap))
    {
        m_deviceGap = gap.Get();
        m_gap = std::max(m_deviceGap, Time(0)); // An earlier disc may have left it at minus a tick.
    }
}

PacedLink::~PacedLink() = default;

void
PacedLink::Release()
{
    m_device = m_pointToPoint = nullptr;
    m_rateAccessor = m_gapAccessor = nullptr;
}

void
PacedLink::SetRate(DataRate rate)
{
    NS_LOG_FUNCTION(this << rate);
    if (rate.GetBitRate() == 0 && m_deviceRate.GetBitRate() == 0)
    {
        throw std::invalid_argument(
            "set LinkRate, or make this the root disc of a device that has a DataRate");
    }
    if (m_deviceRate.GetBitRate() > 0 && rate > m_deviceRate)
    {
        throw std::invalid_argument("LinkRate must not exceed the device's DataRate");
    }
    m_askedRate = rate;
    Update();
}

void
PacedLink::Update()
{
    // A SimpleNetDevice with no rate is infinitely fast.
    const bool deviceLimits = m_deviceRate.GetBitRate() > 0 &&
                              (m_askedRate.GetBitRate() == 0 || m_deviceRate < m_askedRate);
    m_rate = deviceLimits ? m_deviceRate : m_askedRate.GetBitRate() > 0 ? m_askedRate : m_rate;
    m_preparedBytes = 0;
}

DataRate
PacedLink::GetRate() const
{
    return m_rate;
}

bool
PacedLink::IsCsma() const
{
    return m_device && m_device->GetInstanceTypeId().GetName() == "ns3::CsmaNetDevice";
}

uint32_t
PacedLink::GetPadding() const
{
    return IsCsma() ? ethernet::MIN_PAYLOAD : 0;
}

void
PacedLink::AwaitChannel()
{
    // ns-3's CSMA channel is busy until a frame has arrived, and its device sends no preamble.
    if (TimeValue delay; IsCsma() && m_device->GetChannel()->GetAttributeFailSafe("Delay", delay))
    {
        m_gap = Time(0);
        m_gap = std::max(Time(0), delay.Get() + Time(2) - GetTransmissionTime(ethernet::SPACING));
    }
}

uint32_t
PacedLink::GetFraming() const
{
    if (IsCsma())
    {
        return ethernet::FRAMING;
    }
    const std::string type = m_device ? m_device->GetInstanceTypeId().GetName() : "";
    if (m_device && !m_pointToPoint && type != "ns3::SimpleNetDevice")
    {
        throw std::invalid_argument("set Framing to the bytes that " + type + " adds to a packet");
    }
    return m_pointToPoint ? 2 : 0;
}

bool
PacedLink::Follow(const Object& owner)
{
    DataRateValue rate(m_deviceRate);
    TimeValue gap(m_deviceGap);
    const bool newRate = m_rateAccessor && m_rateAccessor->Get(PeekPointer(m_device), rate) &&
                         rate.Get() != m_deviceRate;
    const bool newGap =
        m_gapAccessor && m_gapAccessor->Get(PeekPointer(m_device), gap) && gap.Get() != m_deviceGap;
    if (!newRate && !newGap)
    {
        return false;
    }

    const DataRate oldRate = m_rate;
    const Time oldGap = std::exchange(m_gap, newGap ? gap.Get() : m_gap);
    const DataRate oldDeviceRate = std::exchange(m_deviceRate, rate.Get());
    m_deviceGap = gap.Get();
    Update();
    if (m_rate != oldRate)
    {
        ChangeLog::Note(owner, "the device's DataRate", Say(oldDeviceRate), Say(m_deviceRate));
    }
    if (m_gap != oldGap)
    {
        ChangeLog::Note(owner,
                        "the device's InterframeGap",
                        ToSettingText(oldGap),
                        ToSettingText(m_gap));
    }
    return true;
}

Time
PacedLink::GetTransmissionTime(uint32_t wireBytes) const
{
    // A large frame at a fine resolution takes the product past 64 bits.
    const uint64_t rate = m_rate.GetBitRate();
    const auto product = Uint128(wireBytes * 8ULL) * m_ticksPerSecond;
    const auto ticks = product <= UINT64_MAX ? product.convert_to<uint64_t>() / rate
                                             : (product / rate).convert_to<uint64_t>();
    return Time(std::max<int64_t>(1, ticks)) + m_gap;
}

Time
PacedLink::Prepare(uint32_t wireBytes)
{
    if (wireBytes != m_preparedBytes)
    {
        m_preparedBytes = wireBytes;
        m_preparedDuration = GetTransmissionTime(wireBytes);
        if (m_pointToPoint)
        {
            // The device rounds to the nearest tick. Left alone, it would fall a tick behind with
            // each frame of a burst and overrun the burst's window, so its gap gives that tick
            // back.
            m_deviceGap = m_rate == m_deviceRate
                              ? m_preparedDuration - m_rate.CalculateBytesTxTime(wireBytes)
                              : m_gap;
            m_pointToPoint->SetInterframeGap(m_deviceGap);
        }
    }
    return m_preparedDuration;
}

} // namespace ns3::vacation

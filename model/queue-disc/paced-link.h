/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PACED_LINK_H
#define VACATION_PACED_LINK_H

#include "ns3/data-rate.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"

namespace ns3
{

class PointToPointNetDevice;

namespace vacation
{

/// The link that a disc paces itself to. It follows the device's rate and keeps the device in step.
class PacedLink
{
  public:
    /// @param device the device, or null
    explicit PacedLink(Ptr<NetDevice> device);
    ~PacedLink();

    /// Release at @p rate, or at the device's if that is zero. @throws std::invalid_argument
    void SetRate(DataRate rate);

    /// @return the rate of release
    DataRate GetRate() const;

    /// @return the bytes that the device adds to a packet @throws std::invalid_argument if unknown
    uint32_t GetFraming() const;

    /// @return the size to which the device pads a shorter packet
    uint32_t GetPadding() const;
    /// Leave the channel free for as long as it needs, after frames with the device's own framing.
    void AwaitChannel();
    /// Read the device again, and announce any change as one of @p owner. @return whether it
    /// changed
    bool Follow(const Object& owner);

    /// @return how long a frame of @p wireBytes occupies the link
    Time GetTransmissionTime(uint32_t wireBytes) const;

    /// Ready the device for a frame of @p wireBytes. @return how long that occupies the link
    Time Prepare(uint32_t wireBytes);

    /// Let go of the device.
    void Release();

  private:
    /// @return whether the device is ns-3's Ethernet
    bool IsCsma() const;
    /// Work out the rate of release.
    void Update();

    Ptr<NetDevice> m_device;                     //!< The device, or null
    Ptr<PointToPointNetDevice> m_pointToPoint;   //!< The same, if it is of that kind
    Ptr<const AttributeAccessor> m_rateAccessor; //!< Reads its DataRate, if it has one
    Ptr<const AttributeAccessor> m_gapAccessor;  //!< Reads its InterframeGap, if it has one
    DataRate m_deviceRate{0};                    //!< Its rate, or zero
    DataRate m_askedRate{0};                     //!< The user's, or zero
    DataRate m_rate{0};                          //!< That of release
    Time m_gap;                                  //!< The user's pause after each frame
    Time m_deviceGap;            //!< The pause that the device was last seen or set to have
    uint64_t m_ticksPerSecond;   //!< Resolution of Time
    uint32_t m_preparedBytes{0}; //!< Size of the last frame sent
    Time m_preparedDuration;     //!< Its transmission time
};

} // namespace vacation

} // namespace ns3

#endif // VACATION_PACED_LINK_H

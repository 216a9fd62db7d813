/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DEVICE_MONITOR_H
#define VACATION_DEVICE_MONITOR_H

#include "model/prediction/meter/measurement.h"

#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/queue-item.h"

#include <deque>

namespace ns3::vacation
{

/// Notices a device that does not send what its disc releases, when the disc releases it.
class DeviceMonitor
{
  public:
    /// Sink of the disc's Dequeue.
    void OnRelease(Ptr<const QueueDiscItem> item);

    /// Sink of the device's MacTx.
    void OnHandOver(Ptr<const Packet> packet);
    /// The frame that the device was last given has gone to the disc first.
    void OnDivert();

    /// Sink of the device's PhyTxBegin.
    void OnSend(Ptr<const Packet> packet);

    /// Note that the device, of @p type, has no trace source for when it sends.
    void SetSilent(const std::string& type);

    /// Tell @p measurement of frames that passed the disc by, or that the device held back.
    void Report(Measurement& measurement) const;

  private:
    std::deque<std::pair<uint64_t, Time>> m_held; //!< Each frame in the device, and when it came
    uint64_t m_frames{0};                         //!< Frames that the device got
    uint64_t m_released{0};                       //!< Those that came from the disc
    uint64_t m_late{0};                           //!< Those that it sent late
    std::string m_silentType;                     //!< The device's type, if it cannot be watched
    Time m_longest;                               //!< The longest that one was held
};

} // namespace ns3::vacation

#endif // VACATION_DEVICE_MONITOR_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "device-monitor.h"

#include "model/policy/message-text.h"

#include "ns3/setting-text.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::vacation
{

void
DeviceMonitor::OnRelease(Ptr<const QueueDiscItem> /* item */)
{
    ++m_released;
}

void
DeviceMonitor::OnHandOver(Ptr<const Packet> packet)
{
    constexpr std::size_t MAX_HELD = 10000; // For a device that never reports a start
    ++m_frames;
    m_held.emplace_back(packet->GetUid(), Simulator::Now());
    if (m_held.size() > MAX_HELD)
    {
        m_held.pop_front();
    }
}

void
DeviceMonitor::OnDivert()
{
    if (!m_held.empty())
    {
        --m_frames;
        m_held.pop_back();
    }
}

void
DeviceMonitor::OnSend(Ptr<const Packet> packet)
{
    // The frames before it were dropped by the device.
    const auto found = std::find_if(m_held.begin(), m_held.end(), [&packet](const auto& held) {
        return held.first == packet->GetUid();
    });
    if (found != m_held.end())
    {
        const Time held = Simulator::Now() - found->second;
        m_late += held.IsStrictlyPositive();
        m_longest = std::max(m_longest, held);
        m_held.erase(m_held.begin(), found + 1);
    }
}

void
DeviceMonitor::SetSilent(const std::string& type)
{
    m_silentType = type;
}

void
DeviceMonitor::Report(Measurement& measurement) const
{
    if (!m_silentType.empty())
    {
        measurement.notes.push_back(
            "these results end where the disc releases a packet, and leave out any wait in the " +
            m_silentType);
    }
    // A stray frame moves few others, and is not worth the verdict.
    constexpr double STRAY_SHARE = 1e-3;
    if (m_frames > m_released)
    {
        const uint64_t strays = m_frames - m_released;
        const std::string sentence = Say(strays,
                                         " of the device's ",
                                         m_frames,
                                         " frames passed the disc by, as from a PacketSocket");
        if (strays > STRAY_SHARE * m_frames)
        {
            measurement.reasons.Add(Reason::OUTSIDE_RULE, sentence);
        }
        else
        {
            measurement.notes.push_back(sentence);
        }
    }
    if (m_late > 0)
    {
        measurement.notes.push_back(
            Say("the device held ",
                m_late,
                " of ",
                m_frames,
                " frames back by up to ",
                ToSettingText(m_longest),
                " after the disc released them, which these results leave out; a lower LinkRate or "
                "more Framing avoids that on an unshared link"));
    }
}

} // namespace ns3::vacation

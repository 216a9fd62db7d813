/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_REPLAY_SOURCE_H
#define VACATION_CAPTURE_REPLAY_SOURCE_H

#include "ns3/udp-frame-source.h"

#include <functional>
#include <memory>
#include <stdexcept>

namespace ns3
{

namespace vacation
{
class TraceFile;
}

/**
 * @ingroup vacation-queues
 * Replays the instants and sizes of a capture or a text table as UDP packets, once through.
 *
 * The first frame that passes the filter is sent when the application starts. A frame's size on
 * the wire is the size that its packet would have on Ethernet. A record above the attribute Mtu
 * is sent as several packets at one instant.
 */
class CaptureReplaySource : public UdpFrameSource
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    CaptureReplaySource();
    ~CaptureReplaySource() override;

    /**
     * Open the file now, so that a bad one is an exception here and not an abort at the start.
     * @throws std::runtime_error with a message that names the file
     */
    void Open();

    /**
     * Go through the frames without sending them.
     * @param visit called with each frame's time since the first, and the size of its IP packet
     * @return the file's faults
     */
    std::vector<std::string> Scan(const std::function<void(Time, uint32_t)>& visit) const;

    /**
     * @return the frames, for which the file is opened if need be
     * @throws std::runtime_error with a message that names the file
     */
    std::shared_ptr<const vacation::TraceFile> GetTrace() const;

    std::vector<std::string> GetWarnings() const override;

  private:
    std::optional<Frame> GetNextFrame() override;

    struct Playback;

    std::string m_file;                           //!< Path of the trace
    std::string m_filter;                         //!< Which frames to replay
    uint32_t m_mtu;                               //!< Records above it are split
    mutable std::unique_ptr<Playback> m_playback; //!< The open trace, and the place in it
    Time m_lastFrame;                             //!< Time of the last frame since the first
};
} // namespace ns3

#endif // VACATION_CAPTURE_REPLAY_SOURCE_H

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
class CaptureReader;
}

/**
 * @ingroup vacation-queues
 * Replays the instants and lengths of a pcap or pcapng file as UDP packets, once through.
 *
 * The first frame is sent when the application starts. Each frame's original length is its size
 * on the wire; IP fragments those above the device's MTU.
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
     * Read the whole file without sending it.
     * @param visit called with each frame's time since the first, and the size of its IP packet
     * @return the file's faults
     */
    std::vector<std::string> Scan(const std::function<void(Time, uint32_t)>& visit) const;

    std::vector<std::string> GetWarnings() const override;

  private:
    std::optional<Frame> GetNextFrame() override;

    std::string m_file;                                //!< Path of the capture
    std::unique_ptr<vacation::CaptureReader> m_reader; //!< The open capture
    Time m_lastFrame;                                  //!< Time of the last frame since the first
};
} // namespace ns3

#endif // VACATION_CAPTURE_REPLAY_SOURCE_H

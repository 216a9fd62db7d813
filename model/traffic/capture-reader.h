/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_READER_H
#define VACATION_CAPTURE_READER_H

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <queue>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

struct pcap;

namespace ns3::vacation
{

/**
 * Streams the instants and lengths of a pcap or pcapng file, in order of time.
 *
 * Only record headers are used, so the link type and the snap length do not matter.
 */
class CaptureReader
{
  public:
    /// A frame is sorted into place if it is written fewer than this many frames late.
    static constexpr std::size_t REORDER_DEPTH = 1024;

    /// One captured frame.
    struct Frame
    {
        int64_t nanoseconds; //!< Time since the first frame
        uint32_t bytes;      //!< Original length
    };

    /// @throws std::runtime_error, naming @p path, unless it is a capture with a whole frame
    explicit CaptureReader(std::string path);

    /// @return the next frame, or nothing at the end
    /// @throws std::runtime_error if the rest of the file is there but cannot be read
    std::optional<Frame> Next();
    /// @return the faults met so far
    std::vector<std::string> GetWarnings() const;

  private:
    /// Read until REORDER_DEPTH frames are pending or the file ends.
    void Fill();
    /// Throw an error that names the file.
    [[noreturn]] void Fail(const std::string& cause) const;

    using Pending = std::tuple<int64_t, uint64_t, uint32_t>; //!< Stamp, position, length

    std::string m_path;              //!< The file
    std::shared_ptr<pcap> m_capture; //!< The open file; null after its end
    std::priority_queue<Pending, std::vector<Pending>, std::greater<>> m_pending; //!< Read ahead
    uint64_t m_read{0};                                                           //!< Frames read
    int64_t m_baseSeconds{0}; //!< Second from which stamps are counted
    int64_t m_firstStamp{0};  //!< Earliest stamp
    int64_t m_lastStamp{0};   //!< Stamp of the last frame returned
    uint64_t m_late{0};       //!< Frames too late to be sorted
    bool m_cutOff{false};     //!< Whether the file ends inside a frame
};
} // namespace ns3::vacation

#endif // VACATION_CAPTURE_READER_H

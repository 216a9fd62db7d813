/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_FILE_H
#define VACATION_TRACE_FILE_H

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::vacation
{

class FrameStore;

/**
 * The frames of a capture or of a text table, in order of time.
 *
 * The input is parsed once, so that every fault is found before a run and later passes are cheap.
 * A forked process can go on using the object. doc/traces.rst has the formats and the limits.
 */
class TraceFile
{
  public:
    /// One frame.
    struct Frame
    {
        int64_t nanoseconds; //!< Time since the first frame
        uint32_t bytes;      //!< Size on Ethernet
    };

    /**
     * @param path a file or a pipe; "-" is standard input
     * @param filter an expression of tcpdump, a subject of a packet trace, or empty for all frames
     * @return at least one frame; the same object while it lives and the file is unchanged
     * @throws std::runtime_error with a message that names the file
     */
    static std::shared_ptr<const TraceFile> Open(const std::string& path,
                                                 const std::string& filter);

    /**
     * If @p path is a pipe, copy its bytes now and keep them for the life of the process, so that
     * forked children can open it too. It never throws for a bad input; Open reports that.
     */
    static void Hold(const std::string& path);

    /// Call @p visit with each block of the bytes at @p path, as far as they can be read.
    static void ForEachRawBlock(const std::string& path,
                                const std::function<void(std::string_view)>& visit);

    /// For Open: own the sorted @p frames and their @p warnings.
    TraceFile(std::unique_ptr<const FrameStore> frames, std::vector<std::string> warnings);
    ~TraceFile();

    /// @return the number of frames
    uint64_t GetNFrames() const;
    /// @return the nanoseconds from the first frame to the last
    int64_t GetSpan() const;
    /// @return the nanoseconds by which the first frame follows that of @p other, by their stamps
    int64_t GetLead(const TraceFile& other) const;
    /// @return the size of the largest frame
    uint32_t GetLargest() const;
    /// @return what a user should know about the input, in sentences that name it
    const std::vector<std::string>& GetWarnings() const;

    /// @return some thousands of frames from number @p first on; none past the end
    std::vector<Frame> ReadBlock(uint64_t first) const;

    /// Call @p visit with each Frame, in order of time.
    template <typename Visit>
    void ForEach(const Visit& visit) const
    {
        for (uint64_t first = 0; first < GetNFrames();)
        {
            const std::vector<Frame> block = ReadBlock(first);
            for (const Frame& frame : block)
            {
                visit(frame);
            }
            first += block.size();
        }
    }

  private:
    std::unique_ptr<const FrameStore> m_frames; //!< The frames
    std::vector<std::string> m_warnings;        //!< The warnings
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_FILE_H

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
class RecordSplitter;

/**
 * The frames of a capture or of a text table, in order of time.
 *
 * A record above the MTU counts as several frames, which are made as they are read.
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

    /// A place among the frames.
    struct Place
    {
        uint64_t record{0}; //!< Records before it
        uint32_t piece{0};  //!< Frames of the next record before it
    };

    static constexpr uint32_t MIN_MTU = 68;       //!< The least that IPv4 allows
    static constexpr uint32_t DEFAULT_MTU = 1500; //!< That of Ethernet
    static constexpr uint32_t MAX_MTU = 65535;    //!< It splits only what no IP packet can hold

    /**
     * @param path a file or a pipe; "-" is standard input
     * @param filter an expression of tcpdump, a subject of a packet trace, or empty for all frames
     * @param mtu the size of IP packet above which a record is split
     * @return at least one frame; the same object while it lives and the file is unchanged
     * @throws std::runtime_error with a message that names the file
     */
    static std::shared_ptr<const TraceFile> Open(const std::string& path,
                                                 const std::string& filter,
                                                 uint32_t mtu = DEFAULT_MTU);

    /**
     * If @p path is a pipe, copy its bytes now and keep them for the life of the process, so that
     * forked children can open it too. It never throws for a bad input; Open reports that.
     */
    static void Hold(const std::string& path);

    /// Call @p visit with each block of the bytes at @p path, as far as they can be read.
    static void ForEachRawBlock(const std::string& path,
                                const std::function<void(std::string_view)>& visit);

    /// For Open: own the sorted @p records, the @p splitter that has counted them, and @p warnings.
    TraceFile(std::unique_ptr<const FrameStore> records,
              std::unique_ptr<const RecordSplitter> splitter,
              std::vector<std::string> warnings);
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

    /// @return some thousands of frames from @p place, which moves past them; none at the end
    std::vector<Frame> ReadBlock(Place& place) const;

    /// Call @p visit with each Frame, in order of time.
    template <typename Visit>
    void ForEach(const Visit& visit) const
    {
        Place place;
        for (auto block = ReadBlock(place); !block.empty(); block = ReadBlock(place))
        {
            for (const Frame& frame : block)
            {
                visit(frame);
            }
        }
    }

  private:
    std::unique_ptr<const FrameStore> m_records;      //!< The records
    std::unique_ptr<const RecordSplitter> m_splitter; //!< Makes frames of them
    std::vector<std::string> m_warnings;              //!< The warnings
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_FILE_H

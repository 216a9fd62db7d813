/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FRAME_STORE_H
#define VACATION_FRAME_STORE_H

#include "model/trace/open-file.h"
#include "model/trace/trace-file.h"
#include "model/trace/trace-reading.h"

namespace ns3::vacation
{

/// Sorts frames by time in bounded memory. Frames with equal stamps keep their order.
class FrameStore
{
  public:
    using Frame = TraceFile::Frame; //!< What is stored

    /// The most frames in memory. More go to a temporary file, in sorted runs of this length.
    static constexpr std::size_t RUN_FRAMES = 1 << 19;

    /// Add a frame. @throws std::runtime_error if the frames then span more than 100 years
    void Add(Stamp stamp, uint32_t bytes);
    /// Sort the frames, after the last Add and before the first Read.
    void Finish();
    /// Fill @p block with the frames from number @p first on, timed from the earliest of all.
    void Read(uint64_t first, std::vector<Frame>& block) const;

    /// @return the number of frames
    uint64_t GetNFrames() const;
    /// @return the nanoseconds from the earliest frame to the latest
    int64_t GetSpan() const;
    /// @return the nanoseconds by which the earliest frame follows that of @p other
    int64_t GetLead(const FrameStore& other) const;

  private:
    /// Sort the frames in memory.
    void SortRun();
    /// Move the frames in memory to the file.
    void SpillRun();
    /// Replace the file with one in which the runs are merged.
    void MergeRuns();

    std::vector<Frame> m_run;         //!< The frames in memory
    std::unique_ptr<OpenFile> m_file; //!< The others, if any
    uint64_t m_count{0};              //!< Frames added
    Stamp m_origin;                   //!< Stamp of the first added, from which times are stored
    int64_t m_earliest{0};            //!< Least stored time
    int64_t m_latest{0};              //!< Greatest stored time
    bool m_inOrder{true};             //!< Whether the frames came sorted
};

} // namespace ns3::vacation

#endif // VACATION_FRAME_STORE_H

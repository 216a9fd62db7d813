/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "frame-store.h"

#include <algorithm>
#include <cstdlib>
#include <queue>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

using Frame = FrameStore::Frame;

constexpr int64_t MAX_SPAN_SECONDS = int64_t{100} * 365 * 86400;

[[noreturn]] void
RefuseSpan()
{
    throw std::runtime_error("it is stamped more than 100 years from an earlier frame");
}

/// Fill @p block from frame number @p first of @p file.
void
ReadFrames(const OpenFile& file, uint64_t first, std::vector<Frame>& block)
{
    const std::size_t bytes = block.size() * sizeof(Frame);
    if (file.ReadAt(first * sizeof(Frame), block.data(), bytes) != bytes)
    {
        throw std::runtime_error("the temporary file of a trace has lost frames");
    }
}

/// A place in one sorted run of a file.
struct RunCursor
{
    uint64_t unread;            //!< First frame after the block
    uint64_t end;               //!< First frame after the run
    std::vector<Frame> block{}; //!< Frames read ahead
    std::size_t place{0};       //!< The current frame in the block

    /// Go to the next frame, or at first to the first. @return whether there is one
    bool Advance(const OpenFile& file, uint64_t blockFrames)
    {
        if (++place >= block.size())
        {
            block.resize(std::min(blockFrames, end - unread));
            ReadFrames(file, unread, block);
            unread += block.size();
            place = 0;
        }
        return !block.empty();
    }
};

} // namespace

void
FrameStore::Add(Stamp stamp, uint32_t bytes)
{
    if (m_count++ == 0)
    {
        m_origin = stamp;
    }
    const int64_t seconds = stamp.seconds - m_origin.seconds;
    if (std::abs(seconds) > MAX_SPAN_SECONDS + 1)
    {
        RefuseSpan();
    }
    const int64_t time =
        seconds * NANOSECONDS_PER_SECOND + stamp.nanoseconds - m_origin.nanoseconds;
    m_inOrder = m_inOrder && time >= m_latest;
    m_earliest = std::min(m_earliest, time);
    m_latest = std::max(m_latest, time);
    if (GetSpan() > MAX_SPAN_SECONDS * NANOSECONDS_PER_SECOND)
    {
        RefuseSpan();
    }
    if (m_run.size() == RUN_FRAMES)
    {
        SpillRun();
    }
    m_run.push_back({time, bytes});
}

int64_t
FrameStore::GetLead(const FrameStore& other) const
{
    const int64_t seconds = m_origin.seconds - other.m_origin.seconds;
    if (std::abs(seconds) > MAX_SPAN_SECONDS + 1)
    {
        RefuseSpan();
    }
    return seconds * NANOSECONDS_PER_SECOND + m_origin.nanoseconds - other.m_origin.nanoseconds +
           m_earliest - other.m_earliest;
}

void
FrameStore::SortRun()
{
    if (!m_inOrder)
    {
        std::stable_sort(m_run.begin(), m_run.end(), [](const Frame& a, const Frame& b) {
            return a.nanoseconds < b.nanoseconds;
        });
    }
}

void
FrameStore::SpillRun()
{
    SortRun();
    if (!m_file)
    {
        m_file = OpenFile::MakeTemporary();
    }
    m_file->Append(m_run.data(), m_run.size() * sizeof(Frame));
    m_run.clear();
}

void
FrameStore::Finish()
{
    if (!m_file)
    {
        SortRun();
        return;
    }
    SpillRun();
    m_run = std::vector<Frame>();
    if (!m_inOrder)
    {
        MergeRuns();
    }
}

void
FrameStore::MergeRuns()
{
    std::vector<RunCursor> runs;
    for (uint64_t first = 0; first < m_count; first += RUN_FRAMES)
    {
        runs.push_back({first, std::min<uint64_t>(first + RUN_FRAMES, m_count)});
    }
    const std::size_t blockFrames = RUN_FRAMES / (runs.size() + 1);

    // The number of the run breaks ties, which keeps the sort stable.
    using Head = std::pair<int64_t, std::size_t>;
    std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
    const auto advance = [&](std::size_t index) {
        if (RunCursor& run = runs[index]; run.Advance(*m_file, blockFrames))
        {
            heads.emplace(run.block[run.place].nanoseconds, index);
        }
    };
    for (std::size_t index = 0; index < runs.size(); ++index)
    {
        advance(index);
    }

    auto merged = OpenFile::MakeTemporary();
    std::vector<Frame> block;
    while (!heads.empty())
    {
        const std::size_t index = heads.top().second;
        heads.pop();
        block.push_back(runs[index].block[runs[index].place]);
        advance(index);
        if (block.size() == blockFrames || heads.empty())
        {
            merged->Append(block.data(), block.size() * sizeof(Frame));
            block.clear();
        }
    }
    m_file = std::move(merged);
}

void
FrameStore::Read(uint64_t first, std::vector<Frame>& block) const
{
    if (m_file)
    {
        ReadFrames(*m_file, first, block);
    }
    else
    {
        std::copy_n(m_run.begin() + first, block.size(), block.begin());
    }
    for (Frame& frame : block)
    {
        frame.nanoseconds -= m_earliest;
    }
}

uint64_t
FrameStore::GetNFrames() const
{
    return m_count;
}

int64_t
FrameStore::GetSpan() const
{
    return m_latest - m_earliest;
}

} // namespace ns3::vacation

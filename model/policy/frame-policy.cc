/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "frame-policy.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <utility>

namespace ns3::vacation
{

namespace
{

// What the fields of MOB_SLP-REQ hold
constexpr uint64_t MAX_SHORT_FIELD = 255;
constexpr uint64_t MAX_WINDOW_BASE = 1023;
constexpr uint64_t MAX_WINDOW_FRAMES = MAX_WINDOW_BASE << 7;

constexpr uint64_t NO_FRAME = UINT64_MAX;
// Longer than any doubling takes, or any mismatch of a usual cycle with the frames
constexpr int LOOK_AHEAD_WINDOWS = 64;

/// @return the frame's length, which the PHY has cut by some nanoseconds, to a tenth of a ms
int64_t
ToNominal(int64_t frameTicks)
{
    const int64_t unit = MicroSeconds(100).GetTimeStep();
    return (frameTicks + unit / 2) / unit * unit;
}

bool
IsSleep(const PolicyRunner::Step& step)
{
    return step.kind == SleepPolicy::Period::SLEEP;
}

} // namespace

FramePolicy::FramePolicy(const SleepPolicy& policy, int64_t frameTicks, uint64_t frame)
    : m_past{PolicyRunner(policy, (frame - 1) * ToNominal(frameTicks))},
      m_frameTicks(ToNominal(frameTicks)),
      m_next(frame)
{
}

int64_t
FramePolicy::GetStart(uint64_t frame) const
{
    return (frame - 1) * m_frameTicks;
}

uint64_t
FramePolicy::Ask(Cursor& cursor, uint64_t frame) const
{
    // A policy that keeps to a grid must find itself at the end of its own period, and not a
    // rounding short of it or past a short one that follows.
    PolicyRunner::Step& step = cursor.step;
    const int64_t excess = step.end - GetStart(frame);
    const bool goesOn = step.end != PolicyRunner::ENDLESS &&
                        (IsSleep(step) || (excess > 0 && excess < m_frameTicks));
    cursor.start = std::max(cursor.start, goesOn ? step.end : GetStart(frame));
    step = cursor.runner.Ask(cursor.start);
    ++m_asked;
    if (step.EndsEarly() && step.kind != SleepPolicy::Period::AWAKE)
    {
        cursor.runner.Refuse("ends a period by the packets that wait, which 802.16e cannot signal: "
                             "a station does not know of them; leave out Until");
    }
    if (step.end == PolicyRunner::ENDLESS)
    {
        return NO_FRAME;
    }
    const int64_t length = step.end - cursor.start;
    const uint64_t frames =
        length == 0 ? 0 : std::max<int64_t>(1, (length + m_frameTicks / 2) / m_frameTicks);
    uint32_t exponent = 0;
    while (IsSleep(step) && frames >> exponent > MAX_WINDOW_BASE)
    {
        ++exponent;
    }
    return frames >> exponent << exponent;
}

void
FramePolicy::EndBusy(Cursor& cursor) const
{
    if (m_busySince > 0)
    {
        cursor.runner.NoteBusy(GetStart(m_busySince), GetStart(m_next), m_packets);
        cursor.step = {};
    }
}

std::optional<SleepRequest>
FramePolicy::FindRequest(uint64_t frame)
{
    if (m_isApproved)
    {
        EndSleep(frame, false);
    }
    const uint64_t first = frame + HANDSHAKE;
    while (m_next <= first)
    {
        // The time awake is counted from its own start, and a sleep from when it can begin.
        uint64_t from = m_next;
        Cursor ahead = m_past;
        EndBusy(ahead);
        uint64_t frames = Ask(ahead, from);
        if (IsSleep(ahead.step) && frames > 0 && from < first)
        {
            ahead = Cursor(m_past);
            EndBusy(ahead);
            ahead.step = {};
            frames = Ask(ahead, from = first);
        }
        if (IsSleep(ahead.step) && frames > 0)
        {
            if (frames > MAX_WINDOW_FRAMES)
            {
                ahead.runner.Refuse(Say("gives a sleep of ",
                                        frames,
                                        " frames, and 802.16e can signal at most ",
                                        MAX_WINDOW_FRAMES));
            }
            m_firstFrame = first;
            m_request = Plan(ahead, first, frames);
            m_planned.emplace(std::move(ahead));
            return m_request;
        }
        m_past = std::move(ahead);
        m_busySince = m_packets = 0;
        m_next = frames == NO_FRAME ? NO_FRAME : from + frames;
    }
    return std::nullopt;
}

SleepRequest
FramePolicy::Plan(Cursor ahead, uint64_t frame, uint32_t window) const
{
    const SleepRequest once{3, window, window, 1};
    SleepRequest repeated{1, window, window, 0};
    bool grows = true;
    for (int i = 0; i < LOOK_AHEAD_WINDOWS; ++i)
    {
        frame += repeated.final;
        const uint64_t listen = Ask(ahead, frame);
        if (window > MAX_SHORT_FIELD || IsSleep(ahead.step) || listen < 1 ||
            listen > MAX_SHORT_FIELD || (i > 0 && listen != repeated.listen))
        {
            return once;
        }
        frame += listen;
        const uint64_t next = Ask(ahead, frame);
        const uint64_t most = grows ? 2 * repeated.final : repeated.final;
        if (!IsSleep(ahead.step) || next < repeated.final ||
            next > std::min(most, MAX_WINDOW_FRAMES))
        {
            return once;
        }
        grows = next == 2 * repeated.final;
        repeated.final = next;
        repeated.listen = listen;
    }
    return repeated;
}

void
FramePolicy::NoteApproval()
{
    m_isApproved = true;
}

void
FramePolicy::EndSleep(uint64_t frame, bool waits)
{
    m_isApproved = false;
    if (frame < m_firstFrame)
    {
        return;
    }
    m_past = std::move(m_planned.value());
    m_busySince = m_packets = 0;
    const auto expect = [this](bool sleeps, uint64_t frames) {
        if (Ask(m_past, m_next) != frames || IsSleep(m_past.step) != sleeps)
        {
            m_past.runner.Refuse(Say("leaves a pattern that it had kept for ",
                                     LOOK_AHEAD_WINDOWS,
                                     " windows, which a class of 802.16e cannot follow"));
        }
        m_next += frames;
    };
    m_next = m_firstFrame + m_request.initial;
    for (uint64_t window = m_request.initial;
         m_request.type == 1 && frame >= m_next + m_request.listen;)
    {
        window = std::min<uint64_t>(2 * window, m_request.final);
        expect(false, m_request.listen);
        expect(true, window);
    }
    if (waits && frame == m_next)
    {
        AskToServe();
    }
    m_next = std::min(m_next, frame);
}

void
FramePolicy::AskToServe()
{
    // The pauses before service take no frames: the base station delivers as soon as a window ends.
    PolicyRunner& runner = m_past.runner;
    const int64_t arrival = m_past.step.end - 1;
    PolicyRunner::Step step = runner.Ask(m_past.step.end, 1, arrival);
    while (step.kind == SleepPolicy::Period::LISTEN && !step.EndsEarly() && !runner.IsStalled())
    {
        step = runner.Ask(step.end, 1, arrival);
    }
    if (step.kind < SleepPolicy::Period::WARM_UP)
    {
        runner.Refuse("lets a packet wait on after a window, which 802.16e cannot signal: the "
                      "traffic indication wakes the station");
    }
}

void
FramePolicy::NoteData(uint64_t frame)
{
    if (m_isApproved)
    {
        EndSleep(frame, true);
    }
    ++m_packets;
    NoteBacklog(frame);
}

void
FramePolicy::NoteBacklog(uint64_t frame)
{
    if (m_isApproved)
    {
        EndSleep(frame, false);
    }
    m_busySince = m_busySince > 0 ? m_busySince : frame;
    m_packets = std::max<uint64_t>(m_packets, 1);
    m_next = frame + 1;
}

uint64_t
FramePolicy::GetNAsked() const
{
    return m_asked;
}

uint64_t
FramePolicy::GetNextRequest() const
{
    return m_isApproved ? 0 : m_next - std::min(m_next, HANDSHAKE);
}

} // namespace ns3::vacation

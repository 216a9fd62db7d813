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

bool
IsSleep(const PolicyRunner::Step& step)
{
    return step.kind == SleepPolicy::Period::SLEEP;
}

} // namespace

FramePolicy::FramePolicy(const SleepPolicy& policy, int64_t frameTicks, uint64_t frame)
    : m_runner(policy, (frame - 1) * frameTicks),
      m_frameTicks(frameTicks),
      m_next(frame)
{
}

int64_t
FramePolicy::GetStart(uint64_t frame) const
{
    return (frame - 1) * m_frameTicks;
}

uint64_t
FramePolicy::CountFrames(const PolicyRunner::Step& step, uint64_t frame) const
{
    if (step.EndsEarly() && step.kind != SleepPolicy::Period::AWAKE)
    {
        m_runner.Refuse("ends a period by the packets that wait, which 802.16e cannot signal: a "
                        "station does not know of them; leave out Until");
    }
    if (step.end == PolicyRunner::ENDLESS)
    {
        return NO_FRAME;
    }
    const int64_t length = step.end - GetStart(frame);
    const uint64_t frames =
        length == 0 ? 0 : std::max<int64_t>(1, (length + m_frameTicks / 2) / m_frameTicks);
    uint32_t exponent = 0;
    while (IsSleep(step) && frames >> exponent > MAX_WINDOW_BASE)
    {
        ++exponent;
    }
    return frames >> exponent << exponent;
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
        PolicyRunner ahead(m_runner);
        const auto ask = [this](PolicyRunner& runner, uint64_t from) {
            if (m_busySince > 0)
            {
                runner.NoteBusy(GetStart(m_busySince), GetStart(m_next), m_packets);
            }
            return runner.Ask(GetStart(from));
        };
        uint64_t from = m_next;
        PolicyRunner::Step step = ask(ahead, from);
        if (IsSleep(step) && step.end > GetStart(from) && from < first)
        {
            ahead = PolicyRunner(m_runner);
            from = first;
            step = ask(ahead, from);
        }
        const uint64_t frames = CountFrames(step, from);
        if (IsSleep(step) && frames > 0)
        {
            if (frames > MAX_WINDOW_FRAMES)
            {
                ahead.Refuse(Say("gives a sleep of ",
                                 frames,
                                 " frames, and 802.16e can signal at most ",
                                 MAX_WINDOW_FRAMES));
            }
            m_firstFrame = first;
            m_request = Plan(std::move(ahead), first, frames);
            return m_request;
        }
        m_runner = std::move(ahead);
        m_busySince = m_packets = 0;
        m_next = frames == NO_FRAME ? NO_FRAME : from + frames;
    }
    return std::nullopt;
}

SleepRequest
FramePolicy::Plan(PolicyRunner ahead, uint64_t frame, uint32_t window) const
{
    constexpr int LOOK_AHEAD = 64; // Windows
    const SleepRequest once{3, window, window, 1};
    SleepRequest repeated{1, window, window, 0};
    bool grows = true;
    for (int i = 0; i < LOOK_AHEAD; ++i)
    {
        frame += repeated.final;
        const auto pause = ahead.Ask(GetStart(frame));
        const uint64_t listen = CountFrames(pause, frame);
        if (window > MAX_SHORT_FIELD || IsSleep(pause) || listen < 1 || listen > MAX_SHORT_FIELD ||
            (i > 0 && listen != repeated.listen))
        {
            return once;
        }
        frame += listen;
        const auto sleep = ahead.Ask(GetStart(frame));
        const uint64_t next = CountFrames(sleep, frame);
        const uint64_t most = grows ? 2 * repeated.final : repeated.final;
        if (!IsSleep(sleep) || next < repeated.final || next > std::min(most, MAX_WINDOW_FRAMES))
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
    if (m_busySince > 0)
    {
        m_runner.NoteBusy(GetStart(m_busySince), GetStart(m_next), m_packets);
        m_busySince = m_packets = 0;
    }
    const auto expect = [this](bool sleeps, uint64_t frames) {
        const auto step = m_runner.Ask(GetStart(m_next));
        if (IsSleep(step) != sleeps || CountFrames(step, m_next) != frames)
        {
            m_runner.Refuse("leaves a pattern of windows that it had kept for 64 of them, which a "
                            "class of 802.16e cannot follow; make one of those differ");
        }
        m_next += frames;
    };
    m_next = m_firstFrame;
    for (uint64_t window = m_request.initial;;
         window = std::min<uint64_t>(2 * window, m_request.final))
    {
        expect(true, window);
        if (m_request.type == 3 || frame < m_next + m_request.listen)
        {
            break;
        }
        expect(false, m_request.listen);
    }

    if (waits && frame == m_next)
    {
        AskToServe(GetStart(frame));
    }
    m_next = std::min(m_next, frame);
}

void
FramePolicy::AskToServe(int64_t now)
{
    // The pauses before service take no frames: the base station delivers as soon as a window ends.
    PolicyRunner::Step step = m_runner.Ask(now, 1, now);
    while (step.kind == SleepPolicy::Period::LISTEN && !step.EndsEarly() && !m_runner.IsStalled())
    {
        step = m_runner.Ask(step.end, 1, now);
    }
    if (step.kind < SleepPolicy::Period::WARM_UP)
    {
        m_runner.Refuse("lets a packet wait on after a window, which 802.16e cannot signal: the "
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
FramePolicy::GetNextRequest() const
{
    return m_isApproved ? 0 : m_next - std::min(m_next, HANDSHAKE);
}

} // namespace ns3::vacation

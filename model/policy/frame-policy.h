/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FRAME_POLICY_H
#define VACATION_FRAME_POLICY_H

#include "model/policy/policy-runner.h"

#include <optional>

namespace ns3::vacation
{

/// A sleep as MOB_SLP-REQ carries it. Lengths are in frames.
struct SleepRequest
{
    uint32_t type{3};    //!< 1 for doubling windows, or 3 for one
    uint32_t initial{1}; //!< The first window
    uint32_t final{1};   //!< The longest
    uint32_t listen{1};  //!< The listening window of type 1
};

/**
 * Turns the periods of a SleepPolicy into the sleep requests of IEEE 802.16e.
 *
 * A copy of the policy is asked what it would do if nothing came. Windows that double up to a last
 * one, with equal pauses, make one request of type 1. Any other window makes one of type 3. The
 * policy itself hears only of the periods that did begin.
 */
class FramePolicy
{
  public:
    /// The frames from a request to its first window.
    static constexpr uint64_t HANDSHAKE = 2;

    /// @param policy is copied @param frameTicks the frame @param frame the station's first
    FramePolicy(const SleepPolicy& policy, int64_t frameTicks, uint64_t frame);

    /// A packet has been delivered in @p frame, or has come to be sent.
    void NoteData(uint64_t frame);
    /// The station still holds packets in @p frame.
    void NoteBacklog(uint64_t frame);
    /// @return what a station that is awake asks for in @p frame; nothing if it stays awake
    std::optional<SleepRequest> FindRequest(uint64_t frame);
    /// The last request has been approved.
    void NoteApproval();
    /// @return the first frame in which FindRequest may give a request
    uint64_t GetNextRequest() const;

  private:
    /// @return the start of @p frame
    int64_t GetStart(uint64_t frame) const;
    /// @return the frames of @p step, which starts with @p frame, as near as a message can say
    uint64_t CountFrames(const PolicyRunner::Step& step, uint64_t frame) const;
    /// @return the request for a first @p window from @p frame on, after which @p ahead stands
    SleepRequest Plan(PolicyRunner ahead, uint64_t frame, uint32_t window) const;
    /// Let the policy hear of the approved sleep up to @p frame, in which a packet @p waits or not.
    void EndSleep(uint64_t frame, bool waits);
    /// Tell the policy of a packet that waits when a window ends at @p now.
    void AskToServe(int64_t now);

    PolicyRunner m_runner;    //!< The policy, with all that has surely happened
    int64_t m_frameTicks;     //!< The frame
    uint64_t m_next;          //!< The frame from which its next period runs
    SleepRequest m_request;   //!< The last request
    uint64_t m_firstFrame{0}; //!< Of that request's first window
    bool m_isApproved{false}; //!< Whether it was granted, and the policy has yet to hear of that
    uint64_t m_busySince{0};  //!< The first frame of a busy period that it has yet to hear of, or 0
    uint64_t m_packets{0};    //!< The packets of that period
};

} // namespace ns3::vacation

#endif // VACATION_FRAME_POLICY_H

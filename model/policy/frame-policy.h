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
    /// @return the periods that it has asked for, as a measure of its work
    uint64_t GetNAsked() const;

  private:
    /// The policy, and the period that it gave last.
    struct Cursor
    {
        PolicyRunner runner;       //!< The policy
        PolicyRunner::Step step{}; //!< Its last period
        int64_t start{0};          //!< The time that it was told for that
    };

    /// @return the frames of the next period of @p cursor, which starts with @p frame
    uint64_t Ask(Cursor& cursor, uint64_t frame) const;
    /// Tell @p cursor of the busy period that it has yet to hear of, if any.
    void EndBusy(Cursor& cursor) const;
    /// @return the start of @p frame
    int64_t GetStart(uint64_t frame) const;
    /// @return the request for a first @p window from @p frame on, after which @p ahead stands
    SleepRequest Plan(Cursor ahead, uint64_t frame, uint32_t window) const;
    /// Let the policy hear of the approved sleep up to @p frame, in which a packet @p waits or not.
    void EndSleep(uint64_t frame, bool waits);
    /// Tell the policy of a packet that waits when a window ends.
    void AskToServe();

    Cursor m_past;                   //!< The policy, with all that has surely happened
    std::optional<Cursor> m_planned; //!< The same, with the first window of the last request
    int64_t m_frameTicks;            //!< The nominal frame, without the rounding of the PHY
    uint64_t m_next;                 //!< The frame from which its next period runs
    SleepRequest m_request;          //!< The last request
    uint64_t m_firstFrame{0};        //!< Of that request's first window
    bool m_isApproved{false}; //!< Whether it was granted, and the policy has yet to hear of that
    uint64_t m_busySince{0};  //!< The first frame of a busy period that it has yet to hear of, or 0
    mutable uint64_t m_asked{0}; //!< The periods that it has asked for
    uint64_t m_packets{0};       //!< The packets of that period
};

} // namespace ns3::vacation

#endif // VACATION_FRAME_POLICY_H

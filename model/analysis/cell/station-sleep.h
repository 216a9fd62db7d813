/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef STATION_SLEEP_H
#define STATION_SLEEP_H

#include "model/policy/cell-description.h"
#include "model/policy/frame-policy.h"

#include "ns3/radio-state.h"

namespace ns3::vacation
{

/// The sleep classes of one station, as both ends see them when no message is lost.
class StationSleep
{
  public:
    /// The flows with a backlog, a bit for each.
    using Flows = uint64_t;

    /// @param cell the cell @param index the station; both must outlive this
    StationSleep(const CellDescription& cell, uint32_t index);

    /// What the base station sends for a station at the start of a frame.
    struct Messages
    {
        uint32_t responseBytes{0}; //!< Of its sleep response, if any
        bool listens{false};       //!< Whether a class waits for a traffic indication
        uint32_t indicated{0};     //!< The classes that get a positive one
    };

    /**
     * Go on to a frame.
     * @param frame its number
     * @param queued the downlink flows with packets
     * @param requested the uplink flows with a request
     * @return the messages
     */
    Messages StartFrame(uint64_t frame, Flows queued, Flows requested);

    /// @return the radio's state in this frame, bursts aside
    RadioState GetRadio() const;

    /// @return the frames for which a radio that is asleep is to stay so
    uint64_t CountSleepFrames() const;
    /// @return the flows that the base station leaves alone in this frame
    Flows GetAway() const;

    /// @return those for which the station may not ask now
    Flows GetSilent() const;

    /// @return whether the base station may poll the station
    bool IsReachable() const;

    /// The station hears the traffic indication.
    void HearIndication();

    /// It hears the sleep response, while it holds packets on @p backlog.
    void HearResponse(Flows backlog);

    /// It answers a poll, while it holds packets on @p backlog.
    void AnswerPoll(Flows backlog);

    /// It has received a packet on @p flow, or got one to send.
    void NoteAtStation(uint32_t flow);

    /// The base station has sent data on @p flow, or heard a request for it if @p uplink.
    void NoteAtBase(uint32_t flow, bool uplink);

    /// @return the first frame in which anything changes if no packet comes
    uint64_t GetNextChange() const;
    /// @return the periods that its policy has been asked for
    uint64_t GetNAsked() const;

  private:
    /// Where a class is in its timetable.
    enum Phase
    {
        AWAKE,
        APPROVED,
        ASLEEP,
        LISTENING
    };

    /// A class, as one end sees it.
    struct View
    {
        Phase phase{AWAKE};   //!< Its phase
        uint64_t until{0};    //!< The first frame after that
        uint64_t windows{0};  //!< The windows of this sleep so far
        bool wanted{true};    //!< Whether it is to sleep when nothing waits
        uint64_t lastData{0}; //!< The last frame with data, or zero
    };

    /// The base station's word to a class in this frame.
    enum Answer
    {
        NONE,
        APPROVAL,
        REFUSAL
    };

    /// A class.
    struct Class
    {
        CellDescription::Class rule; //!< Its settings; those of a policy, as of its last request
        Flows flows;                 //!< The flows that it covers
        View base{};                 //!< At the base station
        View station{};              //!< At the station
        bool asked{false};           //!< Whether a request awaits its answer
        bool indicated{false};       //!< Whether this frame's indication is positive
        Answer answer{NONE};         //!< This frame's response
        uint64_t retryAt{0};         //!< The first frame for another request
        uint64_t refusedUntil{0};    //!< The same, after a refusal
        bool reports{false};         //!< Whether the station is to say that it is awake

        /// @return whether waiting data keeps it from starting
        bool NeedsQuiet() const;
    };

    /// Take @p view of @p each on to the current frame.
    void Step(const Class& each, View& view) const;

    /// @return the first frame in which the idle timer of @p each lets its station ask for sleep
    static uint64_t GetFirstRequest(const Class& each);
    /// @return whether the timer or the policy of @p each lets the station ask now
    bool MayAsk(Class& each);
    /// End the sleep of @p each at the station.
    void Wake(Class& each) const;

    const CellDescription& m_cell;       //!< The cell
    uint32_t m_index;                    //!< The station
    std::vector<Class> m_classes;        //!< Its classes
    std::optional<FramePolicy> m_policy; //!< Runs the policy of its only class, if any
    uint64_t m_frame{0};                 //!< The current frame
};

} // namespace ns3::vacation

#endif // STATION_SLEEP_H

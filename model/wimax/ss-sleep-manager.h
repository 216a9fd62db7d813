/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SS_SLEEP_MANAGER_H
#define VACATION_SS_SLEEP_MANAGER_H

#include "ns3/sleep-radio.h"
#include "ns3/wimax-sleep-manager.h"

#include <memory>

namespace ns3
{

namespace vacation
{
class CellStation;
class FramePolicy;
} // namespace vacation

/**
 * @ingroup vacation-queues
 * A subscriber station's end of the sleep protocol. WimaxCell gives each station one.
 */
class SsSleepManager : public WimaxSleepManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    SsSleepManager();
    ~SsSleepManager() override;

    /// @return the station's radio, which traces its State
    Ptr<SleepRadio> GetRadio() const;

    /// Signature of Window: a sleep window starts, after @p earlier others of the same sleep.
    using WindowTracedCallback = void (*)(uint32_t classId, uint64_t earlier, uint32_t frames);

  private:
    friend class vacation::CellStation;

    /// Says whether uplink data waits on any connection that the given test accepts.
    using Backlog = std::function<bool(const std::function<bool(uint16_t)>&)>;

    /// Take on a station's classes; @p coverAll says whether they hold all of its connections.
    void Start(const std::vector<vacation::SleepClassEntry>& classes,
               bool coverAll,
               Backlog backlog,
               Time frameLength);

    /// Go on to @p frame. @return whether the radio is asleep, listening or idle in it
    vacation::RadioState StartFrame(uint64_t frame);

    /// @return the frames for which a radio that is asleep is to stay so
    uint64_t CountSleepFrames() const;
    /// Data has arrived on a connection, from the air or from above.
    void NoteData(uint16_t cid);

    /// @return whether a connection is outside a sleep window
    bool IsAvailable(uint16_t cid) const;

    /// @return the request to send in a poll, or null
    Ptr<Packet> TakeRequest();

    /// Handle MOB_SLP-RSP.
    void ReceiveResponse(Ptr<const Packet> message);

    /// Handle MOB_TRF-IND.
    void ReceiveIndication(Ptr<const Packet> message);

    /// @return whether its timer or its policy lets a class ask for sleep now
    bool IsReady(ClassState& state);
    /// End a sleep of type 1, and have the next poll tell the base station.
    void Wake(ClassState& state) const;

    /// @return whether uplink data of a class waits
    bool HasBacklog(const ClassState& state) const;

    uint32_t m_timeout;                              //!< Frames before a request is repeated
    Ptr<SleepRadio> m_radio;                         //!< The radio
    std::vector<ClassState> m_classes;               //!< By class id
    bool m_coverAll{false};                          //!< Whether every connection is in a class
    Backlog m_backlog;                               //!< Looks at the uplink queues
    Time m_frameLength;                              //!< From one frame to the next
    std::unique_ptr<vacation::FramePolicy> m_policy; //!< Runs the policy of its only class, if any
    uint64_t m_frame{0};                             //!< The current frame

    TracedCallback<uint32_t, uint64_t, uint32_t> m_windowTrace; //!< Window
};

} // namespace ns3

#endif // VACATION_SS_SLEEP_MANAGER_H

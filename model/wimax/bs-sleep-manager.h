/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_BS_SLEEP_MANAGER_H
#define VACATION_BS_SLEEP_MANAGER_H

#include "ns3/wimax-sleep-manager.h"

#include <map>

namespace ns3
{

namespace vacation
{
class CellCore;
}

/**
 * @ingroup vacation-queues
 * The base station's end of the sleep protocol. A WimaxCell has one.
 */
class BsSleepManager : public WimaxSleepManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

  private:
    friend class vacation::CellCore;

    /// Says whether data waits on a station's connections that the test accepts, by direction.
    using Backlog =
        std::function<bool(uint32_t station, bool downlink, const std::function<bool(uint16_t)>&)>;

    /// The messages of one frame.
    struct Messages
    {
        std::map<uint32_t, Ptr<Packet>> responses; //!< By station
        Ptr<Packet> indication;                    //!< Null unless a class of type 1 listens
    };

    /// A station has entered. Of its classes, only those that this end starts are read.
    void AddStation(uint32_t station,
                    const std::vector<vacation::SleepClassEntry>& classes,
                    bool coverAll);

    /// Go on to @p frame. @return its messages, which must be sent in it or never
    Messages StartFrame(uint64_t frame, const Backlog& backlog);

    /// @return whether the station is sure to hear a connection in this frame
    bool IsAvailable(uint32_t station, uint16_t cid) const;

    /// @return whether the station's radio is sure to be on in this frame
    bool IsReachable(uint32_t station) const;

    /// Data was sent on a connection, or the station asked to send some.
    void NoteData(uint32_t station, uint16_t cid, bool uplink);

    /// Handle MOB_SLP-REQ.
    void ReceiveRequest(uint32_t station, Ptr<const Packet> message);

    /// A station's classes.
    struct Sleeper
    {
        std::vector<ClassState> classes; //!< By class id
        std::vector<bool> asked;         //!< Whether each awaits an answer
        bool coverAll{false};            //!< Whether every connection is in a class
    };

    /// @return the first frame of a sleep that is approved in @p frame
    static uint64_t ChooseStart(uint32_t station,
                                const vacation::SleepClass& definition,
                                uint64_t frame);

    bool m_approve;                  //!< Whether requests are granted
    uint32_t m_retryDelay;           //!< Frames that a refused station must wait
    std::vector<Sleeper> m_sleepers; //!< By station
    uint64_t m_frame{0};             //!< The current frame
    uint16_t m_nextSleepId{0};       //!< Ids wrap; a shared one only wakes a class needlessly
};

} // namespace ns3

#endif // VACATION_BS_SLEEP_MANAGER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef TDM_SINK_H
#define TDM_SINK_H

#include "ns3/application.h"
#include "ns3/event-id.h"
#include "ns3/random-variable-stream.h"
#include "ns3/satop-header.h"
#include "ns3/socket.h"
#include "ns3/traced-callback.h"
#include "ns3/vacation-queues-compat.h"

#include <memory>

namespace ns3
{

namespace vacation
{
class Playout;
}

/**
 * @ingroup vacation-queues
 * Plays a TdmSource's bit stream out by the line's clock, and checks it against the test pattern.
 *
 * Each payload waits in a bounded store until it is due. One that is missing then is replaced by
 * filler. The sink locks to whatever sequence number comes first.
 */
class TdmSink : public Application
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    TdmSink();
    ~TdmSink() override;

    /// Fix the stream of the oscillator's noise to @p stream. @return the number of streams used
    VACATION_APPLICATION_VIRTUAL int64_t AssignStreams(int64_t stream)
        VACATION_APPLICATION_OVERRIDE;

    /// Where the line's clock comes from.
    enum ClockRecovery
    {
        NONE,    //!< It runs at its oscillator's rate
        ADAPTIVE //!< It is steered by the arrivals
    };

    /// What the sink has seen.
    struct Counts
    {
        uint64_t played{0};         //!< Payloads of the line, with the lost ones
        uint64_t lost{0};           //!< Those that were replaced by filler
        uint64_t reordered{0};      //!< Packets that came after a later one, but in time
        uint64_t duplicates{0};     //!< Packets that had come before
        uint64_t late{0};           //!< Packets that came after they were due or given up
        uint64_t malformed{0};      //!< Packets of the wrong size
        uint64_t underruns{0};      //!< Times that the store ran empty
        uint64_t bitErrors{0};      //!< Bits that differ from the pattern, in lost packets too
        uint64_t overruns{0};       //!< Times that the store was too full, and shed payloads
        uint64_t strays{0};         //!< Packets that were over a second away from the stream
        uint64_t relocks{0};        //!< Times that the sink locked anew
        uint64_t lossStates{0};     //!< Times that it entered the loss-of-packet state
        uint64_t circuitFaults{0};  //!< Payloads with the L bit, which were played as all ones
        uint64_t remoteLosses{0};   //!< Packets with the R bit
        uint64_t erroredSeconds{0}; //!< Available seconds with any filler
        uint64_t severelyErroredSeconds{0}; //!< Those with 30% filler, or the loss-of-packet state
        uint64_t unavailableSeconds{0};     //!< From ten such in a row, until ten that are not
        uint64_t underrunPayloads{0}; //!< Payloads that found the store empty: RFC 5604's underruns
    };

    /// @return the counts so far
    const Counts& GetCounts() const;

    /// @return whether the sink is in the loss-of-packet state
    bool IsInLossState() const;

    /// Signature of Play: the payload @p index of the line is played, or filled in if @p lost.
    using PlayTracedCallback = void (*)(uint64_t index, bool lost);

    /// Signature of Rx and Playout: a payload, and a time that each describes.
    using PayloadTracedCallback = void (*)(Ptr<const Packet> payload, Time time);

    /// Signature of LossState.
    using LossStateTracedCallback = void (*)(bool entered);

  protected:
    void DoDispose() override;

  private:
    friend class TdmPseudowire;
    friend class vacation::Playout;

    void StartApplication() override;
    void StopApplication() override;

    /// @return whether it has started, and not stopped
    bool IsListening() const;

    /// The socket's receive callback.
    void Receive(Ptr<Socket> socket);

    /// Play what is due, and set the timer.
    void Wake();

    /// The far end has begun to send, so silence is now a fault.
    void SetUp();

    /// The far end stops after @p lastSequence, so silence after that is none.
    void TearDown(uint16_t lastSequence);

    /// @return when the payload that was played last was due
    Time GetLastDue() const;

    vacation::TdmLine::Type m_lineType; //!< The Line attribute
    uint32_t m_payloadSize;             //!< The bytes of a payload, or 0
    uint16_t m_port;                    //!< The UDP port
    uint32_t m_reorderDepth;            //!< How long a gap is left open
    Time m_playoutDelay;                //!< The store's fill at a lock
    Time m_storeDepth;                  //!< Its greatest fill, or 0
    uint8_t m_filler;                   //!< The byte for missing ones
    uint32_t m_missingPackets;          //!< Those that start the loss-of-packet state
    uint32_t m_goodPackets;             //!< Those that end it
    uint32_t m_slipPackets;             //!< Late ones after which the store fills again
    Time m_setUpTimeout;                //!< How long the set-up may take
    ClockRecovery m_recovery;           //!< The ClockRecovery attribute
    Time m_recoveryWindow;              //!< The window of its filter
    Time m_recoveryMemory;              //!< The memory of its loop
    double m_pullRange;                 //!< Its range in ppm
    double m_oscillatorOffset;          //!< How fast the oscillator runs, in ppm
    double m_oscillatorDrift;           //!< How that grows, in ppm a second
    double m_oscillatorNoise;           //!< Its Allan deviation over a second, in ppm
    int64_t m_stream{-1};               //!< That of the noise
    Ptr<NormalRandomVariable> m_noise;  //!< Null if there is none

    std::vector<Ptr<Socket>> m_sockets;           //!< For IPv4 and IPv6
    std::unique_ptr<vacation::Playout> m_playout; //!< From the start on
    bool m_isUp{false};                           //!< Whether the far end is known to be sending
    EventId m_timer;                              //!< The next payload, or the set-up's timeout

    TracedCallback<uint64_t, bool> m_playTrace;             //!< Play
    TracedCallback<Ptr<const Packet>, Time> m_rxTrace;      //!< Rx
    TracedCallback<Ptr<const Packet>, Time> m_playoutTrace; //!< Playout
    TracedCallback<bool> m_lossStateTrace;                  //!< LossState
};

} // namespace ns3

#endif // TDM_SINK_H

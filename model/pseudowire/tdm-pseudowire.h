/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TDM_PSEUDOWIRE_H
#define VACATION_TDM_PSEUDOWIRE_H

#include "ns3/jitter-buffer-queue-disc.h"
#include "ns3/tdm-sink.h"
#include "ns3/tdm-source.h"

namespace ns3
{

/**
 * @ingroup vacation-queues
 * The parts of a pseudowire, as one mechanism for the predictor.
 */
class TdmPseudowire : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// Let the source signal its start and its end to the sink, as a control plane would, and start
    /// the trace source TimeError. TdmPseudowireHelper does this.
    void Join();

    /// Signature of TimeError: the sink's clock is @p seconds behind the source's, at its beat @p
    /// due.
    using TimeErrorTracedCallback = void (*)(Time due, double seconds);

    Ptr<TdmSource> source;             //!< Frames the line
    Ptr<JitterBufferQueueDisc> buffer; //!< On the gateway's device towards the sink; or null
    Ptr<TdmSink> sink;                 //!< Rebuilds the line
    Ptr<NetDevice> gateway;            //!< The last router's device towards the sink

    ~TdmPseudowire() override;

  private:
    /// The deployment cases of ITU-T G.8261.
    enum Budget
    {
        CASE_1,
        CASE_2A
    };

    /// Sink of the sink's Play.
    void OnPlay(uint64_t index, bool lost);

    Budget m_budget{CASE_1};                       //!< The WanderBudget attribute
    std::optional<Time> m_lastDue;                 //!< The sink's last beat
    double m_timeError{0};                         //!< Seconds by which its clock is behind
    bool m_joined{false};                          //!< Whether Join has been called
    TracedCallback<Time, double> m_timeErrorTrace; //!< TimeError
};

} // namespace ns3

#endif // VACATION_TDM_PSEUDOWIRE_H

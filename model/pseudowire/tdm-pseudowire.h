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
 * The three parts of a pseudowire, as one mechanism for the predictor.
 */
class TdmPseudowire : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    Ptr<TdmSource> source;             //!< Frames the line
    Ptr<JitterBufferQueueDisc> buffer; //!< On the gateway's device towards the sink
    Ptr<TdmSink> sink;                 //!< Rebuilds the line
};

} // namespace ns3

#endif // VACATION_TDM_PSEUDOWIRE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_DIVERTING_QUEUE_H
#define VACATION_DIVERTING_QUEUE_H

#include "ns3/drop-tail-queue.h"
#include "ns3/net-device.h"
#include "ns3/queue-disc.h"

namespace ns3::vacation
{

/**
 * Stands before the TxQueue of an Ethernet device, and sends the frames that have not come from its
 * root disc through that first.
 *
 * A packet socket and a bridge call the device itself, and its queue is the only place where their
 * frames can be caught. The old queue still sees each frame, so its traces and its flow control
 * work.
 */
class DivertingQueue : public DropTailQueue<Packet>
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return whether @p device is of a kind that such a queue can serve
    static bool CanServe(const NetDevice& device);
    /// @return the queue of @p device, which from now on diverts to @p disc; null for another kind
    static Ptr<DivertingQueue> Install(Ptr<NetDevice> device, QueueDisc& disc);

    /// Divert no more to @p disc.
    void Release(const QueueDisc& disc);
    /// Let @p item pass, which the disc is about to hand to the device.
    void Expect(Ptr<const QueueDiscItem> item);

    bool Enqueue(Ptr<Packet> frame) override;
    Ptr<Packet> Dequeue() override;

  private:
    QueueDisc* m_disc{nullptr};          //!< Gets the frames, unless it is null
    bool m_hasHeaders{false};            //!< Whether they have an Ethernet header, and not a tag
    Ptr<Queue<Packet>> m_old;            //!< The device's own queue
    Ptr<const QueueDiscItem> m_expected; //!< What the disc has released
};

} // namespace ns3::vacation

#endif // VACATION_DIVERTING_QUEUE_H

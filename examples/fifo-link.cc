/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// ns-3's own FifoQueueDisc as an M/G/1 queue: the baseline with no vacations. The module knows
// nothing of that disc, so this is also how to give a mechanism of your own a prediction.

#include "ns3/core-module.h"
#include "ns3/fifo-queue-disc.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/vacation-queues-module.h"

#include <queue>

using namespace ns3;

/// Follows a FIFO on a point-to-point link. A wait ends on the wire, as the device queues too.
class FifoProbe : public MechanismProbe
{
  public:
    FifoProbe(Ptr<Object> disc, Ptr<NetDevice> device, DataRate rate)
        : m_disc(disc),
          m_device(device),
          m_rate(rate)
    {
    }

    void Start() override
    {
        Listen(m_disc, "Enqueue", MakeCallback(&FifoProbe::OnEnqueue, this));
        Listen(m_disc, "DropBeforeEnqueue", MakeCallback(&FifoProbe::OnDrop, this));
        Listen(m_device, "PhyTxBegin", MakeCallback(&FifoProbe::OnSend, this));
    }

    Prediction Predict(uint32_t /* subject */, const Traffic& traffic) const override
    {
        // The formula of Pollaczek and Khinchine
        const vacation::DurationLaw service = traffic.size.Scale(8.0 / m_rate.GetBitRate());
        const double load = traffic.rate * service.GetMean();
        return {load, traffic.rate * service.GetSecondMoment() / (2 * (1 - load))};
    }

  private:
    static constexpr uint32_t PPP_HEADER = 2;

    void OnEnqueue(Ptr<const QueueDiscItem> item)
    {
        NoteArrival(0, item->GetSize() + PPP_HEADER);
        m_arrivals.push(Simulator::Now());
    }

    void OnDrop(Ptr<const QueueDiscItem> item, const char* reason)
    {
        NoteArrival(0, item->GetSize() + PPP_HEADER);
        NoteDrop(0, item->GetSize() + PPP_HEADER, Simulator::Now(), reason);
    }

    void OnSend(Ptr<const Packet> frame)
    {
        const uint32_t bytes = frame->GetSize();
        NoteService(0, bytes, m_arrivals.front(), m_rate.CalculateBytesTxTime(bytes));
        m_arrivals.pop();
    }

    Ptr<Object> m_disc;
    Ptr<NetDevice> m_device;
    DataRate m_rate;
    std::queue<Time> m_arrivals;
};

static void
Build(StudyRun& run)
{
    const DataRate rate = run.Get("linkRate").AsRate();
    const SingleLinkHelper link(rate);
    TrafficControlHelper fifo;
    fifo.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("1000000p"));
    fifo.Uninstall(link.GetDevice());
    const auto disc = fifo.Install(link.GetDevice()).Get(0);

    MechanismProbe::Register(FifoQueueDisc::GetTypeId(),
                             [device = PeekPointer(link.GetDevice()), rate](Ptr<Object> mechanism) {
                                 return std::make_unique<FifoProbe>(mechanism, device, rate);
                             });
    run.Prefers("sizes", "packetSize");
    link.AddSources(run.Offer(disc,
                              {run.Get("arrivalRate").AsNumberIn(1e-9, 1e9)},
                              run.Get("packetSize").AsCount(30, 65537)));
    link.EnablePcap(run.Get("pcap").GetText());
}

int
main(int argc, char* argv[])
{
    StudyHelper study("fifo-link", "Sends Poisson traffic through ns-3's own FIFO queue disc.");
    study.AddLawFlags();
    study.AddFlag("linkRate", "8Mbps", "The link's rate");
    study.AddFlag("packetSize", "1000", "Bytes on the wire");
    study.AddFlag("arrivalRate", "800", "Packets a second");
    study.LinkFlag("linkRate", "ns3::PointToPointNetDevice::DataRate");
    study.LinkFlag("arrivalRate", "ns3::PoissonSource::Rate");
    return study.Run(argc, argv, Build);
}

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "utils/benchmarks/benchmark.h"

#include "ns3/double.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/poisson-source.h"
#include "ns3/simulator.h"
#include "ns3/single-link-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"

namespace ns3::vacation::benchmark
{

namespace
{

/// The link programs' network and traffic, with ns-3's FifoQueueDisc, PacketSink and FlowMonitor.
void
RunFifo(double packets)
{
    constexpr double RATE = 800;
    const SingleLinkHelper link(DataRate("8Mbps"));
    TrafficControlHelper fifo;
    fifo.Uninstall(link.GetDevice());
    fifo.SetRootQueueDisc("ns3::FifoQueueDisc");
    fifo.Install(link.GetDevice());
    link.GetDevice()->GetNode()->AddApplication(
        CreateObjectWithAttributes<PoissonSource>("Remote",
                                                  AddressValue(link.GetSinkAddress()),
                                                  "Rate",
                                                  DoubleValue(RATE),
                                                  "MaxPackets",
                                                  UintegerValue(packets)));
    FlowMonitorHelper monitor;
    monitor.InstallAll();
    Simulator::Stop(Seconds(1.01 * packets / RATE));
    Simulator::Run();
    Simulator::Destroy();
}

const Baseline g_fifo("fifo", RunFifo);

} // namespace

} // namespace ns3::vacation::benchmark

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ANALYTIC_PREDICTOR_HELPER_H
#define VACATION_ANALYTIC_PREDICTOR_HELPER_H

#include "ns3/application.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/queue-disc-container.h"
#include "ns3/vacation-report.h"

#include <memory>
#include <stdexcept>
#include <vector>

namespace ns3
{

namespace vacation
{
class ProbeSet;
}

/**
 * @ingroup vacation-queues
 * Reports the queueing model's estimates beside what a mechanism did in the simulation.
 *
 * The helper reads the settings from the installed mechanism and listens to its trace sources,
 * so it changes no packet's timing. Install it before the simulation or after a warm-up, and keep
 * it until the report is taken.
 */
class AnalyticPredictorHelper
{
  public:
    AnalyticPredictorHelper();
    ~AnalyticPredictorHelper();

    /// Watch @p mechanism, which is one of this module's or has a registered MechanismProbe.
    void Install(Ptr<Object> mechanism);

    /// The same, for a pointer to the mechanism's own class.
    template <typename Mechanism>
    void Install(Ptr<Mechanism> mechanism)
    {
        Install(Ptr<Object>(mechanism));
    }

    /// Watch those of @p discs that have a probe; there must be one at least.
    void Install(const QueueDiscContainer& discs);

    /**
     * Name a source of a class or station. Once all its sources are named, the prediction uses the
     * sum of the laws in their attributes in place of a measured one, and needs no run.
     * @param mechanism an installed mechanism
     * @param subject the class or station
     * @param source one of this module's sources, an OnOffApplication or a UdpClient
     */
    void DeclareTraffic(Ptr<Object> mechanism, uint32_t subject, Ptr<Application> source);

    /**
     * Report each flow between @p nodes from end to end, over IPv4 or IPv6, and each port on their
     * ways. The flows of this module's sources, of an OnOffApplication and of a UdpClient are
     * predicted with no run. Call it before the simulation.
     * @param nodes the sources and the destinations
     * @param deadline the longest delay that the packets from these nodes may have; zero for none
     */
    void FollowFlows(const NodeContainer& nodes, Time deadline = Time(0));

    /// After FollowFlows, give the flow of one such @p source a @p deadline of its own.
    void SetDeadline(Ptr<Application> source, Time deadline);

    /// Put @p name before the names of an installed mechanism's classes or stations.
    void SetName(Ptr<Object> mechanism, const std::string& name);

    /// Set the orders of the reported quantiles, each from 0.000001 to 0.999999.
    void SetQuantiles(const std::vector<double>& orders);

    /// Also report the smallest buffer that loses at most the share @p loss, from 1e-30 to below 1.
    void SetLossTarget(double loss);

    /// Write a CSV row for each packet to @p path. @throws std::runtime_error if it cannot
    void EnablePacketTrace(const std::string& path);

    /**
     * @return the results so far; before the run, the predictions for declared traffic
     * @throws std::runtime_error if the packet trace could not be written
     */
    vacation::Report GetReport() const;

  private:
    friend class StudyRun;

    std::unique_ptr<vacation::ProbeSet> m_probes; //!< One for each mechanism
};

} // namespace ns3

#endif // VACATION_ANALYTIC_PREDICTOR_HELPER_H

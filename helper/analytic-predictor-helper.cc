/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "analytic-predictor-helper.h"

#include "helper/flow/ip-flow-probe.h"
#include "helper/flow/wire-probe.h"
#include "helper/probe/probe-set.h"
#include "helper/probe/probe-table.h"
#include "model/prediction/verdict.h"

#include "ns3/abort.h"

#include <algorithm>

namespace ns3
{

AnalyticPredictorHelper::AnalyticPredictorHelper()
    : m_probes(std::make_unique<vacation::ProbeSet>())
{
}

AnalyticPredictorHelper::~AnalyticPredictorHelper() = default;

void
AnalyticPredictorHelper::Install(Ptr<Object> mechanism)
{
    const auto factory = vacation::FindProbeFactory(mechanism);
    if (const auto wire = DynamicCast<TdmPseudowire>(mechanism); wire && !factory)
    {
        NS_ABORT_MSG_UNLESS(wire->source && wire->sink,
                            "a TdmPseudowire needs a source and a sink");
        if (!m_probes->Find(wire))
        {
            m_probes->Add(wire, vacation::CreateWireProbe(wire, m_probes->lineFlows));
        }
        return;
    }
    NS_ABORT_MSG_UNLESS(
        factory,
        "AnalyticPredictorHelper: there is no model of "
            << (mechanism ? mechanism->GetInstanceTypeId().GetName() : "a null pointer")
            << "; MechanismProbe::Register adds one");
    m_probes->Add(mechanism, factory(mechanism));
}

void
AnalyticPredictorHelper::Install(const QueueDiscContainer& discs)
{
    bool found = false;
    for (auto disc = discs.Begin(); disc != discs.End(); ++disc)
    {
        if (vacation::FindProbeFactory(*disc))
        {
            Install(*disc);
            found = true;
        }
    }
    NS_ABORT_MSG_UNLESS(found, "AnalyticPredictorHelper: none of these queue discs has a model");
}

void
AnalyticPredictorHelper::DeclareTraffic(Ptr<Object> mechanism,
                                        uint32_t subject,
                                        Ptr<Application> source)
{
    auto* probe = m_probes->Find(mechanism);
    NS_ABORT_MSG_UNLESS(probe, "AnalyticPredictorHelper: call Install before DeclareTraffic");
    NS_ABORT_MSG_UNLESS(subject < probe->GetNSubjects(),
                        "AnalyticPredictorHelper: there is no " << probe->GetName(subject));
    probe->Declare(subject, source);
}

void
AnalyticPredictorHelper::FollowFlows(const NodeContainer& nodes, Time deadline)
{
    NS_ABORT_MSG_IF(deadline.IsStrictlyNegative(),
                    "AnalyticPredictorHelper: a deadline is negative");
    if (!m_probes->Find(nullptr))
    {
        m_probes->Add(nullptr, std::make_unique<vacation::IpFlowProbe>());
    }
    dynamic_cast<vacation::IpFlowProbe&>(*m_probes->Find(nullptr)).Follow(nodes, deadline);
}

void
AnalyticPredictorHelper::SetDeadline(Ptr<Application> source, Time deadline)
{
    auto* probe = dynamic_cast<vacation::IpFlowProbe*>(m_probes->Find(nullptr));
    NS_ABORT_MSG_UNLESS(probe, "AnalyticPredictorHelper: call FollowFlows before SetDeadline");
    NS_ABORT_MSG_IF(deadline.IsStrictlyNegative(),
                    "AnalyticPredictorHelper: a deadline is negative");
    try
    {
        probe->SetDeadline(source, deadline);
    }
    catch (const std::invalid_argument& error)
    {
        NS_ABORT_MSG("AnalyticPredictorHelper: " << error.what());
    }
}

void
AnalyticPredictorHelper::SetName(Ptr<Object> mechanism, const std::string& name)
{
    NS_ABORT_MSG_UNLESS(m_probes->Find(mechanism),
                        "AnalyticPredictorHelper: call Install before SetName");
    m_probes->SetName(mechanism, name);
}

void
AnalyticPredictorHelper::SetQuantiles(const std::vector<double>& orders)
{
    auto& quantiles = m_probes->ChangeQuestions().quantiles;
    quantiles.clear();
    for (const double order : orders)
    {
        NS_ABORT_MSG_UNLESS(
            order >= 1e-6 && order <= 0.999999,
            "AnalyticPredictorHelper: a quantile's order must be from 0.000001 to 0.999999");
        if (std::count(quantiles.begin(), quantiles.end(), order) == 0)
        {
            quantiles.push_back(order);
        }
    }
}

void
AnalyticPredictorHelper::SetLossTarget(double loss)
{
    NS_ABORT_MSG_UNLESS(loss >= 1e-30 && loss < 1,
                        "AnalyticPredictorHelper: a loss target must be from 1e-30 to below 1");
    m_probes->ChangeQuestions().lossTarget = loss;
}

void
AnalyticPredictorHelper::EnablePacketTrace(const std::string& path)
{
    m_probes->OpenPacketTrace(path);
}

vacation::Report
AnalyticPredictorHelper::GetReport() const
{
    return m_probes->GetReport({}, vacation::REPORT_RISK);
}

} // namespace ns3

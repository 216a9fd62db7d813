/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "mechanism.h"

namespace ns3::vacation
{

std::unique_ptr<ClassMeter>
Mechanism::CreateMeter(uint32_t /* subject */, QueueMeter& /* queue */) const
{
    return nullptr;
}

bool
Mechanism::TakesShape(const Arrivals& /* law */) const
{
    return false;
}

double
Mechanism::GetLoad(uint32_t /* subject */, const Arrivals& /* law */) const
{
    return 0;
}

bool
Mechanism::ExceedsLoad(uint32_t subject, const Arrivals& law, double most) const
{
    return GetLoad(subject, law) > most;
}

bool
Mechanism::CanRecur(uint32_t /* subject */) const
{
    return false;
}

std::unique_ptr<Recursion>
Mechanism::CreateRecursion(const std::vector<QueueListener*>& /* listeners */,
                           DrawSource& /* draws */) const
{
    return nullptr;
}

std::unique_ptr<DrawSource>
Mechanism::CreateDraws(uint64_t /* seed */) const
{
    return nullptr;
}

std::unique_ptr<WorstCase>
Mechanism::CreateWorstCase(uint32_t /* subject */, bool /* withMeans */) const
{
    return nullptr;
}

std::vector<std::unique_ptr<WorstCase>>
Mechanism::CreateWorstCases(uint32_t subjects) const
{
    std::vector<std::unique_ptr<WorstCase>> cases;
    for (uint32_t i = 0; i < subjects; ++i)
    {
        cases.push_back(CreateWorstCase(i, true));
    }
    return cases;
}

void
Mechanism::BoundAhead(uint32_t /* subject */,
                      const Traffic& /* traffic */,
                      Forecast& /* forecast */) const
{
}

bool
Mechanism::IsMovedBy(uint32_t /* subject */, uint32_t /* other */) const
{
    return coupling >= WEAK;
}

bool
Mechanism::CanLock(uint32_t /* subject */) const
{
    return true;
}

Mechanism::Starts
Mechanism::GetStarts(uint32_t /* subject */) const
{
    return {};
}

void
Mechanism::Qualify(uint32_t /* subject */,
                   const Flow& /* flow */,
                   bool /* followsRun */,
                   const Questions& /* questions */,
                   Forecast& /* forecast */) const
{
}

std::optional<ShadowQueue::Service>
Mechanism::GetControl(uint32_t /* subject */, const Arrivals& /* law */) const
{
    return std::nullopt;
}

} // namespace ns3::vacation

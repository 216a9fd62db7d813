/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "variable-twin.h"

#include "ns3/integer.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"

#include <new>
#include <stdexcept>

namespace ns3::vacation
{

namespace
{

/// Far above any stream that a script assigns. A fixed one also takes none of the automatic ones.
constexpr int64_t FIRST_STREAM = int64_t{1} << 62;
constexpr int64_t NESTED_STREAMS = int64_t{1} << 40;

/// Opens a variable's generator.
struct Opened : RandomVariableStream
{
    using RandomVariableStream::Peek;
};

Ptr<RandomVariableStream>
CopyByAttributes(Ptr<RandomVariableStream> variable, int64_t stream)
{
    const TypeId type = variable->GetInstanceTypeId();
    if (type.GetGroupName() != "Core" || DynamicCast<DeterministicRandomVariable>(variable) ||
        DynamicCast<EmpiricalRandomVariable>(variable))
    {
        throw std::invalid_argument("the values of an " + type.GetName() +
                                    " cannot be read without using them up");
    }
    ObjectFactory factory;
    factory.SetTypeId(type);
    for (TypeId each = type; each != Object::GetTypeId(); each = each.GetParent())
    {
        for (std::size_t i = 0; i < each.GetAttributeN(); ++i)
        {
            const auto attribute = each.GetAttribute(i);
            const auto value = attribute.checker->Create();
            if (attribute.supportLevel != TypeId::SupportLevel::SUPPORTED ||
                !attribute.accessor->Get(PeekPointer(variable), *value))
            {
                continue;
            }
            if (const auto inner = DynamicCast<PointerValue>(value))
            {
                inner->SetObject(
                    CopyByAttributes(inner->Get<RandomVariableStream>(), stream + NESTED_STREAMS));
            }
            factory.Set(attribute.name, *value);
        }
    }
    factory.Set("Stream", IntegerValue(stream));
    return factory.Create<RandomVariableStream>();
}

} // namespace

VariableTwin::VariableTwin(Ptr<RandomVariableStream> variable, uint64_t seed)
    : m_variable(variable)
{
    // An empirical law's points are no attributes, but its generator is all the state that it has.
    if (variable->GetInstanceTypeId() == EmpiricalRandomVariable::GetTypeId())
    {
        m_stream.emplace(RngSeedManager::GetSeed(),
                         (uint64_t{1} << 63) + FIRST_STREAM + seed,
                         RngSeedManager::GetRun());
    }
    else
    {
        m_variable = CopyByAttributes(variable, FIRST_STREAM + seed);
    }
}

double
VariableTwin::GetValue()
{
    if (!m_stream)
    {
        return m_variable->GetValue();
    }
    RngStream* generator = (PeekPointer(m_variable)->*&Opened::Peek)();
    const RngStream original(*generator);
    new (generator) RngStream(*m_stream);
    const double value = m_variable->GetValue();
    m_stream.emplace(*generator);
    new (generator) RngStream(original);
    return value;
}

} // namespace ns3::vacation

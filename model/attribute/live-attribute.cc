/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "live-attribute.h"

#include "model/policy/message-text.h"

#include "ns3/abort.h"
#include "ns3/pointer.h"
#include "ns3/setting-text.h"

namespace ns3::vacation
{

namespace
{

class RuledAccessor : public AttributeAccessor
{
  public:
    RuledAccessor(Ptr<const AttributeAccessor> accessor, ChangeRule rule)
        : m_accessor(accessor),
          m_rule(std::move(rule))
    {
    }

    bool Set(ObjectBase* base, const AttributeValue& value) const override
    {
        auto& owner = static_cast<Object&>(*base);
        if (!m_rule.isRunning(owner))
        {
            return m_accessor->Set(base, value);
        }

        const auto attribute = Find(owner.GetInstanceTypeId());
        const auto old = attribute.checker->Create();
        m_accessor->Get(base, *old);
        // ns-3 writes times and numbers with six digits, and a pointer as its address.
        const auto spell = [&attribute](const AttributeValue& each) {
            return Show(each, attribute) + each.SerializeToString(attribute.checker);
        };
        if (spell(*old) == spell(value))
        {
            return m_accessor->Set(base, value);
        }

        try
        {
            if (m_rule.before)
            {
                m_rule.before(owner);
            }
            if (!m_accessor->Set(base, value))
            {
                return false;
            }
            if (m_rule.after)
            {
                m_rule.after(owner);
            }
        }
        catch (const std::invalid_argument& error)
        {
            NS_ABORT_MSG(owner.GetInstanceTypeId().GetName()
                         << ": " << attribute.name << " cannot change to " << Show(value, attribute)
                         << " now: " << error.what());
        }
        ChangeLog::Note(owner, attribute.name, Show(*old, attribute), Show(value, attribute));
        return true;
    }

    bool Get(const ObjectBase* owner, AttributeValue& value) const override
    {
        return m_accessor->Get(owner, value);
    }

    bool HasGetter() const override
    {
        return m_accessor->HasGetter();
    }

    bool HasSetter() const override
    {
        return m_accessor->HasSetter();
    }

  private:
    /// @return the attribute of which this is the accessor
    TypeId::AttributeInformation Find(TypeId type) const
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (PeekPointer(type.GetAttribute(i).accessor) == this)
            {
                return type.GetAttribute(i);
            }
        }
        NS_ABORT_MSG_UNLESS(type.HasParent(), "an object was created without its TypeId");
        return Find(type.GetParent());
    }

    /// @return @p value for a reader, with no address in it
    static std::string Show(const AttributeValue& value,
                            const TypeId::AttributeInformation& attribute)
    {
        if (const auto* pointer = dynamic_cast<const PointerValue*>(&value))
        {
            return pointer->GetObject()
                       ? "an " + pointer->GetObject()->GetInstanceTypeId().GetName()
                       : "none";
        }
        const auto* time = dynamic_cast<const TimeValue*>(&value);
        return time ? ToSettingText(time->Get())
                    : "'" + value.SerializeToString(attribute.checker) + "'";
    }

    Ptr<const AttributeAccessor> m_accessor;
    ChangeRule m_rule;
};

} // namespace

TypeId
ChangeLog::GetTypeId()
{
    static TypeId tid = TypeId("ns3::vacation::ChangeLog")
                            .SetParent<Object>()
                            .SetGroupName("VacationQueues")
                            .HideFromDocumentation()
                            .AddTraceSource("Change",
                                            "A setting has changed.",
                                            MakeTraceSourceAccessor(&ChangeLog::m_changeTrace),
                                            "ns3::vacation::ChangeLog::ChangeTracedCallback");
    return tid;
}

Ptr<ChangeLog>
ChangeLog::Of(Ptr<Object> object)
{
    if (!object->GetObject<ChangeLog>())
    {
        object->AggregateObject(CreateObject<ChangeLog>());
    }
    return object->GetObject<ChangeLog>();
}

void
ChangeLog::Note(const Object& object,
                const std::string& what,
                const std::string& from,
                const std::string& to)
{
    if (const auto log = object.GetObject<ChangeLog>())
    {
        log->m_changeTrace(Say(what, " changed from ", from, " to ", to));
    }
}

Ptr<const AttributeAccessor>
MakeRuledAccessor(Ptr<const AttributeAccessor> accessor, ChangeRule rule)
{
    return Create<RuledAccessor>(accessor, std::move(rule));
}

Ptr<const AttributeAccessor>
Announced(Ptr<const AttributeAccessor> accessor)
{
    return MakeRuledAccessor(accessor, {[](Object& owner) {
                                 return static_cast<bool>(owner.GetObject<ChangeLog>());
                             }});
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "attribute-list.h"

#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"

#include <sstream>

namespace ns3::vacation
{

namespace
{

std::vector<TypeId::AttributeInformation>
ListAttributes(const Object& object, TypeId base)
{
    std::vector<TypeId::AttributeInformation> attributes;
    for (TypeId type = object.GetInstanceTypeId(); type != base && type.HasParent();
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            attributes.push_back(type.GetAttribute(i));
        }
    }
    return attributes;
}

} // namespace

std::string
ListAttributeValues(const Object& object)
{
    std::ostringstream text;
    text << std::hexfloat;
    std::vector<const Object*> objects{&object};
    const auto hold = [&objects](const Ptr<Object>& held) {
        if (held && std::count(objects.begin(), objects.end(), PeekPointer(held)) == 0)
        {
            objects.push_back(PeekPointer(held));
        }
    };
    for (std::size_t next = 0; next < objects.size();)
    {
        const Object* each = objects[next++];
        for (const auto& attribute : ListAttributes(*each, Object::GetTypeId()))
        {
            const auto value = attribute.checker->Create();
            if (!attribute.accessor->HasGetter() || !attribute.accessor->Get(each, *value))
            {
                continue;
            }
            if (const auto pointer = DynamicCast<PointerValue>(value))
            {
                hold(pointer->GetObject());
            }
            else if (const auto list = DynamicCast<ObjectPtrContainerValue>(value))
            {
                std::for_each(list->Begin(), list->End(), [&hold](const auto& item) {
                    hold(item.second);
                });
            }
            else if (const auto number = DynamicCast<DoubleValue>(value))
            {
                text << number->Get(); // Its own text has six digits.
            }
            else if (const auto time = DynamicCast<TimeValue>(value))
            {
                text << time->Get().GetTimeStep();
            }
            else
            {
                text << value->SerializeToString(attribute.checker);
            }
            text << '\n';
        }
    }
    return text.str();
}

std::vector<std::string>
ListUnknownAttributes(const Object& object, TypeId base, const std::set<std::string>& known)
{
    std::vector<std::string> unknown;
    for (const auto& attribute : ListAttributes(object, base))
    {
        if (known.count(attribute.name) == 0)
        {
            unknown.push_back(attribute.name);
        }
    }
    return unknown;
}

} // namespace ns3::vacation

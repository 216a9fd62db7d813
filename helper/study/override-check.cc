/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "override-check.h"

#include "model/policy/message-text.h"

#include "ns3/application.h"
#include "ns3/channel.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::vacation
{

namespace
{

/// @return the applications, devices, channels and root discs of all nodes
std::vector<Ptr<Object>>
ListParts()
{
    std::vector<Ptr<Object>> parts;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto layer = (*node)->GetObject<TrafficControlLayer>();
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            parts.emplace_back((*node)->GetApplication(i));
        }
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const auto device = (*node)->GetDevice(i);
            parts.emplace_back(device);
            parts.emplace_back(device->GetChannel());
            parts.emplace_back(layer ? layer->GetRootQueueDiscOnDevice(device) : nullptr);
        }
    }
    return parts;
}

} // namespace

std::vector<std::string>
CheckOverrides(const FlagSet& flags, bool designs)
{
    std::vector<std::string> notes;
    const auto parts = flags.GetOverrides().empty() ? std::vector<Ptr<Object>>{} : ListParts();
    for (const auto& entry : flags.GetOverrides())
    {
        const std::string& name = entry.first;
        const auto colons = name.rfind("::");
        TypeId type;
        TypeId::AttributeInformation attribute;
        if (colons == std::string::npos || flags.IsLinked(name) ||
            !TypeId::LookupByNameFailSafe(name.substr(0, colons), &type) ||
            !type.LookupAttributeByName(name.substr(colons + 2), &attribute) ||
            !attribute.accessor->HasGetter())
        {
            continue;
        }

        // A default may be held as text, and one that makes an object makes a new one each time.
        const auto wanted = attribute.checker->CreateValidValue(*attribute.initialValue);
        const bool comparable = wanted && (attribute.checker->Check(*attribute.initialValue) ||
                                           !dynamic_cast<const PointerValue*>(PeekPointer(wanted)));
        bool used = false;
        for (const auto& part : parts)
        {
            if (!part ||
                (part->GetInstanceTypeId() != type && !part->GetInstanceTypeId().IsChildOf(type)))
            {
                continue;
            }
            used = true;
            const auto value = attribute.checker->Create();
            attribute.accessor->Get(PeekPointer(part), *value);
            if (comparable && value->SerializeToString(attribute.checker) !=
                                  wanted->SerializeToString(attribute.checker))
            {
                throw std::invalid_argument(Say("--",
                                                name,
                                                " would have no effect, as this program sets that "
                                                "attribute itself; see --help for its flags"));
            }
        }
        if (used && designs)
        {
            notes.push_back(
                Say("the search did not know of --",
                    name,
                    ", so the design may break its limits; compare them with the predictions"));
        }
        if (!used &&
            (type.IsChildOf(QueueDisc::GetTypeId()) || type.IsChildOf(Application::GetTypeId())))
        {
            notes.push_back(Say("--",
                                name,
                                " may have no effect, as no root disc or application is of that "
                                "type at the start"));
        }
    }
    return notes;
}

} // namespace ns3::vacation

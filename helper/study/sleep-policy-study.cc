/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "sleep-policy-study.h"

#include "helper/study/receiver-flags.h"
#include "helper/study/sleep-fronts.h"
#include "helper/study/sweep-values.h"
#include "model/policy/policy-runner.h"

#include "ns3/abort.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/sleep-flags.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#ifdef VACATION_HAVE_WIMAX
#include "ns3/wimax-study-cell.h"
#endif

#include <cctype>

namespace ns3
{

using vacation::SettingText;

namespace
{

std::string
ToFlagName(std::string attribute)
{
    attribute[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(attribute[0])));
    return attribute;
}

/// @return the default of @p attribute, as a user would type it
std::string
ShowDefault(const TypeId::AttributeInformation& attribute)
{
    const auto value = attribute.checker->CreateValidValue(*attribute.initialValue);
    if (const auto time = DynamicCast<TimeValue>(value))
    {
        return time->Get() == Time::Max() ? "never" : vacation::ToSettingText(time->Get());
    }
    const auto number = DynamicCast<DoubleValue>(value);
    return number ? vacation::ToSettingText(number->Get())
                  : value->SerializeToString(attribute.checker);
}

/// Set @p attribute of @p policy, with the strict readers where there is one for its type.
void
SetFromText(SleepPolicy& policy,
            const TypeId::AttributeInformation& attribute,
            const SettingText& text)
{
    Ptr<AttributeValue> value = attribute.checker->Create();
    if (DynamicCast<TimeValue>(value))
    {
        value =
            Create<TimeValue>(text.GetText() == "never"  ? Time::Max()
                              : text.GetText() == "none" ? Time(0)
                                                         : text.AsTime(SettingText::NON_NEGATIVE));
    }
    else if (DynamicCast<DoubleValue>(value))
    {
        value = Create<DoubleValue>(text.AsNumberIn(-1e300, 1e300));
    }
    else if (DynamicCast<UintegerValue>(value))
    {
        value = Create<UintegerValue>(text.AsCount(0, 1e15));
    }
    else if (DynamicCast<BooleanValue>(value))
    {
        value = Create<BooleanValue>(text.AsSwitch());
    }
    else if (!value->DeserializeFromString(text.GetText(), attribute.checker))
    {
        value = nullptr;
    }
    if (!value || !attribute.checker->Check(*value))
    {
        text.Refuse("within the range of the attribute " + attribute.name + " (" +
                    attribute.checker->GetUnderlyingTypeInformation() + ")");
    }
    policy.SetAttribute(attribute.name, *value);
}

/// Tell the user of each of @p flags that was typed, and is not used @p where it is.
void
RemarkUnused(const StudyRun& run, const std::vector<std::string>& flags, const std::string& where)
{
    run.MarkUnused(flags);
    for (const auto& flag : flags)
    {
        if (run.IsGiven(flag))
        {
            run.Get(flag).Remark("it is not used " + where);
        }
    }
}

#ifdef VACATION_HAVE_WIMAX
void
BuildPolicyCell(StudyRun& run, Ptr<SleepPolicy> policy)
{
    WimaxStudyCell network(run);
    network.GetCell()->AssignStreams(10000);
    for (uint32_t i = 0; i < network.GetCell()->GetNStations(); ++i)
    {
        network.GetCell()->SetSleepPolicy(i, policy);
    }
    network.AddSleepTraffic(run);
}
#else
void
BuildPolicyCell(StudyRun& run, Ptr<SleepPolicy> /* policy */)
{
    run.Get("frame").Refuse("left out, as this ns-3 has no wimax module");
}
#endif

} // namespace

SleepPolicyStudy::SleepPolicyStudy(const std::string& program,
                                   const std::string& usage,
                                   TypeId policy)
    : StudyHelper(program, usage),
      m_type(policy)
{
    NS_ABORT_MSG_UNLESS(policy.IsChildOf(SleepPolicy::GetTypeId()) && policy.HasConstructor(),
                        "SleepPolicyStudy: the TypeId "
                            << policy.GetName()
                            << " needs SetParent<SleepPolicy>() and AddConstructor");
    vacation::sleep_link::AddReceiverFlags(*this);
    AddFlag("front", "", "Draw power against delay for FLAG:VALUES, written as for --sweep");
    vacation::sleep_link::AddRivalFlags(*this, "class1,class2,drx");
#ifdef VACATION_HAVE_WIMAX
    WimaxStudyCell::AddFlags(*this, "1");
    WimaxStudyCell::AddSleepTrafficFlags(*this);
#endif
    AddFlag("frame", "", "Run in a WiMAX cell with frames of this length, and not on a link");

    for (TypeId type = policy; type != SleepPolicy::GetTypeId(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            if (attribute.accessor->HasSetter() &&
                !DynamicCast<PointerValue>(attribute.checker->Create()))
            {
                const std::string flag = ToFlagName(attribute.name);
                NS_ABORT_MSG_IF(HasFlag(flag),
                                "SleepPolicyStudy: the attribute "
                                    << attribute.name << " would hide the flag --" << flag
                                    << "; give it another name");
                const std::size_t end = attribute.help.find_last_not_of('.');
                AddFlag(flag, ShowDefault(attribute), attribute.help.substr(0, end + 1));
                LinkFlag(flag, type.GetName() + "::" + attribute.name);
                m_attributes.push_back(attribute);
            }
        }
    }
}

Ptr<SleepPolicy>
SleepPolicyStudy::ReadPolicy(const StudyRun& run) const
{
    const auto policy = ObjectFactory(m_type.GetName()).Create<SleepPolicy>();
    for (const auto& attribute : m_attributes)
    {
        SetFromText(*policy, attribute, run.Get(ToFlagName(attribute.name)));
    }
    return policy;
}

vacation::SleepQueue
SleepPolicyStudy::ReadQueue(const StudyRun& run)
{
    auto queue = vacation::sleep_link::ReadReceiver(run);
    queue.arrivalRate = run.Get("arrivalRate").AsNumberIn(1e-12, 1e9);
    return queue;
}

void
SleepPolicyStudy::Build(StudyRun& run, Ptr<SleepPolicy> policy)
{
    if (run.Get("frame").IsSet())
    {
        RemarkUnused(run, {"service", "serviceLaw"}, "in a cell");
        BuildPolicyCell(run, policy);
        return;
    }
#ifdef VACATION_HAVE_WIMAX
    RemarkUnused(run,
                 {"stations", "phy", "packetSize", "uplinkRate", "uplinkFilter", "sendPower"},
                 "without --frame");
#endif
    SleepLinkHelper sleep;
    sleep.SetAttribute("Policy", PointerValue(policy));
    vacation::sleep_link::BuildLink(run, ReadQueue(run), sleep);
}

void
SleepPolicyStudy::ReportFront(StudyRun& run) const
{
    const SettingText front = run.Get("front");
    const std::size_t colon = front.GetText().find(':');
    const std::string flag = front.GetText().substr(0, colon);
    const auto attribute =
        std::find_if(m_attributes.begin(), m_attributes.end(), [&flag](const auto& each) {
            return ToFlagName(each.name) == flag;
        });
    if (colon == std::string::npos || attribute == m_attributes.end())
    {
        front.Refuse("FLAG:V1/V2/V3 or FLAG:FROM..TO:COUNT[:log], for a flag of the policy");
    }
    if (run.Get("frame").IsSet())
    {
        run.Get("frame").Refuse("left out with --front, which is for a link; --sweep takes a cell");
    }
    vacation::sleep_link::PolicyFamily own{vacation::GetPolicyName(*ReadPolicy(run)), {}};
    for (const auto& value :
         vacation::ListSweepValues({"--front", front.GetText().substr(colon + 1)}))
    {
        const auto policy = ReadPolicy(run);
        SetFromText(*policy, *attribute, {"--front", value});
        vacation::PolicyRunner::CheckCopies(*policy);
        own.members.emplace_back(flag + "=" + value, policy);
    }
    vacation::sleep_link::ReportFronts(run, own);
}

int
SleepPolicyStudy::Run(int argc, char* argv[])
{
    return Run(argc, argv, [this](StudyRun& run) {
        if (run.Get("front").IsSet())
        {
            ReportFront(run);
            return;
        }
        RemarkUnused(run, {"policies", "windows", "delayQuantile"}, "without --front");
        Build(run, ReadPolicy(run));
    });
}

} // namespace ns3

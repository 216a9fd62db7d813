/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CHOICE_CHECKER_H
#define VACATION_CHOICE_CHECKER_H

#include "ns3/list-value.h"
#include "ns3/vacation-queues-compat.h"

namespace ns3::vacation
{

/// The checker of an EnumValue whose names are read in any case. ns-3's own aborts on a bad name.
template <typename Enum>
class ChoiceChecker : public EnumCheckerOf<Enum>, public TextChecker
{
  public:
    /// @param name the attribute's @param choices the names of the values 0, 1, ...
    ChoiceChecker(std::string name, std::vector<std::string> choices)
        : m_name(std::move(name)),
          m_choices(std::move(choices))
    {
        for (std::size_t i = 0; i < m_choices.size(); ++i)
        {
            this->Add(static_cast<Enum>(i), m_choices[i]);
        }
    }

    void CheckText(const SettingText& text) const override
    {
        text.AsChoice(m_choices);
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<Value>();
    }

  private:
    /// The value that a text is read into.
    class Value : public EnumValueOf<Enum>
    {
        bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
        {
            const auto& own = dynamic_cast<const ChoiceChecker&>(*checker);
            return Attempt([&] {
                this->Set(static_cast<Enum>(SettingText(own.m_name, text).AsChoice(own.m_choices)));
            });
        }
    };

    std::string m_name;                 //!< The attribute's name
    std::vector<std::string> m_choices; //!< The names of its values
};

/// @return the accessor of the choice that is kept in @p member
template <typename Owner, typename Enum>
Ptr<const AttributeAccessor>
MakeChoiceAccessor(Enum Owner::*member)
{
    return MakeAccessorHelper<EnumValueOf<Enum>>(member);
}

/// @return the checker of the attribute @p name, whose values 0, 1, ... are called @p choices
template <typename Enum>
Ptr<const AttributeChecker>
MakeChoiceChecker(const std::string& name, const std::vector<std::string>& choices)
{
    return Create<ChoiceChecker<Enum>>(name, choices);
}

} // namespace ns3::vacation

#endif // VACATION_CHOICE_CHECKER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LIST_VALUE_H
#define VACATION_LIST_VALUE_H

#include "ns3/attribute-accessor-helper.h"
#include "ns3/attribute.h"
#include "ns3/setting-text.h"

#include <functional>

namespace ns3::vacation
{

/// The checker of an attribute that is read from text. It can say why a text is refused.
class TextChecker
{
  public:
    virtual ~TextChecker() = default;

    /// @throws std::invalid_argument, with the cause, unless @p text is a valid value
    virtual void CheckText(const SettingText& text) const = 0;

    /// Call @p read, and print the cause if it refuses, as ns-3's own message has none.
    /// @return whether it did not
    static bool Attempt(const std::function<void()>& read);
};

template <typename Item>
class ListChecker;

/// An attribute value that is a list. One that came from text reads back as it was typed.
template <typename Item>
class ListValue : public AttributeValue
{
  public:
    using Items = std::vector<Item>; //!< What it holds

    ListValue() = default;

    /// Hold @p items.
    explicit ListValue(const Items& items)
        : ListValue(items, {"the list", ToSettingText(items)})
    {
    }

    /// Hold @p items, which were read from @p text.
    ListValue(Items items, SettingText text)
        : m_items(std::move(items)),
          m_text(std::move(text))
    {
    }

    /// @return the items
    const Items& Get() const
    {
        return m_items;
    }

    /// @return exactly @p count items; a single one stands for all @throws std::invalid_argument
    Items Spread(std::size_t count, char separator = ',') const
    {
        return m_text.Spread(m_items, count, separator);
    }

    /// @return the list as text, under its name
    const SettingText& GetText() const
    {
        return m_text;
    }

    /// Take @p other's value. An object keeps a list attribute as a ListValue.
    void Set(const ListValue& other)
    {
        *this = other;
    }

    /// Give @p other this value. @return true
    bool GetAccessor(ListValue& other) const
    {
        other = *this;
        return true;
    }

    Ptr<AttributeValue> Copy() const override
    {
        return Create<ListValue>(*this);
    }

    std::string SerializeToString(Ptr<const AttributeChecker> /* checker */) const override
    {
        return m_text.GetText();
    }

    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        const auto list = DynamicCast<const ListChecker<Item>>(checker);
        return list && TextChecker::Attempt([&] { *this = list->Read(text); });
    }

  private:
    Items m_items;                      //!< The items
    SettingText m_text{"the list", ""}; //!< The same, as text
};

/// The checker of a ListValue, which holds its reader.
template <typename Item>
class ListChecker : public AttributeChecker, public TextChecker
{
  public:
    /// Gives the items of a text, or throws std::invalid_argument.
    using Reader = std::function<std::vector<Item>(const SettingText&)>;

    /// @param name the attribute's @param reader its reader @param mayBeEmpty whether "" is valid
    ListChecker(std::string name, Reader reader, bool mayBeEmpty = false)
        : m_name(std::move(name)),
          m_reader(std::move(reader)),
          m_mayBeEmpty(mayBeEmpty)
    {
    }

    /// @return the value of @p text @throws std::invalid_argument
    ListValue<Item> Read(const std::string& text) const
    {
        return {ReadItems({m_name, text}), {m_name, text}};
    }

    void CheckText(const SettingText& text) const override
    {
        ReadItems(text);
    }

    bool Check(const AttributeValue& value) const override
    {
        // A list that a script made has not been through the reader.
        const auto* list = dynamic_cast<const ListValue<Item>*>(&value);
        return list && Attempt([&] { Read(list->GetText().GetText()); });
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::vacation::ListValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return "std::vector";
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<ListValue<Item>>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        const auto* from = dynamic_cast<const ListValue<Item>*>(&source);
        auto* to = dynamic_cast<ListValue<Item>*>(&destination);
        return from && to && from->GetAccessor(*to);
    }

  private:
    /// @return the items of @p text
    std::vector<Item> ReadItems(const SettingText& text) const
    {
        return m_mayBeEmpty && !text.IsSet() ? std::vector<Item>{} : m_reader(text);
    }

    std::string m_name; //!< The attribute's name
    Reader m_reader;    //!< Its reader
    bool m_mayBeEmpty;  //!< Whether "" is valid
};

/// @return the accessor of the list attribute that is kept in @p member
template <typename Owner, typename Item>
Ptr<const AttributeAccessor>
MakeListAccessor(ListValue<Item> Owner::*member)
{
    return MakeAccessorHelper<ListValue<Item>>(member);
}

/// @return the checker of the attribute @p name, whose items @p reader gives
template <typename Reader>
Ptr<const AttributeChecker>
MakeListChecker(const std::string& name, Reader reader, bool mayBeEmpty = false)
{
    using Item = typename std::invoke_result_t<Reader, SettingText>::value_type;
    return Create<ListChecker<Item>>(name, reader, mayBeEmpty);
}

/// @return the checker of the attribute @p name, a list of times
Ptr<const AttributeChecker> MakeTimeListChecker(const std::string& name,
                                                SettingText::Sign sign,
                                                bool mayBeEmpty = false);

using TimeListValue = ListValue<Time>;                        //!< Such as "10ms,20ms"
using NumberListValue = ListValue<double>;                    //!< Such as "0.5,0.5"
using LimitListValue = ListValue<std::optional<uint64_t>>;    //!< Such as "none,8"
using PairListValue = ListValue<std::pair<uint64_t, double>>; //!< Such as "64:0.5,1500:0.5"
using MatrixListValue = ListValue<std::vector<double>>;       //!< Such as "0.5/0.5"

} // namespace ns3::vacation

#endif // VACATION_LIST_VALUE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LIVE_ATTRIBUTE_H
#define VACATION_LIVE_ATTRIBUTE_H

// What becomes of an attribute that is set during a run: it takes effect and is announced, or it
// is refused by name.

#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <functional>

namespace ns3::vacation
{

/// Announces the changes of the object to which it is aggregated, through its trace source Change.
class ChangeLog : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the log of @p object, which gets one if it has none
    static Ptr<ChangeLog> Of(Ptr<Object> object);

    /// Announce that @p what of @p object has changed, if it has a log.
    static void Note(const Object& object,
                     const std::string& what,
                     const std::string& from,
                     const std::string& to);

    /// Signature of Change.
    using ChangeTracedCallback = void (*)(const std::string& sentence);

  private:
    TracedCallback<const std::string&> m_changeTrace; //!< Change
};

/// How an object takes a new value. Each function may be empty.
struct ChangeRule
{
    std::function<bool(Object&)> isRunning; //!< Until it holds, a value is just stored
    std::function<void(Object&)> before{};  //!< Finishes what the old value governs
    std::function<void(Object&)>
        after{}; //!< Puts the new one to use; may throw std::invalid_argument
};

/// @return @p accessor, with each change made by @p rule
Ptr<const AttributeAccessor> MakeRuledAccessor(Ptr<const AttributeAccessor> accessor,
                                               ChangeRule rule);

/// @return @p accessor, for a value that is read whenever it is used; a change is only announced
Ptr<const AttributeAccessor> Announced(Ptr<const AttributeAccessor> accessor);

/// @return @p accessor, with a call of @p after on each change that is made while @p isRunning
template <typename Owner>
Ptr<const AttributeAccessor>
Applied(Ptr<const AttributeAccessor> accessor,
        bool (Owner::*isRunning)() const,
        std::function<void(Owner&)> after)
{
    return MakeRuledAccessor(
        accessor,
        {[isRunning](Object& owner) { return (static_cast<Owner&>(owner).*isRunning)(); },
         {},
         [after](Object& owner) { after(static_cast<Owner&>(owner)); }});
}

/// @return @p accessor, which aborts on a change that is made while @p isRunning holds of its owner
template <typename Owner>
Ptr<const AttributeAccessor>
Frozen(Ptr<const AttributeAccessor> accessor, std::function<bool(const Owner&)> isRunning)
{
    return MakeRuledAccessor(
        accessor,
        {[isRunning](Object& owner) { return isRunning(static_cast<Owner&>(owner)); },
         {},
         [](Object&) { throw std::invalid_argument("it must be set before the start"); }});
}

} // namespace ns3::vacation

#endif // VACATION_LIVE_ATTRIBUTE_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ATTRIBUTE_LIST_H
#define VACATION_ATTRIBUTE_LIST_H

#include "ns3/object.h"

#include <set>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// @return a text that changes with any attribute of @p object, or of the objects that it holds
std::string ListAttributeValues(const Object& object);

/// @return the attributes of @p object that @p base lacks, and that are not among the @p known
std::vector<std::string> ListUnknownAttributes(const Object& object,
                                               TypeId base,
                                               const std::set<std::string>& known);

} // namespace ns3::vacation

#endif // VACATION_ATTRIBUTE_LIST_H

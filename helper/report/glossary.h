/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef GLOSSARY_H
#define GLOSSARY_H

#include <string>

namespace ns3::vacation
{

/// @return the words for the metric or distribution @p key on an axis, without a unit
std::string ToWords(const std::string& key);

/// @return what the column, verdict or metric @p key means; nothing if its name says it all
std::string Define(const std::string& key);

} // namespace ns3::vacation

#endif // GLOSSARY_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "list-value.h"

#include <iostream>

namespace ns3::vacation
{

bool
TextChecker::Attempt(const std::function<void()>& read)
{
    try
    {
        read();
        return true;
    }
    catch (const std::invalid_argument& error)
    {
        std::cerr << error.what() << std::endl;
        return false;
    }
}

Ptr<const AttributeChecker>
MakeTimeListChecker(const std::string& name, SettingText::Sign sign, bool mayBeEmpty)
{
    return MakeListChecker(
        name,
        [sign](const SettingText& text) { return text.AsTimes(sign); },
        mayBeEmpty);
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ATOMIC_FILE_H
#define VACATION_ATOMIC_FILE_H

#include <stdexcept>
#include <string>

namespace ns3::vacation
{

/// Replace @p path by @p text, wholly or not at all. @throws std::runtime_error naming the path
void WriteAtomically(const std::string& path, const std::string& text);

/// @throws std::runtime_error, naming @p path, unless WriteAtomically is likely to work on it
void CheckWritable(const std::string& path);

} // namespace ns3::vacation

#endif // VACATION_ATOMIC_FILE_H

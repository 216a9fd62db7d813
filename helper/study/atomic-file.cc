/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "atomic-file.h"

#include "model/policy/message-text.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <unistd.h>

namespace ns3::vacation
{

namespace
{

[[noreturn]] void
Fail(const std::string& path, int cause)
{
    throw std::runtime_error(Say("cannot write '", path, "': ", std::strerror(cause)));
}

/// @return zero, or the error
int
Write(const std::string& path, const std::string& text, bool durably)
{
    FILE* file = std::fopen(path.c_str(), "wb");
    if (!file)
    {
        return errno;
    }
    const bool written = std::fwrite(text.data(), 1, text.size(), file) == text.size() &&
                         std::fflush(file) == 0 && (!durably || fsync(fileno(file)) == 0);
    const int cause = written ? 0 : errno;
    return std::fclose(file) == 0 || cause != 0 ? cause : errno;
}

/// @return whether @p path is a link, a device or the like, which a rename would replace
bool
IsSpecial(const std::string& path)
{
    std::error_code ignored;
    const auto status = std::filesystem::symlink_status(path, ignored);
    return exists(status) && !is_regular_file(status);
}

std::string
NamePartial(const std::string& path)
{
    return Say(path, ".", getpid(), ".partial");
}

} // namespace

void
WriteAtomically(const std::string& path, const std::string& text)
{
    const bool special = IsSpecial(path);
    const std::string target = special ? path : NamePartial(path);
    int cause = Write(target, text, !special);
    if (cause == 0 && !special && std::rename(target.c_str(), path.c_str()) != 0)
    {
        cause = errno;
    }
    if (cause != 0)
    {
        std::remove(NamePartial(path).c_str());
        Fail(path, cause);
    }
}

void
CheckWritable(const std::string& path)
{
    std::error_code ignored;
    const int cause = std::filesystem::is_directory(path, ignored) ? EISDIR
                      : IsSpecial(path)                            ? 0
                                        : Write(NamePartial(path), "?", false);
    std::remove(NamePartial(path).c_str());
    if (cause != 0)
    {
        Fail(path, cause);
    }
}

} // namespace ns3::vacation

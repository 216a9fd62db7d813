/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-check.h"

#include "model/policy/message-text.h"

#include "ns3/fatal-impl.h"

#include <algorithm>
#include <array>
#include <fstream>

namespace ns3::vacation
{

namespace
{

namespace fs = std::filesystem;

constexpr const char* OUTPUT_FAULT = "cannot write all of ";

/// @return whether a pcap file ends with a whole record, and not where its disk or its limit does
bool
IsWhole(const fs::path& path)
{
    constexpr uint64_t FILE_HEADER = 24;
    std::error_code error;
    const uint64_t size = fs::file_size(path, error);
    std::ifstream file(path, std::ios::binary);
    uint64_t position = FILE_HEADER;
    file.ignore(FILE_HEADER);
    // The third word of a record's header is its length.
    for (std::array<uint32_t, 4> header{};
         position < size && file.read(reinterpret_cast<char*>(header.data()), sizeof(header));)
    {
        file.ignore(header[2]);
        position += sizeof(header) + header[2];
    }
    if (error || position != size)
    {
        return false;
    }
    const bool hasRoom =
        static_cast<bool>(std::ofstream(path, std::ios::binary | std::ios::app).put(0).flush());
    fs::resize_file(path, size, error);
    return hasRoom;
}

} // namespace

std::vector<std::string>
ListOutputFaults(const Report::Point& point)
{
    std::vector<std::string> faults;
    for (const auto& subject : point.subjects)
    {
        std::copy_if(
            subject.warnings.begin(),
            subject.warnings.end(),
            std::back_inserter(faults),
            [](const std::string& warning) { return warning.rfind(OUTPUT_FAULT, 0) == 0; });
    }
    return faults;
}

std::vector<std::string>
CheckCaptures(const std::string& prefix, fs::file_time_type since)
{
    FatalImpl::FlushStreams(); // The devices may still hold their files open.
    const fs::path start = fs::absolute(prefix + "-");
    std::vector<std::string> warnings;
    std::error_code ignored;
    for (const auto& file : fs::directory_iterator(start.parent_path(), ignored))
    {
        // A file's time comes from a coarse clock.
        if (file.path().filename().string().rfind(start.filename().string(), 0) == 0 &&
            file.path().extension() == ".pcap" && file.is_regular_file(ignored) &&
            file.last_write_time(ignored) + std::chrono::milliseconds(20) >= since &&
            !IsWhole(file.path()))
        {
            warnings.push_back(
                Say(OUTPUT_FAULT, "'", file.path().filename().string(), "'; is the disk full?"));
        }
    }
    return warnings;
}

} // namespace ns3::vacation

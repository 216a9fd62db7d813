/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-filter.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>

#ifdef VACATION_HAVE_PCAP
#include <pcap/pcap.h>
#endif

namespace ns3::vacation
{

#ifdef VACATION_HAVE_PCAP

namespace
{

/// @return a pcap file without frames, for records like @p record
std::string
MakeEmptyCapture(const CaptureRecord& record)
{
    std::string bytes;
    const uint32_t version = record.bigEndian ? 0x00020004 : 0x00040002;
    for (const uint32_t word : {0xa1b2c3d4U, version, 0U, 0U, 262144U, uint32_t{record.linkType}})
    {
        for (int i = 0; i < 4; ++i)
        {
            bytes += static_cast<char>(word >> 8 * (record.bigEndian ? 3 - i : i));
        }
    }
    return bytes;
}

} // namespace

CaptureFilter::CaptureFilter(std::string expression)
    : m_expression(std::move(expression))
{
}

CaptureFilter::Program
CaptureFilter::Compile(const CaptureRecord& record)
{
    // With pcap_open_dead, the program would assume this host's link numbers, byte order and
    // address families in place of the file's.
    std::string empty = MakeEmptyCapture(record);
    std::FILE* file = fmemopen(empty.data(), empty.size(), "rb");
    if (file == nullptr)
    {
        throw std::runtime_error(std::strerror(errno));
    }
    char error[PCAP_ERRBUF_SIZE] = "";
    const std::unique_ptr<pcap_t, void (*)(pcap_t*)> capture(pcap_fopen_offline(file, error),
                                                             pcap_close);
    if (!capture)
    {
        std::fclose(file);
        m_faults[record.linkType] = error;
        return nullptr;
    }
    Program program(new bpf_program{}, [](bpf_program* compiled) {
        pcap_freecode(compiled);
        delete compiled;
    });
    if (pcap_compile(capture.get(), program.get(), m_expression.c_str(), 1, PCAP_NETMASK_UNKNOWN) !=
        0)
    {
        m_faults[record.linkType] = pcap_geterr(capture.get());
        return nullptr;
    }
    return program;
}

bool
CaptureFilter::Matches(const CaptureRecord& record)
{
    if (m_expression.empty())
    {
        return true;
    }
    const auto [entry, isNew] = m_programs.try_emplace({record.linkType, record.bigEndian});
    if (isNew)
    {
        entry->second = Compile(record);
    }
    pcap_pkthdr header{};
    header.caplen = record.bytes.size();
    header.len = record.length;
    // ns-3 writes PPP without the address and control bytes, which libpcap counts on.
    constexpr uint16_t PPP = 9;
    constexpr std::string_view ADDRESS_AND_CONTROL = "\xff\x03";
    std::string_view frame = record.bytes;
    std::string completed;
    if (record.linkType == PPP && frame.substr(0, 2) != ADDRESS_AND_CONTROL)
    {
        frame = completed.append(ADDRESS_AND_CONTROL).append(frame);
        header.caplen += ADDRESS_AND_CONTROL.size();
        header.len += ADDRESS_AND_CONTROL.size();
    }
    const auto* bytes = reinterpret_cast<const u_char*>(frame.data());
    return entry->second && pcap_offline_filter(entry->second.get(), &header, bytes) != 0;
}

#else

CaptureFilter::CaptureFilter(std::string expression)
    : m_expression(std::move(expression))
{
    if (!m_expression.empty())
    {
        throw std::runtime_error("a filter needs libpcap, which this build lacks; install "
                                 "libpcap-dev and configure again");
    }
}

bool
CaptureFilter::Matches(const CaptureRecord&)
{
    return true;
}

#endif

const std::map<uint16_t, std::string>&
CaptureFilter::GetFaults() const
{
    return m_faults;
}

bool
CaptureFilter::IsUsable() const
{
    return std::any_of(m_programs.begin(), m_programs.end(), [](const auto& entry) {
        return entry.second != nullptr;
    });
}

} // namespace ns3::vacation

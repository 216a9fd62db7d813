/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-reader.h"

#include "../policy/message-text.h"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

#ifdef VACATION_HAVE_PCAP
#include <pcap/pcap.h>
#endif

namespace ns3::vacation
{

#ifdef VACATION_HAVE_PCAP

CaptureReader::CaptureReader(std::string path)
    : m_path(std::move(path))
{
    std::FILE* file = std::fopen(m_path.c_str(), "rb");
    if (file == nullptr)
    {
        Fail(std::strerror(errno));
    }
    const int firstByte = std::fgetc(file);
    if (firstByte == EOF)
    {
        const std::string cause = std::ferror(file) ? std::strerror(errno) : "the file is empty";
        std::fclose(file);
        Fail(cause);
    }
    std::ungetc(firstByte, file);

    char error[PCAP_ERRBUF_SIZE] = "";
    pcap_t* capture =
        pcap_fopen_offline_with_tstamp_precision(file, PCAP_TSTAMP_PRECISION_NANO, error);
    if (capture == nullptr)
    {
        std::fclose(file);
        constexpr int GZIP_FIRST_BYTE = 0x1f;
        Fail(firstByte == GZIP_FIRST_BYTE ? "it looks compressed; unpack it with gunzip"
                                          : Say("it is not a pcap or pcapng file (", error, ")"));
    }
    m_capture.reset(capture, pcap_close);

    Fill();
    if (m_pending.empty())
    {
        Fail("it holds no whole frame");
    }
    m_firstStamp = m_lastStamp = std::get<0>(m_pending.top());
}

void
CaptureReader::Fill()
{
    constexpr int64_t MAX_SPAN_SECONDS = int64_t{100} * 365 * 86400;
    while (m_capture && m_pending.size() < REORDER_DEPTH)
    {
        pcap_pkthdr* header = nullptr;
        const u_char* data = nullptr;
        const int status = pcap_next_ex(m_capture.get(), &header, &data);
        if (status != 1)
        {
            m_cutOff = status == PCAP_ERROR;
            if (m_cutOff && !std::feof(pcap_file(m_capture.get())))
            {
                const std::string cause = pcap_geterr(m_capture.get());
                const bool mixed = cause.find("different from") != std::string::npos;
                Fail(Say("after frame ",
                         m_read,
                         ", ",
                         cause,
                         mixed ? "; convert it with 'editcap -F nsecpcap -T ether IN OUT'" : ""));
            }
            m_capture.reset();
            return;
        }
        if (m_read == 0)
        {
            m_baseSeconds = header->ts.tv_sec;
        }
        if (std::abs(static_cast<double>(header->ts.tv_sec) - m_baseSeconds) > MAX_SPAN_SECONDS)
        {
            Fail(Say("frame ", m_read + 1, " is stamped more than 100 years from the first"));
        }
        // At nanosecond precision, tv_usec holds nanoseconds.
        m_pending.emplace((header->ts.tv_sec - m_baseSeconds) * 1000000000 + header->ts.tv_usec,
                          m_read++,
                          header->len);
    }
}

#else

CaptureReader::CaptureReader(std::string path)
    : m_path(std::move(path))
{
    Fail("this build has no libpcap; install libpcap-dev and configure again");
}

void
CaptureReader::Fill()
{
}

#endif

std::optional<CaptureReader::Frame>
CaptureReader::Next()
{
    Fill();
    if (m_pending.empty())
    {
        return std::nullopt;
    }
    const int64_t stamp = std::get<0>(m_pending.top());
    const uint32_t bytes = std::get<2>(m_pending.top());
    m_pending.pop();
    m_late += stamp < m_lastStamp;
    m_lastStamp = std::max(m_lastStamp, stamp);
    return Frame{m_lastStamp - m_firstStamp, bytes};
}

std::vector<std::string>
CaptureReader::GetWarnings() const
{
    std::vector<std::string> warnings;
    if (m_cutOff)
    {
        warnings.push_back(
            Say("'", m_path, "' is cut off; its ", m_read, " whole frames are used"));
    }
    if (m_late > 0)
    {
        warnings.push_back(Say(m_late,
                               " frames of '",
                               m_path,
                               "' are more than ",
                               REORDER_DEPTH,
                               " frames out of order; each is sent with the frame before it"));
    }
    return warnings;
}

void
CaptureReader::Fail(const std::string& cause) const
{
    throw std::runtime_error(Say("cannot replay '", m_path, "': ", cause));
}
} // namespace ns3::vacation

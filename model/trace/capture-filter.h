/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_FILTER_H
#define VACATION_CAPTURE_FILTER_H

#include "model/trace/capture-records.h"

#include <map>
#include <memory>

struct bpf_program;

namespace ns3::vacation
{

/// An expression in tcpdump's syntax, compiled by libpcap for each link type that it meets.
class CaptureFilter
{
  public:
    /// An empty @p expression matches all.
    /// @throws std::runtime_error if it needs libpcap and the build has none
    explicit CaptureFilter(std::string expression);

    /// @return whether @p record matches, which it never does if its link type has a fault
    bool Matches(const CaptureRecord& record);
    /// @return libpcap's message for each link type met for which it refused the expression
    const std::map<uint16_t, std::string>& GetFaults() const;
    /// @return whether the expression was compiled for some link type
    bool IsUsable() const;

  private:
    using Program = std::shared_ptr<bpf_program>; //!< Null after a fault

    /// @return the program for records like @p record
    Program Compile(const CaptureRecord& record);

    std::string m_expression;                                //!< The expression
    std::map<std::pair<uint16_t, bool>, Program> m_programs; //!< By link type and byte order
    std::map<uint16_t, std::string> m_faults;                //!< By link type
};

} // namespace ns3::vacation

#endif // VACATION_CAPTURE_FILTER_H

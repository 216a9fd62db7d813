/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CAPTURE_WRITER_H
#define VACATION_CAPTURE_WRITER_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::vacation::test
{

/// A frame of a capture that a test writes.
struct CapturedFrame
{
    int64_t microseconds; //!< Its stamp
    uint32_t bytes;       //!< Its original length
};

/// The form of such a capture. Each keeps four bytes of each frame.
struct CaptureForm
{
    bool pcapng{false};
    bool nanoseconds{false};
    bool bigEndian{false};
    uint16_t linkType{1};
};

/// Write a capture of @p frames, less its last @p cut bytes.
void WriteCapture(const std::string& path,
                  const std::vector<CapturedFrame>& frames,
                  CaptureForm form = {},
                  std::size_t cut = 0);

} // namespace ns3::vacation::test

#endif // VACATION_CAPTURE_WRITER_H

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
    int64_t microseconds;                    //!< Its stamp, from EPOCH_SECONDS
    uint32_t bytes;                          //!< Its original length
    std::string kept = std::string(4, '\0'); //!< The part of it that is captured
};

/// The second since 1970 from which such frames are stamped.
constexpr int64_t EPOCH_SECONDS = 1700000000;

/// The form of such a capture.
struct CaptureForm
{
    bool pcapng{false};
    bool nanoseconds{false};
    bool bigEndian{false};
    uint16_t linkType{1};
};

/// Makes the parts of a capture in one byte order.
struct CaptureParts
{
    bool bigEndian{false}; //!< The byte order

    /// @return @p values, in @p width bytes each
    std::string Pack(int width, std::initializer_list<uint64_t> values) const;
    /// @return a block of pcapng
    std::string Block(uint32_t type, std::string body) const;
    /// @return the block that begins a section
    std::string Section() const;
    /// @return the block of an interface, with its options if_tsresol and if_tsoffset
    std::string Interface(uint16_t linkType, uint8_t resolution, int64_t offset = 0) const;
    /// @return the block of a frame of @p bytes, of which @p kept is captured
    std::string Packet(uint32_t interface,
                       uint64_t ticks,
                       uint32_t bytes,
                       const std::string& kept = "") const;
};

/// @return a capture of @p frames
std::string MakeCapture(const std::vector<CapturedFrame>& frames, CaptureForm form = {});

/// Write a capture of @p frames, less its last @p cut bytes.
void WriteCapture(const std::string& path,
                  const std::vector<CapturedFrame>& frames,
                  CaptureForm form = {},
                  std::size_t cut = 0);

/// @return @p bytes, fewer than 65536, as a gzip member without compression
std::string MakeGzip(const std::string& bytes);

/// @return a trace's frames as "NANOSECONDS:BYTES", between spaces, then "; " before each warning
std::string DescribeTrace(const std::string& path,
                          const std::string& filter = "",
                          uint32_t mtu = 1500);

/// Write @p bytes to @p path. @return what DescribeTrace gives for it
std::string WriteAndDescribe(const std::string& path,
                             const std::string& bytes,
                             const std::string& filter = "");

} // namespace ns3::vacation::test

#endif // VACATION_CAPTURE_WRITER_H

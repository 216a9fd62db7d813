/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "capture-writer.h"

#include <fstream>

namespace ns3::vacation::test
{

void
WriteCapture(const std::string& path,
             const std::vector<CapturedFrame>& frames,
             CaptureForm form,
             std::size_t cut)
{
    constexpr int64_t EPOCH_SECONDS = 1700000000;
    std::string bytes;
    const auto put = [&](int width, std::initializer_list<uint64_t> values) {
        for (const uint64_t value : values)
        {
            for (int i = 0; i < width; ++i)
            {
                bytes += static_cast<char>(value >> 8 * (form.bigEndian ? width - 1 - i : i));
            }
        }
    };
    if (form.pcapng)
    {
        put(4, {0x0a0d0d0a, 28, 0x1a2b3c4d});
        put(2, {1, 0});
        put(4, {0xffffffff, 0xffffffff, 28, 1, 32});
        put(2, {form.linkType, 0});
        put(4, {4});
        put(2, {9, 1}); // The option if_tsresol
        put(1, {form.nanoseconds ? 9U : 6U, 0, 0, 0});
        put(4, {0, 32});
    }
    else
    {
        put(4, {form.nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4});
        put(2, {2, 4});
        put(4, {0, 0, 4, form.linkType});
    }
    const uint64_t perSecond = form.nanoseconds ? 1000000000 : 1000000;
    for (const auto& frame : frames)
    {
        const uint64_t stamp =
            EPOCH_SECONDS * perSecond + frame.microseconds * (perSecond / 1000000);
        if (form.pcapng)
        {
            put(4, {6, 36, 0, stamp >> 32, stamp & 0xffffffff, 4, frame.bytes, 0, 36});
        }
        else
        {
            put(4, {stamp / perSecond, stamp % perSecond, 4, frame.bytes, 0});
        }
    }
    std::ofstream(path, std::ios::binary) << bytes.substr(0, bytes.size() - cut);
}

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/trace/frame-store.h"
#include "test/capture-writer.h"
#include "test/vacation-test.h"

#include <algorithm>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("trace-capture");

const CaptureParts LITTLE{false};
const CaptureParts BIG{true};

std::string
Zeros(std::size_t count)
{
    return std::string(count, '\0');
}

/// @return an IPv4 packet of 100 bytes from @p port
std::string
MakeIp(uint8_t protocol = 17, uint16_t port = 5004)
{
    return BIG.Pack(2, {0x4500, 100, 0, 0, protocol}) + Zeros(10) + BIG.Pack(2, {port}) + Zeros(78);
}

const std::string IP_TYPE = BIG.Pack(2, {0x0800});
const std::string ETHERNET = Zeros(12) + IP_TYPE;
const std::string SNAP = BIG.Pack(2, {0xaaaa, 0x0300, 0}) + IP_TYPE;
const std::string WIFI = LITTLE.Pack(2, {0x0108}) + Zeros(22) + SNAP;

/// @return a capture of whole @p frames, a microsecond apart
std::string
Capture(uint16_t linkType, const std::vector<std::string>& frames)
{
    std::vector<CapturedFrame> records;
    for (const std::string& frame : frames)
    {
        records.push_back(
            {static_cast<int64_t>(records.size()), static_cast<uint32_t>(frame.size()), frame});
    }
    return MakeCapture(records, {false, false, false, linkType});
}

/// @return the path of a pipe that holds @p bytes, which are few
std::string
MakePipe(const std::string& bytes)
{
    int ends[2] = {};
    if (pipe(ends) != 0 || write(ends[1], bytes.data(), bytes.size()) < 0)
    {
        throw std::runtime_error("cannot make a pipe");
    }
    close(ends[1]);
    return Say("/dev/fd/", ends[0]);
}

VACATION_TEST(EqualPacketsHaveEqualSizesOnEveryLink)
{
    const std::string path = CreateTempDirFilename("link.pcap");
    const std::string ip = MakeIp(6);
    const std::string fcs = Zeros(4);
    const std::string qos = LITTLE.Pack(2, {0x0188}) + Zeros(24);
    const std::vector<std::pair<uint16_t, std::string>> frames = {
        {1, ETHERNET + ip},
        {0, LITTLE.Pack(4, {2}) + ip},
        {108, BIG.Pack(4, {2}) + ip},
        {101, ip},
        {228, ip},
        {229, BIG.Pack(2, {0x6000, 0, 60, 0}) + Zeros(32) + "\x06" + Zeros(59)},
        {113, Zeros(14) + IP_TYPE + ip},
        {276, IP_TYPE + Zeros(18) + ip},
        {9, BIG.Pack(2, {0x21}) + ip},
        {9, BIG.Pack(1, {0x21}) + ip},
        {50, BIG.Pack(2, {0xff03, 0x21}) + ip},
        {104, BIG.Pack(2, {0x0f00}) + IP_TYPE + ip},
        {239, LITTLE.Pack(2, {2, 0, 5, 10, 0, 0, 104, 9}) + ip},
        {105, WIFI + ip},
        {105, qos + SNAP + ip + fcs},
        {105, LITTLE.Pack(2, {0x8388}) + Zeros(34) + SNAP + ip},
        {119, Zeros(144) + WIFI + ip},
        {163, BIG.Pack(4, {0x80211001, 64}) + Zeros(56) + WIFI + ip},
        {127, LITTLE.Pack(2, {0, 8, 0, 0}) + WIFI + ip},
        {127,
         LITTLE.Pack(2, {0, 25, 3, 0x8000}) + Zeros(16) + LITTLE.Pack(1, {0x30}) + qos + Zeros(2) +
             SNAP + ip + fcs},
        {192, LITTLE.Pack(2, {0, 32, 105, 0, 2, 20, 0, 0, 0, 0, 1}) + Zeros(10) + WIFI + ip + fcs},
        {192, LITTLE.Pack(2, {0, 8, 1, 0}) + ETHERNET + ip},
    };
    for (const auto& [linkType, frame] : frames)
    {
        EXPECT_HAS(Say(linkType, " ", WriteAndDescribe(path, Capture(linkType, {frame}))),
                   Say(linkType, " 0:114; has 1 TCP frames; a real TCP's arrivals would change"));
    }
    EXPECT_EQ(WriteAndDescribe(path, Capture(1, {ETHERNET + MakeIp()})), "0:114");
}

VACATION_TEST(DoubtfulSizesAreWarnedOf)
{
    const std::string path = CreateTempDirFilename("doubt.pcap");
    const std::string beacon = LITTLE.Pack(2, {0x0080}) + Zeros(60);
    const std::string ack = LITTLE.Pack(2, {0x00d4}) + Zeros(8);
    const std::string null = LITTLE.Pack(2, {0x0148}) + Zeros(22);
    EXPECT_HAS(WriteAndDescribe(path, Capture(105, {beacon, WIFI + MakeIp(), ack, null})),
               "0:114; has 3 frames that carry no packet");
    EXPECT_THROWS(WriteAndDescribe(path, Capture(105, {beacon})), "none of the 1 frames carries");
    const std::string encrypted = LITTLE.Pack(2, {0x4108}) + Zeros(22 + 8 + 8 + 100 + 8);
    EXPECT_HAS(WriteAndDescribe(path, Capture(105, {encrypted})), "0:114; has 1 encrypted");
    EXPECT_HAS(WriteAndDescribe(path, Capture(147, {MakeIp()})),
               "0:100; has 1 frames of an unknown link type (147)");
    EXPECT_HAS(WriteAndDescribe(path, MakeCapture({{0, 300}}, {false, false, false, 127})),
               "0:300; has 1 frames of which too little was captured");
}

VACATION_TEST(DeclaredChecksumIsLeftOutOnEveryLink)
{
    const std::string path = CreateTempDirFilename("checksum.pcap");
    for (const auto& [linkType, header] :
         {std::pair<uint16_t, std::string>{1, ETHERNET}, {105, WIFI}})
    {
        const std::string frame = header + MakeIp() + Zeros(4);
        std::string pcap = Capture(linkType, {frame});
        pcap[23] = 0x24; // Two words of checksum
        EXPECT_EQ(WriteAndDescribe(path, pcap), "0:114");

        const std::string option = LITTLE.Pack(2, {linkType, 0, 0, 0, 13, 1, 32, 0});
        EXPECT_EQ(WriteAndDescribe(path,
                                   LITTLE.Section() + LITTLE.Block(1, option) +
                                       LITTLE.Packet(0, 0, frame.size(), frame)),
                  "0:114");
    }
    const std::string flagged =
        LITTLE.Pack(4, {0, 0, 0, 0, 118}) + LITTLE.Pack(2, {2, 4, 4 << 5, 0});
    EXPECT_EQ(
        WriteAndDescribe(path,
                         LITTLE.Section() + LITTLE.Interface(1, 6) + LITTLE.Block(6, flagged)),
        "0:114");
}

VACATION_TEST(OddFramesAreWarnedOf)
{
    const std::string path = CreateTempDirFilename("odd.pcap");
    const std::string frame = ETHERNET + MakeIp();
    EXPECT_HAS(WriteAndDescribe(path, Capture(1, {frame + Zeros(4)})),
               "0:118; has 1 frames that end 4 bytes after");
    EXPECT_HAS(WriteAndDescribe(path, Capture(1, {frame.substr(0, 54)})),
               "0:54; has 1 frames that are shorter than their IP headers say");
    EXPECT_HAS(WriteAndDescribe(path, MakeCapture({{0, 60, frame}})),
               "less than what was captured");
    std::string numbered = frame;
    numbered[19] = 7;
    EXPECT_HAS(WriteAndDescribe(path, Capture(1, {numbered, numbered})), "1 frames that repeat");
    EXPECT_HAS(
        WriteAndDescribe(path, Capture(1, {frame}).replace(28, 4, LITTLE.Pack(4, {5000000}))),
        "1 stamps whose fraction exceeds a second");
}

#ifdef VACATION_HAVE_PCAP
VACATION_TEST(FilterThatMissesTaggedFramesGivesAdviceThatWorks)
{
    const std::string path = CreateTempDirFilename("tagged.pcap");
    for (const auto& [keywords, shim] :
         {std::pair{"vlan and ", BIG.Pack(2, {0x8100, 100, 0x0800})},
          {"vlan and vlan and ", BIG.Pack(2, {0x88a8, 1, 0x8100, 100, 0x0800})},
          {"mpls and ", BIG.Pack(2, {0x8847, 1, 0x0140})},
          {"pppoes and ", BIG.Pack(2, {0x8864, 0x1100, 1, 102, 0x21})}})
    {
        const std::string tagged = Zeros(12) + shim + MakeIp();
        const std::string advice = Say("(udp) or (", keywords, "(udp))");
        EXPECT_THROWS(WriteAndDescribe(path, Capture(1, {tagged}), "udp"), advice);
        const std::string bytes =
            Capture(1, {ETHERNET + MakeIp(), tagged, Zeros(12) + shim + MakeIp(1)});
        EXPECT_HAS(WriteAndDescribe(path, bytes, "udp"),
                   "0:114; has 1 frames that the filter misjudges");
        EXPECT_HAS(DescribeTrace(path, "not udp"), "has 1 frames that the filter misjudges");
        EXPECT_EQ(DescribeTrace(path, advice), Say("0:114 1000:", tagged.size()));
    }
}
#endif

VACATION_TEST(InterfacesAndSectionsKeepTheirOwnClocks)
{
    const std::string bytes =
        LITTLE.Section() + LITTLE.Interface(1, 6) + LITTLE.Interface(101, 0x80 | 10, 100) +
        LITTLE.Packet(0, 100000001, 60) + LITTLE.Block(5, Zeros(12)) + LITTLE.Packet(1, 512, 100) +
        BIG.Section() + BIG.Interface(113, 12, -50) + BIG.Packet(0, 150000000002999, 216);
    const std::string path = CreateTempDirFilename("mixed.pcapng");
    EXPECT_EQ(WriteAndDescribe(path, bytes), "0:214 998:60 499999998:114");
    EXPECT_THROWS(WriteAndDescribe(path, bytes + BIG.Packet(1, 0, 60)),
                  "at frame 4, a frame is from an interface that is not described");
    EXPECT_THROWS(WriteAndDescribe(path, bytes + BIG.Pack(4, {6, 0xfffffff0, 0})), "the limit is");
    EXPECT_THROWS(WriteAndDescribe(path, bytes + BIG.Block(3, Zeros(8))), "no time stamp");
}

VACATION_TEST(StampsPass2038ButNotACentury)
{
    const std::string path = CreateTempDirFilename("long.pcap");
    const int64_t wrap = ((int64_t{1} << 31) - EPOCH_SECONDS) * 1000000;
    EXPECT_EQ(WriteAndDescribe(path, MakeCapture({{wrap - 1, 60}, {wrap + 1, 61}})),
              "0:60 2000:61");
    const int64_t year = int64_t{365} * 86400 * 1000000;
    EXPECT_EQ(WriteAndDescribe(path, MakeCapture({{0, 60}, {60 * year, 61}})),
              Say("0:60 ", 60000 * year, ":61"));
    EXPECT_THROWS(WriteAndDescribe(path, MakeCapture({{0, 60}, {60 * year, 60}, {-41 * year, 60}})),
                  "at frame 3, it is stamped more than 100 years");
}

VACATION_TEST(FilterKeepsMatchesOnEachLink)
{
    const std::string path = CreateTempDirFilename("call.pcapng");
    const std::string bytes =
        BIG.Section() + BIG.Interface(1, 9) + BIG.Interface(101, 9) + BIG.Interface(0, 9) +
        BIG.Packet(0, 0, 114, ETHERNET + MakeIp(6)) + BIG.Packet(0, 10, 114, ETHERNET + MakeIp()) +
        BIG.Packet(1, 20, 100, MakeIp(17, 9)) + BIG.Packet(1, 30, 100, MakeIp()) +
        BIG.Packet(2, 50, 104, BIG.Pack(4, {2}) + MakeIp());
#ifdef VACATION_HAVE_PCAP
    EXPECT_EQ(WriteAndDescribe(path, bytes, "udp src port 5004"), "0:114 20:114 40:114");
    EXPECT_HAS(DescribeTrace(path, "udp and ether src 0:0:0:0:0:0"),
               "0:114; has frames of link type 0, which are left out");
    EXPECT_THROWS(DescribeTrace(path, "udp and and"), "the filter 'udp and and' is not valid");
    EXPECT_THROWS(DescribeTrace(path, "udp port 1"), "matches none of its 5 frames");
#else
    EXPECT_THROWS(WriteAndDescribe(path, bytes, "udp"), "libpcap-dev");
#endif
}

VACATION_TEST(GzipIsUnpackedAndOtherPackersAreNamed)
{
    const std::string path = CreateTempDirFilename("packed");
    const std::string bytes = MakeCapture({{0, 60}, {1, 61}, {2, 62}});
    const std::string packed = MakeGzip(bytes.substr(0, 30)) + MakeGzip(bytes.substr(30));
#ifdef VACATION_HAVE_ZLIB
    EXPECT_EQ(WriteAndDescribe(path, packed + Zeros(9)), "0:60 1000:61 2000:62");
    EXPECT_EQ(DescribeTrace(MakePipe(packed)), "0:60 1000:61 2000:62");
    EXPECT_EQ(WriteAndDescribe(path, packed.substr(0, packed.size() - 10)),
              "0:60 1000:61; is cut off; its 2 whole frames are used");
    const std::string table = MakeGzip("0,60\n1,1500\n");
    EXPECT_EQ(WriteAndDescribe(path, table), "0:60 1000000000:1500");
    EXPECT_HAS(WriteAndDescribe(path, table.substr(0, table.size() - 10)), "0:60; is cut off");
    EXPECT_THROWS(WriteAndDescribe(path, table.substr(0, table.size() - 8) + Zeros(8)), "damaged");
#else
    EXPECT_THROWS(WriteAndDescribe(path, packed), "zlib1g-dev");
#endif
    EXPECT_THROWS(WriteAndDescribe(path, "\x28\xb5\x2f\xfd...."), "zstdcat");
    EXPECT_THROWS(WriteAndDescribe(path, "BZh91AY&SY"), "bzip2");
}

VACATION_TEST(HeldPipeIsReadByChildrenAndAgain)
{
    const std::string bytes = MakeCapture({{0, 60}, {1, 61}});
    const std::string path = MakePipe(bytes);
    TraceFile::Hold(path);
    const pid_t child = fork();
    if (child == 0)
    {
        _exit(DescribeTrace(path) == "0:60 1000:61" ? 0 : 1);
    }
    int status = 1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
    EXPECT_EQ(DescribeTrace(path), "0:60 1000:61");
    EXPECT_EQ(DescribeTrace(path), "0:60 1000:61");
    std::string raw;
    TraceFile::ForEachRawBlock(path, [&](std::string_view block) { raw += block; });
    EXPECT(raw == bytes);
}

VACATION_TEST(EndlessAndDamagedInputsAreRefused)
{
    const std::string path = CreateTempDirFilename("damaged.pcap");
    TraceFile::Hold(path);
    TraceFile::Hold("/dev/zero");
    EXPECT_THROWS(DescribeTrace("/dev/zero"), "'/dev/zero': it is not a pcap or pcapng file");
    const std::string bytes = MakeCapture({{0, 60}});
    EXPECT_THROWS(WriteAndDescribe(path, bytes + Zeros(64)), "at frame 2, a record is all zeros");
    EXPECT_THROWS(WriteAndDescribe(path, bytes + std::string(64, 'x')), "the limit is");
    EXPECT_EQ(WriteAndDescribe(path, bytes + bytes), "0:60 0:60");
}

VACATION_TEST(UnchangedFileIsParsedOnce)
{
    const std::string path = CreateTempDirFilename("shared.pcap");
    WriteCapture(path, {{0, 60}});
    const auto trace = TraceFile::Open(path, "");
    EXPECT(TraceFile::Open(path, "") == trace);
    WriteCapture(path, {{0, 60}, {7, 900}, {3, 60}});
    const auto changed = TraceFile::Open(path, "");
    EXPECT_EQ(trace->GetNFrames(), 1);
    EXPECT_EQ(changed->GetNFrames(), 3);
    EXPECT_EQ(changed->GetSpan(), 7000);
    EXPECT_EQ(changed->GetLargest(), 900);
}

VACATION_TEST(FramesBeyondMemoryAreSortedStably)
{
    for (const bool shuffled : {false, true})
    {
        FrameStore store;
        std::vector<std::pair<int64_t, uint32_t>> expected;
        for (uint32_t i = 0; i < 2 * FrameStore::RUN_FRAMES + 5; ++i)
        {
            expected.emplace_back(shuffled ? (i + int64_t{1}) * 7919 % 10007 : i / 3, i);
            store.Add({EPOCH_SECONDS, expected.back().first}, i);
        }
        store.Finish();
        std::sort(expected.begin(), expected.end());
        std::vector<FrameStore::Frame> frames(store.GetNFrames());
        store.Read(0, frames);
        const auto same = [](const auto& frame, const auto& pair) {
            return std::pair(frame.nanoseconds, frame.bytes) == pair;
        };
        EXPECT(std::equal(frames.begin(), frames.end(), expected.begin(), expected.end(), same));
    }
}

} // namespace

} // namespace ns3::vacation::test

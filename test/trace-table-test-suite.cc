/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/capture-writer.h"
#include "test/vacation-test.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("trace-table");

const std::string FRAMES = "0:60 1500000001:1514";

VACATION_TEST(EveryFormGivesTheSameFrames)
{
    const std::string path = CreateTempDirFilename("table.csv");
    for (const char* table :
         {"0,60\n1.500000001,1514",
          "1700000000.999999999\t60\n1700000002.500000000\t1514\n",
          "  -1   60\r  5.00000001e-1  1.514e3\r",
          "\xef\xbb\xbftime;size\r\n0,0;60\r\n;\r\n1,500000001;1.514\r\n",
          "A call, 3 March\n\n# Seconds\nBytes|Timestamp\n60|0\n# Later\n1514.0|1.500000001\n",
          "# size, time\n60 0\n1514 1.500000001\n",
          "time (ms)  length (bytes)\n0 60\n1500.000001 1514\n",
          "# time[ms] size[bit]\n0 480\n1500.000001 12112\n",
          "bits,time\n473,0\n12112,1.500000001\n",
          "bytes,delta\n60 0,5\n1514 1,500000001\n",
          "# From ns-3: H.264 in 20 ms packets, in kbit/s (min 60)\n0 60\n1.500000001 1514\n",
          "# Jitter was in ms\ntime (s),bytes\n0,60\n1.500000001,1514\n",
          "time_ns,ip.len\n1700000000000000000,46\n1700000001500000001,1500\n",
          "frame.time_delta,frame.len\n0.25,60\n1.500000001,1514\n",
          "Feb 29, 2024 23:59:59.000000000 CET,60\nMar  1, 2024 00:00:00.500000001 CET,1514\n",
          "Dec 31, 2023 23:59:59.0 UTC 60\nJan  1, 2024 00:00:00.500000001 UTC 1514\n",
          "time,bytes\n2024-03-31T01:59:59+0100,60\n2024-03-31T03:00:00.500000001+02:00,1514\n",
          "date;time;size\n31.01.2024;23:59:59;60\n01.02.2024;00:00:00,500000001;1514\n",
          "time,size\n11:59:59 AM,60\n12:00:00.500000001 PM,1514\n",
          R"("No.","Time","Source","Length","Info"
"1","2024-03-01 12:00:00,000000000","a","60","GET ""x"", and
more"
"2","2024-03-01 12:00:01,500000001","b","1514","Says "hello""
)"})
    {
        EXPECT_EQ(table + WriteAndDescribe(path, table), table + FRAMES);
    }
    for (const bool bigEndian : {false, true})
    {
        std::string bytes;
        for (const char16_t unit :
             std::u16string(u"\ufeffTime (\u00b5s)\tSize\r\n0\t60\r\n1500000.001\t1514\r\n"))
        {
            bytes += CaptureParts{bigEndian}.Pack(2, {unit});
        }
        EXPECT_EQ(WriteAndDescribe(path, bytes), FRAMES);
    }
}

VACATION_TEST(AssumptionsAreWarnedOf)
{
    const std::string path = CreateTempDirFilename("assumed.csv");
    EXPECT_HAS(WriteAndDescribe(path, "23:59:59,60\n00:00:00.500000001,1514\n"),
               FRAMES + "; has times of day that jump");
    EXPECT_HAS(WriteAndDescribe(path, "0.000000000\t60\n0.000000005\t61\n0.000000002\t62\n"),
               "0:60 5:61 7:62; has no header and times that do not rise");
    EXPECT_HAS(WriteAndDescribe(path, "time,size\n1.500000001,1514\n0,60\n"),
               FRAMES + "; has times that do not rise");
    EXPECT_HAS(WriteAndDescribe(path, "0,60\n1.500000001,1514\n1.6"), FRAMES + "; is cut off");
}

VACATION_TEST(UnlikelyValuesAreWarnedOf)
{
    const std::string path = CreateTempDirFilename("unlikely.csv");
    const auto describe = [&](const std::string& header, const auto& row) {
        std::string table = header + "\n";
        for (int i = 0; i < 20; ++i)
        {
            table += row(i) + "\n";
        }
        return WriteAndDescribe(path, table);
    };
    const auto call = [](int i) { return Say(0.02 * i, ",214"); };
    const auto whole = [](int i) { return Say(20 * i, ",214"); };
    EXPECT_EQ(describe("", call).find(';'), std::string::npos);
    EXPECT_EQ(describe("time (s),bytes", whole).find(';'), std::string::npos);
    EXPECT_HAS(describe("", whole), "states no unit of time");
    EXPECT_HAS(describe("time,size", [](int i) { return Say(20.1 * i, ",214"); }), "20.1 s apart");
    EXPECT_HAS(describe("# seq size", call), "'# seq size', which is not understood");
    EXPECT_HAS(describe("", [](int) { return Say("0.02,214"); }), "20 frames at one instant");
    EXPECT_HAS(describe("", [](int i) { return Say(0.125 * (i - i % 4), ",214"); }),
               "15 of 20 frames with the stamp");
    EXPECT_HAS(describe("time,size", [](int i) { return Say(0.5 * (i % 10), ",214"); }),
               "goes back by 4.5 s at frame 11");
    EXPECT_HAS(describe("", [](int i) { return Say(i == 0 ? 0 : 1700000000 + i, ".5,214"); }),
               "hours at frame 2");
    EXPECT_HAS(describe("gap,size", [](int i) { return Say(i == 5 ? -0.01 : 0.02, ",214"); }),
               "1 negative gaps");
    EXPECT_HAS(describe("", [](int i) { return Say(0.02 * i, ",2"); }), "sizes under 28 bytes");
    EXPECT_HAS(describe("", [](int i) { return Say(0.02 * i, ",", 60 * i + 60); }),
               "running total");
    EXPECT_HAS(describe("", [](int i) { return Say(0.02 * i, ",1712"); }), "all multiples of 8");
}

VACATION_TEST(PacketTraceIsReplayedBySubject)
{
    const std::string path = CreateTempDirFilename("packets.csv");
    const std::string table = "subject,bytes,arrival,start,end,wait,dropped\n"
                              "class 0,300,0.003000000,,,,Buffer full\n"
                              "\"up, class 1\",200,0.002000000,0.002,0.003,0.000,\n"
                              "class 0,100,0.001000000,0.004,0.005,0.003,\n";
    EXPECT_HAS(WriteAndDescribe(path, table),
               "0:100 1000000:200 2000000:300; has several subjects ('class 0', 'up, class 1')");
    EXPECT_EQ(DescribeTrace(path, "class 0"), "0:100 2000000:300");
    EXPECT_EQ(DescribeTrace(path, "up, class 1"), "0:200");
    EXPECT_THROWS(DescribeTrace(path, "udp"), "'udp' is none of its subjects: 'class 0'");
    EXPECT_THROWS(WriteAndDescribe(path, "0,60\n", "udp"), "the filter 'udp' needs a capture");
}

VACATION_TEST(BadTablesAreRefusedWithLineAndCause)
{
    const std::string path = CreateTempDirFilename("bad.csv");
    const std::vector<std::pair<std::string, std::string>> tables = {
        {"time,size\n0,60\n\nsoon,60\n", "line 4: the time 'soon' is not like"},
        {"time,size\nsoon,60\n0,60\n", "line 2: the time 'soon' is not like"},
        {"time,size\n0,\n1,60\n", "line 2: the size is missing"},
        {"0,-60\n", "line 1: the size '-60' is not a whole number"},
        {"60,0.5\n", "line 1: the sizes seem to come first"},
        {"60 0\n90 20\n99 40\n",
         "line 1: the sizes seem to come first; add the header 'bytes,time'"},
        {"90 0.5\n60 0.2\n70 0.2\n",
         "line 1: the sizes seem to come first; add the header 'bytes,delta'"},
        {"# Times in ms\n0 60\n", "line 1: '# Times in ms' names the unit 'ms'"},
        {"# time[min] size\n0 60\n", "line 1: '# time[min] size' names the unit 'min'"},
        {"# time size[kB]\n0 60\n", "line 1: '# time size[kB]' names the unit 'kb'"},
        {"time,size\n% Sizes are bits\n0,60\n", "line 2: '% Sizes are bits' names the unit 'bits'"},
        {"time,size (b)\n0,60\n", "line 1: the unit of 'size (b)' may be bits or bytes"},
        {"0 60\n# time[ms] size\n5 60\n", "line 2: '# time[ms] size' names other columns or units"},
        {"time\tip.len\n0.5\t576,548\n", "line 2: the size '576,548' is the lengths of two IP"},
        {"0,x\n1,60\n", "line 1: '0,x' is not a time and a size"},
        {"time,size\n0,5,60\n", "line 2: the table has 2 columns, and this row has 3"},
        {"1,0.5,60\n", "line 1: it has 3 columns and no header"},
        {"time (min),size\n1,60\n", "line 1: 'time (min),size' does not name a time and a size"},
        {"time,size,length\n1,60,60\n", "line 1: both 'size' and 'length' could be the size"},
        {"time;size\n999;60\n1,234;60\n", "line 3: the comma in the time may mark decimals or"},
        {"0.5;60\n0,75;60\n", "line 2: the time '0,75' has another decimal mark"},
        {"1;1.514\n", "line 1: the size '1.514' may have decimals or thousands"},
        {"1700000000000,60\n", "line 1: the time '1700000000000' is too large for seconds"},
        {"time,size\n01/02/2024 10:00:00,60\n", "line 2: the time '01/02/2024 10:00:00' leaves"},
        {"1,60\n10:00:00,60\n", "line 2: the time '10:00:00' is not written like"},
        {"time,size\n02:59:59 CEST,60\n02:00:00 CET,60\n", "line 3: the time '02:00:00 CET' is in"},
        {"0.5,60\n0.2,60\n0.3,60\n", "line 2: the times often fall"},
        {"time,size\n0,60\n4e9,60\n", "line 3: it is stamped more than 100 years"},
        {"time,size,note\n0,60,\"a\n1,60,b\n", "line 2: a quote is not closed"},
        {"0,60\n" + std::string(2 << 20, '1'), "line 2 is longer than the limit"},
        {"time,size\n#N/A,60\n1,60\n", "line 2: the time '#N/A' is not like"},
        {"\t60\n1\t60\n", "line 1: ' 60' is not a time and a size"},
        {"No.,time,size\n1,2,60\nTotal,2,60\n", "line 3: the row 'Total' is not a frame"},
        {"time,size\n", "the table has no rows"},
        {"Dear all\n", "it is not a pcap or pcapng file, nor a table"},
    };
    for (const auto& table : tables)
    {
        EXPECT_THROWS(WriteAndDescribe(path, table.first), path + "': " + table.second);
    }
}

} // namespace

} // namespace ns3::vacation::test

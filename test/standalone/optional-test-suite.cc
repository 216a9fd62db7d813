/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/process.h"
#include "test/vacation-test.h"

#include <fstream>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("optional");

#define IS_DEFINED(name) (std::string(#name) != TEXT_OF(name))
#define TEXT_OF(name) #name

VACATION_TEST(EachOptionalPartWorksOrNamesItsPackage)
{
    const auto expect = [this](bool isBuilt, const std::string& line, const std::string& part) {
        const Outcome outcome = Execute(line);
        EXPECT_EQ(outcome.status == 0, isBuilt);
        EXPECT_HAS(isBuilt ? outcome.output : outcome.errors, isBuilt ? "" : part);
        EXPECT_EQ(outcome.output.empty(), !isBuilt);
    };
    const std::string table = CreateTempDirFilename("two.txt");
    std::ofstream(table) << "0 100\n0.1 100\n";
    EXPECT_EQ(Execute("gzip -k " + table).status, 0);
    const std::string replay = "sleep-link --traffic=";

    expect(true, replay + table, "");
    expect(IS_DEFINED(VACATION_HAVE_ZLIB), replay + table + ".gz", "zlib1g-dev");
    expect(IS_DEFINED(VACATION_HAVE_JSON), replay + table + " --format=json", "nlohmann-json3-dev");
    expect(IS_DEFINED(VACATION_HAVE_JSON),
           replay + table + " --sweep=class:1/2",
           "nlohmann-json3-dev");
    expect(IS_DEFINED(VACATION_HAVE_WIMAX), "sleep-design --frame=10ms --packets=20", "wimax");

    const std::string capture = CreateTempDirFilename("link");
    EXPECT_EQ(Execute("sleep-link --mode=simulate --packets=5 --pcap=" + capture).status, 0);
    expect(IS_DEFINED(VACATION_HAVE_PCAP),
           replay + capture + "-0-0.pcap --filter=udp",
           "libpcap-dev");
#ifndef VACATION_HAVE_MPI
    expect(false,
           "env OMPI_COMM_WORLD_SIZE=2 " VACATION_PROGRAM_DIR "/sleep-link",
           "libopenmpi-dev");
#endif
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

#include <fstream>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("network-programs");

/// @return the flag for a new file at @p path with these @p links and @p flows
std::string
WriteNetwork(const std::string& path, const std::string& links, const std::string& flows)
{
    std::ofstream(path) << R"({"links": [)" << links << R"(], "flows": [)" << flows << "]}";
    return " --network=" + path;
}

/// @return a link of 8 Mbit/s from node @p from to the next, or to the first after @p ring links
std::string
Link(int from, const std::string& keys, int ring = 100)
{
    return Say(R"({"from": )",
               from,
               R"(, "to": )",
               (from + 1) % ring,
               R"(, "linkRate": "8Mbps", )",
               keys,
               "}");
}

double
GetPredicted(const nlohmann::json& subject, const std::string& metric, const std::string& kind)
{
    return subject.at("metrics").at(metric).at("predicted").at(kind);
}

VACATION_TEST(TiesLossesAndFramingAreReplayedInARing)
{
    const std::string keys =
        R"("gates": "03:2ms,01:1ms,00:1ms", "buffer": 2, "processing": "20us")";
    const std::string periodic = R"("arrivals": "periodic", "start": "0ms", "arrivalRate": 500, )";
    const auto flag = WriteNetwork(CreateTempDirFilename("ring.json"),
                                   Say(Link(0, keys),
                                       ",",
                                       Link(1, R"("framing": "ethernet", "delay": "1us")"),
                                       ",",
                                       Link(2, keys, 3)),
                                   Say(R"({"path": [0, 1, 2, 0], )",
                                       periodic,
                                       R"("sizes": 40},)",
                                       R"({"path": [2, 0, 1], )",
                                       periodic,
                                       R"("sizes": 1000},)",
                                       R"({"path": [1, 2, 0, 1], "class": 1, )",
                                       periodic,
                                       R"("sizes": 500})"));
    const auto subjects = ReadPoint("cycle-network --packets=3000" + flag).at("subjects");
    double lost = 0;
    for (std::size_t i = 0; i < 3; ++i)
    {
        for (const auto& metric : subjects[i].at("metrics"))
        {
            EXPECT_EQ(metric.at("verdict").get<std::string>(), "agrees");
        }
        lost += GetPredicted(subjects[i], "loss", "exact");
    }
    EXPECT(lost > 0);
}

VACATION_TEST(TsnkitFolderIsReadWithMulticastAndTakesOtherTraffic)
{
    const std::filesystem::path folder = CreateTempDirFilename("schedule");
    std::filesystem::create_directories(folder);
    const auto write = [&folder](const char* name, const std::vector<std::string>& rows) {
        std::ofstream(folder / name) << Join(rows, "\r\n");
    };
    write("a.csv",
          {"link,q_num,rate,t_proc,t_prop",
           R"x("(1, 0)",8,1,2000,0)x",
           R"x("(0, 2)",8,1,2000,0)x",
           R"x("(0, 3)",8,1,2000,50)x"});
    write("b.csv",
          {"stream,src,dst,size,period,deadline,jitter", R"(0,1,"[2, 3]",100,100000,6000,0)"});
    write("c.csv", {"stream,link", R"x(0,"(0, 2)")x", R"x(0,"(1, 0)")x", R"x(0,"(0, 3)")x"});
    write("d.csv",
          {"stream,frame,link,queue",
           R"x(0,0,"(1, 0)",0)x",
           R"x(0,0,"(0, 2)",3)x",
           R"x(0,0,"(0, 3)",0)x"});
    write("e.csv", {"stream,frame,offset", "0,0,0", "0,1,1000"});
    write("f.csv",
          {"link,queue,start,end,cycle",
           R"x("(1, 0)",0,1000,1800,100000)x",
           R"x("(0, 2)",3,3800,4600,100000)x",
           R"x("(0, 3)",0,5500,6300,100000)x"});
    const std::string command = "cycle-network --packets=2000 --network=" + folder.string();
    const auto stream = ReadPoint(command + " --mode=predict").at("subjects").at(0);
    // The two destinations get a frame at 4,600 and 6,350 ns, which left at 0 or at 1,000.
    EXPECT_NEAR(GetPredicted(stream, "max_delay", "exact"), 6350e-9, 1e-15);
    EXPECT_NEAR(GetPredicted(stream, "max_delay", "bound"), 6350e-9, 1e-15);
    EXPECT_NEAR(GetPredicted(stream, "delay_variation", "exact"), 2750e-9, 1e-15);
    EXPECT_NEAR(GetPredicted(stream, "deadline_misses", "exact"), 0.25, 1e-12);

    const std::string more = CreateTempDirFilename("more.json");
    std::ofstream(more)
        << R"({"flows": [{"path": [1, 0, 3], "class": 1, "arrivalRate": 2e4, "sizes": 1500}]})";
    const auto subjects = ReadPoint(command + " --flows=" + more).at("subjects");
    EXPECT_NEAR(GetPredicted(subjects[0], "max_delay", "exact"), 6350e-9, 1e-15);
    EXPECT_EQ(subjects[0]["metrics"]["max_delay"].at("verdict").get<std::string>(), "agrees");
    EXPECT(GetPredicted(subjects[1], "mean_delay", "approximate") > 26e-6);

    write("c.csv", {"stream,link", R"x(0,"(0, 2)")x", R"x(0,"(1, 0)")x"});
    EXPECT_REFUSED(command, "b.csv, line 2: its route does not lead from node 1 to node 3");
    write("f.csv", {"link,queue,start,end,cycle"});
    EXPECT_REFUSED(command, "the GCL file never opens its queue 0 at port 1>0");
}

VACATION_TEST(BadNetworksAreRefusedByName)
{
    const std::string path = CreateTempDirFilename("bad.json");
    const std::string link = Link(0, R"("windows": "1ms,2ms")");
    const std::string flow = R"({"name": "v", "path": [0, 1], "arrivalRate": 100, "sizes": 500)";
    const std::vector<std::array<std::string, 3>> cases{
        {Link(0, R"("ofset": "1ms")"), flow + "}", "link 1 ('0>1'): there is no key 'ofset'"},
        {Link(0, R"("delay": 5)"), flow + "}", "with its unit"},
        {link + "," + link, flow + "}", "0>1 is given twice"},
        {link, flow + R"(, "sizes": 100})", "'sizes' is given twice"},
        {link, R"({"path": [1, 0]})", "no link from '1' to '0'; a link has one direction"},
        {link, flow + R"(, "class": 2})", "port 0>1 never opens the gate of class 2"},
        {link, R"({"path": [0, 1], "arrivalRate": 1, "sizes": 1001})", "takes 1.001ms at port 0>1"},
        {link, R"({"path": [0, 1], "arrivalRate": 400, "sizes": 600})", "port 0>1 is overloaded"},
        {link,
         R"({"path": [0, 1], "arrivalRate": 400, "sizes": 600, "arrivals": "periodic"})",
         "port 0>1 is overloaded"},
        {link, flow, "it is not JSON"}};
    for (const auto& [links, flows, message] : cases)
    {
        EXPECT_REFUSED("cycle-network" + WriteNetwork(path, links, flows), message);
    }
    EXPECT_REFUSED("network-design --output=" + path + WriteNetwork(path, link, flow + "}"),
                   "another file");
}

VACATION_TEST(DesignFindsTheGreenWaveAndNamesAMissedDeadline)
{
    const std::string keys = R"("windows": "2ms,8ms", "delay": "100us")";
    const std::string links = Say(Link(0, keys), ",", Link(1, keys), ",", Link(2, keys));
    const std::string flow =
        R"({"name": "v", "path": [0, 1, 2, 3], "arrivals": "periodic", "arrivalRate": 100, "sizes": 1000, "deadline": )";
    const std::string path = CreateTempDirFilename("line.json");
    const std::string output = CreateTempDirFilename("designed.json");
    const std::string design = "network-design --mode=predict --packets=1000 --output=" + output;
    EXPECT_EQ(Execute(design + WriteNetwork(path, links, flow + R"("13ms"})")).status, 0);
    const auto designed =
        ReadPoint("cycle-network --packets=1000 --network=" + output).at("subjects").at(0);
    // The packet just misses one window, and then meets no other gap.
    EXPECT_NEAR(GetPredicted(designed, "max_delay", "bound"), 12.33e-3, 0.03e-3);

    const std::string tight = WriteNetwork(path, links, flow + R"("9ms"})");
    const Outcome missed = Execute(design + tight);
    EXPECT_EQ(missed.status, 2);
    EXPECT_HAS(missed.output, "the deadline of v, 9 ms, is not met");
    EXPECT_EQ(Execute(design + tight + " --optimize=offsets,windows").status, 0);
}

VACATION_TEST(StoredRunFollowsItsFile)
{
    const std::string path = CreateTempDirFilename("kept.json");
    const std::string command =
        "cycle-network --packets=100 --results=" + CreateTempDirFilename("kept");
    const std::string flow =
        R"({"path": [0, 1], "arrivals": "periodic", "arrivalRate": 1, "sizes": 1000, "deadline": "1s"})";
    for (const int delay : {1, 1, 2})
    {
        const auto subject =
            ReadPoint(command +
                      WriteNetwork(path, Link(0, Say(R"("delay": ")", delay, R"(ms")")), flow))
                .at("subjects")
                .at(0);
        EXPECT_NEAR(GetPredicted(subject, "mean_delay", "exact"), 1e-3 * (1 + delay), 1e-12);
        EXPECT_EQ(subject.at("hops").at(0).get<std::string>(), "0>1");
        EXPECT_EQ(subject.at("deadline").get<double>(), 1);
    }
}

} // namespace

} // namespace ns3::vacation::test

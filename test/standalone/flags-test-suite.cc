/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/child-process.h"
#include "helper/study/distribution-merge.h"
#include "test/standalone/program-test.h"

#include "ns3/study-helper.h"

#include <fstream>
#include <regex>
#include <unistd.h>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("flags");

nlohmann::json
ReadPoints(const std::string& line)
{
    return nlohmann::json::parse(Execute(line + " --format=json").output).at("points");
}

VACATION_TEST(AdviceCanBePastedOntoItsLink)
{
    for (const auto& [design, link, metric] :
         {std::array<std::string, 3>{"cycle-design",
                                     "cycle-link --arrivalRate=100,250",
                                     "mean_wait"},
          {"sleep-design", "sleep-link --arrivalRate=20", "mean_sojourn"},
          {"jitter-design", "jitter-buffer", "idt_variance"},
          {"polling-design", "polling-link --slots=24", "mean_wait"}})
    {
        const auto advice = ReadPoint(design + " --mode=predict");
        std::vector<std::string> pasted;
        for (const auto& choice : advice["choices"].items())
        {
            pasted.push_back("--" + choice.key() + "=" + choice.value().get<std::string>());
        }
        EXPECT_CLOSE(ReadPoint(link + " --mode=predict",
                               pasted)["subjects"][0]["metrics"][metric]["predicted"]["exact"],
                     advice["subjects"][0]["metrics"][metric]["predicted"]["exact"],
                     1e-6);
    }
}

VACATION_TEST(OverridesThatCannotWinAreRefused)
{
    EXPECT_REFUSED("cycle-link --windows=10ms,20ms --ns3::CycleQueueDisc::Windows=5ms",
                   "set the same thing");
    EXPECT_REFUSED("cycle-link --ns3::CycleQueueDisc::Windows=abc", "Windows must be a time");
    EXPECT_REFUSED("cycle-link --sweep=buffer:1/2 --ns3::CycleQueueDisc::Buffers=5", "--sweep");
    EXPECT_REFUSED("cycle-link --load=0.5 --arrivalRate=100", "--load");
    EXPECT_REFUSED("sleep-link --factor=3 --ns3::SleepQueueDisc::Windows=5ms",
                   "set the same thing");
    EXPECT_REFUSED("cycle-link --ns3::UdpFrameSource::MaxPackets=5", "would have no effect");
    EXPECT_REFUSED("jitter-design --ns3::JitterBufferQueueDisc::Capacity=50",
                   "would have no effect");
    EXPECT_HAS(Execute("cycle-link --mode=predict --ns3::SleepQueueDisc::Class=2").output,
               "may have no effect");
    EXPECT_HAS(
        Execute("cycle-design --mode=predict --ns3::TimedServerQueueDisc::Framing=60").output,
        "the search did not know");
    EXPECT_EQ(
        ReadPoint("sleep-link --mode=predict --ns3::SleepQueueDisc::FinalWindow=8ms")["subjects"]
            .dump(),
        ReadPoint("sleep-link --mode=predict --maxExponent=2")["subjects"].dump());
}

VACATION_TEST(FlagsAreReadAsPeopleTypeThem)
{
    const std::string wanted =
        ReadPoint("cycle-link --mode=predict --load=0.9 --linkRate=10Mbps")["subjects"].dump();
    for (const auto& flags : std::vector<std::vector<std::string>>{
             {"--load", "0.9", "--linkRate", "10 Mbps"},
             {"--load=90%", "--linkRate=10mbps", "--buffer=inf", "--traffic="},
             {"--load=0.9 0.9",
              "--linkRate=10Mbit/s",
              "--windows=10 ms 20MS",
              "--reduceVariance",
              "False"},
             {"--arrivalRate=360,750", "--linkRate=10M", "--packetSize=1000,1k"}})
    {
        const auto subjects = ReadPoint("cycle-link --mode=PREDICT", flags)["subjects"];
        EXPECT_CLOSE(subjects[1]["metrics"]["mean_wait"]["predicted"]["exact"],
                     nlohmann::json::parse(wanted)[1]["metrics"]["mean_wait"]["predicted"]["exact"],
                     1e-9);
    }
    EXPECT_EQ(ReadPoint("cycle-link --mode=predict --buffer=3p")["subjects"].dump(),
              ReadPoint("cycle-link --mode=predict --buffer=3")["subjects"].dump());
    EXPECT_EQ(
        ReadPoint("polling-link --mode=predict --weights=3,1 --arrivalRate=50")["subjects"][1]
            .dump(),
        ReadPoint("polling-link --mode=predict --weights=0.75,0.25 --arrivalRate=50")["subjects"][1]
            .dump());
    EXPECT_HAS(Execute("sleep-link --mode=predict --listen=2").output,
               "--listen: '2' has no unit, and is read as seconds");
    EXPECT_REFUSED("cycle-link --mode=predict --linkRate=100bps --windows=10,20", "has no unit");
    EXPECT_REFUSED("cycle-link --laod=0.5", "did you mean --load?");
    EXPECT_REFUSED("cycle-link --load --packets=5", "--load needs a value");
    EXPECT_HAS(Execute("cycle-link -h").output, "--arrivalRate:");
}

VACATION_TEST(DefaultsFromTheHelpCanAllBePassedBack)
{
    // SEM takes the last name on a line that a colon follows, and writes numbers as Python does.
    const std::regex option(R"(.*--(.*?)[?:|=].*\[(.*)\])");
    for (const std::string program : {"cycle-link",
                                      "sleep-link",
                                      "sleep-slotted",
                                      "polling-link",
                                      "jitter-buffer",
                                      "tdm-pseudowire",
                                      "cycle-design",
                                      "sleep-design",
                                      "polling-design",
                                      "jitter-design"})
    {
        const std::string help = Execute(program + " --PrintHelp").output;
        const auto start = help.find("\n    --");
        std::istringstream lines(
            help.substr(start + 1, help.find("\n\nGeneral Arguments") - start));
        std::vector<std::string> flags;
        for (std::string line; std::getline(lines, line);)
        {
            std::smatch match;
            EXPECT(std::regex_match(line, match, option) && line.find("--" + match.str(1)) == 4);
            const std::string value =
                match.str(2) == "false"
                    ? "False"
                    : match.str(2) +
                          (std::regex_match(match.str(2), std::regex("\\d+")) ? ".0" : "");
            flags.push_back("--" + match.str(1) + "=" + value);
        }
        flags.insert(flags.end(), {"--mode=predict", "--format=JSON"});
        EXPECT_EQ(ReadPoint(program, flags)["subjects"].dump(),
                  ReadPoint(program + " --mode=predict")["subjects"].dump());
    }
}

VACATION_TEST(MtuSplitsTheRecordsOfATrace)
{
    const std::string path = CreateTempDirFilename("film.csv");
    std::ofstream(path) << "time,bytes\n0,5000\n0.04,5000\n";
    const std::string link = "cycle-link --windows=10ms --gaps=20ms ";
    for (const auto& [flag, packets] : {std::pair{"--mtu=", 8},
                                        {"--mtu=3000", 4},
                                        {"--mtu=none", 2},
                                        {"--ns3::CaptureReplaySource::Mtu=3000", 4}})
    {
        const auto subject = ReadPoint(link + flag, {"--traffic=" + path})["subjects"][0];
        EXPECT_EQ(subject["counts"]["offered"].get<int>(), packets);
        EXPECT_HAS(subject["warnings"].dump(), packets == 2 ? "are sent whole" : "are split");
    }
    EXPECT_REFUSED("cycle-link --mtu=1500", "unless --traffic is given");
    EXPECT_REFUSED("cycle-link --traffic=x --mtu=20", "bytes from 68 to 65535");
    EXPECT_REFUSED("cycle-link --traffic=x --mtu=576 --ns3::CaptureReplaySource::Mtu=576",
                   "left out when");
}

VACATION_TEST(ScriptKeepsItsOwnFlagsOfCommonNames)
{
    const auto outcome =
        ChildProcess([] {
            std::string name = "mine";
            std::array<char*, 1> argv{name.data()};
            StudyHelper study(name, "");
            study.AddFlag("mtu", "9", "Mine");
            study.AddFlag("draw", "lots", "Mine");
            study.RemoveFlag("traffic");
            return study.Run(1, argv.data(), [](StudyRun& run) {
                throw std::runtime_error(run.Get("mtu").GetText() + run.Get("draw").GetText());
            });
        }).Wait();
    EXPECT_HAS(outcome.errors, "mine: 9lots");
}

VACATION_TEST(MisspeltFlagOfAScenarioIsNamed)
{
    const auto outcome = ChildProcess([] {
                             std::string name = "mine";
                             std::array<char*, 1> argv{name.data()};
                             return StudyHelper(name, "").Run(1, argv.data(), [](StudyRun& run) {
                                 run.Get("pakets");
                             });
                         }).Wait();
    EXPECT_HAS(outcome.errors, "--pakets, which was never added; did you mean --packets?");
}

VACATION_TEST(SweepsFormAGridAndKeepEveryPoint)
{
    std::string grid;
    for (const auto& point :
         ReadPoints("cycle-link --mode=predict --sweep=load:0.1/0.2 --sweep=buffer:5/10"))
    {
        grid += Say(point["parameters"]["load"].get<std::string>(),
                    "x",
                    point["parameters"]["buffer"].get<std::string>(),
                    " ");
    }
    EXPECT_EQ(grid, "0.1x5 0.1x10 0.2x5 0.2x10 ");

    const auto huge = ReadPoints("cycle-link --packets=3000 --load=1.2 --sweep=buffer:10/100000");
    EXPECT(huge[0]["subjects"][0]["basis"] == "poisson" &&
           huge[1]["subjects"][0]["metrics"]["mean_wait"]["verdict"] == "too-short");
    const auto designs = ReadPoints("sleep-design --mode=predict --sweep=maxDelay:1ms/50ms");
    EXPECT_HAS(designs[0]["subjects"][0]["warnings"].dump(), "the best within reach");
    EXPECT(designs[1].contains("choices"));
}

VACATION_TEST(ReplicationsWithOtherGridsAreAllInADistribution)
{
    const std::string line = "cycle-link --mode=simulate --packets=3000 --load=0.9";
    const auto merged =
        ReadPoint(line + " --replications=6")["subjects"][0]["distributions"]["wait"];
    std::set<std::size_t> grids;
    double waiting = 0;
    for (int run = 1; run <= 6; ++run)
    {
        const auto each =
            ReadPoint(Say(line, " --RngRun=", run))["subjects"][0]["distributions"]["wait"];
        grids.insert(each["above"].size());
        waiting += each["simulated"][0].get<double>() / 6;
    }
    EXPECT(grids.size() > 1);
    EXPECT_CLOSE(merged["simulated"][0], waiting, 1e-12);

    Report::Subject fine;
    fine.distributions = {
        {"queue", "packets", {0, 2, 4, 6}, {1, 0.5, 0.3, 0.1}, {}, {{5, 0.12, 0}, {10, 0, 0}}}};
    Report::Subject coarse;
    coarse.distributions = {{"queue", "packets", {0, 5, 10}, {1, 0.5, 0.2}, {}}};
    EXPECT_EQ(MergeDistributions({&fine, &coarse}).at(0).simulated, (std::vector{1.0, 0.31, 0.1}));
}

VACATION_TEST(CutCaptureIsAnErrorThatKeepsTheReport)
{
    for (const std::string program :
         {"cycle-link", "tdm-pseudowire", "sleep-link --replications=2"})
    {
        const std::string script = "trap '' XFSZ; ulimit -f 200; exec " VACATION_PROGRAM_DIR "/" +
                                   program + " --packets=2000 --pcap=\"$0\"";
        const auto outcome = Process({"sh", "-c", script, CreateTempDirFilename("cut")}).Wait();
        EXPECT_EQ(outcome.status, 1);
        EXPECT_HAS(outcome.errors, "is the disk full?");
        EXPECT_HAS(outcome.output, "mean_");
    }
}

VACATION_TEST(RanksOfAPmixLauncherShareTheStudy)
{
    const std::string study = "cycle-link --packets=2000 --replications=4";
    const auto ranks = Execute(Say("mpirun -x LSAN_OPTIONS=detect_leaks=0 ",
                                   geteuid() == 0 ? "--allow-run-as-root " : "",
                                   "--oversubscribe --mca btl self,vader --mca pml ob1 -n 2 env -u "
                                   "OMPI_COMM_WORLD_SIZE " VACATION_PROGRAM_DIR "/",
                                   study));
    EXPECT_EQ(ranks.output, Execute(study).output);
}

} // namespace

} // namespace ns3::vacation::test

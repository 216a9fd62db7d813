/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/capture-writer.h"
#include "test/standalone/program-test.h"

#include <fstream>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("programs");

VACATION_TEST(CommonFlagsAreRefusedByName)
{
    for (const std::string flag : {"--mode=all",
                                   "--packets=0",
                                   "--packets=",
                                   "--format=xml",
                                   "--quantiles=1",
                                   "--RngRun=x",
                                   "--RngSeed=0",
                                   "--noSuchFlag=1",
                                   "--ns3::Nothing::Here=1",
                                   "--pcap=/no/such/folder/a"})
    {
        EXPECT_REFUSED("cycle-link " + flag, flag.substr(0, flag.find('=')));
    }
    EXPECT_REFUSED("cycle-link call.pcap", "call.pcap");
    EXPECT_REFUSED("cycle-link --traffic=/no/such.pcap", "/no/such.pcap");
    EXPECT_REFUSED("cycle-link --trace=/no/such/a.csv", "/no/such/a.csv");
    EXPECT_REFUSED("cycle-link --packets=9000 --trace=/dev/full", "/dev/full");
    EXPECT_REFUSED("cycle-link --load=1e-9", "--packets");
}

VACATION_TEST(CycleFlagsAreRefusedByName)
{
    for (const std::string flag : {"--linkRate=0",
                                   "--linkRate=-1Mbps",
                                   "--windows=0ms",
                                   "--windows=1ms,-1ms",
                                   "--windows=5parsecs",
                                   "--windows=0.5ms,1ms",
                                   "--load=nan",
                                   "--load=0",
                                   "--load=0.1,0.2,0.3",
                                   "--packetSize=0",
                                   "--buffer=-1",
                                   "--buffer=1.5",
                                   "--lossTarget=1",
                                   "--gaps=inf"})
    {
        EXPECT_REFUSED("cycle-link " + flag, flag.substr(0, flag.find('=')));
    }
}

VACATION_TEST(SleepFlagsAreRefusedByName)
{
    for (const std::string flag : {"--factor=0.5",
                                   "--initialWindow=0ms",
                                   "--class=4",
                                   "--maxExponent=99",
                                   "--power=1,2",
                                   "--windowLaw=normal",
                                   "--arrivalRate=-1"})
    {
        EXPECT_REFUSED("sleep-link " + flag, flag.substr(0, flag.find('=')));
    }
    for (const std::string flag : {"--windows=4,0",
                                   "--serviceSlots=1:0.5",
                                   "--thinning=0",
                                   "--onOff=1,1,0.5",
                                   "--dbmap=0.5,0.5,1/0"})
    {
        EXPECT_REFUSED("sleep-slotted " + flag, flag.substr(0, flag.find('=')));
    }
    EXPECT_REFUSED("sleep-slotted --dbmap=0.5/0.4", "--dbmap: each row must sum to 1");
    EXPECT_REFUSED("sleep-slotted --onOff=0,0.1,0.5", "--onOff: the chain is reducible");
}

VACATION_TEST(JitterFlagsAreRefusedByName)
{
    EXPECT_REFUSED("jitter-buffer --capacity=19",
                   "--capacity: the capacity must be 2B + h with 1 <= h < B; for the margin h = 2 "
                   "the nearest to 19 are 18 and 20");
    EXPECT_REFUSED("jitter-buffer --vacation=-1ms", "--vacation");
    EXPECT_REFUSED("tdm-pseudowire --line=E3", "--line");
}

VACATION_TEST(PseudowireDesignReachesLossesThatNoRunCould)
{
    const auto getDelay = [](const std::string& loss) {
        return ReadPoint(
                   "pseudowire-design --mode=predict --hops=1 --crossLoad=0.5 --linkRate=1Gbps "
                   "--lateLoss=" +
                   loss)["subjects"][0]["metrics"]["playout_delay"]["predicted"]["approximate"]
            .get<double>();
    };
    // In an M/D/1 queue at load 0.5, each service of 8 us divides the tail by 3.513.
    EXPECT_CLOSE(getDelay("1e-9") - getDelay("1e-6"), 8e-6 * std::log(1e3) / std::log(3.513), 0.02);
    EXPECT_REFUSED("pseudowire-design --crossLoad=0.99", "--crossLoad");
    EXPECT_REFUSED("tdm-pseudowire --playoutDelay=20s", "--playoutDelay");
}

VACATION_TEST(FourLinesGetAPlayoutDelayUnderEachQueue)
{
    const std::string path = "pseudowire-design --lines=4 --hops=5 --lateLoss=1e-7 --packets=800 "
                             "--hopDelay=50us --windows=100us,900us --queue=";
    // Five cross packets and three lines; a whole cycle; and beyond any of those
    for (const auto& [queue, least, most] :
         {std::tuple{"priority", 469e-6, 490e-6}, {"cycle", 992e-6, 1e-3}, {"fifo", 3.5e-3, 5e-3}})
    {
        const auto lines = ReadPoint(path + queue)["subjects"];
        EXPECT_EQ(lines.size(), 4);
        for (const auto& line : lines)
        {
            const double delay = line["metrics"]["playout_delay"]["predicted"]["approximate"];
            EXPECT(delay > least && delay < most);
            EXPECT_EQ(line["metrics"]["mean_network_delay"]["verdict"], "agrees");
            EXPECT(line["metrics"]["mean_network_delay"]["simulated"]["value"] < 1.5e-3);
            EXPECT_EQ(line["counts"]["lost"], 0);
        }
    }
    EXPECT_REFUSED("pseudowire-design --lines=4 --queue=cycle --windows=90us,910us", "--windows");
    EXPECT_HAS(
        Execute("pseudowire-design --mode=predict --crossLoad=0 --ns3::TdmSink::OscillatorOffset=1")
            .output,
        "MISSED:");
    // The lines end before they reach the last hop.
    EXPECT_EQ(Execute("pseudowire-design --packets=2 --hopDelay=10ms").status, 0);
    EXPECT_REFUSED("pseudowire-design --lines=44", "at most the 43 lines");
    EXPECT_REFUSED("tdm-pseudowire --line=T1 --budget=case2a", "--budget");
}

VACATION_TEST(ReplicationsGiveTheLeastWanderMargin)
{
    const auto getMargin = [](const std::string& flag) {
        return ReadPoint("tdm-pseudowire --playout=direct --crossLoad=0 --hops=1 --packets=2000 "
                         "--sinkNoise=1 " +
                         flag)["subjects"][0]["metrics"]["wander_margin"]["simulated"]["value"]
            .get<double>();
    };
    EXPECT_EQ(getMargin("--replications=2"),
              std::min(getMargin("--RngRun=1"), getMargin("--RngRun=2")));
}

VACATION_TEST(TextShowsOnlyTheSettingsThatWereUsed)
{
    const std::string line =
        "cycle-link --windows=2ms --gaps=18ms --traffic=" + (ROOT / "examples/call.txt").string();
    for (const std::string flag : {"", " --replications=2"})
    {
        const std::string text = Execute(line + flag).output;
        EXPECT_HAS(text, "gaps=18ms");
        EXPECT(text.find("load=") == std::string::npos &&
               text.find("packets=") == std::string::npos);
    }
    EXPECT(ReadPoint(line)["parameters"].contains("load"));
}

VACATION_TEST(ManyStationsGetALineEachAndAWarningOnce)
{
    const std::string text = Execute("polling-link --stations=25 --slots=100 --arrivalRate=10 "
                                     "--arrivals=periodic --packets=2500")
                                 .output;
    EXPECT(std::count(text.begin(), text.end(), '\n') < 70);
    EXPECT_HAS(text, "summary: mean_wait of 25 subjects");
    EXPECT_HAS(text, "station 24 ");
    const std::string warning = "the arrivals are not Poisson";
    EXPECT(text.find(warning) != std::string::npos && text.find(warning) == text.rfind(warning));
}

VACATION_TEST(TsharkDecodesThePseudowireWithNoWarning)
{
    for (const std::string line : {"E1", "T1"})
    {
        const std::string prefix = CreateTempDirFilename(line);
        EXPECT_EQ(
            Execute("tdm-pseudowire --packets=50 --ns3::TdmSource::FirstSequence=0 --line=" + line,
                    {"--pcap=" + prefix})
                .status,
            0);
        const auto decoded = Execute(
            "tshark -n -d udp.port==2142,pwsatopcw -T fields -e pwsatop.cw.seqno -e ip.flags.df "
            "-e ip.dsfield.dscp -e _ws.expert -r",
            {prefix + "-4-1.pcap"});
        std::string expected;
        for (int sequence = 0; sequence < 50; ++sequence)
        {
            expected += Say(sequence, "\t1\t46\t\n");
        }
        EXPECT_EQ(decoded.output, expected);
    }
}

VACATION_TEST(DesignsKeepTheirLimitsInTheirOwnReports)
{
    const auto exact = [](const nlohmann::json& point, const char* metric) {
        return point["subjects"][0]["metrics"][metric]["predicted"]["exact"].get<double>();
    };
    const auto sleep =
        ReadPoint("sleep-design --packets=1000 --windowLaw=exponential --maxDelay=100ms");
    EXPECT_NEAR(exact(sleep, "initial_window"), 0.0043, 5e-5);
    EXPECT(exact(sleep, "mean_sojourn") <= 0.1);
    const auto cycle = ReadPoint("cycle-design --packets=1000 --maxCycle=20ms");
    EXPECT(exact(cycle, "mean_wait") <= 0.01 && exact(cycle, "loss") <= 1e-3);
    const auto jitter = ReadPoint("jitter-design --packets=1000");
    EXPECT(exact(jitter, "idt_variance") <= 1e-7 && exact(jitter, "loss") <= 1e-6);
    EXPECT(exact(ReadPoint("polling-design --packets=1000"), "mean_wait") + 0.024 <= 0.06);

    std::vector<std::string> pasted;
    for (const auto& choice : jitter["choices"].items())
    {
        pasted.push_back("--" + choice.key() + "=" + choice.value().get<std::string>());
    }
    EXPECT_EQ(Execute("tdm-pseudowire --mode=predict", pasted).status, 0);
    EXPECT_REFUSED("sleep-design --maxDelay=1ms", "the best within reach");
}

VACATION_TEST(ModesGiveTheirHalves)
{
    const auto predicted = ReadPoint("cycle-link --mode=predict --load=0.9,0.3")["subjects"][0];
    EXPECT_CLOSE(predicted["metrics"]["mean_wait"]["predicted"]["exact"], 0.02068677422, 1e-8);
    EXPECT(!predicted["metrics"]["mean_wait"].contains("simulated") &&
           !predicted.contains("counts"));

    const auto subjects =
        ReadPoint("cycle-link --mode=simulate --packets=3001 --quantiles=0.999")["subjects"];
    EXPECT_EQ(subjects[0]["counts"]["offered"].get<int>() +
                  subjects[1]["counts"]["offered"].get<int>(),
              3001);
    EXPECT(subjects[0]["metrics"]["p99.9_wait"].contains("simulated"));
    EXPECT(!subjects[0]["metrics"]["mean_wait"].contains("predicted"));
    EXPECT_EQ(ReadPoint("cycle-link --packets=1")["subjects"][0]["counts"]["offered"].get<int>(),
              0);
}

VACATION_TEST(EqualRunsGiveEqualBytes)
{
    const std::string command = "cycle-link --packets=2000 --format=json --RngRun=";
    EXPECT_EQ(Execute(command + "2").output, Execute(command + "2").output);
    EXPECT(ReadPoint(command + "2")["subjects"] != ReadPoint(command + "3")["subjects"]);
}

VACATION_TEST(CaptureIsReplayedAndNeverOverwritten)
{
    const std::string path = CreateTempDirFilename("my call.pcap");
    WriteCapture(path, {{0, 300}, {20000, 2862}, {40000, 300}});
    const std::string before = ReadFile(path);
    EXPECT_EQ(Execute("cycle-link", {"--traffic=" + path, "--trace=" + path}).status, 2);
    EXPECT_EQ(ReadFile(path), before);
    const auto subject =
        ReadPoint("cycle-link --packets=10 --mtu=none", {"--traffic=" + path})["subjects"][0];
    EXPECT_EQ(subject["counts"]["delivered"].get<int>(), 3);
    EXPECT_CLOSE(subject["metrics"]["mean_wait"]["simulated"]["value"], 0.010, 1e-9);
}

VACATION_TEST(ParallelInternetsReportsFourClasses)
{
    const auto outcome = Execute("parallel-internets --duration=10s");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_HAS(outcome.output, "class 3");
    EXPECT_HAS(outcome.output, "basis: trace");
    EXPECT(outcome.output.find("differs") == std::string::npos);
}

VACATION_TEST(PlainScriptsFailWithTheCause)
{
    EXPECT_REFUSED("tutorial-call --traffic=/no/such.pcap", "/no/such.pcap");
    for (const std::string script : {"tutorial-call", "parallel-internets"})
    {
        const auto full =
            Execute("sh -c",
                    {"\"$0\" --duration=1s >/dev/full", VACATION_PROGRAM_DIR "/" + script});
        EXPECT_EQ(full.status, 1);
        EXPECT_HAS(full.errors, "No space left");
        EXPECT_EQ(Execute(script + " --duration=-1s").status, 1);
    }
}

/// @return a table of a voice stream of 1,000 packets, with a burst of large ones now and then
std::string
WriteVoice(const std::string& path)
{
    std::ofstream table(path);
    for (int i = 0; i < 1000; ++i)
    {
        table << 0.02 * i + 0.001 * (i * i % 7) << " 200\n";
        table << (i % 97 == 0 ? Join(std::vector(3, Say(0.02 * i + 0.01, " 1514\n")), "") : "");
    }
    return "--traffic=" + path;
}

VACATION_TEST(EveryLinkPredictsACaptureWithAndWithoutItsRun)
{
    const std::string traffic = WriteVoice(CreateTempDirFilename("voice.txt"));
    for (const std::string program : {"cycle-link --buffer=2",
                                      "sleep-link",
                                      "sleep-slotted",
                                      "jitter-buffer",
                                      "polling-link --reserved=2"})
    {
        const auto run = ReadPoint(program + " --packets=100", {traffic})["subjects"][0];
        const auto alone = ReadPoint(program + " --mode=predict", {traffic})["subjects"][0];
        EXPECT(run["basis"] == "trace" && run["counts"]["delivered"] > 990);
        for (const auto& item : run["metrics"].items())
        {
            if (const auto& metric = item.value(); metric.contains("simulated"))
            {
                EXPECT(metric["verdict"] == "agrees");
                EXPECT_CLOSE(alone["metrics"][item.key()]["predicted"]["exact"],
                             metric["simulated"]["value"],
                             1e-9);
            }
        }
    }
    const auto random = ReadPoint("polling-link --mode=predict", {traffic})["subjects"][0];
    EXPECT(random["metrics"]["mean_wait"]["predicted"].contains("approximate"));
    EXPECT_HAS(random["warnings"].dump(), "mean_wait is known to");
}

VACATION_TEST(DesignsForACaptureHoldInTheirOwnRuns)
{
    const std::string traffic = WriteVoice(CreateTempDirFilename("voice.txt"));
    const auto design = [&](const std::string& line) {
        const auto point = ReadPoint(line + " --packets=2000", {traffic});
        EXPECT(point["subjects"][0]["basis"] == "trace" &&
               point.dump().find("differs") == std::string::npos);
        return point["subjects"][0]["metrics"];
    };
    const auto cycle = design("cycle-design --worstWait=20ms");
    EXPECT(cycle["max_wait"]["predicted"]["bound"] <= 0.02);
    EXPECT(cycle["loss"]["simulated"]["value"] == 0);
    // A window that is 1% shorter breaks the guarantee.
    const double window = 0.99 * cycle["window"]["predicted"]["exact"].get<double>();
    const auto shorter = ReadPoint(Say("cycle-link --mode=predict --windows=",
                                       window,
                                       "s --gaps=",
                                       cycle["cycle"]["predicted"]["exact"].get<double>() - window,
                                       "s"),
                                   {traffic});
    EXPECT(shorter["subjects"][0]["metrics"]["max_wait"]["predicted"]["bound"] > 0.02 ||
           shorter["subjects"][0]["metrics"]["loss"]["predicted"]["exact"] > 0);

    const auto shared =
        design("cycle-design --arrivalRate=250 --maxWait=5ms,25ms --maxCycle=30ms")["mean_wait"];
    EXPECT(shared["simulated"]["value"] <= 0.005 && shared["predicted"]["any_offset"] <= 0.005);
    EXPECT(design("sleep-design --maxDelay=15ms")["mean_sojourn"]["simulated"]["value"] <= 0.015);
    EXPECT_CLOSE(
        design("sleep-design --class=2 --worstWait=30ms")["max_wait"]["predicted"]["bound"],
        0.02999,
        3.4e-4);
    EXPECT(design("polling-design --worstWait=50ms")["max_wait"]["predicted"]["bound"] <= 0.05);
    const auto jitter = design("jitter-design --maxWait=200ms --maxVariance=2e-5");
    EXPECT(jitter["idt_variance"]["simulated"]["value"] <= 2e-5 &&
           jitter["mean_wait"]["simulated"]["value"] <= 0.2);

    EXPECT_HAS(Execute("cycle-design --worstWait=1ms", {traffic}).errors,
               "with the whole link, is 3.028ms");
    EXPECT_REFUSED("cycle-design --worstWait=1ms", "--traffic");
}

VACATION_TEST(ReplicationsOfACaptureKeepItsInterval)
{
    const std::string traffic = WriteVoice(CreateTempDirFilename("voice.txt"));
    const auto wait = [&](const std::string& flags) {
        return ReadPoint("cycle-link --packets=10" + flags,
                         {traffic})["subjects"][0]["metrics"]["mean_wait"];
    };
    EXPECT_EQ(wait(" --replications=10").dump(), wait("").dump());
}

VACATION_TEST(StockFifoAgreesWithPollaczekAndKhinchine)
{
    const auto wait =
        ReadPoint("fifo-link --packets=200000")["subjects"][0]["metrics"]["mean_wait"];
    EXPECT_CLOSE(wait["predicted"]["exact"].get<double>(), 0.002, 1e-12);
    EXPECT_EQ(wait["verdict"].get<std::string>(), "agrees");
}

VACATION_TEST(FrontMarksExactlyThePointsThatNoOtherBeats)
{
    const auto subjects = ReadPoint("adaptive-sleep --front=initialWindow:4ms/64ms "
                                    "--policies=class2,drx --windows=2ms/20ms/40ms --traffic=" +
                                    (ROOT / "examples/call.txt").string())["subjects"];
    EXPECT_EQ(subjects.size(), 4);
    EXPECT_EQ(subjects[0]["name"].get<std::string>(), "front of AdaptiveSleep");
    const auto listPoints = [](const nlohmann::json& front) {
        std::vector<std::pair<double, double>> points;
        for (const auto& [name, metric] : front["metrics"].items())
        {
            points.emplace_back(metric["position"], metric["predicted"]["any_offset"]);
        }
        return points;
    };
    std::vector<std::pair<double, double>> all;
    for (std::size_t i = 0; i < 3; ++i)
    {
        Append(all, listPoints(subjects[i]));
    }
    EXPECT_EQ(all.size(), 9);
    const auto marked = listPoints(subjects[3]);
    for (const auto& point : all)
    {
        const bool isBeaten = std::any_of(all.begin(), all.end(), [&point](const auto& other) {
            return other != point && other.first <= point.first && other.second <= point.second;
        });
        EXPECT_EQ(std::count(marked.begin(), marked.end(), point), isBeaten ? 0 : 1);
    }
    EXPECT_REFUSED("adaptive-sleep --front=window:1ms/2ms", "for a flag of the policy");
    EXPECT_REFUSED("drx-link --shortCycles=-1", "--shortCycles");
    EXPECT_REFUSED("eee-link --deepSleep=1,2", "--deepSleep");
}

} // namespace

} // namespace ns3::vacation::test

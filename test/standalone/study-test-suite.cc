/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/report/child-process.h"
#include "helper/report/plot.h"
#include "helper/report/report-writers.h"
#include "helper/report/stored-run.h"
#include "helper/study/replication-merge.h"
#include "test/capture-writer.h"
#include "test/standalone/program-test.h"

#include "ns3/cycle-link-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/single-link-helper.h"
#include "ns3/study-helper.h"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>
#include <unistd.h>

namespace ns3::vacation::test
{

namespace
{

namespace fs = std::filesystem;

Suite g_suite("study");

const std::string STUDY =
    "cycle-link --packets=4000 --replications=3 --sweep=load:0.3/0.6 --format=json";

nlohmann::json
ReadSubject(const std::string& line)
{
    return nlohmann::json::parse(Execute(line + " --format=json").output)
        .at("points")
        .at(0)
        .at("subjects")
        .at(0);
}

double
GetHalfWidth(const nlohmann::json& simulated)
{
    return (simulated["high"].get<double>() - simulated["low"].get<double>()) / 2 /
           simulated["value"].get<double>();
}

std::map<std::string, fs::file_time_type>
ListRuns(const std::string& folder)
{
    std::map<std::string, fs::file_time_type> runs;
    std::error_code ignored;
    for (const auto& file : fs::directory_iterator(folder, ignored))
    {
        if (file.path().extension() == ".json")
        {
            runs[file.path()] = file.last_write_time();
        }
    }
    return runs;
}

VACATION_TEST(PrecisionIsReachedOrTheCapIsNamed)
{
    const auto reached = ReadSubject("cycle-link --load=0.6 --precision=0.02");
    EXPECT(GetHalfWidth(reached["metrics"]["mean_wait"]["simulated"]) <= 0.02);
    EXPECT(reached["counts"]["offered"] < 100000 && reached["warnings"].empty());
    EXPECT_HAS(ReadSubject("cycle-link --precision=0.001 --packets=20000")["warnings"].dump(),
               "the cap of 20000 packets");
    // However coarse the target, a run is 1,000 times the queue's memory of 0.8 / 0.2^2 packets.
    const auto coarse = ReadSubject("cycle-link --windows=10ms --gaps=20ms --precision=0.9");
    EXPECT(coarse["counts"]["offered"] >= 20000 && coarse["counts"]["offered"] < 50000);
    // The default of --packets is no setting of such a run.
    EXPECT(Execute("cycle-link --precision=0.5 --mode=predict --format=json")
               .output.find("\"packets\":") == std::string::npos);
}

VACATION_TEST(ControlNarrowsTheIntervalOrSaysWhyNot)
{
    for (const auto& [line, metric] :
         {std::pair<std::string, std::string>{"cycle-link --load=0.9", "mean_wait"},
          {"sleep-link --arrivalRate=900", "mean_sojourn"},
          {"polling-link --arrivalRate=370 --reserved=1", "mean_wait"}})
    {
        const auto plain = ReadSubject(line + " --packets=1e5")["metrics"][metric];
        const auto controlled =
            ReadSubject(line + " --packets=1e5 --reduceVariance")["metrics"][metric];
        EXPECT(GetHalfWidth(controlled["simulated"]) < GetHalfWidth(plain["simulated"]));
        EXPECT(controlled["verdict"] == "agrees");
    }
    EXPECT_HAS(ReadSubject("sleep-slotted --packets=1000 --reduceVariance")["warnings"].dump(),
               "variance reduction is off: the traffic is not from a declared Poisson source");
    EXPECT_HAS(
        ReadSubject("cycle-link --packets=5000 --buffer=3 --reduceVariance")["warnings"].dump(),
        "variance reduction is off: packets were dropped");
}

VACATION_TEST(JobsAndRanksChangeNoByte)
{
    const auto alone = Execute(STUDY);
    const auto points = nlohmann::json::parse(alone.output).at("points");
    EXPECT(points.size() == 2 && points[1]["parameters"]["load"] == "0.6");
    EXPECT_EQ(Execute(STUDY + " --jobs=4").output, alone.output);
    // Open MPI leaks, which would fail the ranks in a sanitized build.
    const auto ranks = Execute(
        Say("mpirun -x LSAN_OPTIONS=detect_leaks=0 ",
            geteuid() == 0 ? "--allow-run-as-root " : "",
            "--oversubscribe --mca btl self,vader --mca pml ob1 -n 2 " VACATION_PROGRAM_DIR "/",
            STUDY));
    EXPECT_EQ(ranks.status, 0);
    EXPECT_EQ(ranks.output, alone.output);
}

VACATION_TEST(ReplicationsAverageTheirOwnRngRuns)
{
    const auto wait = [](const std::string& flags) {
        return ReadSubject("cycle-link --packets=4000 " +
                           flags)["metrics"]["mean_wait"]["simulated"]["value"]
            .get<double>();
    };
    EXPECT_CLOSE(wait("--RngRun=7 --replications=2"),
                 (wait("--RngRun=7") + wait("--RngRun=8")) / 2,
                 1e-12);
}

VACATION_TEST(MaximaMergeAsMaximaWithTheirPredictions)
{
    using Kind = PredictionKind;
    const auto makeRun = [](double value, std::map<Kind, double> predicted, Verdict verdict) {
        const Report::Simulated simulated{value, {}, {}, 100};
        return Report::Point{
            {},
            {{"class 0", {}, {}, {{"max_wait", "s", simulated, predicted, verdict}}, {}},
             {"wander", {}, {}, {{"mtie_1s", "s", simulated, {}, {}}}, {}}}};
    };
    std::vector runs{makeRun(1, {{Kind::EXACT, 1}, {Kind::BOUND, 6}}, Verdict::AGREES),
                     makeRun(3, {{Kind::EXACT, 3}, {Kind::BOUND, 4}}, Verdict::AGREES)};
    const auto mergeWait = [&runs] { return MergeReplications(runs, 1e-3).subjects[0].metrics[0]; };
    EXPECT_EQ(mergeWait().simulated->value, 3);
    EXPECT((mergeWait().predicted == std::map<Kind, double>{{Kind::EXACT, 3}, {Kind::BOUND, 6}}));

    // This run has no exact value, and a class that the others lack.
    runs.push_back(makeRun(5, {{Kind::BOUND, 5}}, Verdict::AGREES));
    EXPECT((mergeWait().predicted == std::map<Kind, double>{{Kind::BOUND, 6}}));
    runs[0].subjects.insert(runs[0].subjects.begin() + 1, {"class 1", {}, {}, {}, {}});
    EXPECT_EQ(MergeReplications(runs, 1e-3).subjects[2].GetMetric("mtie_1s").simulated->value, 5);

    runs[0].subjects[0].metrics[0].verdict = Verdict::TOO_SHORT;
    runs[1].subjects[0].metrics[0].verdict = Verdict::DIFFERS;
    EXPECT(mergeWait().verdict == Verdict::DIFFERS);
}

VACATION_TEST(CsvKeepsNumbersAndRunsNoText)
{
    for (const std::string number : {"-50", "+3", "-1.5e-3", "-.5"})
    {
        EXPECT_EQ(ToCsvField(number), number);
    }
    for (const std::string text : {"-1+2", "-1-2", "-e1", "-", "-inf", "+A1", "=1", "@x", "-5ms"})
    {
        EXPECT_EQ(ToCsvField(text), "'" + text);
    }
    const Report::Subject subject{"class 0", {}, {}, {}, {}};
    const std::string csv = ToCsv(
        {"demo",
         {{{{"gap", "0"}, {"rate", "8Mbps"}, {"load", "0.5"}, {"windows", "1ms,2ms"}}, {subject}},
          {{{"gap", "5ms"}, {"rate", "none"}, {"load", "0.6"}, {"windows", "3ms,2ms"}},
           {subject}}}});
    EXPECT_HAS(csv,
               "packets_needed,worst_offset,misses,gap_si,rate_si,windows_0_si,windows_1_si\n");
    EXPECT_HAS(csv, ",0,8000000,0.001,0.002\n");
    EXPECT_HAS(csv, ",0.005,,0.003,0.002\n");
}

VACATION_TEST(KilledStudyResumesWithWhatIsMissing)
{
    const std::string folder = CreateTempDirFilename("kept results");
    const std::vector<std::string> command{"cycle-link",
                                           "--packets=30000",
                                           "--replications=8",
                                           "--format=json",
                                           "--results=" + folder};
    Process first(command);
    for (int waited = 0; ListRuns(folder).size() < 2 && waited < 60000; ++waited)
    {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    kill(first.GetId(), SIGKILL);
    EXPECT_EQ(first.Wait().status, -SIGKILL);
    auto before = ListRuns(folder);
    EXPECT(before.size() >= 2 && before.size() < 8);
    std::ofstream(before.begin()->first) << "{\"format\": 1, \"cut off";
    before.erase(before.begin());

    EXPECT_EQ(Process(command).Wait().output,
              Execute("cycle-link --packets=30000 --replications=8 --format=json --jobs=2").output);
    const auto after = ListRuns(folder);
    EXPECT_EQ(after.size(), 8);
    for (const auto& [path, written] : before)
    {
        EXPECT(after.at(path) == written);
    }

    // Other settings never match, and a newer format is not overwritten.
    EXPECT_EQ(
        Execute("cycle-link --packets=30000 --load=0.5 --format=json", {"--results=" + folder})
            .output,
        Execute("cycle-link --packets=30000 --load=0.5 --format=json").output);
    EXPECT_EQ(ListRuns(folder).size(), 9);
    std::ofstream(after.begin()->first) << "{\"format\": 999}";
    EXPECT_HAS(Process(command).Wait().errors, "has format 999");
}

VACATION_TEST(ChangedCaptureIsNotMixedIn)
{
    const std::string folder = CreateTempDirFilename("captured");
    const std::string capture = CreateTempDirFilename("changing.pcap");
    for (const uint32_t bytes : {100, 200})
    {
        WriteCapture(capture, {{0, bytes}, {500, bytes}});
        EXPECT_EQ(
            Execute("cycle-link --packets=10", {"--traffic=" + capture, "--results=" + folder})
                .status,
            0);
    }
    EXPECT_EQ(ListRuns(folder).size(), 2);
}

VACATION_TEST(RunOfFormatOneStillOpens)
{
    const auto run = DecodeRun(
        R"({"format":1,"vacation-queues":"0.1.0","key":"k","parameters":[["load","0.5"]],"choices":[["a","b"]],
        "subjects":[{"name":"class 0","counts":[["offered",5]],"warnings":["w"],"timeline":[[0,1,2]],"axis":"","positions":[],
        "metrics":[{"name":"mean_wait","unit":"s","predicted":{"exact":0.25},"verdict":"agrees","allowed":[0.2,0.3],
        "simulated":{"value":0.24,"samples":4,"settled":true,"interval":[0.2,0.28]}}],
        "distributions":[{"name":"wait","unit":"s","above":[0],"simulated":[1],"predicted":[1]}]}]})");
    const auto& metric = run.value().point.subjects.at(0).GetMetric("mean_wait");
    EXPECT(metric.simulated->high == 0.28 && metric.verdict == Verdict::AGREES);
    EXPECT_EQ(EncodeRun(DecodeRun(EncodeRun(*run)).value()), EncodeRun(*run));
}

VACATION_TEST(StoredPoissonValueOfOtherTrafficIsNotCalledExact)
{
    const auto run = DecodeRun(
        R"({"format":1,"vacation-queues":"0.1.0","key":"k","parameters":[],"choices":[],
        "subjects":[{"name":"class 0","counts":[],"warnings":["the arrivals are not Poisson: ..."],"timeline":[],"axis":"","positions":[],
        "metrics":[{"name":"mean_wait","unit":"s","predicted":{"exact":0.25,"published":0.3},"verdict":"not-applicable"}],"distributions":[]}]})");
    const std::map<PredictionKind, double> expected{{PredictionKind::POISSON, 0.25},
                                                    {PredictionKind::PUBLISHED, 0.3}};
    EXPECT(run.value().point.subjects.at(0).GetMetric("mean_wait").predicted == expected);
    EXPECT_EQ(EncodeRun(DecodeRun(EncodeRun(*run)).value()), EncodeRun(*run));
}

VACATION_TEST(CrashedReplicationIsNamedAndCostsNoOther)
{
    const auto outcome =
        ChildProcess([] {
            std::array<std::string, 4> words{"mine",
                                             "--replications=3",
                                             "--packets=1000",
                                             "--jobs=2"};
            std::array<char*, 4> argv{words[0].data(),
                                      words[1].data(),
                                      words[2].data(),
                                      words[3].data()};
            return StudyHelper("mine", "").Run(argv.size(), argv.data(), [](StudyRun& run) {
                const SingleLinkHelper link(DataRate("8Mbps"));
                link.AddSources(
                    run.Offer(CycleLinkHelper().Install(link.GetDevice()).Get(0), {100}, 1000));
                void (*crash)() = [] { raise(SIGKILL); };
                if (RngSeedManager::GetRun() == 2)
                {
                    Simulator::Schedule(Seconds(1), crash);
                }
            });
        }).Wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_HAS(outcome.errors, "the run with --RngRun=2 crashed and is left out: Killed");
    EXPECT_HAS(outcome.output, "class 0: 2000 offered");
}

VACATION_TEST(BadStudyFlagsAndPathsAreRefused)
{
    for (const std::string flag : {"--precision=0",
                                   "--replications=0",
                                   "--jobs=-1",
                                   "--sweep=load",
                                   "--sweep=jobs:1/2",
                                   "--sweep=load:0.5//0.6",
                                   "--reduceVariance=maybe"})
    {
        EXPECT_REFUSED("cycle-link " + flag, flag.substr(0, flag.find('=')));
    }
    EXPECT_REFUSED("cycle-link --packets=1e9 --sweep=load:0.5/nan", "--load");
    EXPECT_REFUSED("cycle-link --results=/dev/null/runs", "/dev/null/runs");
    EXPECT_REFUSED("cycle-link --html=/no/such/page.html", "/no/such/page.html");
    const auto full = Execute("cycle-link --packets=100 --html=/dev/full");
    EXPECT_EQ(full.status, 1);
    EXPECT_HAS(full.errors, "No space left");
}

VACATION_TEST(PageHoldsPlotsAndKeepsNamesAsText)
{
    const std::string capture = CreateTempDirFilename("<script>`id`\"&.pcap");
    const std::string page = CreateTempDirFilename("page.html");
    WriteCapture(capture, {{0, 100}, {15000, 900}, {16000, 100}}, {}, 1);
    EXPECT_EQ(Execute("cycle-link --packets=3000",
                      {"--sweep=traffic:" + capture + "|" + capture, "--html=" + page})
                  .status,
              0);
    const std::string html = ReadFile(page);
    EXPECT(html.find("<script") == std::string::npos && html.find("src=") == std::string::npos);
    for (const char* part : {"&#60;script&#62;`id`&#34;&#38;.pcap",
                             "<svg",
                             "Sweep of traffic",
                             "The distribution of wait",
                             "The first packets",
                             "class=warning"})
    {
        EXPECT(html.find(part) != std::string::npos);
    }
    EXPECT_EQ(ToPlotText("a\"`b`\n@c\\"), "a??b???c?");
}

VACATION_TEST(TourRunsWithNoDifference)
{
    const auto outcome =
        Execute("vacation-tour --packets=40000", {"--html=" + CreateTempDirFilename("all.html")});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_HAS(outcome.output, "agrees");
    EXPECT_EQ(outcome.output.find("differs"), std::string::npos);
}

} // namespace

} // namespace ns3::vacation::test

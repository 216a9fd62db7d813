/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "helper/study/sweep-values.h"
#include "test/standalone/program-test.h"

#include <filesystem>
#include <regex>
#include <set>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("figure");

using Texts = std::vector<std::string>;

/// @return the rows of the block of a figure's data that has @p title
std::vector<std::array<double, 4>>
ReadSeries(const std::string& path, const std::string& title)
{
    const std::string text = ReadFile(path);
    std::istringstream block(text.substr(text.find("\n# " + title + "\n") + title.size() + 4));
    std::vector<std::array<double, 4>> rows;
    for (std::array<double, 4> row{}; block >> row[0] >> row[1] >> row[2] >> row[3];)
    {
        rows.push_back(row);
    }
    return rows;
}

VACATION_TEST(RangesGiveTheirValues)
{
    const auto list = [](const char* text) { return ListSweepValues({"--sweep", text}); };
    EXPECT_EQ(list("0.1..0.5:3"), (Texts{"0.1", "0.3", "0.5"}));
    EXPECT_EQ(list("-0.1..0.2:4"), (Texts{"-0.1", "0", "0.1", "0.2"}));
    EXPECT_EQ(list("0..2ms:3").back(), "2ms");
    EXPECT_EQ(list("1ms..100ms:3:log"), (Texts{"1ms", "10ms", "100ms"}));
    EXPECT_EQ(list("10..100:3:log"), (Texts{"10", "32", "100"}));
    EXPECT_EQ(list("2Mbps..1Mbps:2"), (Texts{"2000000bps", "1000000bps"}));
    EXPECT_EQ(list("../a.pcap|../b.pcap"), (Texts{"../a.pcap", "../b.pcap"}));
    for (const char* bad :
         {"1..2", "1..", "1..2:1", "1..2:201", "0..1:3:log", "1ms..1Mbps:3", "1..2:3:x"})
    {
        EXPECT_THROWS(list(bad), "--sweep");
    }
}

VACATION_TEST(SweepIsOneTableThatKeepsItsWarnings)
{
    const std::string text =
        Execute("cycle-link --mode=predict --windows=10ms --gaps=20ms --sweep=load:0.9..1.2:2")
            .output;
    EXPECT(std::regex_search(
        text,
        std::regex(R"(\n  0.9 +class 0 +mean_wait +20.69 ms +20.85 ms\n  1.2 )")));
    EXPECT_EQ(text.find("settings:"), text.rfind("settings:"));
    EXPECT_HAS(text, "load=1.2)");
}

VACATION_TEST(TextExplainsItsTermsAndLeavesOutStrayValues)
{
    const std::string cycle = Execute("cycle-link --mode=predict").output;
    EXPECT_HAS(cycle, "  published: geometric_load 0.8139, rem_buffer 14 packets\n");
    for (const char* term : {"exact", "published", "rem_buffer", "geometric_load"})
    {
        EXPECT_HAS(cycle.substr(cycle.find("\nterms:")), Say("\n  ", term, ": "));
    }
    const std::string slotted = Execute("sleep-slotted --mode=predict").output;
    EXPECT(slotted.find("-1.835") == std::string::npos);
    EXPECT_HAS(slotted, "antenna_on is out of its range");
    EXPECT_HAS(Execute("sleep-slotted --mode=predict --format=csv").output, "-1.83");
}

VACATION_TEST(FigureHasTrueAxesAndItsScriptRedrawsIt)
{
    const std::string folder = CreateTempDirFilename("a 'folder'/new");
    EXPECT_EQ(Execute("sleep-link --packets=2000 --sweep=initialWindow:100us/10ms/1s",
                      {"--figures=" + folder})
                  .status,
              0);
    const std::string stem = folder + "/receiver-mean-sojourn";
    const auto marks = ReadSeries(stem + ".dat", "simulated");
    NS_TEST_ASSERT_MSG_EQ(marks.size(), 3, "a point is missing");
    EXPECT_EQ(marks[0][0], 0.1);
    EXPECT_EQ(marks[2][0], 1000);
    EXPECT(marks[1][2] < marks[1][1] && marks[1][1] < marks[1][3]);
    const auto theory = ReadSeries(stem + ".dat", "exact");
    NS_TEST_ASSERT_MSG_GT(theory.size(), 30, "nothing was predicted between the points");
    const auto alone =
        ReadPoint(Say("sleep-link --mode=predict --initialWindow=", theory[7][0], "ms"));
    EXPECT_HAS(alone.dump(), Say(std::setprecision(10), theory[7][1] / 1000).substr(0, 7));
    for (const char* part : {"set logscale x", "initial window (ms)", "mean sojourn (ms)"})
    {
        EXPECT_HAS(ReadFile(stem + ".plt"), part);
    }
    EXPECT_EQ(ReadFile(stem + ".pdf").substr(0, 4), "%PDF");
    std::filesystem::remove(stem + ".svg");
    EXPECT_EQ(Execute("env -C", {folder, "gnuplot", "receiver-mean-sojourn.plt"}).status, 0);
    EXPECT_HAS(ReadFile(stem + ".svg"), "mean sojourn (ms)");
    EXPECT_REFUSED("cycle-link --figures=/dev/null/x", "/dev/null/x");
}

VACATION_TEST(TwoSweepsGiveAFamilyAndLossGetsRatios)
{
    const std::string folder = CreateTempDirFilename("family");
    EXPECT_EQ(Execute("cycle-link --mode=predict --windows=10ms --gaps=20ms --sweep=load:0.5/0.9 "
                      "--sweep=buffer:8/16",
                      {"--figures=" + folder})
                  .status,
              0);
    const std::string script = ReadFile(folder + "/class-0-loss.plt");
    for (const char* part : {"set logscale y", "'buffer=8'", "'buffer=16'"})
    {
        EXPECT_HAS(script, part);
    }
}

VACATION_TEST(FigureKeepsZerosAndMarksDoubtfulPoints)
{
    const std::string folder = CreateTempDirFilename("doubts");
    const std::string cycle = "cycle-link --windows=10ms --gaps=20ms --packets=3000 --quantiles= ";
    Execute(cycle + "--load=0.7 --sweep=buffer:5/30", {"--figures=" + folder});
    const std::string loss = folder + "/class-0-loss.dat";
    const auto none = ReadSeries(loss, "simulated").at(1);
    EXPECT_EQ(none[1], 0);
    EXPECT(none[3] > 0);
    EXPECT_EQ(ReadSeries(loss, "upper limit").at(0)[1], none[3]);

    Execute(cycle + "--sweep=load:0.95/1.2", {"--figures=" + folder});
    const std::string wait = folder + "/class-0-mean-wait.dat";
    EXPECT_EQ(ReadSeries(wait, "? unsettled").at(0)[0], 0.95);
    EXPECT_EQ(ReadSeries(wait, "! not applicable").at(0)[0], 1.2);
}

VACATION_TEST(SubjectsThatAreNotDrawnAreMentionedAndCanBeChosen)
{
    const std::string folder = CreateTempDirFilename("chosen");
    const std::string page = CreateTempDirFilename("chosen.html");
    const std::string study =
        "polling-link --stations=8 --slots=24 --arrivalRate=5 --packets=400 --quantiles= ";
    const std::string note = "only the first 6 of 8 subjects are drawn; --draw=all";
    EXPECT_HAS(Execute(study, {"--html=" + page}).errors, note);
    EXPECT_HAS(ReadFile(page), note);

    const auto chosen = Execute(study, {"--figures=" + folder, "--draw=station 7, 2"});
    EXPECT_EQ(chosen.status, 0);
    EXPECT_EQ(chosen.errors, "");
    std::set<std::string> drawn;
    for (const auto& file : std::filesystem::directory_iterator(folder))
    {
        drawn.insert(file.path().filename().string().substr(0, 9));
    }
    EXPECT_EQ(Join(drawn, " "), "station-2 station-7");

    Execute(study + "--mode=predict --sweep=slot:1ms/2ms --draw=6", {"--figures=" + folder});
    EXPECT(std::filesystem::exists(folder + "/station-6-mean-wait.svg"));
    EXPECT(!std::filesystem::exists(folder + "/station-0-mean-wait.svg"));

    const auto unknown = Execute(study + "--draw=8", {"--figures=" + folder});
    EXPECT_EQ(unknown.status, 2);
    EXPECT_HAS(unknown.errors, "'8' is none of the report's subjects");
    EXPECT_REFUSED("polling-link --draw=all", "--figures or --html");
}

VACATION_TEST(SlipsInASweepAreNamed)
{
    const auto print = [](const std::string& flags) {
        return Execute("cycle-link --mode=predict --format=json " + flags).output;
    };
    EXPECT_HAS(print("--sweep=load:0.2,0.5"), "has one value");
    EXPECT_HAS(print("--load=0.9 --sweep=load:0.2/0.5"), "--load is not used");
    EXPECT_HAS(print("--sweep=offset:1ms/2ms"), "have the same result");
    EXPECT_EQ(print("--sweep=load:0.2/0.5").find("sweep"), std::string::npos);
    EXPECT_REFUSED("cycle-link --sweep=lod:0.2/0.5", "did you mean --load?");
    EXPECT_REFUSED("cycle-link --sweep=ns3::CycleQueueDisc::Gaps:1ms/2ms", "no attribute");
}

VACATION_TEST(SweepShowsWhatWasDesignedAndWhatWasTurnedOff)
{
    EXPECT_HAS(
        Execute("cycle-design --mode=predict --maxCycle=20ms --sweep=maxWait:10ms/20ms").output,
        "link_share 0.");
    EXPECT_HAS(Execute("cycle-link --packets=1000 --sweep=reduceVariance:false/true").output,
               "\n  false  ");
}

VACATION_TEST(MainFigureOfEachPaperHasItsCurveTheRightOneAndARun)
{
    const std::string folder = CreateTempDirFilename("papers");
    const auto outcome = Execute("reproduce-papers --packets=2000", {"--figures=" + folder});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_HAS(outcome.output, "agrees");
    EXPECT_EQ(outcome.output.find("differs"), std::string::npos);
    // The paper's value at the right-hand end. De Turck's are from eqs. 10 to 15, summed apart.
    for (const auto& [stem, published] :
         {std::pair{"sosnowski-table-2-mean-wait-by-eq-5-cycle-100-200", 103.3},
          {"alouf-fig-6-b-mean-sojourn-by-eq-27-e-ii-at-the-rate-0-02", 72.49},
          {"alouf-fig-9-energy-gain-with-the-default-windows-d-i", 0.03342},
          {"de-turck-fig-1-antenna-on", 0.044523},
          {"de-turck-fig-1-mean-virtual-wait", 28.136},
          {"sikha-fig-14-variance-by-eq-21-capacity-18", 0.3964},
          {"saffer-section-7-2-mean-wait-against-the-reservation-s-correlation", 12.87}})
    {
        const std::string data = folder + "/" + stem + ".dat";
        const auto paper = ReadSeries(data, "published");
        NS_TEST_ASSERT_MSG_GT(paper.size(), 10U, stem);
        EXPECT_CLOSE(paper.back()[1], published, 5e-4);
        EXPECT_EQ(ReadSeries(data, "exact").size(), paper.size());
        EXPECT(ReadSeries(data, "simulated").size() >= 4);
    }
}

VACATION_TEST(EventTooRareForTheRunIsNoDifference)
{
    // One sleep in 22,000 has a second window, and the run has about 900.
    const std::string text = Execute("sleep-link --initialWindow=100ms --packets=10000").output;
    EXPECT(std::regex_search(text, std::regex("mean_vacations +1 +1 to 1 +1 +agrees")));
    EXPECT(text.find("differs") == std::string::npos);
}

} // namespace

} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

#include "ns3/config.h"
#include "ns3/string.h"

#include <filesystem>
#include <fstream>
#include <iterator>
#include <set>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("promises");

const std::filesystem::path RELEASED = VACATION_SOURCE_DIR "/test/released";
constexpr std::array RELEASES{"0.1.0", "0.2.0"};

/// @return the second word and the rest of each line of surface.txt whose first word is @p kind
std::vector<std::pair<std::string, std::string>>
ReadSurface(const std::string& kind)
{
    std::vector<std::pair<std::string, std::string>> entries;
    std::ifstream file(RELEASED / "surface.txt");
    for (std::string first, second, rest; file >> first >> second && std::getline(file, rest);)
    {
#ifndef VACATION_HAVE_WIMAX
        if (TypeId type;
            second.rfind("wimax", 0) == 0 ||
            (second.rfind("ns3::", 0) == 0 && !TypeId::LookupByNameFailSafe(second, &type)))
        {
            continue;
        }
#endif
        if (first == kind)
        {
            entries.emplace_back(second, rest.substr(std::min<std::size_t>(1, rest.size())));
        }
    }
    return entries;
}

std::vector<std::string>
ToWords(const std::string& text)
{
    std::istringstream words(text);
    return {std::istream_iterator<std::string>(words), {}};
}

VACATION_TEST(ReleasedScriptGivesItsOutput)
{
    for (const std::string release : RELEASES)
    {
        EXPECT_EQ(Execute(VACATION_PROGRAM_DIR "/../script-" + release).output,
                  ReadFile(RELEASED / release / "script.txt"));
    }
}

VACATION_TEST(ReleasedAttributesTakeTheirValuesAndGiveThemBack)
{
    const auto entries = ReadSurface("attribute");
    EXPECT(entries.size() > 50);
    for (const auto& [type, rest] : entries)
    {
        const std::string name = rest.substr(0, rest.find(' '));
        const std::string text = rest.substr(std::min(name.size() + 1, rest.size()));
        TypeId::AttributeInformation attribute;
        NS_TEST_ASSERT_MSG_EQ(TypeId::LookupByName(type).LookupAttributeByName(name, &attribute),
                              true,
                              name);
        const auto value = attribute.checker->CreateValidValue(StringValue(text));
        NS_TEST_ASSERT_MSG_EQ(static_cast<bool>(value), true, type << " refuses " << rest);
        if (text.rfind("ns3::", 0) != 0 && name != "Remote")
        {
            EXPECT_EQ(value->SerializeToString(attribute.checker), text);
        }
    }
}

VACATION_TEST(ReleasedTraceSourcesFlagsAndMetricsRemain)
{
    EXPECT(ReadSurface("trace").size() > 10 && ReadSurface("flags").size() > 10);
    for (const auto& [type, name] : ReadSurface("trace"))
    {
        NS_TEST_EXPECT_MSG_EQ(
            static_cast<bool>(TypeId::LookupByName(type).LookupTraceSourceByName(name)),
            true,
            type << " lacks " << name);
    }
    for (const auto& [type, name] : ReadSurface("pointer"))
    {
        TypeId::AttributeInformation attribute;
        EXPECT(TypeId::LookupByName(type).LookupAttributeByName(name, &attribute));
    }
    for (const auto& [program, flags] : ReadSurface("flags"))
    {
        const std::string help = Execute(program + " --help").output;
        for (const auto& flag : ToWords(flags))
        {
            EXPECT_HAS(help, "--" + flag + ":");
        }
    }
    for (const auto& [program, names] : ReadSurface("metrics"))
    {
        const auto metrics = ReadPoint(program + " --mode=predict")["subjects"][0]["metrics"];
        for (const auto& name : ToWords(names))
        {
            NS_TEST_EXPECT_MSG_EQ(metrics.contains(name), true, program << " lacks " << name);
        }
    }
}

/// @return a copy of the results folder of @p release at @p folder
std::string
CopyResults(const std::string& release, const std::string& folder)
{
    std::filesystem::copy(RELEASED / release / "results", folder);
    return folder;
}

std::ptrdiff_t
CountFiles(const std::string& folder)
{
    return std::distance(std::filesystem::directory_iterator(folder), {});
}

bool
IsReleasedNs3()
{
    return std::string(VACATION_NS3_VERSION) == "3.37";
}

VACATION_TEST(ReleasedRunsKeepTheirValues)
{
    for (const std::string release : RELEASES)
    {
        const std::string folder = CopyResults(release, CreateTempDirFilename("values-" + release));
        const auto subject = ReadPoint("sleep-link --packets=300 --quantiles=0.9 --replications=2",
                                       {"--results=" + folder})["subjects"][0];
        EXPECT_HAS(subject["warnings"].dump(),
                   IsReleasedNs3() ? "release " + release + " made 2 of the 2 runs"
                                   : "was made with ns-3.37");
        // The value that the releases themselves reported
        EXPECT_CLOSE(subject["metrics"]["mean_sojourn"]["simulated"]["value"].get<double>(),
                     0.00709689696404,
                     IsReleasedNs3() ? 1e-11 : 1);
    }
}

VACATION_TEST(EveryProgramReusesItsReleasedRunOrSaysWhyNot)
{
    // Only a correction may pass a run by, and never a new flag.
    const std::set<std::string> corrected{"cycle-design 0.1.0",
                                          "cycle-design 0.2.0",
                                          "jitter-design 0.1.0",
                                          "jitter-design 0.2.0",
                                          "pseudowire-design 0.2.0"};
    for (const std::string release : RELEASES)
    {
        const std::string folder = CopyResults(release, CreateTempDirFilename("all-" + release));
        const std::string stored = Execute("show-results --format=json --results=" + folder).output;
        std::istringstream commands(ReadFile(RELEASED / "commands.txt"));
        int tried = 0;
        for (std::string command; IsReleasedNs3() && std::getline(commands, command);)
        {
            const std::string program = ToWords(command)[0];
            if (stored.find('"' + program + '"') == std::string::npos ||
                !std::filesystem::exists(VACATION_PROGRAM_DIR "/" + program))
            {
                continue;
            }
            const auto files = CountFiles(folder);
            const bool isCorrected = corrected.count(program + " " + release) > 0;
            const auto warnings =
                ReadPoint(command, {"--results=" + folder})["subjects"][0]["warnings"];
            EXPECT_HAS(program + warnings.dump(),
                       isCorrected ? "is run again, as from release"
                                   : "release " + release + " made 1 of");
            EXPECT_EQ(CountFiles(folder), files + isCorrected);
            ++tried;
        }
        EXPECT(tried >= 12 || !IsReleasedNs3());
    }
}

VACATION_TEST(CorrectedRunIsDoneAgainAndTheOldOneStays)
{
    const std::string folder = CopyResults("0.2.0", CreateTempDirFilename("corrected"));
    const std::string line = "sleep-link --packets=100 --arrivalRate=2000 --results=" + folder;
    const auto files = CountFiles(folder);
    EXPECT_HAS(ReadPoint(line)["subjects"][0]["warnings"].dump(), "stored is run again");
    EXPECT(ReadPoint(line).dump().find("run again") == std::string::npos);
    EXPECT_EQ(CountFiles(folder), files + 1);
    EXPECT_HAS(Execute("show-results --format=json --results=" + folder).output,
               "these values are outdated");
}

VACATION_TEST(ShowResultsOpensEveryReleasedRunWhole)
{
    for (const std::string release : RELEASES)
    {
        const std::filesystem::path folder = RELEASED / release / "results";
        std::size_t stored = 0;
        for (const auto& file : std::filesystem::directory_iterator(folder))
        {
            const auto run = nlohmann::json::parse(ReadFile(file.path()));
            for (const auto& subject : run["subjects"])
            {
                stored += subject["metrics"].size();
            }
        }
        const Outcome outcome =
            Execute("show-results --format=json", {"--results=" + folder.string()});
        EXPECT_EQ(outcome.status, 0);
        std::size_t shown = 0;
        int pooled = 0;
        const auto report = nlohmann::json::parse(outcome.output);
        for (const auto& point : report["points"])
        {
            const int runs = std::stoi(point["parameters"].value("replications", "1"));
            pooled += runs > 1;
            for (const auto& subject : point["subjects"])
            {
                shown += runs * subject["metrics"].size();
            }
        }
        EXPECT_EQ(shown, stored);
        EXPECT_EQ(pooled, 1);
        for (const char* format : {"--format=text", "--format=csv"})
        {
            EXPECT_HAS(Execute("show-results", {format, "--results=" + folder.string()}).output,
                       "tdm-pseudowire");
        }
    }
}

VACATION_TEST(ShowResultsNamesWhatItCannotRead)
{
    const std::string folder = CopyResults("0.1.0", CreateTempDirFilename("damaged"));
    std::ofstream(folder + "/run-cut.json") << "{\"format\":1,";
    const Outcome outcome = Execute("show-results --results=" + folder);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_HAS(outcome.errors, "run-cut.json' is damaged");
    EXPECT_HAS(outcome.output, "mean_sojourn");
    EXPECT_REFUSED("show-results", "--results");
    EXPECT_REFUSED("show-results --results=" + folder + "/none", "cannot read the folder");
}

} // namespace

} // namespace ns3::vacation::test

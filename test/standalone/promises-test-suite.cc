/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

#include "ns3/config.h"
#include "ns3/string.h"

#include <filesystem>
#include <fstream>
#include <iterator>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("promises");

const std::filesystem::path RELEASED = VACATION_SOURCE_DIR "/test/released";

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
    EXPECT_EQ(Execute(VACATION_PROGRAM_DIR "/../released-script").output,
              ReadFile(RELEASED / "script.txt"));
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

VACATION_TEST(ReleasedResultsFolderIsReusedWhole)
{
    const std::string folder = CreateTempDirFilename("released");
    std::filesystem::copy(RELEASED / "results", folder);
    const auto subject = ReadPoint("sleep-link --packets=300 --quantiles=0.9 --replications=2",
                                   {"--results=" + folder})["subjects"][0];
    const auto files = std::distance(std::filesystem::directory_iterator(folder), {});
    if (std::string(VACATION_NS3_VERSION) != "3.37")
    {
        EXPECT_EQ(files, 4); // Another ns-3 may give other results, so it runs again.
        return;
    }
    EXPECT_EQ(files, 2);
    EXPECT_HAS(subject["warnings"].dump(), "release 0.1.0 made 2 of the 2 runs");
    EXPECT_EQ(subject["metrics"].size(), 10U);
    // The value that the release itself reported
    EXPECT_CLOSE(subject["metrics"]["mean_sojourn"]["simulated"]["value"].get<double>(),
                 0.00709689696404,
                 1e-11);
}

} // namespace

} // namespace ns3::vacation::test

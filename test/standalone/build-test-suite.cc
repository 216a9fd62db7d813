/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

#include <filesystem>
#include <iterator>
#include <regex>
#include <set>

namespace ns3::vacation::test
{
namespace
{

Suite g_suite("build");

using Names = std::set<std::string>;

/// @return the first group of each match of @p pattern in a file of the module
Names
FindIn(const std::string& file, const std::string& pattern)
{
    const std::string text = ReadFile(ROOT / file);
    const std::regex expression(pattern);
    Names names;
    for (std::sregex_iterator i(text.begin(), text.end(), expression), end; i != end; ++i)
    {
        names.insert((*i)[1]);
    }
    return names;
}

/// @return the names that only one of the sets has
std::string
Difference(const Names& a, const Names& b)
{
    std::ostringstream text;
    std::set_symmetric_difference(a.begin(),
                                  a.end(),
                                  b.begin(),
                                  b.end(),
                                  std::ostream_iterator<std::string>(text, " "));
    return text.str();
}

VACATION_TEST(EveryProgramIsBuiltAndRun)
{
    Names programs;
    for (const auto& entry : std::filesystem::directory_iterator(ROOT / "examples"))
    {
        if (entry.path().extension() == ".cc")
        {
            programs.insert(entry.path().stem());
        }
    }
    EXPECT(programs.count("cycle-link") == 1);
    EXPECT_EQ(Difference(FindIn("cmake/sources.cmake", R"(\n +([-\w]+)(?=\n))"), programs), "");

    EXPECT_EQ(Difference(FindIn("test/examples-to-run.py", R"(\("([-\w]+))"), programs), "");
}

VACATION_TEST(EverySourceIsListed)
{
    Names sources;
    for (const char* folder : {"model", "helper", "test", "utils"})
    {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(ROOT / folder))
        {
            if (entry.path().extension() == ".cc")
            {
                sources.insert(entry.path().lexically_relative(ROOT));
            }
        }
    }
    EXPECT_EQ(
        Difference(FindIn("cmake/sources.cmake", R"(\b((model|helper|test|utils)/[-\w./]+\.cc))"),
                   sources),
        "");
}

VACATION_TEST(ManualHoldsTodaysPredictionsForThePapers)
{
    const auto squeeze = [](const std::string& text) {
        return std::regex_replace(text, std::regex(" +"), " ");
    };
    // A row is a label and a number, and then its values.
    const auto readRows = [&squeeze](const std::string& report) {
        const std::regex row(R"( [a-z]+( [a-z]+)? [\d.]+( .+))");
        std::vector<std::string> rows;
        std::istringstream lines(squeeze(report));
        for (std::string line; std::getline(lines, line);)
        {
            if (std::smatch match;
                std::regex_match(line, match, row) && line.find(" for ") == std::string::npos)
            {
                rows.push_back(match.str(2));
            }
        }
        return rows;
    };
    const auto kept = readRows(ReadFile(ROOT / "doc/validation.txt"));
    const auto today = readRows(Execute("reproduce-papers --mode=predict").output);
    EXPECT(today.size() > 150);
    NS_TEST_ASSERT_MSG_EQ(kept.size(), today.size(), "the manual has other rows");
    for (std::size_t i = 0; i < today.size(); ++i)
    {
        EXPECT_HAS(kept[i], today[i]);
    }
}

VACATION_TEST(AnotherFolderNameIsRefusedWithTheRightOne)
{
    const Outcome outcome =
        Execute("cmake -Dvacation_root=/ns-3/contrib/main -P", {ROOT / "cmake/in-tree.cmake"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_HAS(outcome.errors, "vacation-queues");
    EXPECT_HAS(outcome.errors, "rename /ns-3/contrib/main");
}

} // namespace
} // namespace ns3::vacation::test

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/standalone/program-test.h"

#include <filesystem>
#include <fstream>
#include <regex>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("manual");

/// @return the words after each "utils/run" that starts a line of a page
std::vector<std::string>
ListCommands(const std::string& page)
{
    std::istringstream lines(
        std::regex_replace(ReadFile(ROOT / page), std::regex(R"( \\\n +)"), " "));
    std::vector<std::string> commands;
    const std::regex command(R"( *utils/run ([^# ][^#]*[^# ]) *(#.*)?)");
    for (std::string line; std::getline(lines, line);)
    {
        if (std::smatch match; std::regex_match(line, match, command))
        {
            commands.push_back(match.str(1));
        }
    }
    return commands;
}

/// Make @p folder the working one for a while, with the examples in it as in a clone.
class Desk
{
  public:
    explicit Desk(const std::string& folder)
        : m_before(std::filesystem::current_path())
    {
        std::filesystem::create_directories(folder);
        std::filesystem::current_path(folder);
        std::filesystem::create_directory_symlink(ROOT / "examples", "examples");
    }

    Desk(const Desk&) = delete;
    Desk& operator=(const Desk&) = delete;

    ~Desk()
    {
        std::error_code ignored;
        std::filesystem::current_path(m_before, ignored);
    }

  private:
    std::filesystem::path m_before;
};

VACATION_TEST(TutorialRunsAndShowsWhatItsCommandsPrint)
{
    const Desk desk(CreateTempDirFilename("tutorial"));
    const auto squeeze = [](const std::string& text) {
        return std::regex_replace(text, std::regex(" +"), " ");
    };
    const auto commands = ListCommands("doc/tutorial.rst");
    EXPECT_EQ(commands.size(), 4);
    std::string printed;
    for (const auto& command : commands)
    {
        const Outcome outcome = Execute(command);
        EXPECT_EQ(outcome.status, 0);
        printed += squeeze(outcome.output);
    }
    EXPECT(printed.find("differs") == std::string::npos);
    EXPECT(std::filesystem::exists("figures/class-0-max-wait.pdf"));
    std::istringstream lines(ReadFile(ROOT / "doc/tutorial.rst"));
    std::size_t quoted = 0;
    for (std::string line; std::getline(lines, line);)
    {
        if (std::regex_search(line, std::regex("^ +(m[a-z]+_wait|--ns3::)")))
        {
            EXPECT_HAS(printed, squeeze(line));
            ++quoted;
        }
    }
    EXPECT(quoted >= 5);
}

VACATION_TEST(NetworkTutorialShowsWhatItsCommandsPrint)
{
    const Desk desk(CreateTempDirFilename("network"));
    const std::regex blanks(" +");
    std::string printed;
    for (const auto& command : ListCommands("doc/network-tutorial.rst"))
    {
        const Outcome outcome = Execute(command);
        EXPECT_EQ(outcome.status, 0);
        printed += std::regex_replace(outcome.output, blanks, " ");
    }
    EXPECT(std::filesystem::exists("figures/control-way.svg"));
    std::istringstream lines(ReadFile(ROOT / "doc/network-tutorial.rst"));
    std::size_t quoted = 0;
    for (std::string line; std::getline(lines, line);)
    {
        if (line.rfind("   control ", 0) == 0)
        {
            EXPECT_HAS(printed, std::regex_replace(line, blanks, " "));
            ++quoted;
        }
    }
    EXPECT_EQ(quoted, 2);
}

VACATION_TEST(ReadmeCommandsRunAndItsCodeIsCompiled)
{
    const Desk desk(CreateTempDirFilename("readme"));
    const auto commands = ListCommands("README.md");
    EXPECT(commands.size() >= 3);
    for (const auto& command : commands)
    {
        EXPECT_EQ(Execute(command).status, 0);
    }
    const std::string readme = ReadFile(ROOT / "README.md");
    const std::size_t start = readme.find("```cpp\n") + 7;
    std::istringstream code(readme.substr(start, readme.find("```", start) - start));
    for (std::string line; std::getline(code, line);)
    {
        EXPECT_HAS(ReadFile(ROOT / "examples/tutorial-call.cc"), line);
    }
}

} // namespace

} // namespace ns3::vacation::test

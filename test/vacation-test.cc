/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "vacation-test.h"

#include "ns3/config.h"
#include "ns3/rng-seed-manager.h"

#include <fcntl.h>
#include <fstream>
#include <iostream>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::vacation::test
{

namespace
{

/// The name of the type of a test's length differs between ns-3 versions.
template <typename Length>
Length
ToLength(void (TestCase::*)(TestCase*, Length), bool extensive)
{
    return static_cast<Length>(extensive ? 2 : 1);
}

} // namespace

bool
Suite::Add(Case* testCase, bool extensive)
{
    AddTestCase(testCase, ToLength(&Suite::AddTestCase, extensive));
    return true;
}

void
Case::Expect(bool holds,
             const std::string& what,
             const std::string& actual,
             const std::string& expected,
             const char* file,
             int line)
{
    if (!holds)
    {
        ReportTestFailure(what, actual, expected, "", file, line);
    }
}

void
Case::ExpectNear(double actual,
                 double expected,
                 double tolerance,
                 bool relative,
                 const char* what,
                 const char* file,
                 int line)
{
    const double limit = relative ? tolerance * std::abs(expected) : tolerance;
    if (!(std::abs(actual - expected) <= limit))
    {
        Expect(false, what, Show(actual), Say(Show(expected), " +- ", limit), file, line);
    }
}

void
Case::ExpectPart(const std::string& text,
                 const std::string& part,
                 const char* what,
                 const char* file,
                 int line)
{
    Expect(text.find(part) != std::string::npos, what, text, "to hold: " + part, file, line);
}

void
Case::ExpectAgreement(const Report::Subject& subject,
                      const std::vector<std::string>& metrics,
                      const char* file,
                      int line)
{
    for (const auto& metric : metrics)
    {
        Expect(subject.GetMetric(metric).verdict == Verdict::AGREES,
               metric,
               Say(Report{"", {{{}, {subject}}}}),
               "agrees",
               file,
               line);
    }
}

std::string
Case::Catch(const std::function<void()>& action)
{
    try
    {
        action();
    }
    catch (const std::exception& error)
    {
        return error.what();
    }
    return "(no exception)";
}

std::string
Case::CatchAbort(const std::function<void()>& action)
{
    const std::string path = CreateTempDirFilename("abort.txt");
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0)
    {
        dup2(creat(path.c_str(), 0600), STDERR_FILENO);
        std::set_terminate([] { _exit(1); });
        Catch(action);
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return status == 0 ? "(no abort)" : ReadFile(path);
}

void
Case::DoRun()
{
    EXPECT_EQ(Catch([this] { Check(); }), "(no exception)");
}

void
Case::DoSetup()
{
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
}

void
Case::DoTeardown()
{
    Simulator::Destroy();
    Config::Reset();
}

std::vector<Time>
Milliseconds(const std::vector<double>& values)
{
    std::vector<Time> times;
    for (const double value : values)
    {
        times.push_back(NanoSeconds(std::llround(value * 1e6)));
    }
    return times;
}

std::string
ReadFile(const std::string& path)
{
    return Say(std::ifstream(path, std::ios::binary).rdbuf());
}

double
GetExact(const Report::Subject& subject, const std::string& metric)
{
    return subject.GetMetric(metric).predicted.at(PredictionKind::EXACT);
}

std::string
GetWarnings(const Report::Subject& subject)
{
    return Join(subject.warnings, "\n");
}

} // namespace ns3::vacation::test

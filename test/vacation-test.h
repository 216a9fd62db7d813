/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TEST_H
#define VACATION_TEST_H

#include "model/policy/message-text.h"

#include "ns3/simulator.h"
#include "ns3/test.h"
#include "ns3/vacation-report.h"

#include <cmath>
#include <functional>
#include <iomanip>
#include <vector>

/// Define a quick test case of the suite g_suite.
#define VACATION_TEST(Name) VACATION_TEST_OF_LENGTH(Name, false)

/// Define a case that is quick in an optimised build, and takes minutes in a debug one.
#ifdef __OPTIMIZE__
#define VACATION_LONG_TEST(Name) VACATION_TEST_OF_LENGTH(Name, false)
#else
#define VACATION_LONG_TEST(Name) VACATION_TEST_OF_LENGTH(Name, true)
#endif

/// Define a case that runs only with --fullness=EXTENSIVE.
#define VACATION_EXTENSIVE_TEST(Name) VACATION_TEST_OF_LENGTH(Name, true)

#define VACATION_TEST_OF_LENGTH(Name, extensive)                                                   \
    class Name : public ns3::vacation::test::Case                                                  \
    {                                                                                              \
        using Case::Case;                                                                          \
        void Check() override;                                                                     \
    };                                                                                             \
    const bool g_added##Name = g_suite.Add(new Name(#Name), extensive);                            \
    void Name::Check()

// ns-3's macros with a tolerance let a NaN pass, and need a message each time.
#define EXPECT(condition)                                                                          \
    Expect(static_cast<bool>(condition), #condition, "false", "true", __FILE__, __LINE__)
#define EXPECT_EQ(actual, expected) ExpectEqual(actual, expected, #actual, __FILE__, __LINE__)
#define EXPECT_NEAR(actual, expected, tolerance)                                                   \
    ExpectNear(actual, expected, tolerance, false, #actual, __FILE__, __LINE__)
#define EXPECT_CLOSE(actual, expected, share)                                                      \
    ExpectNear(actual, expected, share, true, #actual, __FILE__, __LINE__)
#define EXPECT_HAS(text, part) ExpectPart(text, part, #text, __FILE__, __LINE__)
#define EXPECT_THROWS(statement, part)                                                             \
    ExpectPart(Catch([&] { statement; }), part, #statement, __FILE__, __LINE__)
#define EXPECT_ABORTS(statement, part)                                                             \
    ExpectPart(CatchAbort([&] { statement; }), part, #statement, __FILE__, __LINE__)

/// Expect the verdict "agrees", which rests on the run's own interval, for each named metric.
#define EXPECT_AGREES(subject, ...) ExpectAgreement(subject, {__VA_ARGS__}, __FILE__, __LINE__)

namespace ns3::vacation::test
{

/// A test case that starts from a fixed seed and leaves no simulation behind.
class Case : public TestCase
{
  public:
    explicit Case(const std::string& name)
        : TestCase(name)
    {
    }

  protected:
    void Expect(bool holds,
                const std::string& what,
                const std::string& actual,
                const std::string& expected,
                const char* file,
                int line);
    void ExpectNear(double actual,
                    double expected,
                    double tolerance,
                    bool relative,
                    const char* what,
                    const char* file,
                    int line);
    void ExpectPart(const std::string& text,
                    const std::string& part,
                    const char* what,
                    const char* file,
                    int line);
    void ExpectAgreement(const Report::Subject& subject,
                         const std::vector<std::string>& metrics,
                         const char* file,
                         int line);

    template <typename T>
    static std::string Show(const T& value)
    {
        return Say(std::setprecision(15), value);
    }

    template <typename T>
    static std::string Show(const std::vector<T>& values)
    {
        std::string text;
        for (std::size_t i = 0; i < std::min<std::size_t>(values.size(), 40); ++i)
        {
            text += Show(values[i]) + " ";
        }
        return text;
    }

    template <typename T>
    void ExpectEqual(const T& actual,
                     const std::common_type_t<T>& expected,
                     const char* what,
                     const char* file,
                     int line)
    {
        if (!(actual == expected))
        {
            Expect(false, what, Show(actual), Show(expected), file, line);
        }
    }

    /// @return the message of the exception that @p action throws
    static std::string Catch(const std::function<void()>& action);

    /// @return the message with which @p action, run in a child process, aborts
    std::string CatchAbort(const std::function<void()>& action);

  private:
    /// The test itself. An exception from it is a failure.
    virtual void Check() = 0;

    void DoRun() override;
    void DoSetup() override;
    void DoTeardown() override;
};

/// A suite to which VACATION_TEST adds cases.
class Suite : public TestSuite
{
  public:
    explicit Suite(const std::string& name)
        : TestSuite("vacation-queues-" + name)
    {
    }

    bool Add(Case* testCase, bool extensive);
};

/// @return the times of these many milliseconds
std::vector<Time> Milliseconds(const std::vector<double>& values);

/// @return the bytes of a file
std::string ReadFile(const std::string& path);

/// @return the exact prediction of a metric
double GetExact(const Report::Subject& subject, const std::string& metric);

/// @return a subject's warnings as one text
std::string GetWarnings(const Report::Subject& subject);

} // namespace ns3::vacation::test

#endif // VACATION_TEST_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "study-helper.h"

#include "flag-set.h"

#include "ns3/abort.h"
#include "ns3/simulator.h"

#include <cstdlib>
#include <iostream>
#include <sstream>

namespace ns3
{

using vacation::Report;

StudyHelper::StudyHelper(std::string program, std::string usage)
    : m_program(std::move(program)),
      m_usage(std::move(usage)),
      m_flags(std::make_unique<vacation::FlagSet>())
{
    const auto addOutput = [this](const char* name, const char* value, const char* help) {
        m_flags->Add({name, help, value, false, false});
    };
    AddFlag("mode", "both", "What to report: both, predict or simulate");
    AddFlag("packets", "1000000", "Packets to offer, over all classes or stations");
    AddFlag("quantiles", "0.95,0.99", "Orders of the reported quantiles");
    AddFlag("traffic", "", "A pcap or pcapng file that the first class or station replays");
    addOutput("format", "text", "The report's form: text, json or csv");
    addOutput("pcap", "", "Write ns-3 captures with this prefix");
    addOutput("trace", "", "Write a CSV row for each packet to this file");
}

StudyHelper::~StudyHelper() = default;

void
StudyHelper::AddFlag(const std::string& name, const std::string& value, const std::string& help)
{
    m_flags->Add({name, help, value, true, false});
}

void
StudyHelper::SetDefault(const std::string& name, const std::string& value)
{
    auto* flag = m_flags->Find(name);
    NS_ABORT_MSG_UNLESS(flag, "StudyHelper: there is no flag --" << name);
    flag->value = value;
}

void
StudyHelper::RemoveFlag(const std::string& name)
{
    m_flags->Remove(name);
}

int
StudyHelper::Run(int argc, char* argv[], const Scenario& scenario)
{
    // ns-3 prints a fatal error and then calls std::terminate, which would raise a signal.
    const auto previous = std::set_terminate([] { std::_Exit(1); });
    int status = 0;
    try
    {
        m_flags->Parse(m_program, m_usage, {argv + 1, argv + argc});
        const auto format =
            static_cast<Report::Format>(m_flags->Get("format").AsChoice({"text", "json", "csv"}));
        std::ostringstream trial;
        Report{}.Write(trial, format); // A format that this build lacks fails before the run.

        StudyRun run(*m_flags);
        scenario(run);
        Report{m_program, {run.Execute()}}.Write(std::cout, format);
        if (!std::cout.flush())
        {
            throw std::runtime_error("cannot write the report to standard output");
        }
    }
    catch (const std::exception& error)
    {
        std::cerr << m_program << ": " << error.what() << std::endl;
        status = dynamic_cast<const std::invalid_argument*>(&error) ? 2 : 1;
    }
    Simulator::Destroy();
    std::set_terminate(previous);
    return status;
}

} // namespace ns3

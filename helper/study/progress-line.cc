/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "progress-line.h"

#include "model/analysis/numerics/progress.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <unistd.h>

namespace ns3::vacation
{

namespace
{

constexpr const char* ERASE_LINE = "\r\033[K";

} // namespace

ProgressLine::ProgressLine(bool wanted)
    : m_enabled(wanted && isatty(STDERR_FILENO) != 0),
      m_start(Clock::now()),
      m_nextAt(m_start + std::chrono::seconds(1))
{
}

void
ProgressLine::Show(double done, const std::string& what)
{
    if (!m_enabled || Clock::now() < m_nextAt)
    {
        return;
    }
    m_nextAt = Clock::now() + std::chrono::milliseconds(250);
    done = std::min(done, 1.0);
    std::cerr << ERASE_LINE << std::lround(100 * done) << "%, " << what;
    if (done > 0)
    {
        std::cerr << ", about "
                  << std::llround(std::chrono::duration<double>(Clock::now() - m_start).count() *
                                  (1 - done) / done)
                  << " s left";
    }
    else
    {
        std::cerr << ", " << (Clock::now() - m_start) / std::chrono::seconds(1) << " s so far";
    }
    std::cerr << std::flush;
    m_shown = true;
}

void
ProgressLine::Clear()
{
    std::cerr << (m_shown ? ERASE_LINE : "") << std::flush;
    m_shown = false;
}

ProgressDisplay::ProgressDisplay()
{
    if (isatty(STDERR_FILENO) == 0)
    {
        return;
    }
    Progress::SetListener([this](double done, const char* what) {
        ProgressLine& line = m_line ? *m_line : m_line.emplace(true);
        if (what)
        {
            line.Show(done, what);
            return;
        }
        line.Clear();
        m_line.reset();
    });
}

ProgressDisplay::~ProgressDisplay()
{
    Progress::SetListener({});
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "progress.h"

#include "model/policy/message-text.h"

#include "ns3/model-limit.h"

#include <utility>

namespace ns3::vacation
{

namespace
{
Progress* g_innermost = nullptr;
Progress::Listener g_listener;
} // namespace

Progress::Progress(const char* what)
    : m_what(what),
      m_outer(g_listener ? std::exchange(g_innermost, this) : nullptr)
{
}

Progress::~Progress()
{
    if (g_innermost != this)
    {
        return;
    }
    g_innermost = m_outer;
    if (!m_outer && g_listener)
    {
        g_listener(1, nullptr);
    }
}

void
Progress::Set(double done, double step)
{
    m_done = done;
    m_step = step;
    Pulse();
}

void
Progress::Pulse()
{
    double done = 0;
    const char* what = nullptr;
    for (const Progress* work = g_innermost; work; work = work->m_outer)
    {
        done = work->m_done + work->m_step * done;
        what = work->m_what;
    }
    if (what && g_listener)
    {
        g_listener(done, what);
    }
}

void
Progress::SetListener(Listener listener)
{
    g_listener = std::move(listener);
}

WorkLimit::WorkLimit(const char* model, double limit)
    : m_model(model),
      m_limit(limit)
{
}

void
WorkLimit::Spend(double multiplications)
{
    m_spent += multiplications;
    if (!(m_spent <= m_limit))
    {
        throw ModelTooLarge(Say("the ", m_model, " would take over ", m_limit, " operations"));
    }
    if (m_spent > m_told + 1e7)
    {
        m_told = m_spent;
        Progress::Pulse();
    }
}

} // namespace ns3::vacation

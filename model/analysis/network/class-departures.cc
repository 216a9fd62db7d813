/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "class-departures.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// A busy period of more periods than this is taken to have no end.
constexpr int64_t MAX_BUSY_PERIODS = 100000;
/// Past this a time is taken as no bound, and sums of a few cannot overflow.
constexpr Ticks UNREACHED = Ticks{1} << 57;
/// The same for the work of a busy period, which sums up many flows.
constexpr Ticks MAX_BUSY_WORK = Ticks{1} << 46;

} // namespace

ClassDepartures::ClassDepartures(const Setting& setting)
    : m_setting(setting),
      m_table(*setting.port.gates),
      m_onlyService(FindOnlyService())
{
    MakeSteps();
    for (const Load& load : setting.own)
    {
        AddShare(load);
    }
    m_isBounded = FollowEachStart(&ClassDepartures::FollowBusyPeriod) ||
                  FollowEachStart(&ClassDepartures::FollowUntilRepeat);
    // A packet that comes later is given no earlier departure, also round the period's end.
    Ticks latest = *std::max_element(m_latest.begin(), m_latest.end()) - setting.period;
    for (Ticks& each : m_latest)
    {
        each = latest = std::max(latest, each);
    }
}

bool
ClassDepartures::FollowEachStart(bool (ClassDepartures::*follow)(std::size_t))
{
    m_latest.assign(m_steps.size(), -UNREACHED);
    const auto findOpening = [this](Ticks time) {
        return m_table.FindWindow(m_setting.trafficClass, time - m_table.offset, 1).open +
               m_table.offset;
    };
    for (std::size_t step = 0; step < m_steps.size(); ++step)
    {
        // While the gate stays shut, an earlier start has more work and the same service.
        const bool isCovered = step > 0 && findOpening(GetEnd(step - 1)) > GetEnd(step) &&
                               GetWork(step - 1, step - 1).total > 0;
        if (!isCovered && !(this->*follow)(step))
        {
            return false;
        }
    }
    return true;
}

Ticks
ClassDepartures::FindOnlyService() const
{
    const uint64_t bytes = m_setting.own.empty() ? 0 : m_setting.own.front().limits->largest;
    const bool areAlike =
        std::all_of(m_setting.own.begin(), m_setting.own.end(), [bytes](const Load& load) {
            return load.limits->smallest == bytes && load.limits->largest == bytes;
        });
    return areAlike && bytes > 0 ? m_setting.port.GetFrame(bytes).service : 0;
}

void
ClassDepartures::MakeSteps()
{
    const Ticks period = m_setting.period;
    m_steps = {0};
    const auto add = [&](Ticks time) {
        m_steps.push_back(time - FloorDivide(time, period) * period);
    };
    bool areAllKnown = true;
    for (const Load& load : m_setting.own)
    {
        areAllKnown = areAllKnown && load.band.isKnown;
        for (std::size_t i = 0; load.band.isKnown && i < load.band.cells.size(); ++i)
        {
            for (const Ticks time : {load.band.cells[i].early, load.band.cells[i].late})
            {
                add(time);
                add(time + 1);
            }
        }
    }
    // A window that opens as the packets of the one before arrive is filled to the tick.
    const auto& windows = m_table.gates[m_setting.trafficClass].windows;
    const Ticks service = areAllKnown ? 0 : m_onlyService;
    const Ticks each = std::max(m_setting.cells, m_setting.own.size() + 2) /
                       std::max<Ticks>(1, windows.size() * period / m_table.period);
    for (Ticks start = 0; service > 0 && period % m_table.period == 0 && start < period;
         start += m_table.period)
    {
        for (const auto& [open, close] : windows)
        {
            for (Ticks left = 1;
                 close != FOREVER && left <= std::min(each, (close - open) / service);
                 ++left)
            {
                add(start + m_table.offset + close - left * service + 1);
            }
        }
    }
    const Ticks width = (period + m_setting.cells - 1) / m_setting.cells;
    for (Ticks time = 0; !areAllKnown && time < period; time += width)
    {
        add(time);
    }
    std::sort(m_steps.begin(), m_steps.end());
    m_steps.erase(std::unique(m_steps.begin(), m_steps.end()), m_steps.end());
}

void
ClassDepartures::AddShare(const Load& load)
{
    auto input = std::find_if(m_inputs.begin(), m_inputs.end(), [&load](const Input& each) {
        return each.port == load.input;
    });
    if (input == m_inputs.end())
    {
        input = m_inputs.insert(input, Input{load.input});
        input->trafficClass = load.inputClass;
    }
    input->trafficClass = input->trafficClass == load.inputClass ? load.inputClass : std::nullopt;
    const NetworkPort& port = m_setting.port;
    Share share{&load,
                port.GetFrame(load.limits->smallest).service,
                port.GetFrame(load.limits->largest).service,
                load.band.isKnown ? static_cast<int64_t>(load.band.cells.size()) : load.band.period,
                {},
                {}};
    for (std::size_t step = 0; step < m_steps.size(); ++step)
    {
        share.first.push_back(load.band.FindFirst(m_steps[step]));
        share.last.push_back(load.band.FindLast(GetEnd(step)));
    }
    input->longest = std::max(input->longest, share.longest);
    if (load.input)
    {
        // The ratio is greatest at an end of the sizes, or where a link stops padding.
        const auto& [smallest, largest] = std::pair(load.limits->smallest, load.limits->largest);
        const double rounding = smallest == largest ? 0 : 1;
        for (const uint64_t bytes : {smallest,
                                     largest,
                                     uint64_t{port.padding} + FLOW_FRAMING,
                                     uint64_t{load.input->padding} + FLOW_FRAMING})
        {
            const uint64_t size = std::clamp(bytes, smallest, largest);
            const auto before = load.input->GetFrame(size);
            const double spacing = std::min(before.service, before.flight) - rounding;
            input->ratio =
                std::max(input->ratio,
                         (port.GetFrame(size).service + rounding) / std::max(1e-3, spacing));
        }
    }
    input->shares.push_back(std::move(share));
}

Ticks
ClassDepartures::GetEnd(std::size_t step) const
{
    const std::size_t next = step + 1;
    return m_steps[next % m_steps.size()] +
           static_cast<Ticks>(next / m_steps.size()) * m_setting.period - 1;
}

Ticks
ClassDepartures::GetService(const Load& load, Ticks longest, int64_t first, int64_t last) const
{
    if (last < first)
    {
        return 0;
    }
    if (load.band.isKnown)
    {
        return (last - first + 1) * longest;
    }
    const FlowLimits& limits = *load.limits;
    if (!limits.capture)
    {
        // A release is rounded to a tick.
        const double count = std::floor((last - first + 1) / limits.period) + 1;
        return static_cast<Ticks>(std::min<double>(count * longest, MAX_BUSY_WORK));
    }
    const NetworkPort& port = m_setting.port;
    const uint64_t count = limits.capture->CountWithin(last - first);
    if (limits.smallest == limits.largest)
    {
        return count * longest;
    }
    // No size takes longer than the smallest and the time of its further bytes.
    constexpr uint64_t BYTES = 60000;
    const double perByte =
        (port.GetFrame(2 * BYTES).service - port.GetFrame(BYTES).service + 1.0) / BYTES;
    const double further =
        limits.capture->GetWork(count) - static_cast<double>(count * limits.smallest);
    return std::min<Ticks>(count * longest,
                           count * (port.GetFrame(limits.smallest).service + 1) +
                               std::ceil(std::max(0.0, further) * perByte));
}

int64_t
ClassDepartures::CountBrought(const Input& input, Ticks first, Ticks last) const
{
    constexpr int MAX_WINDOWS = 8;
    const NetworkPort& link = *input.port;
    const auto frame = link.GetFrame(m_setting.own.front().limits->largest);
    const int64_t atLinkRate = (last - first) / std::max<Ticks>(1, frame.service) + 1;
    if (!input.trafficClass)
    {
        return atLinkRate;
    }
    // Each of them has been sent within a window of that link.
    const Ticks lag = frame.flight + link.delay + link.processing + link.gates->offset;
    int64_t count = 0;
    Ticks start = first - lag;
    for (int windows = 0; windows < MAX_WINDOWS; ++windows)
    {
        const auto [open, close] =
            link.gates->FindWindow(*input.trafficClass, start, frame.service);
        start = std::max(start, open);
        if (start > last - lag)
        {
            return count;
        }
        count += (std::min(last - lag, close - frame.service) - start) / frame.service + 1;
        start = close;
    }
    return atLinkRate;
}

ClassDepartures::Work
ClassDepartures::GetWork(std::size_t from, std::size_t to) const
{
    const int64_t turns = to / m_steps.size();
    const std::size_t place = to % m_steps.size();
    const Ticks span = GetEnd(to) - m_steps[from];
    Work work;
    for (const Input& input : m_inputs)
    {
        Ticks sum = 0;
        for (const Share& share : input.shares)
        {
            if (const Ticks service = GetService(*share.load,
                                                 share.longest,
                                                 share.first[from],
                                                 share.last[place] + turns * share.turn);
                service > 0)
            {
                sum += service;
                work.shortest = std::min(work.shortest, share.shortest);
                work.longest = std::max(work.longest, share.longest);
            }
        }
        // Rounding can bring two packets a tick closer than the link sent them.
        double brought = std::ceil((span + 1) * input.ratio) + input.longest;
        if (m_onlyService > 0 && input.port && sum > 0)
        {
            // Packets of one size are rounded alike, and come whole.
            brought =
                static_cast<double>(CountBrought(input, m_steps[from], GetEnd(to))) * m_onlyService;
        }
        work.total += input.port && brought < sum ? static_cast<Ticks>(brought) : sum;
    }
    return work;
}

Ticks
ClassDepartures::GetBlocking(Ticks time) const
{
    Ticks blocking = 0;
    for (uint32_t lower = 0; lower < m_setting.blocking.size(); ++lower)
    {
        if (const Ticks longest = m_setting.blocking[lower]; longest > 0)
        {
            const auto [open, close] = m_table.FindWindow(lower, time, 1);
            if (open <= time)
            {
                blocking = std::max(blocking,
                                    close == FOREVER ? longest : std::min(longest, close - time));
            }
        }
    }
    return blocking;
}

Ticks
ClassDepartures::Serve(Ticks start, const Work& work) const
{
    const GateTable::Gate& gate = m_table.gates[m_setting.trafficClass];
    Ticks time = start - m_table.offset;
    Ticks left = work.total;
    Ticks leftAtRound = 0;
    for (std::size_t windows = 0;; ++windows)
    {
        const auto [open, close] = m_table.FindWindow(m_setting.trafficClass, time, 1);
        // After the first window, each round of them does the same work.
        if (windows == 1)
        {
            leftAtRound = left;
        }
        else if (windows == 1 + gate.windows.size())
        {
            const Ticks done = leftAtRound - left;
            const Ticks rounds =
                done > 0 ? std::max<Ticks>(0, (left - gate.longestWindow) / done) : 0;
            if (done == 0 || static_cast<double>(rounds) * m_table.period > UNREACHED)
            {
                return FOREVER;
            }
            if (rounds > 0)
            {
                left -= rounds * done;
                time += rounds * m_table.period;
                continue;
            }
        }
        Ticks begin = std::max(time, open);
        // A waiting packet goes before a lower one at an opening, but not at its own arrival.
        begin += begin == start - m_table.offset ? GetBlocking(begin)
                                                 : std::max<Ticks>(0, GetBlocking(begin - 1) - 1);
        const Ticks room = close == FOREVER ? close : close - begin;
        if (left <= room)
        {
            return begin + left + m_table.offset;
        }
        if (room >= work.longest)
        {
            const Ticks whole = m_setting.higher.empty() ? room / work.longest * work.shortest : 0;
            left -= std::max(room - work.longest + 1, whole);
        }
        time = close;
    }
}

Ticks
ClassDepartures::Finish(std::size_t step, const Work& work) const
{
    // Any work that covers its own interference will do, so a slow approach may take strides.
    constexpr int EXACT_ROUNDS = 30;
    Work all = work;
    for (int round = 0;; ++round)
    {
        const Ticks finish = Serve(GetEnd(step), all);
        if (all.total >= MAX_BUSY_WORK || finish > UNREACHED ||
            (finish - m_steps[step]) / m_setting.period > MAX_BUSY_PERIODS)
        {
            return FOREVER;
        }
        Ticks needed = work.total;
        for (const Load& load : m_setting.higher)
        {
            needed += GetService(load,
                                 m_setting.port.GetFrame(load.limits->largest).service,
                                 load.band.FindFirst(m_steps[step] + 1),
                                 load.band.FindLast(finish - work.shortest));
        }
        if (needed <= all.total)
        {
            return finish;
        }
        all.total = std::max(needed, round < EXACT_ROUNDS ? 0 : all.total + all.total / 16);
    }
}

bool
ClassDepartures::FollowBusyPeriod(std::size_t step)
{
    // A long busy period is followed in strides, each with all the work up to its end.
    constexpr std::size_t EXACT_STEPS = 512;
    const std::size_t count = m_steps.size();
    Work known;
    Ticks finish = 0;
    for (std::size_t first = step;;)
    {
        const std::size_t last = first + (first - step) / std::max(EXACT_STEPS, count);
        const Work work = GetWork(step, last);
        if (work.total == 0)
        {
            return true;
        }
        if (work.total != known.total || work.longest != known.longest ||
            work.shortest != known.shortest)
        {
            finish = Finish(step, work);
            known = work;
        }
        if (finish == FOREVER)
        {
            return false;
        }
        Ticks& latest = m_latest[first % count];
        latest = std::max(latest, finish - static_cast<Ticks>(first / count) * m_setting.period);
        // A packet that comes as the last one ends begins a busy period of its own.
        if (finish <= GetEnd(last) + 1)
        {
            return true;
        }
        first = last + 1;
    }
}

bool
ClassDepartures::FollowUntilRepeat(std::size_t step)
{
    constexpr Ticks MAX_PERIODS = 16;
    constexpr std::size_t MAX_ROUNDS = 12;
    if (m_onlyService == 0 || !m_setting.higher.empty())
    {
        return false;
    }
    Ticks round = m_setting.period; // In which the windows and all releases repeat
    for (const Load& load : m_setting.own)
    {
        const double period = load.limits->period;
        if (period < 1 || period != std::floor(period) || load.limits->starts.size() > 1 ||
            period > static_cast<double>(MAX_PERIODS * m_setting.period))
        {
            return false;
        }
        const Ticks factor =
            static_cast<Ticks>(period) / std::gcd(round, static_cast<Ticks>(period));
        if (factor > MAX_PERIODS * m_setting.period / round)
        {
            return false;
        }
        round *= factor;
    }
    Ticks released = 0;
    for (const Load& load : m_setting.own)
    {
        released += round / static_cast<Ticks>(load.limits->period) * m_onlyService;
    }

    // Once a round adds just its releases and serves them all, so does each later one.
    const std::size_t count = m_steps.size();
    std::vector<std::pair<Ticks, Ticks>> before(count * (round / m_setting.period)); // Work, finish
    bool repeats = false;
    for (std::size_t index = 0; index < MAX_ROUNDS * before.size(); ++index)
    {
        const std::size_t last = step + index;
        const Work work = GetWork(step, last);
        const Ticks finish = work.total > 0 ? Finish(step, work) : 0;
        if (work.total == 0 || finish == FOREVER)
        {
            return work.total == 0;
        }
        Ticks& latest = m_latest[last % count];
        latest = std::max(latest, finish - static_cast<Ticks>(last / count) * m_setting.period);
        auto& [oldWork, oldFinish] = before[index % before.size()];
        repeats = repeats && work.total == oldWork + released && finish <= oldFinish + round;
        oldWork = work.total;
        oldFinish = finish;
        if ((index + 1) % before.size() == 0 && std::exchange(repeats, true))
        {
            return true;
        }
    }
    return false;
}

bool
ClassDepartures::IsBounded() const
{
    return m_isBounded;
}

Ticks
ClassDepartures::GetLatest(Ticks time) const
{
    const Ticks shift = FloorDivide(time, m_setting.period) * m_setting.period;
    const auto next = std::upper_bound(m_steps.begin(), m_steps.end(), time - shift);
    return m_latest[next - m_steps.begin() - 1] + shift;
}

} // namespace ns3::vacation

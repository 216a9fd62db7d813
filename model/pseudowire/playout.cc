/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "playout.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::vacation
{

namespace
{

/// Two clocks may round one instant a tick apart, and a packet that comes at it is in time.
constexpr int64_t GRACE_TICKS = 2;

/// Sequence numbers tell ahead from behind only within half of their range.
constexpr double MAX_PLACES = 30000;

/// The seconds within which the packets of a stream that has ended are still expected.
constexpr double MAX_IN_FLIGHT = 3;

} // namespace

Playout::Playout(const TdmSink& sink)
    : m_sink(sink),
      m_line(TdmLine::Of(sink.m_lineType).WithPayload(sink.m_payloadSize)),
      m_debt(m_line.GetPeriod()),
      m_pattern(sink.m_filler)
{
    GetDepth();
}

Time
Playout::GetDepth() const
{
    const Time delay = m_sink.m_playoutDelay;
    const Time depth = m_sink.m_storeDepth.IsZero() ? delay + delay : m_sink.m_storeDepth;
    if (depth < delay || depth.GetSeconds() > MAX_PLACES * m_line.GetPeriod())
    {
        throw std::invalid_argument("StoreDepth, by default twice PlayoutDelay, must be at least "
                                    "PlayoutDelay and at most 30000 payloads");
    }
    // A lock lands on the clock's next beat, up to a period later.
    return std::max(depth, delay + Seconds(m_line.GetPeriod()));
}

void
Playout::StartClock(Time first)
{
    std::optional<LineClock::Loop> loop;
    if (m_sink.m_recovery == TdmSink::ADAPTIVE)
    {
        loop = {m_sink.m_recoveryWindow.GetSeconds(),
                m_sink.m_recoveryMemory.GetSeconds(),
                m_sink.m_pullRange * 1e-6};
    }
    LineClock::Oscillator oscillator{m_sink.m_oscillatorOffset * 1e-6,
                                     m_sink.m_oscillatorDrift * 1e-6,
                                     m_sink.m_oscillatorNoise * 1e-6,
                                     [noise = m_sink.m_noise] { return noise->GetValue(); }};
    m_clock.emplace(first, m_line.GetPeriod(), loop, std::move(oscillator));
    m_origin = m_origin.value_or(first);
    m_hasTicked = false;
}

void
Playout::Unlock()
{
    m_clock.reset();
    m_debt = SlipDebt(m_line.GetPeriod());
    m_locked = m_isSetUp = false;
    m_ranEmpty = true;
    m_missing = m_good = m_refused = m_pause = 0;
}

void
Playout::StopClock()
{
    Unlock();
    m_deadline.reset();
    m_left.reset();
    SetLossState(false);
}

void
Playout::FollowSettings(Time now)
{
    GetDepth();
    CatchUp(now);
    if (m_locked)
    {
        // The line keeps its beat. Rounding against the lock keeps small steps from adding up.
        const Time change = m_sink.m_playoutDelay - m_lockDelay - Time(1);
        // ns-3's GetSeconds shifts a negative value, which is undefined.
        const int32_t moved =
            std::ceil(change.GetDouble() / m_second.GetDouble() / m_line.GetPeriod());
        Move(moved - std::exchange(m_moved, moved));
        m_debt.Add(0);
    }
}

void
Playout::Move(int32_t places)
{
    if (places == 0)
    {
        return;
    }
    m_store.Move(places);
    m_pause = std::max(0, m_pause + places);
    m_clock->NoteJump(false);
    if (m_left)
    {
        *m_left += places;
    }
}

void
Playout::Expect(Time deadline)
{
    m_left.reset();
    m_ended.reset();
    m_deadline = m_clock ? std::nullopt : std::optional(deadline);
}

void
Playout::EndAfter(uint16_t lastSequence, Time now)
{
    CatchUp(now);
    m_deadline.reset();
    m_left = m_store.GetAhead(lastSequence) + 1;
    m_lastSequence = lastSequence;
    if (m_clock && !m_locked)
    {
        m_clock.reset();
    }
}

void
Playout::Lock(uint16_t sequence, Time now, bool keeps)
{
    if (!m_clock)
    {
        StartClock(now + m_sink.m_playoutDelay);
    }
    const bool isRelock = std::exchange(m_locked, true);
    m_counts.relocks += isRelock;
    m_firstLock = isRelock ? m_firstLock : now;
    m_lockDelay = m_sink.m_playoutDelay;
    m_moved = m_pause = 0;
    const int64_t ahead = std::max<int64_t>(0, m_clock->CountBefore(now + m_sink.m_playoutDelay));
    const int32_t places = ahead - m_store.GetAhead(sequence);
    m_debt.Add(isRelock ? places : 0);
    if (keeps)
    {
        m_store.Move(places);
    }
    else
    {
        m_store.Lock(sequence, ahead);
    }
    if (keeps && now < m_firstLock + m_second)
    {
        // So early an overrun is no drift: the first packet was held up, by an unknown time.
        m_debt.RaiseTo(std::llround((GetDepth().GetSeconds() - m_lockDelay.GetSeconds()) /
                                    m_line.GetPeriod()));
    }
    if (m_left)
    {
        // An end that lies far from this packet is that of an earlier stream.
        const int32_t left = m_store.GetAhead(m_lastSequence) + 1;
        m_left = left > ahead && (left - ahead) * m_line.GetPeriod() < MAX_IN_FLIGHT
                     ? std::optional(left)
                     : std::nullopt;
    }
}

void
Playout::BeginEarlier(uint16_t sequence, Time now)
{
    const int32_t places = -m_store.GetAhead(sequence);
    if (m_hasTicked || m_moved != 0 || places <= 0 || m_clock->GetDue(-places) < now)
    {
        return;
    }
    m_clock->Rewind(places);
    m_store.Extend(places);
    m_origin = std::min(*m_origin, m_clock->GetDue());
    if (m_left)
    {
        *m_left += places;
    }
}

bool
Playout::TakeStraggler(Ptr<const Packet> payload, uint16_t sequence, Time now)
{
    const double beforeEnd = static_cast<uint16_t>(m_lastSequence - sequence) * m_line.GetPeriod();
    if (!m_ended || beforeEnd >= MAX_IN_FLIGHT || now >= *m_ended + Seconds(MAX_IN_FLIGHT))
    {
        return false;
    }
    const Time wait = std::min(lastDue - Seconds(beforeEnd) - now, Time(-1));
    if (wait < Time(0) - m_second)
    {
        ++m_counts.strays;
    }
    else if (m_store.NoteArrival(sequence))
    {
        ++m_counts.duplicates;
    }
    else
    {
        ++m_counts.late;
        m_sink.m_rxTrace(payload, wait);
    }
    return true;
}

bool
Playout::CompletesRun(uint16_t sequence, uint32_t needed, bool isLate, Time now)
{
    // Loss may thin the run, so a packet only has to follow the last one closely.
    constexpr uint16_t MAX_STEP = 100;
    const uint16_t step = sequence - std::exchange(m_lastRefused, sequence);
    m_refused = step > 0 && step <= MAX_STEP ? m_refused + 1 : 1;
    // Packets that come at over twice the line's rate will soon be in time by themselves.
    if (isLate && m_refused >= needed &&
        2 * (now - m_refusedSince).GetSeconds() < (m_refused - 1) * m_line.GetPeriod())
    {
        m_refused = 1;
    }
    m_refusedSince = m_refused == 1 ? now : m_refusedSince;
    return needed > 0 && m_refused >= needed;
}

bool
Playout::IsFalseStart() const
{
    return m_locked && !m_isSetUp && !inLossState && m_store.IsEmpty() &&
           m_missing == m_sink.m_missingPackets;
}

void
Playout::Accept(Ptr<Packet> packet, Time now)
{
    CatchUp(now);
    SatopHeader header;
    if (packet->GetSize() < SatopHeader::SIZE ||
        (packet->RemoveHeader(header) > 0 && !header.circuitFault &&
         packet->GetSize() != m_line.payloadBytes))
    {
        ++m_counts.malformed;
        return;
    }
    m_counts.remoteLosses += header.remoteLoss;
    const uint16_t sequence = header.sequence;
    if (!m_locked && TakeStraggler(packet, sequence, now))
    {
        return;
    }
    if (!m_locked)
    {
        Lock(sequence, now, false);
    }
    BeginEarlier(sequence, now);

    const auto getWait = [&] { return m_clock->GetDue(m_store.GetAhead(sequence)) - now; };
    const Time depth = GetDepth();
    const bool isStray = getWait() < Time(0) - m_second || getWait() > depth + m_second;
    const bool isEarly = getWait() > depth;
    const bool wasEarly = std::exchange(m_overran, isEarly && !isStray);
    m_counts.overruns += m_overran && !wasEarly;
    if (!isStray && !isEarly && m_store.GetAhead(sequence) >= 0)
    {
        m_refused = 0;
    }
    else if (CompletesRun(sequence,
                          isStray || isEarly ? m_sink.m_goodPackets : m_sink.m_slipPackets,
                          !isEarly,
                          now))
    {
        Lock(sequence, now, m_overran);
        m_clock->NoteJump(isStray);
        m_refused = 0;
    }
    else if (isStray || isEarly)
    {
        m_counts.strays += isStray;
        return;
    }

    const Time wait = getWait();
    const auto fate =
        m_store.Add(sequence, {packet, header.circuitFault}, m_sink.m_reorderDepth, now);
    m_counts.reordered += fate == PlayoutStore::REORDERED;
    m_counts.duplicates += fate == PlayoutStore::DUPLICATE;
    m_counts.late += fate == PlayoutStore::LATE;
    if (fate == PlayoutStore::DUPLICATE)
    {
        return;
    }
    const uint32_t needed = std::min<uint32_t>(m_sink.m_goodPackets, MAX_PLACES);
    if (!m_isSetUp && m_store.CountRun(sequence, needed) == needed)
    {
        m_isSetUp = true;
        m_deadline.reset();
    }
    m_clock->NoteWait(wait);
    if (const int64_t spare = m_debt.Observe(now, wait, m_sink.m_playoutDelay); spare > 0)
    {
        Move(-spare);
        m_debt.Add(-spare);
        ++m_counts.overruns;
        ++m_counts.relocks;
    }
    m_sink.m_rxTrace(packet,
                     fate == PlayoutStore::LATE ? std::min(wait, Time(-1))
                                                : std::max(wait, Time(0)));
}

std::optional<Time>
Playout::GetNextWork(bool isUp) const
{
    if (!m_clock)
    {
        return m_deadline;
    }
    if (m_store.IsEmpty() && !isUp && !m_left)
    {
        return std::nullopt;
    }
    return m_clock->GetDue() + Time(m_store.HasNext() ? 0 : GRACE_TICKS);
}

void
Playout::CatchUp(Time now)
{
    // A listener may ask for the counts.
    if (std::exchange(m_playing, true))
    {
        return;
    }
    if (m_deadline && *m_deadline <= now)
    {
        if (!m_clock)
        {
            m_store.Lock(0, 0);
            StartClock(*m_deadline);
        }
        m_deadline.reset();
        SetLossState(true);
    }
    while (m_clock && (!m_left || *m_left > 0) && *GetNextWork(true) <= now)
    {
        PlayNext(m_clock->GetDue());
        if (IsFalseStart())
        {
            Unlock();
        }
    }
    if (m_clock && m_left && *m_left <= 0)
    {
        m_ended = now;
        StopClock();
    }
    m_playing = false;
}

void
Playout::Flush(Time now)
{
    CatchUp(now);
    m_playing = true;
    while (m_clock && !m_store.IsEmpty())
    {
        PlayNext(m_clock->GetDue());
    }
    m_playing = false;
    StopClock();
}

void
Playout::PlayNext(Time due)
{
    const bool isEmpty = m_store.IsEmpty();
    const PlayoutStore::Slot slot = m_store.Take(due);
    const bool lost = !slot.payload;
    m_counts.underruns += isEmpty && !m_ranEmpty;
    m_counts.underrunPayloads += isEmpty;
    m_ranEmpty = isEmpty || (lost && m_ranEmpty);
    // No packet is missing in the pause that a longer PlayoutDelay makes.
    const bool isPause = m_pause > 0;
    m_pause -= isPause;
    m_missing = lost ? std::min(m_missing + !isPause, m_sink.m_missingPackets) : 0;
    m_good = lost ? 0 : std::min(m_good + 1, m_sink.m_goodPackets);
    SetLossState(inLossState ? m_good < m_sink.m_goodPackets
                             : m_missing == m_sink.m_missingPackets && !IsFalseStart());

    if (lost || slot.circuitFault)
    {
        const uint64_t wrong = m_pattern.Fill(m_line.payloadBytes);
        m_counts.bitErrors += lost ? wrong : 0;
    }
    else
    {
        std::vector<uint8_t> payload(m_line.payloadBytes);
        slot.payload->CopyData(payload.data(), payload.size());
        m_counts.bitErrors += m_pattern.Check(payload);
    }
    m_counts.lost += lost;
    m_counts.circuitFaults += slot.circuitFault;
    m_seconds.Add(Div(due - *m_origin, m_second), lost, inLossState);

    lastDue = due;
    m_clock->Tick();
    m_hasTicked = true;
    if (m_left)
    {
        --*m_left;
    }
    const uint64_t index = m_counts.played++;
    if (!lost)
    {
        m_sink.m_playoutTrace(slot.payload, slot.inOrder);
    }
    m_sink.m_playTrace(index, lost);
}

void
Playout::SetLossState(bool entered)
{
    if (std::exchange(inLossState, entered) != entered)
    {
        m_counts.lossStates += entered;
        m_sink.m_lossStateTrace(entered);
    }
}

const TdmSink::Counts&
Playout::GetCounts()
{
    const auto [errored, severe, unavailable] = m_seconds.Get();
    m_counts.erroredSeconds = errored;
    m_counts.severelyErroredSeconds = severe;
    m_counts.unavailableSeconds = unavailable;
    return m_counts;
}

} // namespace ns3::vacation

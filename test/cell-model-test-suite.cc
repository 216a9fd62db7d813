/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "model/analysis/polling/cell-uplink-model.h"
#include "model/analysis/sleep/cell-downlink-model.h"
#include "test/vacation-test.h"

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("cell-model");

/// @return frames of 10 ms and symbols of 10 us, which carry 48 bytes
CellDescription
MakeCell(uint32_t stations)
{
    return {0.01,
            1e-5,
            0.005,
            500,
            400,
            220,
            42,
            9,
            96,
            2,
            std::vector(stations, CellDescription::Station{48, 3})};
}

const Arrivals LIGHT{1e-6, DurationLaw::Constant(96)};

VACATION_TEST(LonePacketWaitsHalfAFrameAndThenForTheMapsAndItsBurst)
{
    // The maps have a poll and the contention region, 60 bytes, and half a symbol of padding.
    const double offset = (5 + 0.5 + 2) * 1e-5;
    const auto downlink = CellDownlinkModel(MakeCell(1), {LIGHT}).Solve(0, LIGHT);
    EXPECT_CLOSE(downlink.GetMeanDelay(), 0.005 + offset, 1e-8);
    EXPECT_CLOSE(downlink.GetDelayTail(0.0025 + offset), 0.75, 1e-8);
    EXPECT_CLOSE(downlink.shares[RadioState::IDLE], 1, 1e-8);
}

VACATION_TEST(NeighboursAddTheirPollsAndHalfOfTheirData)
{
    const Arrivals heavy{2000, DurationLaw::Constant(96)}; // 40 symbols in a frame
    const CellDownlinkModel model(MakeCell(2), {LIGHT, heavy});
    EXPECT_CLOSE(model.Solve(0, LIGHT).GetMeanDelay(), 0.005 + (6.25 + 20 + 2) * 1e-5, 1e-8);
    EXPECT_CLOSE(model.GetLoad(0), 40 / (500 - 6.25), 1e-8);
    EXPECT(model.Solve(1, heavy).overflow < 1e-9);

    const Arrivals nearlyFull{24000, heavy.size};
    EXPECT(CellDownlinkModel(MakeCell(1), {nearlyFull}).Solve(0, nearlyFull).overflow > 0.1);
}

VACATION_TEST(QuietSleeperKeepsItsFinalWindow)
{
    auto cell = MakeCell(1);
    cell.stations[0].sleepType = 1;
    cell.stations[0].windows = SleepWindows::ClassIUpTo(2, 2, 16);
    const auto downlink = CellDownlinkModel(cell, {LIGHT}).Solve(0, LIGHT);
    EXPECT_CLOSE(downlink.shares[RadioState::ASLEEP], 16.0 / 17, 1e-5);
    EXPECT_NEAR(downlink.GetMeanDelay(), 0.085, 1e-4);
}

VACATION_TEST(UplinkDelaysFollowTheSlots)
{
    const GatedLimits limits(12,
                             {0.5, 0.25, 0.25},
                             {{{3}, PhaseChain()}, {{2}, PhaseChain()}, {{0}, PhaseChain()}});
    EXPECT_CLOSE(*GetRealTimeDelay(MakeCell(3), limits, 1, 9), 0.005 + (9 + 6 + 4) * 1e-5, 1e-12);
    EXPECT(!GetRealTimeDelay(MakeCell(3), limits, 2, 9));
    // In a burst of three packets, their slots start 6, 4 and 2 symbols before its end.
    EXPECT_CLOSE(GetDelayBeyondWait(MakeCell(3), 0, 9, {0, 0, 0, 1}, 96), 0.01 + 13e-5, 1e-12);
}

} // namespace

} // namespace ns3::vacation::test

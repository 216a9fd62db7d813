/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "test/link-rig.h"

#include "ns3/cycle-link-helper.h"
#include "ns3/cycle-model.h"
#include "ns3/string.h"

#include <numeric>
#include <tuple>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("cycle-model");

/// @return a queue whose unit of time is the service
CycleQueue
Queue(double window, double vacation, double load, std::optional<uint32_t> buffer = {})
{
    return {window, window + vacation, 1, load * std::floor(window) / (window + vacation), buffer};
}

VACATION_TEST(MatchesIndependentValues)
{
    struct Row
    {
        CycleQueue queue;
        double mean, published, p99;
        uint32_t buffer;
    };

    for (const Row& row : {Row{Queue(2, 4, 0.6), 4.190060506, 4.333333333, 15.77408723, 7},
                           {Queue(10, 20, 0.9), 20.68677422, 20.85, 73.89892404, 27},
                           {Queue(100, 200, 0.8), 92.35109969, 73.335, 199.3652363, 69},
                           {Queue(1, 2.5, 0.7), 5.833333333, 5.833333333, 24.54737636, 9}})
    {
        const CycleModel model(row.queue);
        EXPECT_CLOSE(model.GetMeanWait(), row.mean, 1e-8);
        EXPECT_CLOSE(sosnowski::MeanWait(row.queue), row.published, 1e-8);
        EXPECT_CLOSE(model.GetWaitQuantile(0.99), row.p99, 1e-4);
        EXPECT_EQ(CycleModel::FindSmallestBuffer(row.queue, 1e-3).value_or(0), row.buffer);
    }
    EXPECT_CLOSE(CycleModel(Queue(10, 20, 0.9, 10)).GetLoss(), 0.03776716937, 1e-6);
    EXPECT_CLOSE(CycleModel(Queue(4, 4, 0.6, 10)).GetLoss(), 6.729615819e-05, 1e-6);
}

VACATION_TEST(MeanWaitsOfTablesOneAndTwo)
{
    const std::vector<double> loads{0.2, 0.4, 0.6, 0.8, 0.9, 0.94, 0.96};

    struct Column
    {
        double window;
        std::vector<double> analysed, simulated;
    };

    for (const Column& column :
         {Column{2, {2.5, 3.1, 4.3, 8.1, 15.6, 25.6, 38.1}, {2.4, 3.0, 4.2, 7.9, 15.4, 25.2, 37.3}},
          {10, {7.7, 8.4, 9.6, 13.4, 20.9, 30.9, 43.4}, {7.9, 8.6, 9.8, 13.3, 20.6, 30.6, 43.5}},
          {50,
           {34.4, 35.0, 36.3, 40.0, 47.5, 57.5, 70.0},
           {36.5, 39.4, 42.7, 47.5, 54.6, 63.9, 76.1}},
          {100,
           {67.7, 68.3, 69.6, 73.3, 80.8, 90.8, 103.3},
           {72.2, 77.8, 84.4, 92.3, 100.1, 110.0, 122.2}}})
    {
        for (std::size_t i = 0; i < loads.size(); ++i)
        {
            const CycleQueue queue = Queue(column.window, 2 * column.window, loads[i]);
            EXPECT_NEAR(sosnowski::MeanWait(queue), column.analysed[i], 0.0501);
            EXPECT_CLOSE(column.simulated[i], CycleModel(queue).GetMeanWait(), 0.016);
        }
    }
}

VACATION_TEST(BuffersOfTableThree)
{
    // The paper prints 65 for 66.
    for (const auto& [load, best, formula] :
         {std::tuple{0.6, 6, 6}, {0.8, 12, 14}, {0.9, 22, 32}, {0.95, 39, 66}})
    {
        EXPECT_EQ(CycleModel::FindSmallestBuffer(Queue(1, 0, load), 1e-3).value_or(0), best);
        EXPECT_EQ(sosnowski::RateEnvelopeBuffer(load, 1e-3), formula);
    }
}

VACATION_TEST(QueuesAndBuffersOfTableFour)
{
    struct Row
    {
        double window, vacation, load, queue, geometricLoad;
        uint32_t best;
        double formula;
    };

    // Corrected cells: the queues 9.27, 6.34 and 12.06, and the best buffers 39 and 43.
    for (const Row& row : {Row{4, 4, 0.6, 0.92, 0.6, 8, 13},
                           {4, 4, 0.8, 2.24, 0.75, 14, 24},
                           {4, 4, 0.9, 4.76, 0.85, 24, 42},
                           {4, 4, 0.95, 9.78, 0.91, 40, 73},
                           {2, 6, 0.6, 0.86, 0.59, 7, 13},
                           {2, 6, 0.8, 2.12, 0.74, 13, 22},
                           {2, 6, 0.9, 4.64, 0.85, 23, 42},
                           {2, 6, 0.95, 9.661, 0.91, 40, 73},
                           {20, 20, 0.6, 2.49, 0.74, 13, 22},
                           {20, 20, 0.8, 4.38, 0.82, 19, 34},
                           {20, 20, 0.9, 7.18, 0.88, 29, 54},
                           {20, 20, 0.95, 12.35, 0.93, 45, 95},
                           {10, 30, 0.6, 2.22, 0.75, 12, 24},
                           {10, 30, 0.8, 3.87, 0.83, 17, 37},
                           {10, 30, 0.9, 6.542, 0.88, 27, 54},
                           {10, 30, 0.95, 11.622, 0.93, 44, 95}})
    {
        const CycleQueue queue = Queue(row.window, row.vacation, row.load);
        EXPECT_CLOSE(CycleModel(queue).GetMeanQueue(), row.queue, 0.016);
        // In two cells the paper fits the parameter to its simulated queue, not to eq. 5's.
        const bool misfitted = row.window == 2 && row.load < 0.85;
        const double fitted = (std::sqrt(row.queue * (row.queue + 4)) - row.queue) / 2;
        EXPECT_NEAR(misfitted ? fitted : sosnowski::GeometricLoad(queue), row.geometricLoad, 0.006);
        EXPECT_EQ(CycleModel::FindSmallestBuffer(queue, 1e-3).value_or(0), row.best);
        EXPECT_EQ(sosnowski::Buffer(row.geometricLoad, 1e-3), row.formula);
    }
}

VACATION_TEST(AlwaysOpenWindowGivesPollaczekKhinchine)
{
    for (const double load : {1e-9, 0.5, 0.999})
    {
        EXPECT_CLOSE(CycleModel(Queue(1, 0, load)).GetMeanWait(), load / (2 * (1 - load)), 1e-6);
    }
}

VACATION_TEST(RandomSettingsKeepTheirIdentities)
{
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    for (int trial = 0; trial < 12; ++trial)
    {
        CycleQueue queue =
            Queue(random->GetValue(1, 9), random->GetValue(0.1, 12), random->GetValue(0.05, 0.8));
        const double unlimited = CycleModel(queue).GetMeanWait();
        queue.buffer = 120;
        EXPECT_CLOSE(CycleModel(queue).GetMeanWait(), unlimited, 1e-8);

        queue.buffer = random->GetInteger(1, 6);
        const CycleModel model(queue);
        EXPECT_NEAR(std::accumulate(model.GetQueueLaw().begin(), model.GetQueueLaw().end(), 0.0),
                    1,
                    1e-12);
        const double step = model.GetWaitQuantile(1 - 1e-9) / 200;
        double area = 0;
        for (int i = 0; i < 200; ++i)
        {
            area += step * model.GetWaitTail((i + 0.5) * step);
        }
        EXPECT_CLOSE(area, model.GetMeanWait(), 2e-3);
    }
}

VACATION_LONG_TEST(SimulationAgreesOnUnevenWindows)
{
    CycleLinkHelper cycle;
    cycle.SetWindows(Milliseconds({2.6, 4.3}));
    cycle.SetAttribute("Buffers", StringValue("none,3"));
    LinkRig rig(cycle);
    rig.AddPoisson(200, 60000, 0);
    rig.AddPoisson(620, 60000, 1);
    const auto subjects = rig.Run();
    EXPECT_AGREES(subjects[0], "mean_wait", "p95_wait", "p99_wait", "mean_queue", "loss");
    EXPECT_AGREES(subjects[1], "mean_wait", "p95_wait", "p99_wait", "mean_queue", "loss");
}

VACATION_TEST(BadAndOversizedModelsAreRefused)
{
    EXPECT_THROWS(CycleModel(Queue(2, 4, 1)), "load must be below 1");
    EXPECT_THROWS(CycleModel(Queue(2, 4, std::nan(""))), "above 0");
    EXPECT_THROWS(CycleModel(Queue(5000, 1, 0.5)), "4000");
    EXPECT_THROWS(CycleModel(Queue(2, 4, 1, 2000)), "1000");
    EXPECT_THROWS(CycleModel::FindSmallestBuffer(Queue(2, 4, 0.9999), 1e-9), "1000");
    EXPECT(!CycleModel::FindSmallestBuffer(Queue(2, 4, 2), 0.1));
}

} // namespace

} // namespace ns3::vacation::test

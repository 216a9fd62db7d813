/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_REPORT_H
#define VACATION_REPORT_H

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace ns3::vacation
{

/// How a prediction was obtained.
enum class PredictionKind
{
    EXACT,         //!< The model's exact value
    APPROXIMATE,   //!< A value whose method simplifies the mechanism
    LIGHT_TRAFFIC, //!< An expansion around zero load
    PUBLISHED,     //!< The paper's formula, right or wrong
    POISSON,       //!< The Poisson model at the same rate, where it does not fit
    ANY_OFFSET,    //!< The mean over all offsets of the cycle against the traffic
    BOUND,         //!< A value that no offset can exceed
    WORST_OFFSET   //!< The greatest value over the offsets that were tried
};

/// What a simulated value says about its exact or approximate prediction.
enum class Verdict
{
    AGREES,        //!< The run could have shown a gap of 20%, and showed none
    DIFFERS,       //!< Chance gives such a gap in under one report in a thousand
    TOO_SHORT,     //!< The run cannot tell
    NOT_APPLICABLE //!< An assumption of the model fails; a warning says which
};

/// Simulated values beside predicted ones. All values are in SI units.
struct Report
{
    /// A simulated value.
    struct Simulated
    {
        double value{0};            //!< The estimate
        std::optional<double> low;  //!< Lower end of its 95% interval
        std::optional<double> high; //!< Upper end
        uint64_t samples{0};        //!< Observations behind it
        bool settled{false};        //!< Whether the run was long enough to trust the interval
        double shortfall{1}; //!< The packets that the queue's memory asks for, over the run's
    };

    /// One quantity.
    struct Metric
    {
        std::string name;                           //!< Its key, such as "mean_wait"
        std::string unit;                           //!< "s", "packets", ..., or "1" for a ratio
        std::optional<Simulated> simulated;         //!< What the run gave
        std::map<PredictionKind, double> predicted; //!< What the models give
        std::optional<Verdict> verdict;             //!< How the two compare
        /// The values that the verdict takes as the prediction, with its sampling and stated error
        std::optional<std::pair<double, double>> allowed{};
        double samplingShare{0}; //!< The share of that range that comes from measuring the traffic
        /// With TOO_SHORT, about how many packets of the subject a run would need
        std::optional<double> packetsNeeded{};
        std::optional<double> budget{}; //!< The most that a standard allows
    };

    /// The probability that a quantity exceeds each of some values.
    struct Distribution
    {
        std::string name;              //!< The quantity
        std::string unit;              //!< Its unit
        std::vector<double> above;     //!< The values
        std::vector<double> simulated; //!< The share above each, or empty
        std::vector<double> predicted; //!< The probability above each, or empty

        /// Further values with their simulated and any replayed share, so that replications with
        /// other grids can be merged
        std::vector<std::array<double, 3>> coarser{};
    };

    /// A port on the way of a flow.
    struct Hop
    {
        std::string name; //!< The port
        std::vector<std::array<double, 3>>
            passages{};                               //!< The first packets' arrival, start and end
        std::vector<std::array<double, 2>> windows{}; //!< When the flow's gate is open, meanwhile
    };

    /// A class, a station or a flow.
    struct Subject
    {
        std::string name;                                     //!< Such as "class 0"
        std::vector<std::pair<std::string, uint64_t>> counts; //!< Packets offered, dropped, ...
        std::vector<std::string> warnings;                    //!< What a reader must know
        std::vector<Metric> metrics;                          //!< The main one is first
        std::vector<Distribution> distributions;              //!< Tails of its main quantities
        std::vector<std::array<double, 3>>
            timeline{};                  //!< The first packets' arrival, start and end
        std::string axis{};              //!< If the metrics form a curve, what it runs over
        std::vector<double> positions{}; //!< Where each metric lies on that axis
        std::string basis{};             //!< "poisson", "markov", "sampled" or "trace", or empty
        bool replayed{false};            //!< Whether every replication gets the same arrivals
        bool overloaded{false};          //!< Whether its queue grows for as long as packets come
        std::vector<std::array<double, 2>> windows{}; //!< When its gate first opens and closes
        std::vector<Hop> hops{};                      //!< Those of a flow
        std::optional<double> deadline{};             //!< That of a flow

        /// @return the metric of that name @throws std::out_of_range if there is none
        const Metric& GetMetric(const std::string& metricName) const;
        /// @return the count of that name @throws std::out_of_range if there is none
        uint64_t GetCount(const std::string& countName) const;
    };

    /// The results for one set of settings.
    struct Point
    {
        std::vector<std::pair<std::string, std::string>> parameters; //!< The settings
        std::vector<Subject> subjects;                               //!< In order of class
        std::vector<std::pair<std::string, std::string>> choices{}; //!< A design's attribute values
        std::vector<std::string> misses{}; //!< The targets that its answer does not keep
        std::vector<std::string> unused{}; //!< The settings that had no part in the results
    };

    /// The forms in which a report is written.
    enum Format
    {
        TEXT,
        JSON,
        CSV
    };

    /// Write the report. @throws std::runtime_error for JSON in a build without nlohmann/json
    void Write(std::ostream& stream, Format format) const;

    std::string program;       //!< The program that made it, if known
    std::vector<Point> points; //!< One, unless a sweep gives more
};

/// Write @p report as an aligned table.
std::ostream& operator<<(std::ostream& stream, const Report& report);

} // namespace ns3::vacation

#endif // VACATION_REPORT_H

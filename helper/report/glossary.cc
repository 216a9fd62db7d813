/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "glossary.h"

#include "model/statistics/metric.h"

#include <algorithm>
#include <cctype>
#include <map>

namespace ns3::vacation
{

std::string
ToWords(const std::string& key)
{
    static const std::map<std::string, std::string> special{
        {"idt_variance", "variance of departure gaps"},
        {"iat_variance", "variance of arrival gaps"},
        {"idt_mean", "mean departure gap"},
        {"idt", "departure gap"},
        {"max_wait", "longest wait"},
        {"max_delay", "longest delay"},
        {"max_queue", "longest queue"},
        {"energy_rate", "mean power"},
        {"antenna_on", "share of slots with the antenna on"},
        {"asleep_fraction", "share of time asleep"},
        {"rem_buffer", "buffer with no vacations"},
        {"tdev", "TDEV"},
        {"mtie", "MTIE"}};
    if (const auto found = special.find(key); found != special.end())
    {
        return found->second;
    }
    std::string words;
    for (const unsigned char c : key)
    {
        const bool startsWord = std::isupper(c) != 0 && !words.empty() &&
                                std::islower(static_cast<unsigned char>(words.back())) != 0;
        words += startsWord ? std::string{' ', static_cast<char>(std::tolower(c))}
                            : std::string(1, c == '_' ? ' ' : static_cast<char>(c));
    }
    return words;
}

std::string
Define(const std::string& key)
{
    static const std::map<std::string, std::string> meanings{
        {"exact", "the queueing model's value"},
        {"approximate", "the value of a model that simplifies the mechanism, or of a sample"},
        {"light_traffic", "the paper's expansion around zero load, with its errors put right"},
        {"published",
         "the value by the paper that defines the mechanism, even where that is wrong"},
        {"poisson", "what Poisson traffic of the same rate would give; this traffic is not that"},
        {"any_offset",
         "the mean over all the times at which the cycle or the sleep could start against the "
         "traffic"},
        {"worst_offset", "the greatest value over the starts that were tried"},
        {"bound", "what these arrivals cannot exceed, whenever the mechanism's periods start"},
        {"missed", "the share of a flow's packets that came after its deadline or were lost"},
        {"+-", "half the 95% interval of the simulated mean; after '?' it is not to be trusted"},
        {"agrees",
         "the run matches the prediction, and would have shown a gap of 20%; beside a bound alone, "
         "it kept under it"},
        {"differs",
         "chance gives such a gap from the prediction in under one report in a thousand"},
        {"too-short", "the run cannot tell whether the prediction is right"},
        {"not-applicable", "an assumption of the model fails, and a warning says which"},
        {"link_share", "the share of the link that all the windows take together"},
        {"peak_reservation", "the most slots that a station may reserve in a cycle"},
        {"design_mean_delay", "the delay that the design held against its limit"},
        {"design_latency",
         "the latency with the chosen playout delay; in a cycle, from the worst start"},
        {"checked_playout_delay",
         "the shorter delay that --checkLoss of the packets exceed, at which a run can check the "
         "model"},
        {"budget", "the most that the standard allows"},
        {"wander",
         "mtie is the greatest swing of the sink's clock within an interval of each length; tdev "
         "is its usual spread, without any constant error of frequency"}};
    const auto found = meanings.find(key);
    const auto metric = Metric::Find(key);
    return found != meanings.end() ? found->second : std::string(metric ? metric->gloss : "");
}

} // namespace ns3::vacation

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MEMO_H
#define VACATION_MEMO_H

#include "model/prediction/forecast.h"
#include "model/prediction/traffic.h"

namespace ns3::vacation
{

/// Keeps the last result of each piece of work on one mechanism, for as long as its input stays.
class Memo
{
  public:
    /// A piece of work.
    enum Work
    {
        MODEL,
        BASELINE,
        QUANTILES,
        SAMPLE,
        CAPTURE
    };

    /// Gives the forecasts of some subjects.
    using Solver = std::function<std::map<uint32_t, Forecast>()>;

    /// Forget everything, unless @p settings is the text that the last call had.
    void KeepFor(const std::string& settings);

    /// @return the result of @p work for @p subject, from @p solve unless @p input is as it was
    Forecast Get(Work work, uint32_t subject, const std::string& input, const Solver& solve);

  private:
    std::string m_settings; //!< Those of the mechanism
    std::map<std::pair<Work, uint32_t>, std::pair<std::string, Forecast>> m_results; //!< With input
};

/// @return a text that differs for flows that are predicted differently
std::string Fingerprint(const Flow& flow);

/// The same for @p questions.
std::string Fingerprint(const Questions& questions);

} // namespace ns3::vacation

#endif // VACATION_MEMO_H

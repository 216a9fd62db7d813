/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_VARIABLE_TWIN_H
#define VACATION_VARIABLE_TWIN_H

#include "ns3/random-variable-stream.h"
#include "ns3/rng-stream.h"

#include <optional>

namespace ns3::vacation
{

/// Draws by the law of a simulation's random variable, and leaves that and its stream untouched.
class VariableTwin
{
  public:
    /**
     * @param variable one of ns-3's own variables
     * @param seed tells one run of values from another
     * @throws std::invalid_argument if its law cannot be read
     */
    VariableTwin(Ptr<RandomVariableStream> variable, uint64_t seed);

    /// @return the next value
    double GetValue();

  private:
    Ptr<RandomVariableStream> m_variable; //!< A copy, or the original if that cannot be copied
    std::optional<RngStream> m_stream;    //!< Lent to the original for each draw
};

} // namespace ns3::vacation

#endif // VACATION_VARIABLE_TWIN_H

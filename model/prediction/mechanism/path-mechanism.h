/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PATH_MECHANISM_H
#define VACATION_PATH_MECHANISM_H

#include "model/prediction/mechanism.h"

#include "ns3/path-model.h"

namespace ns3::vacation
{

/// The route of a pseudowire. Its one subject is the stream, of which only the rate is read.
class PathMechanism : public Mechanism
{
  public:
    void Solve(uint32_t subject,
               const Arrivals& law,
               const Traffic& traffic,
               const Questions& questions,
               Forecast& forecast) const override;
    QueueMemory GetMemory(uint32_t subject,
                          const Arrivals& law,
                          const Traffic& traffic) const override;

    std::vector<PathModel::Hop> hops;    //!< From the source on, without a jitter buffer's own hop
    std::vector<double> errors;          //!< By hop, the relative error of a measured load
    std::size_t beforeGateway{0};        //!< The hops before the gateway
    std::vector<std::string> violations; //!< Why the model does not apply
    std::optional<double> slack;    //!< The seconds that a packet may wait on the way, if fixed
    std::vector<std::string> notes; //!< What a reader must know of that

  private:
    /// @return the values with each measured load moved by @p shift of its standard errors
    Forecast SolveAt(double shift, double period, const Questions& questions) const;
};

} // namespace ns3::vacation

#endif // VACATION_PATH_MECHANISM_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef DESIGN_SAMPLE_H
#define DESIGN_SAMPLE_H

#include "model/analysis/arrivals/arrivals.h"
#include "model/analysis/recursion/recursion.h"

#include "ns3/model-limit.h"

namespace ns3::vacation
{

/// The traffic of a design: an exact model judges a setting where it can, and else a sample does.
class DesignSample
{
  public:
    static constexpr std::size_t PACKETS = 500000; //!< The sample's length

    // A sample is off by chance, so a design keeps within these shares of its limits.
    static constexpr double MEAN_MARGIN = 0.97; //!< For a mean, a quantile or a variance
    static constexpr double LOSS_MARGIN = 0.5;  //!< For a loss

    /// @param law the arrivals @param rate their packets a second @param service its seconds
    DesignSample(const ArrivalLaw& law, double rate, const DurationLaw& service);

    /**
     * @param exact solves the model, and may throw ModelTooLarge
     * @param sampled takes the sample's packets, in nanoseconds
     * @param hasModel false if no model takes this traffic, whatever its arrivals
     * @return the result of the first of the two that can give one
     */
    template <typename Exact, typename Sampled>
    auto Judge(const Exact& exact, const Sampled& sampled, bool hasModel = true)
    {
        m_wasUsed = !hasModel || !(IsPoisson() || m_traffic.IsMarkovian());
        try
        {
            if (!m_wasUsed)
            {
                return exact();
            }
        }
        catch (const ModelTooLarge&)
        {
            m_wasUsed = true;
        }
        return sampled(GetPackets());
    }

    /// @return whether the arrivals are Poisson
    bool IsPoisson() const;

    /// @return whether the last judgement came from the sample
    bool WasUsed() const;

  private:
    /// @return the sample, which the first call draws
    const std::vector<TracedPacket>& GetPackets();

    Arrivals m_traffic;                  //!< The law
    std::vector<TracedPacket> m_packets; //!< The sample, or nothing yet
    bool m_wasUsed{false};               //!< Whether the last judgement came from it
};

} // namespace ns3::vacation

#endif // DESIGN_SAMPLE_H

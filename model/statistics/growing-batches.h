/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_GROWING_BATCHES_H
#define VACATION_GROWING_BATCHES_H

#include <cstdint>
#include <vector>

namespace ns3::vacation
{

/// Whether an estimate leaves out the start of the run.
enum class Transient
{
    DISCARD,
    KEEP
};

/**
 * Splits a stream of any length into 32 to 64 batches, by doubling their size as it grows.
 *
 * The first batch is the start-up transient, so what is discarded grows with the run.
 *
 * @tparam Batch a summary of observations that has a method Merge(const Batch&)
 */
template <typename Batch>
class GrowingBatches
{
  public:
    /// @return the batch to which the next observation belongs
    Batch& Next()
    {
        if (m_count == m_batches.size() * m_batchSize)
        {
            Open();
        }
        ++m_count;
        return m_batches.back();
    }

    /// Keep the stream as one batch, which gives no interval. Call it before the first observation.
    void KeepWhole()
    {
        m_batchSize = UINT64_MAX;
    }

    /// @return the batches that an estimate uses, in order of time
    std::vector<const Batch*> Select(Transient transient) const
    {
        std::vector<const Batch*> selected;
        for (std::size_t i = IsFirstLeftOut(transient) ? 1 : 0; i < m_batches.size(); ++i)
        {
            selected.push_back(&m_batches[i]);
        }
        return selected;
    }

    /// @return the number of observations in those batches
    uint64_t GetCount(Transient transient) const
    {
        return m_count - (IsFirstLeftOut(transient) ? m_batchSize : 0);
    }

  private:
    static constexpr std::size_t MAX_BATCHES = 64; //!< Number at which neighbours merge

    /// @return whether there is a transient to discard
    bool IsFirstLeftOut(Transient transient) const
    {
        return transient == Transient::DISCARD && m_batchSize > 1 && m_batches.size() > 1;
    }

    /// Start a batch. It is rare, and out of line it leaves Next small.
    [[gnu::noinline]] void Open()
    {
        if (m_batches.size() == MAX_BATCHES)
        {
            for (std::size_t i = 0; i < MAX_BATCHES / 2; ++i)
            {
                Batch merged = std::move(m_batches[2 * i]);
                merged.Merge(m_batches[2 * i + 1]);
                m_batches[i] = std::move(merged);
            }
            m_batches.resize(MAX_BATCHES / 2);
            m_batchSize *= 2;
        }
        m_batches.emplace_back();
    }

    std::vector<Batch> m_batches; //!< All are full but the last
    uint64_t m_batchSize{1};      //!< Observations in a full batch
    uint64_t m_count{0};          //!< Observations in all
};
} // namespace ns3::vacation

#endif // VACATION_GROWING_BATCHES_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_DOUBTS_H
#define VACATION_TRACE_DOUBTS_H

#include "model/trace/trace-reading.h"

namespace ns3::vacation
{

/// Watches a trace's records for values that can be read, but are hardly what the user meant.
class TraceDoubts
{
  public:
    /// Take the next record, in the order of the file.
    void Add(Stamp stamp, uint32_t bytes);
    /// Add the doubts to the warnings of @p reading.
    void Warn(TraceReading& reading) const;

  private:
    /// Add those on the times.
    void WarnOfTimes(TraceReading& reading) const;
    /// Add those on the sizes.
    void WarnOfSizes(TraceReading& reading) const;

    uint64_t m_records{0};   //!< Records taken
    Stamp m_lastStamp;       //!< The last one's stamp
    uint32_t m_lastBytes{0}; //!< The last one's size
    double m_travel{0};      //!< The seconds of all steps from a stamp to the next, either way
    double m_longestStep{0}; //!< The seconds of the longest
    uint64_t m_longestStepRecord{0}; //!< The record at its end, from 1
    double m_longestFall{0};         //!< The seconds of the longest step back
    uint64_t m_longestFallRecord{0}; //!< The record at its end, from 1
    uint64_t m_ties{0};              //!< Records with the stamp of the one before
    uint64_t m_tiny{0};              //!< Records too small to be packets
    uint32_t m_largest{0};           //!< The greatest size
    bool m_wholeSeconds{true};       //!< Whether no stamp has a fraction
    bool m_sizesRise{true};          //!< Whether each size exceeds the one before
    bool m_sizesAreEights{true};     //!< Whether each size is a multiple of 8
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_DOUBTS_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLOT_BATCHES_H
#define VACATION_SLOT_BATCHES_H

#include "ns3/arrival-law.h"
#include "ns3/dbmap.h"

namespace ns3::vacation
{

/// @return the arrivals of the Markovian @p law at @p rate, in slots of @p slot seconds
Dbmap MakeBatches(const ArrivalLaw& law, double rate, double slot);

} // namespace ns3::vacation

#endif // VACATION_SLOT_BATCHES_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_PREDICT_H
#define VACATION_PREDICT_H

#include "model/prediction/mechanism.h"
#include "model/prediction/memo.h"

namespace ns3::vacation
{

/**
 * Every prediction, for a report or for a design, comes from here.
 *
 * @param mechanism the settings
 * @param traffic what is known of the arrivals
 * @param questions what is asked
 * @param memo keeps the work for the next call with these settings, unless it is null
 * @return the forecast of each flow; that of one which is not asked is empty. Its extremes are
 *         valid for as long as the arguments are.
 */
std::vector<Forecast> Predict(const Mechanism& mechanism,
                              const Traffic& traffic,
                              const Questions& questions,
                              Memo* memo = nullptr);

} // namespace ns3::vacation

#endif // VACATION_PREDICT_H

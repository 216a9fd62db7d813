/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef PSEUDOWIRE_FLAGS_H
#define PSEUDOWIRE_FLAGS_H

#include "ns3/path-model.h"
#include "ns3/study-helper.h"
#include "ns3/tdm-pseudowire-helper.h"

/**
 * @ingroup vacation-queues
 * The flags and the scenario that the programs tdm-pseudowire and pseudowire-design share.
 */
namespace ns3::vacation::pseudowire_path
{

/// Add the flags of the line and its path.
void AddFlags(StudyHelper& study);

/// Add --lines, --queue, --windows and --hopDelay, which BuildLines follows.
void AddSharingFlags(StudyHelper& study);
/// @return the helper of the line that the flags describe
TdmPseudowireHelper MakeHelper(const StudyRun& run);

/// @return the model of one line on FIFO hops of 1 ms, by the flags of AddFlags
PathModel SolvePath(const StudyRun& run);

/// @return the playout delay @p text, which the sink's store must be able to hold twice
Time ReadPlayoutDelay(const StudyRun& run, const SettingText& text);

/// How the path is used.
struct Use
{
    double clockOffset{0}; //!< The parts per million by which the line's clock runs fast
    bool isDirect{false};  //!< Whether the helper installs no queue disc
    Time holding{};        //!< The longest that the queue disc and the store may hold a packet
    std::optional<std::pair<Time, double>> step{}; //!< When the cross load changes, and to what
};

/// Build the path, put the pseudowire of @p helper on it, and watch that. @return the pseudowire
Ptr<TdmPseudowire> Build(StudyRun& run, const TdmPseudowireHelper& helper, const Use& use);
/// The same, by the flags of AddSharingFlags too. @return the pseudowires
std::vector<Ptr<TdmPseudowire>> BuildLines(StudyRun& run,
                                           const TdmPseudowireHelper& helper,
                                           const Use& use);
/// Give the direct @p wires the least playout delay for @p lateLoss, and report it. On FIFO hops
/// the delay for @p checkLoss is reported too.
void DesignPlayout(StudyRun& run,
                   const std::vector<Ptr<TdmPseudowire>>& wires,
                   double lateLoss,
                   double checkLoss);

} // namespace ns3::vacation::pseudowire_path

#endif // PSEUDOWIRE_FLAGS_H

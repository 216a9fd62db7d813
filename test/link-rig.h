/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_LINK_RIG_H
#define VACATION_LINK_RIG_H

#include "test/vacation-test.h"

#include "ns3/analytic-predictor-helper.h"
#include "ns3/poisson-source.h"
#include "ns3/root-disc-helper.h"
#include "ns3/single-link-helper.h"
#include "ns3/socket.h"
#include "ns3/timed-server-queue-disc.h"

#include <map>

namespace ns3::vacation::test
{

/// A disc on a real link, at 8 Mbit/s by default, so that 1000 bytes take 1 ms.
class LinkRig
{
  public:
    explicit LinkRig(const RootDiscHelper& helper, DataRate rate = DataRate("8Mbps"));

    /// Send a UDP packet of @p wireBytes to a class at each of these milliseconds.
    void Send(const std::vector<double>& milliseconds,
              uint32_t classIndex = 0,
              uint32_t wireBytes = 1000);

    /// Add a source that sends to a class, and declare it to the predictor unless told not to.
    void Add(Ptr<Application> source, uint32_t classIndex = 0, bool declare = true);

    /// Add a PoissonSource with its own streams; @p size is a random variable.
    Ptr<PoissonSource> AddPoisson(
        double rate,
        uint64_t packets,
        uint32_t classIndex = 0,
        const std::string& size = "ns3::ConstantRandomVariable[Constant=1000]",
        bool declare = true);

    /// Run until nothing is left to do, or for @p duration. @return the report's subjects
    std::vector<Report::Subject> Run(Time duration = Time(0));

    SingleLinkHelper link;
    Ptr<TimedServerQueueDisc> disc;
    AnalyticPredictorHelper predictor;
    std::map<uint32_t, std::vector<Time>> starts; //!< When the device began to send, by class
    std::vector<std::string> drops;               //!< The reason of each drop

  private:
    void NoteStart(Ptr<const Packet> packet);
    void NoteDrop(uint32_t classIndex, Ptr<const QueueDiscItem> item, const char* reason);

    Ptr<Socket> m_socket;
    int64_t m_nextStream{100};
};

/// Do @p action this many milliseconds from now.
void At(double milliseconds, std::function<void()> action);

/// @return @p values as a random variable that takes them in turn
Ptr<RandomVariableStream> InTurn(std::vector<double> values);

} // namespace ns3::vacation::test

#endif // VACATION_LINK_RIG_H

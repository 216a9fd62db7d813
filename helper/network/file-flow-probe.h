/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_FILE_FLOW_PROBE_H
#define VACATION_FILE_FLOW_PROBE_H

#include "helper/flow/flow-probe.h"
#include "helper/network/switch-fabric.h"
#include "helper/network/timetable-source.h"

namespace ns3::vacation
{

/// The sources of a network file, and the probe of their flows.
class FileFlowProbe : public FlowProbe
{
  public:
    /// Take @p file. @throws std::invalid_argument for a packet that its windows cannot carry
    explicit FileFlowProbe(NetworkFile file);

    /// @return the packets a second of all flows together
    double GetRate() const;
    /// @return when the last capture ends, or zero if there is none
    Time GetCaptureEnd() const;
    /// Let all sources stop at @p end.
    void SetEnd(Time end);
    /// @throws std::invalid_argument, naming the port, if a queue with no limit would grow for ever
    void CheckLoads();
    /// Build the network in ns-3, with captures of its ports unless @p pcapPrefix is empty.
    void Build(const std::string& pcapPrefix);

    /// @return the ports and the routes
    const Network& GetNetwork() const;
    /// @return the flows by their laws, even those that a report would replay; and their limits
    std::pair<Traffic, std::vector<FlowLimits>> DescribeLaws();

  private:
    void Amend(Traffic& traffic, NetworkMechanism& mechanism) override;

    /// Add the port of @p link.
    void AddLink(const NetworkFile::Link& link);
    /// @return the source of flow number @p index; @p phase, from 0 to 1, sets a start that is not
    /// known
    Ptr<UdpFrameSource> CreateSource(uint32_t index, double phase);
    /// Give @p flow, number @p index, the law of its timetable if it has one, and @p limits its
    /// starts.
    void ReadTimetable(uint32_t index, Flow& flow, FlowLimits& limits) const;
    /// The outlet of the source of @p flow.
    static void Send(FileFlowProbe* probe, uint32_t flow, Ptr<Packet> payload);

    NetworkFile m_file;                         //!< The settings
    std::vector<Ptr<UdpFrameSource>> m_sources; //!< By flow
    std::map<uint32_t, Timetable> m_timetables; //!< Of the periodic flows of one size
    std::optional<SwitchFabric> m_fabric;       //!< Once it is built
    double m_rate{0};                           //!< Of all flows
    Time m_captureEnd;                          //!< Of the last capture
    Time m_end;                                 //!< Of the sources
};

} // namespace ns3::vacation

#endif // VACATION_FILE_FLOW_PROBE_H

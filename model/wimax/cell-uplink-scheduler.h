/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CELL_UPLINK_SCHEDULER_H
#define VACATION_CELL_UPLINK_SCHEDULER_H

#include "ns3/bs-uplink-scheduler.h"
#include "ns3/uplink-rule.h"
#include "ns3/wimax-cell.h"

namespace ns3
{

namespace vacation
{
struct WimaxFlow;
}

/**
 * @ingroup vacation-queues
 * The default uplink scheduler of a WimaxCell, which also drives the cell's frames.
 *
 * It polls the awake stations in up to half of the subframe, and grants requests in the next
 * frame: real-time flows first, and within each kind with equal shares for the stations. The
 * subframe ends with the contention region, in which a woken station asks for bandwidth, and with
 * the room for stations that are entering. An UplinkRule can take over the grants.
 */
class CellUplinkScheduler : public UplinkScheduler
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// Fix the random streams, starting at @p stream. @return the number of streams used
    virtual int64_t AssignStreams(int64_t stream);

    /// Let a copy of @p rule give the grants. Call this before the run, and before a predictor is
    /// installed.
    void SetRule(Ptr<UplinkRule> rule);

    /// @return the rule that was set, or null
    Ptr<UplinkRule> GetRule() const;

    /// Read the settings now. @return the layout of the frames
    /// @throws std::invalid_argument if the settings do not fit
    const vacation::FrameLayout& Prepare();

    void Schedule() override;
    std::list<OfdmUlMapIe> GetUplinkAllocations() const override;
    void GetChannelDescriptorsToUpdate(bool&, bool&, bool& sendDcd, bool& sendUcd) override;
    uint32_t CalculateAllocationStartTime() override;
    void AddUplinkAllocation(OfdmUlMapIe& entry,
                             const uint32_t& size,
                             uint32_t& start,
                             uint32_t& available) override;

    // The stock base station needs none of these, as the cell handles the requests itself.
    void ServiceUnsolicitedGrants(const SSRecord*,
                                  ServiceFlow::SchedulingType,
                                  OfdmUlMapIe&,
                                  WimaxPhy::ModulationType,
                                  uint32_t&,
                                  uint32_t&) override
    {
    }

    void ServiceBandwidthRequests(const SSRecord*,
                                  ServiceFlow::SchedulingType,
                                  OfdmUlMapIe&,
                                  WimaxPhy::ModulationType,
                                  uint32_t&,
                                  uint32_t&) override
    {
    }

    bool ServiceBandwidthRequests(ServiceFlow*,
                                  ServiceFlow::SchedulingType,
                                  OfdmUlMapIe&,
                                  WimaxPhy::ModulationType,
                                  uint32_t&,
                                  uint32_t&) override
    {
        return false;
    }

    void AllocateInitialRangingInterval(uint32_t&, uint32_t&) override
    {
    }

    void SetupServiceFlow(SSRecord*, ServiceFlow*) override
    {
    }

    void ProcessBandwidthRequest(const BandwidthRequestHeader&) override
    {
    }

    void InitOnce() override
    {
    }

    void OnSetRequestedBandwidth(ServiceFlowRecord*) override
    {
    }

  protected:
    /// Check the settings against the cell, whose layout may be changed. @return the symbols at the
    /// start of the subframe that entering stations must leave alone
    virtual uint32_t Configure();

    /// @return @p accessor, which refuses a change once the settings are read
    static Ptr<const AttributeAccessor> Fixed(Ptr<const AttributeAccessor> accessor);

    /// Place the polls and grants in the symbols below @p end.
    virtual void Allocate(uint32_t end);

    /// Poll @p station at the symbol @p start.
    void Poll(vacation::CellStation& station, uint32_t start);

    /// Grant @p symbols and a guard, at the symbol @p start, for @p bytes of a flow's request.
    void Grant(const vacation::CellStation& station,
               vacation::WimaxFlow& flow,
               uint32_t start,
               uint32_t symbols,
               uint32_t bytes);

    /// @return the cell's working parts
    vacation::CellCore& GetCore() const;

  private:
    friend class WimaxCell;

    /// Add an entry to the map.
    void Add(uint16_t cid, uint8_t uiuc, uint32_t start, uint32_t symbols);

    /// Place the entering stations at the subframe's end. @return the first symbol that they use
    uint32_t AllocateEntry();

    /// Poll the stations that have traffic, then others in turn. @return the symbols used
    uint32_t AllocatePolls(uint32_t end);

    /// @return the rule as the first frame found it, or as it is until then; null if there is none
    /// @throws std::runtime_error if its Fork gives no copy
    Ptr<const UplinkRule> CopyRule() const;

    /// Place the rule's grants in the symbols from @p start to below @p end.
    /// @throws std::runtime_error for a fault of the rule
    void AllocateByRule(uint32_t start, uint32_t end);

    double m_uplinkShare;                //!< The uplink's share of the symbols
    vacation::CellCore* m_core{nullptr}; //!< The cell's working parts
    bool m_prepared{false};              //!< Whether the settings are read
    uint32_t m_protected{0};             //!< What Configure returned
    std::list<OfdmUlMapIe> m_map;        //!< This frame's allocations
    std::vector<uint32_t> m_polled;      //!< This frame's polled stations
    uint32_t m_nextPolled{0};            //!< The station whose turn it is to be polled

    Ptr<UplinkRule> m_rule;              //!< The Rule attribute, which never sees a frame
    Ptr<const UplinkRule> m_initialRule; //!< Its copy from before the first frame, for predictions
    Ptr<UplinkRule> m_runningRule;       //!< The copy that gives the grants
    UplinkRule::Frame m_ruleFrame;       //!< What that is told
};

} // namespace ns3

#endif // VACATION_CELL_UPLINK_SCHEDULER_H

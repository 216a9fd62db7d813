/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_CLASS_DEPARTURES_H
#define VACATION_CLASS_DEPARTURES_H

#include "model/analysis/network/arrival-band.h"

namespace ns3::vacation
{

/// Finds the latest departure from one class of a port, as a function of the time of arrival.
class ClassDepartures
{
  public:
    /// The packets of a flow at the port.
    struct Load
    {
        const FlowLimits* limits; //!< Its source
        ArrivalBand band;         //!< Its arrivals; for a higher class, up to its latest departures
        const NetworkPort* input; //!< The port that it comes from, or null
        /// Its class on that link, if the link's windows keep their places in the period
        std::optional<uint32_t> inputClass{};
    };

    /// The class, and what can delay it.
    struct Setting
    {
        const NetworkPort& port;       //!< The port, which has gates
        uint32_t trafficClass;         //!< The class
        Ticks period;                  //!< That of the bands, and a multiple of the cycle
        std::size_t cells;             //!< The steps in it, for releases that are not known
        std::vector<Load> own{};       //!< The class's flows
        std::vector<Load> higher{};    //!< Those of higher classes that are open with it
        std::vector<Ticks> blocking{}; //!< By lower class that is open with it, its longest service
    };

    /// Work it out. @p setting must outlive this object.
    explicit ClassDepartures(const Setting& setting);

    /// @return whether every busy period was found to end
    bool IsBounded() const;
    /// @return the latest end of service of a packet that arrives by @p time
    Ticks GetLatest(Ticks time) const;

  private:
    /// A flow's packets, laid out by the steps of time.
    struct Share
    {
        const Load* load;           //!< The flow
        Ticks shortest;             //!< Its least service
        Ticks longest;              //!< Its greatest
        int64_t turn;               //!< What a period adds to the two lists
        std::vector<int64_t> first; //!< By step, the first release that can arrive in it or later
        std::vector<int64_t> last;  //!< The last that can have arrived by its end
    };

    /// The flows that come over one link, which cannot bring them faster than it sends.
    struct Input
    {
        const NetworkPort* port;     //!< The link, or null for sources on this node
        double ratio{0};             //!< The most service here for a tick of service there
        Ticks longest{0};            //!< The greatest service here
        std::vector<Share> shares{}; //!< The flows
        std::optional<uint32_t> trafficClass{}; //!< That of all of them there, if it is known
    };

    /// Some packets.
    struct Work
    {
        Ticks total{0};          //!< Their service
        Ticks shortest{FOREVER}; //!< The least of one
        Ticks longest{0};        //!< The greatest
    };

    /// @return the service of the class's packets if all have one size, and else zero
    Ticks FindOnlyService() const;
    /// Cut the period into steps, with one of its own for each known arrival.
    void MakeSteps();
    /// Add @p load to its Input.
    void AddShare(const Load& load);
    /// @return the last instant of @p step, which may lie in a later period
    Ticks GetEnd(std::size_t step) const;
    /// @return the most service of a flow's packets from release @p first to @p last
    Ticks GetService(const Load& load, Ticks longest, int64_t first, int64_t last) const;
    /// @return the most packets of the one size that @p input can bring from @p first to @p last
    int64_t CountBrought(const Input& input, Ticks first, Ticks last) const;
    /// @return the most that can arrive from step @p from to step @p to
    Work GetWork(std::size_t from, std::size_t to) const;
    /// @return for how long a lower packet can hold the link from @p time on
    Ticks GetBlocking(Ticks time) const;
    /// @return when @p work is surely done, if it waits from @p start on; FOREVER if never
    Ticks Serve(Ticks start, const Work& work) const;
    /// @return the same for a busy period that begins in @p step, with the higher classes' work
    Ticks Finish(std::size_t step, const Work& work) const;
    /// Find the latest departures afresh, with @p follow for each step. @return whether it could
    bool FollowEachStart(bool (ClassDepartures::*follow)(std::size_t));
    /// Follow the longest busy period that begins in @p step. @return whether it ends
    bool FollowBusyPeriod(std::size_t step);
    /// The same for periodic packets of one size that fill their windows, so that it never ends.
    /// @return whether its departures come to repeat
    bool FollowUntilRepeat(std::size_t step);

    const Setting& m_setting;    //!< The class
    const GateTable& m_table;    //!< Its windows
    Ticks m_onlyService;         //!< What FindOnlyService gives
    std::vector<Ticks> m_steps;  //!< The first instant of each
    std::vector<Input> m_inputs; //!< Its flows
    std::vector<Ticks> m_latest; //!< By step, the latest departure
    bool m_isBounded{true};      //!< Whether that is known
};

} // namespace ns3::vacation

#endif // VACATION_CLASS_DEPARTURES_H

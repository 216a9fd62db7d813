/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_STUDY_RUN_H
#define VACATION_STUDY_RUN_H

#include "ns3/analytic-predictor-helper.h"
#include "ns3/application-container.h"
#include "ns3/arrival-law.h"
#include "ns3/arrival-trace.h"
#include "ns3/capture-replay-source.h"
#include "ns3/duration-law.h"
#include "ns3/random-variable-stream.h"
#include "ns3/setting-text.h"

#include <functional>

namespace ns3
{

namespace vacation
{
class FlagSet;
class RunAccess;
} // namespace vacation

/**
 * @ingroup vacation-queues
 * One run of a study, as its scenario sees it: the flags' values and the predictor.
 */
class StudyRun
{
  public:
    /// @return the value of the flag --@p name @throws std::invalid_argument if it was never added
    vacation::SettingText Get(const std::string& name) const;

    /// @return a flag's value for each of @p subjects; its list may leave out one that replays
    /// --traffic
    std::vector<vacation::SettingText> GetEach(const std::string& name, std::size_t subjects) const;

    /// @return the law that --arrivals gives each of @p subjects; Poisson without that flag
    std::vector<vacation::ArrivalLaw> GetLaws(std::size_t subjects) const;

    /// @return the bytes on the wire that --sizes gives each of @p subjects; none without that flag
    std::vector<vacation::DurationLaw> GetSizes(std::size_t subjects) const;

    /// @return whether --framing asks for Ethernet's
    bool HasEthernetFraming() const;
    /// @return the bytes that a frame of @p bytes takes on the wire, by --framing
    double GetWireBytes(double bytes) const;
    /// @return the same for a law; an exponential one becomes a list, if that changes it
    vacation::DurationLaw GetWireBytes(const vacation::DurationLaw& sizes) const;
    /// Give @p mechanism and its @p sources the framing of --framing. Offer does so itself.
    void ApplyFraming(Ptr<Object> mechanism, const ApplicationContainer& sources) const;
    /// If @p sampled, say that the design searched with a sample, and call its choices approximate.
    void MarkSampled(bool sampled);

    /// @return whether the user typed the flag --@p name
    bool IsGiven(const std::string& name) const;

    /**
     * Choose between two flags that say the same. A tool may pass each default back, so only a
     * changed value of @p usual clashes.
     * @return whether the flag @p instead is set
     * @throws std::invalid_argument if both are
     */
    bool Prefers(const std::string& instead, const std::string& usual) const;

    /// Say that @p flags have no part in this run, so that the text report leaves them out.
    void MarkUnused(const std::vector<std::string>& flags) const;
    /// @return whether the command line overrides @p attribute, such as "ns3::Type::Name"
    bool IsOverridden(const std::string& attribute) const;

    /// @return whether the scenario is to be simulated, and not only predicted or checked
    bool Simulates() const;

    /// @return the predictor whose report is the run's result
    AnalyticPredictorHelper& GetPredictor();

    /// @return the packets to offer in all, at @p rate a second; this refuses a run past 10^9 s
    uint64_t GetPackets(double rate) const;

    /// Refuse a simulation of over 10^11 steps, if each packet takes @p steps of @p what.
    void CheckWork(double steps, const std::string& what) const;

    /// @return a new, open source for --traffic and --filter, or null if there is no --traffic
    Ptr<CaptureReplaySource> CreateReplay() const;

    /// @return the packets of --traffic on a link of @p rate, for a design; null if there are none
    std::shared_ptr<const vacation::ArrivalTrace> ReadTrace(DataRate rate) const;

    /// @return the seconds of the flag --worstWait, which needs --traffic or periodic --arrivals;
    /// infinite if it is not set
    double ReadWorstWait() const;

    /**
     * Watch a mechanism, and make the traffic that the common flags ask for: a source for each
     * subject, which share --packets, and a replay for the first if --traffic is given. The sources
     * are Poisson with the given size, unless --arrivals or --sizes says otherwise.
     * @param mechanism the mechanism
     * @param rates each subject's packets a second
     * @param size an ns-3 random variable for the sizes on the wire, as an attribute value
     * @return the sources, declared to the predictor and not yet on a node
     */
    ApplicationContainer Offer(Ptr<Object> mechanism,
                               const std::vector<double>& rates,
                               const std::string& size);

    /// The same, for packets that all have @p wireBytes.
    ApplicationContainer Offer(Ptr<Object> mechanism,
                               const std::vector<double>& rates,
                               uint32_t wireBytes);

    /// The same, with the bytes on the wire of each subject's packets.
    ApplicationContainer OfferEach(Ptr<Object> mechanism,
                                   const std::vector<double>& rates,
                                   const std::vector<uint32_t>& wireBytes);

    /**
     * Run a small simulation of its own, now, by the common flags, and end it.
     * @param build builds its network and installs the predictor that it is given
     * @return its subjects
     */
    std::vector<vacation::Report::Subject> Sample(
        const std::function<void(AnalyticPredictorHelper&)>& build) const;

    /// Add a subject of the scenario's own making to the report.
    void AddResult(const vacation::Report::Subject& subject);

    /// Make each later Offer take only one of @p parts of --packets.
    void SplitPackets(uint32_t parts);

    /// Report a value that a design chose with an approximate model, as a metric of @p subject.
    void AddEstimate(const std::string& metric,
                     const std::string& unit,
                     double value,
                     uint32_t subject = 0);

    /// Report a value that a design chose, as the exact prediction of a metric of @p subject.
    void AddChoice(const std::string& metric,
                   const std::string& unit,
                   double value,
                   uint32_t subject = 0);

    /**
     * Hold a design's answer against a limit, by a prediction from any start of the traffic. A miss
     * opens the report, and the program exits with status 2.
     * @param metric the key of a mean, a share or a maximum, such as "mean_wait"
     * @param most its limit; an infinite one is passed over
     * @param weights for each subject, its share of the expectation that is limited
     * @param quantile if above zero, the limit is on this quantile, which the report then shows
     */
    void AddTarget(const std::string& metric,
                   double most,
                   const std::vector<double>& weights,
                   double quantile = 0);

    /// The same, for one @p subject.
    void AddTarget(const std::string& metric,
                   double most,
                   uint32_t subject = 0,
                   double quantile = 0);

    /// Report an attribute value that a design chose.
    void AddSetting(const std::string& attribute, const std::string& value);

  private:
    friend class StudyHelper;
    friend class vacation::RunAccess;

    /// Tells --framing from a script's own flag of that name.
    static constexpr const char* FRAMING_HELP =
        "ethernet adds what a captured frame lacks: padding, checksum, preamble and gap";

    /// @param flags the flags' values @param onlyChecks whether nothing will be simulated
    StudyRun(const vacation::FlagSet& flags, bool onlyChecks);

    /// Predict and simulate what @p predictor watches, as --mode says, with verdicts at @p risk.
    vacation::Report::Point Conclude(AnalyticPredictorHelper& predictor, double risk) const;

    /// @return each subject's part of --arrivals or --sizes; empty ones if the flag is not set
    std::vector<vacation::SettingText> SplitLaws(const std::string& name,
                                                 std::size_t subjects) const;

    /// @return the probes of the predictor
    vacation::ProbeSet& GetProbes();
    /// @return the packets that the run may offer
    uint64_t GetCap() const;

    /// @return the settings that had no part in @p point
    std::vector<std::string> ListUnused(const vacation::Report::Point& point) const;
    /// @return the results of @p scenario; with onlyChecks it is just built
    vacation::Report::Point Execute(const std::function<void(StudyRun&)>& scenario);

    const vacation::FlagSet& m_flags;    //!< The flags' values
    AnalyticPredictorHelper m_predictor; //!< The predictor

    vacation::Report::Point m_added; //!< The metrics and choices that the scenario adds
    mutable std::shared_ptr<const vacation::TraceFile> m_traffic; //!< Held, so that it is read once
    mutable std::vector<std::string> m_unused;                    //!< What MarkUnused was told
    mutable bool m_countsPackets{false}; //!< Whether any source takes its share of --packets
    uint32_t m_parts{1};                 //!< Offers that share --packets
    int64_t m_nextStream{1000};          //!< Lower streams are left to the scenario
    std::vector<vacation::Report::Subject> m_results; //!< The subjects that the scenario adds
    bool m_onlyChecks;                                //!< Whether nothing will be simulated
    bool m_isSampled{false};                          //!< Whether a design searched with a sample
    std::optional<double> m_precision;                //!< The flag --precision
    bool m_simulates;                                 //!< Whether --mode asks for a simulation
    bool m_predicts;                                  //!< Whether it asks for a prediction
};

} // namespace ns3

#endif // VACATION_STUDY_RUN_H

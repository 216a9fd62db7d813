/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_NETWORK_FILE_H
#define VACATION_NETWORK_FILE_H

#include "model/analysis/network/network.h"

#include "ns3/gate-list.h"
#include "ns3/traffic-lists.h"

#include <map>

namespace ns3::vacation
{

/// A network as its file describes it. Readers throw std::invalid_argument, and name the cause.
struct NetworkFile
{
    static constexpr std::size_t MAX_LINKS = 20000;    //!< In a network
    static constexpr std::size_t MAX_FLOWS = 20000;    //!< The same
    static constexpr std::size_t MAX_HOPS = 250;       //!< Of a flow
    static constexpr std::size_t MAX_BYTES = 1U << 26; //!< Of a file
    static constexpr uint32_t MIN_SIZE = 30;           //!< A UDP packet on a point-to-point link
    static constexpr uint32_t MAX_SIZE = 65537;        //!< The same

    /// One direction of a link.
    struct Link
    {
        /// @return its name in a report
        std::string GetName() const;

        std::string from;                     //!< The sender
        std::string to;                       //!< The receiver
        DataRate rate{};                      //!< Its rate
        Time delay{};                         //!< The propagation
        Time processing{};                    //!< At the receiver, if it forwards
        uint32_t overhead{0};                 //!< The bytes that it adds to a size
        uint32_t minFrame{0};                 //!< The least that a packet takes with those
        std::optional<SettingText> buffers{}; //!< The packets of each class that may wait
        Time offset{};                        //!< After the list's base time
        GateList gates{};                     //!< Empty for a port that serves by priority
    };

    /// One flow.
    struct Flow
    {
        std::string name;             //!< Unique
        Route route{};                //!< Its ports are the links' numbers
        std::optional<Time> start{};  //!< Nothing if it is not known
        std::string arrivals{};       //!< The name of its law
        double rate{0};               //!< Packets a second
        PairListValue::Items sizes{}; //!< With their probabilities
        std::string traffic{};        //!< In place of those, a capture
        std::string filter{};         //!< For that
        Ticks period{0};              //!< If above zero, it keeps a timetable
        std::vector<Ticks> offsets{}; //!< Of its packets into their periods, in turn
    };

    /// Add @p link, which must be new.
    void AddLink(Link link);
    /// @return the number of a link
    uint32_t FindLink(const std::string& from, const std::string& to) const;
    /// Add @p flow, whose name must be new.
    void AddFlow(Flow flow);
    /// Give the ports with no list one that never closes; a class must have a gate at the others.
    void Complete();

    std::vector<Link> links; //!< In the file's order
    std::vector<Flow> flows; //!< The same
    /// Whether a class that no entry opens gets the time in which all gates are shut
    bool opensGaps{false};

  private:
    std::map<std::pair<std::string, std::string>, uint32_t> m_numbers; //!< Of the links
    std::set<std::string> m_names;                                     //!< Of the flows
};

/// @return the lines of the text file at @p path, in UTF-8
std::vector<std::string> ReadNetworkLines(const std::string& path);

/// Add the links and flows of the JSON file at @p path to @p network.
void ReadNetworkJson(const std::string& path, NetworkFile& network);

/// @return the JSON file at @p path with the offsets and lists of @p network, to be kept at @p
/// output
std::string RewriteNetworkJson(const std::string& path,
                               const NetworkFile& network,
                               const std::string& output);

/// Add the links and streams of tsnkit's files in @p folder to @p network.
void ReadTsnkit(const std::string& folder, NetworkFile& network);

/// @return the network at @p path, a file or a folder, with the flows of the file @p more if given
NetworkFile ReadNetwork(const std::string& path, const std::string& more = "");

/// @return the files that the network at @p path is read from, as far as they can be told
std::vector<std::string> ListNetworkFiles(const std::string& path);

} // namespace ns3::vacation

#endif // VACATION_NETWORK_FILE_H

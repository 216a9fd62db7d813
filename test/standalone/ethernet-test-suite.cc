/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// These need the modules csma and bridge, which the library does not.

#include "test/link-rig.h"
#include "test/standalone/program-test.h"

#include "ns3/bridge-helper.h"
#include "ns3/csma-helper.h"
#include "ns3/cycle-link-helper.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/string.h"

#include <fstream>

namespace ns3::vacation::test
{

namespace
{

Suite g_suite("ethernet");

/// Two hosts with no internet stack, and a bridge between them.
class BridgedHosts
{
  public:
    explicit BridgedHosts(bool isCsma, const std::string& delay = "0us")
    {
        const NodeContainer nodes(3);
        CsmaHelper csma;
        csma.SetChannelAttribute("DataRate", StringValue("8Mbps"));
        csma.SetChannelAttribute("Delay", StringValue(delay));
        SimpleNetDeviceHelper simple;
        simple.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
        for (const int host : {0, 2})
        {
            const NodeContainer ends(nodes.Get(host), nodes.Get(1));
            devices.Add(isCsma ? csma.Install(ends) : simple.Install(ends));
        }
        BridgeHelper().Install(nodes.Get(1), NetDeviceContainer(devices.Get(1), devices.Get(3)));
        PacketSocketHelper().Install(nodes);
        nodes.Get(2)->RegisterProtocolHandler(MakeCallback(&BridgedHosts::Receive, this),
                                              0,
                                              devices.Get(2));
    }

    /// Send a frame of @p protocol with @p payload from the first host.
    void Send(double milliseconds,
              uint16_t protocol,
              const std::vector<uint8_t>& payload,
              uint8_t priority = 0)
    {
        At(milliseconds, [=] {
            const auto socket =
                Socket::CreateSocket(devices.Get(0)->GetNode(), PacketSocketFactory::GetTypeId());
            PacketSocketAddress to;
            to.SetSingleDevice(devices.Get(0)->GetIfIndex());
            to.SetPhysicalAddress(devices.Get(2)->GetAddress());
            to.SetProtocol(protocol);
            socket->SetPriority(priority);
            socket->SendTo(Create<Packet>(payload.data(), payload.size()), 0, to);
        });
    }

    NetDeviceContainer devices; //!< The first host's, its port, the second host's, and its port
    std::string log;            //!< The microsecond and the protocol of each frame that came

  private:
    void Receive(Ptr<NetDevice> /* device */,
                 Ptr<const Packet> /* packet */,
                 uint16_t protocol,
                 const Address& from,
                 const Address& /* to */,
                 NetDevice::PacketType /* type */)
    {
        log += Say(Simulator::Now().GetMicroSeconds(),
                   ":",
                   std::hex,
                   protocol,
                   from == devices.Get(0)->GetAddress() ? " " : " from another address ");
    }
};

VACATION_TEST(BridgePortClassesFramesByTheirVlanPriority)
{
    for (const bool isCsma : {true, false})
    {
        BridgedHosts network(isCsma);
        CycleLinkHelper cycle;
        cycle.SetAttribute("Gates", StringValue("00:5ms,20:1ms,01:1ms"));
        cycle.SetEthernetFraming();
        AnalyticPredictorHelper predictor;
        predictor.Install(cycle.Install(network.devices.Get(3)));
        std::vector<uint8_t> tagged(100);
        tagged[0] = 5 << 5;
        network.Send(0, 0x88b5, std::vector<uint8_t>(100));
        network.Send(1, 0x8100, tagged);
        Simulator::Run();
        EXPECT_EQ(network.log, isCsma ? "5118:8100 6118:88b5 " : "5100:8100 6100:88b5 ");
        const auto subjects = predictor.GetReport().points[0].subjects;
        EXPECT_AGREES(subjects.at(5), "mean_wait");
        EXPECT(GetWarnings(subjects[0]).find("passed the disc by") == std::string::npos);
        Simulator::Destroy();
    }
}

VACATION_TEST(RawSocketIsClassedByItsPriorityAndTheMap)
{
    BridgedHosts network(true);
    CycleLinkHelper cycle;
    cycle.SetAttribute(
        "Gates",
        StringValue("taprio map 1 1 1 0 sched-entry S 2 2000000 sched-entry S 1 2000000"));
    cycle.Install(network.devices.Get(0));
    network.Send(0.5, 0x88b5, std::vector<uint8_t>(82), 3);
    network.Send(0.6, 0x88b6, std::vector<uint8_t>(82));
    Simulator::Run();
    EXPECT_EQ(network.log, "800:88b6 2200:88b5 ");
}

VACATION_TEST(ShortFramesArePaddedAndEndInTheirWindow)
{
    // A frame takes 84 us, and with the longer delay the channel is busy for 10 us more.
    for (const auto& [delay, expected] : {std::pair{"0us", "1064:88b5 1148:88b5 2064:88b5 "},
                                          {"30us", "1094:88b5 1188:88b5 2094:88b5 "}})
    {
        BridgedHosts network(true, delay);
        CycleLinkHelper cycle;
        cycle.SetAttribute("Gates", StringValue("01:251us,00:749us"));
        cycle.Install(network.devices.Get(3));
        for (const double time : {0.2, 0.3, 0.4})
        {
            network.Send(time, 0x88b5, {1});
        }
        Simulator::Run();
        EXPECT_EQ(network.log, expected);
        Simulator::Destroy();
    }
}

VACATION_TEST(ProgramsAndDesignsCountEthernetsBytes)
{
    const auto getWait = [](const std::string& line) {
        return ReadPoint(
                   line +
                   " --mode=predict")["subjects"][0]["metrics"]["mean_wait"]["predicted"]["exact"]
            .get<double>();
    };
    const std::string link = "cycle-link --windows=1ms --gaps=1ms --arrivalRate=3000 ";
    EXPECT_EQ(getWait(link + "--packetSize=50 --framing=ethernet"),
              getWait(link + "--packetSize=84"));
    EXPECT_EQ(getWait(link + "--packetSize=90 --framing=ethernet"),
              getWait(link + "--packetSize=114"));

    const std::string path = CreateTempDirFilename("polls.txt");
    std::ofstream file(path);
    for (int i = 0; i < 50; ++i)
    {
        file << 0.1 * i << " 54\n";
    }
    file.close();
    const auto point = ReadPoint(
        "cycle-design --worstWait=10ms --framing=ethernet --taprio=eth1 --traffic=" + path);
    EXPECT_NEAR(point["subjects"][0]["metrics"]["window"]["predicted"]["exact"].get<double>(),
                84e-6,
                1e-6);
    const std::string command = point["choices"]["taprio"];
    EXPECT_HAS(command, "dev eth1 parent root handle 100 stab overhead 24 mpu 84 taprio num_tc 1");
    const auto again = ReadPoint("cycle-link --traffic=" + path, {"--gates=" + command});
    EXPECT_EQ(again["subjects"][0]["metrics"]["max_wait"],
              point["subjects"][0]["metrics"]["max_wait"]);

    for (const std::string program : {"sleep-design --serviceLaw=deterministic",
                                      "sleep-slotted",
                                      "polling-link",
                                      "jitter-buffer"})
    {
        const Outcome outcome = Execute(program + " --framing=ethernet --packets=3000");
        EXPECT_EQ(outcome.status, 0);
        EXPECT(outcome.output.find("differs") == std::string::npos &&
               outcome.output.find("declares") == std::string::npos);
    }
    EXPECT_REFUSED("cycle-link --framing=token", "--framing must be one of none, ethernet");
}

VACATION_TEST(EditedGateFileIsRunAgainAndDrawn)
{
    const std::string path = CreateTempDirFilename("gates.txt");
    const std::string folder = CreateTempDirFilename("kept");
    std::vector<nlohmann::json> waits;
    for (const char* gates : {"01:2ms,02:2ms,01:1ms,03:1ms", "01:2ms,02:4ms,01:1ms,03:1ms"})
    {
        std::ofstream(path) << gates;
        waits.push_back(
            ReadPoint(Say("cycle-link --mode=simulate --packets=500 --load=0.3 --gates=",
                          path,
                          " --results=",
                          folder,
                          waits.empty() ? ""
                                        : " --draw=0 --figures=" + folder +
                                              "-figures"))["subjects"][0]["metrics"]["mean_wait"]);
    }
    EXPECT(waits[0] != waits[1]);
    EXPECT_HAS(ReadFile(folder + "-figures/class-0-schedule.dat"), "# in service");
}

} // namespace

} // namespace ns3::vacation::test

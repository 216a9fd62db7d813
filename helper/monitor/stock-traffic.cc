/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "stock-traffic.h"

#include "helper/monitor/subject-monitor.h"
#include "helper/monitor/variable-twin.h"
#include "model/analysis/arrivals/arrival-sample.h"

#include "ns3/data-rate.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/pointer.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"
#include "ns3/vacation-queues-compat.h"

#include <cmath>

namespace ns3::vacation
{

namespace
{

bool
IsA(Ptr<Object> object, const std::string& name)
{
    TypeId type;
    return TypeId::LookupByNameFailSafe(name, &type) &&
           (object->GetInstanceTypeId() == type || object->GetInstanceTypeId().IsChildOf(type));
}

bool
Has(Ptr<Object> object, const std::string& attribute)
{
    TypeId::AttributeInformation information;
    return object->GetInstanceTypeId().LookupAttributeByName(attribute, &information);
}

/// An OnOffApplication's settings.
struct OnOff
{
    Ptr<RandomVariableStream> on;
    Ptr<RandomVariableStream> off;
    uint64_t bitRate;
    uint64_t packetBits;
    double wireBytes;
    Ticks start;
    double cost;
};

/// The application starts with an off period, and carries its unsent whole bits across each.
class OnOffSample : public ArrivalSample
{
  public:
    OnOffSample(const OnOff& settings, uint64_t seed)
        : m_settings(settings),
          m_on(settings.on, 2 * seed),
          m_off(settings.off, 2 * seed + 1),
          m_gap(GetTime(settings.packetBits)),
          m_last(settings.start),
          m_stop(settings.start)
    {
    }

    Frame Next() override
    {
        // At one instant the end of a period comes before any packet but its first.
        Ticks gap = m_gap;
        uint64_t carried = 0;
        for (bool isFirst = false; m_last + gap + (isFirst ? 0 : 1) > m_stop; isFirst = true)
        {
            carried += (Time(m_stop - m_last).To(Time::S) * m_settings.bitRate).GetHigh();
            const double off = std::max(0.0, m_off.GetValue());
            const double on = std::max(0.0, m_on.GetValue());
            if (!(ToSeconds(m_stop) + off + on < ToSeconds(FOREVER / 2)))
            {
                return {HUGE_VAL, m_settings.wireBytes};
            }
            m_last = m_stop + Seconds(off).GetTimeStep();
            m_stop = m_last + Seconds(on).GetTimeStep();
            gap = GetTime(m_settings.packetBits - std::min(carried, m_settings.packetBits));
        }
        m_last += gap;
        return {ToSeconds(m_last), m_settings.wireBytes};
    }

    double GetCost() const override
    {
        return m_settings.cost;
    }

  private:
    Ticks GetTime(uint64_t bits) const
    {
        return Seconds(static_cast<double>(bits) / m_settings.bitRate).GetTimeStep();
    }

    OnOff m_settings;
    VariableTwin m_on;
    VariableTwin m_off;
    Ticks m_gap;
    Ticks m_last; //!< The last packet, or the start of the on period
    Ticks m_stop; //!< The end of that period
};

/// @return the mean and the variance of @p variable, from a sample unless its law tells them
std::pair<double, double>
GetMoments(Ptr<RandomVariableStream> variable)
{
    constexpr int DRAWS = 100000;
    if (const auto exponential = DynamicCast<ExponentialRandomVariable>(variable);
        exponential && exponential->GetBound() == 0)
    {
        return {exponential->GetMean(), std::pow(exponential->GetMean(), 2)};
    }
    VariableTwin twin(variable, 0);
    double mean = 0;
    double squares = 0;
    for (int i = 1; i <= (DynamicCast<ConstantRandomVariable>(variable) ? 1 : DRAWS); ++i)
    {
        const double deviation = std::max(0.0, twin.GetValue()) - mean;
        mean += deviation / i;
        squares += deviation * deviation * (i - 1) / i;
    }
    return {mean, squares / DRAWS};
}

void
ReadOnOff(Ptr<Application> source, Arrivals& traffic)
{
    if (Read<TypeIdValue>(source, "Protocol").Get() != UdpSocketFactory::GetTypeId())
    {
        throw std::invalid_argument("it does not send over UDP");
    }
    OnOff settings{Read<PointerValue>(source, "OnTime").Get<RandomVariableStream>(),
                   Read<PointerValue>(source, "OffTime").Get<RandomVariableStream>(),
                   Read<DataRateValue>(source, "DataRate").Get().GetBitRate(),
                   8 * Read<UintegerValue>(source, "PacketSize").Get(),
                   traffic.size.GetMean(),
                   Read<TimeValue>(source, "StartTime").Get().GetTimeStep(),
                   0};
    const auto [on, onVariance] = GetMoments(settings.on);
    const auto [off, offVariance] = GetMoments(settings.off);
    const double burst = on * settings.bitRate / settings.packetBits;
    if (!(burst > 1e-4) || on * settings.bitRate < 2)
    {
        throw std::invalid_argument("it sends next to nothing in an on period");
    }
    traffic.rate = burst / (on + off);
    traffic.dispersion = std::max(1.0,
                                  burst * (off * off * onVariance / (on * on) + offVariance) /
                                      std::pow(on + off, 2));
    const auto repeats = [](Ptr<RandomVariableStream> variable) {
        return DynamicCast<ConstantRandomVariable>(variable) ||
               DynamicCast<SequentialRandomVariable>(variable);
    };
    traffic.repeats = (repeats(settings.on) || off == 0) && repeats(settings.off);
    settings.cost = 1 + 60 / burst; // Each period makes several Times.
    traffic.sampler = [settings](uint64_t seed) {
        return std::make_unique<OnOffSample>(settings, seed);
    };
}

} // namespace

std::optional<Arrivals>
ReadStockTraffic(Ptr<Application> source, uint32_t framing, uint32_t mtu)
{
    const bool isClient = IsA(source, "ns3::UdpClient");
    if (!isClient && !IsA(source, "ns3::OnOffApplication"))
    {
        return std::nullopt;
    }
    const Address remote =
        Read<AddressValue>(source, Has(source, "Remote") ? "Remote" : "RemoteAddress").Get();
    const bool ipv6 =
        Inet6SocketAddress::IsMatchingType(remote) || Ipv6Address::IsMatchingType(remote);
    const uint64_t ipBytes = Read<UintegerValue>(source, "PacketSize").Get() + (ipv6 ? 48 : 28);
    if (ipBytes > mtu)
    {
        throw std::invalid_argument("IP fragments its packets");
    }

    Arrivals traffic{0, DurationLaw::Constant(ipBytes + framing), 0, 0, true};
    traffic.shape = "those of an " + source->GetInstanceTypeId().GetName();
    if (!isClient)
    {
        ReadOnOff(source, traffic);
        return traffic;
    }
    if (ReadMaxPackets(source) == 0 && !HasEndlessUdpClient())
    {
        throw std::invalid_argument(
            "with MaxPackets 0, the UdpClient of this ns-3 sends one packet");
    }
    const double interval = ToSeconds(Read<TimeValue>(source, "Interval").Get());
    if (!(interval > 0))
    {
        throw std::invalid_argument("it sends all its packets at once");
    }
    traffic.rate = 1 / interval;
    traffic.law = ArrivalLaw::Periodic();
    traffic.repeats = true;
    // Its first packet goes at the start.
    traffic.start = ToSeconds(Read<TimeValue>(source, "StartTime").Get()) - interval;
    return traffic;
}

uint64_t
ReadMaxPackets(Ptr<Application> source)
{
    if (IsA(source, "ns3::OnOffApplication"))
    {
        const uint64_t bytes = Read<UintegerValue>(source, "PacketSize").Get();
        return (Read<UintegerValue>(source, "MaxBytes").Get() + bytes - 1) / bytes;
    }
    return Has(source, "MaxPackets") ? Read<UintegerValue>(source, "MaxPackets").Get() : 0;
}

} // namespace ns3::vacation

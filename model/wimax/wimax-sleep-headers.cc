/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "wimax-sleep-headers.h"

#include <array>
#include <utility>

namespace ns3
{

using vacation::SleepClassEntry;

NS_OBJECT_ENSURE_REGISTERED(MobSlpReq);
NS_OBJECT_ENSURE_REGISTERED(MobSlpRsp);
NS_OBJECT_ENSURE_REGISTERED(MobTrfInd);

namespace
{

/// Writes bit fields, or reads them, so that each layout is stated once.
class BitFields
{
  public:
    BitFields() = default;

    explicit BitFields(Buffer::Iterator source)
        : m_source(source),
          m_reading(true)
    {
    }

    template <typename Value>
    void Field(Value& value, int bits)
    {
        uint32_t word = m_reading ? 0 : static_cast<uint32_t>(value);
        for (int bit = bits - 1; bit >= 0; --bit, ++m_position)
        {
            if (m_position % 8 == 0)
            {
                bytes.push_back(m_reading && !m_source.IsEnd() ? m_source.ReadU8() : 0);
            }
            const int shift = 7 - m_position % 8;
            word |= (bytes.back() >> shift & 1U) << bit;
            bytes.back() |= (word >> bit & 1U) << shift;
        }
        value = static_cast<Value>(word);
    }

    /// @return @p value as written, or as read
    uint32_t Pass(uint32_t value, int bits)
    {
        Field(value, bits);
        return value;
    }

    std::vector<uint8_t> bytes;

  private:
    Buffer::Iterator m_source;
    bool m_reading{false};
    uint32_t m_position{0};
};

void
LayDefinition(BitFields& fields, SleepClassEntry& entry, bool response)
{
    auto& definition = entry.definition;
    fields.Field(definition.type, 2);
    fields.Pass(0, 2); // Direction: that of the connections
    const bool wakes = fields.Pass(definition.EndsOnTraffic(), 1);
    definition.trafficTriggeredWakening = wakes || definition.type != 1;
    fields.Pass(response && wakes, 1); // Traffic indication
    fields.Pass(0, 2);
    const bool once = definition.type == 3; // Its window travels as a final one.
    const uint32_t final = definition.type == 1 ? definition.finalWindow : definition.initialWindow;
    const uint32_t exponent = vacation::GetWindowExponent(final);
    definition.initialWindow = fields.Pass(once ? 0 : definition.initialWindow, 8);
    definition.listen = fields.Pass(once ? 0 : definition.listen, 8);
    const uint32_t base = fields.Pass(final >> exponent, 10);
    definition.finalWindow = base << fields.Pass(exponent, 3);
    definition.initialWindow = once ? definition.finalWindow : definition.initialWindow;
    entry.cids.resize(fields.Pass(entry.cids.size(), 3));
    for (auto& cid : entry.cids)
    {
        fields.Field(cid, 16);
    }
}

void
LayEntries(BitFields& fields, std::vector<SleepClassEntry>& entries, bool response)
{
    entries.resize(fields.Pass(entries.size(), 8));
    for (auto& entry : entries)
    {
        bool defines = entry.defines.value_or(entry.activate) && (entry.approved || !response);
        if (response)
        {
            const uint32_t body = entry.activate + (defines ? 7 + 2 * entry.cids.size() : 0);
            fields.Pass(2 + (entry.approved ? body : 1), 7);
            fields.Field(entry.approved, 1);
        }
        fields.Field(defines, 1);
        fields.Field(entry.activate, 1); // Operation
        fields.Field(entry.classId, 6);
        if (response && !entry.approved)
        {
            fields.Field(entry.retryDelay, 8);
            continue;
        }
        entry.defines = defines;
        if (entry.activate)
        {
            fields.Field(entry.startFrame, 6);
            fields.Pass(0, 2);
        }
        if (!defines)
        {
            continue;
        }
        LayDefinition(fields, entry, response);
        if (response)
        {
            fields.Field(entry.sleepId, 10);
            fields.Pass(0, 6);
        }
    }
}

/// A word says which groups of 32 ids have any traffic, and each such group has a word of its own.
void
LayBitmap(BitFields& fields, std::vector<uint16_t>& sleepIds)
{
    constexpr uint32_t FIRST = 1U << 31;
    std::array<uint32_t, 32> units{};
    uint32_t groups = 0;
    for (const uint16_t sleepId : std::exchange(sleepIds, {}))
    {
        groups |= FIRST >> sleepId % 1024 / 32;
        units[sleepId % 1024 / 32] |= FIRST >> sleepId % 32;
    }
    fields.Field(groups, 32);
    for (uint32_t group = 0; group < 32; ++group)
    {
        const uint32_t unit = (groups & FIRST >> group) != 0 ? fields.Pass(units[group], 32) : 0;
        for (uint32_t bit = 0; bit < 32; ++bit)
        {
            if ((unit & FIRST >> bit) != 0)
            {
                sleepIds.push_back(32 * group + bit);
            }
        }
    }
}

void
LaySleepIds(BitFields& fields, std::vector<uint16_t>& sleepIds, bool& bitmap)
{
    bitmap = fields.Pass(!bitmap && sleepIds.size() <= 255, 1) == 0;
    if (bitmap)
    {
        LayBitmap(fields, sleepIds);
        return;
    }
    sleepIds.resize(fields.Pass(sleepIds.size(), 8));
    for (auto& sleepId : sleepIds)
    {
        fields.Field(sleepId, 10);
    }
}

std::vector<uint8_t>
Encode(std::vector<SleepClassEntry> entries, bool response)
{
    BitFields fields;
    LayEntries(fields, entries, response);
    return fields.bytes;
}

std::vector<uint8_t>
Encode(std::vector<uint16_t> sleepIds, bool bitmap)
{
    BitFields fields;
    LaySleepIds(fields, sleepIds, bitmap);
    return fields.bytes;
}

} // namespace

TypeId
MobSlpReq::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MobSlpReq")
                            .SetParent<Header>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<MobSlpReq>();
    return tid;
}

TypeId
MobSlpReq::GetInstanceTypeId() const
{
    return GetTypeId();
}

bool
MobSlpReq::IsResponse() const
{
    return false;
}

uint32_t
MobSlpReq::GetSerializedSize() const
{
    return Encode(entries, IsResponse()).size();
}

void
MobSlpReq::Serialize(Buffer::Iterator start) const
{
    const auto bytes = Encode(entries, IsResponse());
    start.Write(bytes.data(), bytes.size());
}

uint32_t
MobSlpReq::Deserialize(Buffer::Iterator start)
{
    BitFields fields(start);
    entries.clear();
    LayEntries(fields, entries, IsResponse());
    return fields.bytes.size();
}

void
MobSlpReq::Print(std::ostream& os) const
{
    for (const auto& entry : entries)
    {
        os << "class " << +entry.classId << (entry.activate ? " sleep " : " awake ")
           << (!IsResponse()    ? ""
               : entry.approved ? "approved "
                                : "refused ");
    }
}

TypeId
MobSlpRsp::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MobSlpRsp")
                            .SetParent<MobSlpReq>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<MobSlpRsp>();
    return tid;
}

TypeId
MobSlpRsp::GetInstanceTypeId() const
{
    return GetTypeId();
}

bool
MobSlpRsp::IsResponse() const
{
    return true;
}

TypeId
MobTrfInd::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MobTrfInd")
                            .SetParent<Header>()
                            .SetGroupName("VacationQueues")
                            .AddConstructor<MobTrfInd>();
    return tid;
}

TypeId
MobTrfInd::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
MobTrfInd::GetSerializedSize() const
{
    return Encode(sleepIds, bitmap).size();
}

void
MobTrfInd::Serialize(Buffer::Iterator start) const
{
    const auto bytes = Encode(sleepIds, bitmap);
    start.Write(bytes.data(), bytes.size());
}

uint32_t
MobTrfInd::Deserialize(Buffer::Iterator start)
{
    BitFields fields(start);
    sleepIds.clear();
    LaySleepIds(fields, sleepIds, bitmap);
    return fields.bytes.size();
}

void
MobTrfInd::Print(std::ostream& os) const
{
    os << "data for";
    for (const auto sleepId : sleepIds)
    {
        os << ' ' << sleepId;
    }
}

} // namespace ns3

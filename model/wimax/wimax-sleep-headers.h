/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIMAX_SLEEP_HEADERS_H
#define VACATION_WIMAX_SLEEP_HEADERS_H

#include "ns3/header.h"
#include "ns3/wimax-sleep-class.h"

#include <optional>

namespace ns3
{

namespace vacation
{

/// What a sleep request or response says about one class.
struct SleepClassEntry
{
    uint8_t classId{0};         //!< The class, below 64
    bool activate{false};       //!< Whether sleep is to start; if not, the class is awake
    uint8_t startFrame{0};      //!< The low 6 bits of the first window's frame, if so
    SleepClass definition;      //!< The type and windows, if so
    std::vector<uint16_t> cids; //!< Its connections, if so; none means all
    bool approved{false};       //!< In a response: whether the request is granted
    uint16_t sleepId{0};        //!< In an approval: the number in traffic indications, below 1024
    uint8_t retryDelay{0};      //!< In a refusal: the frames before another request
    /// Whether the message carries the definition and the connections; if unset, as activate
    std::optional<bool> defines{};
};

} // namespace vacation

/**
 * @ingroup vacation-queues
 * The body of MOB_SLP-REQ, which follows a ManagementMessageType.
 */
class MobSlpReq : public Header
{
  public:
    static constexpr uint8_t MESSAGE_TYPE = 50; //!< Its management message type

    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    std::vector<vacation::SleepClassEntry> entries; //!< One for each class

  protected:
    /// @return whether the entries have the fields of a response
    virtual bool IsResponse() const;
};

/**
 * @ingroup vacation-queues
 * The body of MOB_SLP-RSP, which adds the base station's answer to each entry.
 */
class MobSlpRsp : public MobSlpReq
{
  public:
    static constexpr uint8_t MESSAGE_TYPE = 51; //!< Its management message type

    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;

  private:
    bool IsResponse() const override;
};

/**
 * @ingroup vacation-queues
 * The body of MOB_TRF-IND, as a list of sleep ids or as a bitmap of them.
 */
class MobTrfInd : public Header
{
  public:
    static constexpr uint8_t MESSAGE_TYPE = 52; //!< Its management message type

    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    std::vector<uint16_t> sleepIds; //!< The classes for which data waits
    bool bitmap{false};             //!< Whether they travel as a bitmap, as over 255 always do
};

} // namespace ns3

#endif // VACATION_WIMAX_SLEEP_HEADERS_H

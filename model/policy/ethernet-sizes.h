/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_ETHERNET_SIZES_H
#define VACATION_ETHERNET_SIZES_H

#include <cstdint>

/// The bytes of an Ethernet frame, by IEEE 802.3.
namespace ns3::vacation::ethernet
{

constexpr uint32_t HEADER = 14;                           //!< The addresses and the EtherType
constexpr uint32_t MIN_PAYLOAD = 46;                      //!< A shorter one is padded
constexpr uint32_t CHECKSUM = 4;                          //!< After the payload
constexpr uint32_t SPACING = 20;                          //!< The preamble of 8, and the gap of 12
constexpr uint32_t FRAMING = HEADER + CHECKSUM + SPACING; //!< All that a payload lacks

} // namespace ns3::vacation::ethernet

#endif // VACATION_ETHERNET_SIZES_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_QUEUES_COMPAT_H
#define VACATION_QUEUES_COMPAT_H

// Everything that differs between ns-3 versions. Each difference is detected from ns-3's own
// headers, so that a user's script needs no version macro.

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/enum.h"

// The energy classes moved from ns3 to ns3::energy.
namespace ns3::energy
{
}

namespace ns3::vacation
{

namespace either
{
using namespace ns3;
using namespace ns3::energy;
} // namespace either

using DeviceEnergyModel = either::DeviceEnergyModel; //!< ns-3's class, wherever it is
using EnergySource = either::EnergySource;           //!< ns-3's class, wherever it is

// EnumValue and EnumChecker became templates.
template <template <typename> class Class, typename Enum>
Class<Enum> SpecializeIfTemplate();
template <typename Class, typename Enum>
Class SpecializeIfTemplate();

/// ns-3's EnumValue for an enumeration.
template <typename Enum>
using EnumValueOf = decltype(SpecializeIfTemplate<EnumValue, Enum>());

/// ns-3's EnumChecker for an enumeration.
template <typename Enum>
using EnumCheckerOf = decltype(SpecializeIfTemplate<EnumChecker, Enum>());

/// @return the TOS of an InetSocketAddress, while it had one; call it with 0
template <typename SocketAddress>
auto
GetTosOf(const SocketAddress& address, int /* preferred */) -> decltype(address.GetTos())
{
    return address.GetTos();
}

/// @return zero, since the applications got the attribute Tos
template <typename SocketAddress>
uint8_t
GetTosOf(const SocketAddress& /* address */, long /* fallback */)
{
    return 0;
}

/// @return whether a UdpClient whose MaxPackets is 0 never stops, as its help says from ns-3.38 on
inline bool
HasEndlessUdpClient()
{
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName("ns3::UdpClient").LookupAttributeByName("MaxPackets", &attribute);
    return attribute.help.find("zero") != std::string::npos;
}

} // namespace ns3::vacation

// Application::AssignStreams became virtual together with ApplicationHelper.
#if __has_include("ns3/application-helper.h")
#define VACATION_APPLICATION_VIRTUAL
#define VACATION_APPLICATION_OVERRIDE override
#else
#define VACATION_APPLICATION_VIRTUAL virtual
#define VACATION_APPLICATION_OVERRIDE
#endif

#endif // VACATION_QUEUES_COMPAT_H

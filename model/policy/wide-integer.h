/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_WIDE_INTEGER_H
#define VACATION_WIDE_INTEGER_H

// Otherwise Boost 1.74 derives from std::unary_function, which Clang's libc++ lacks in C++17.
#ifndef BOOST_NO_CXX98_FUNCTION_BASE
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif

#include <boost/multiprecision/cpp_int.hpp>

namespace ns3::vacation
{

/// Holds the product of two 64-bit numbers, and wraps around like other unsigned integers.
using Uint128 = boost::multiprecision::uint128_t;

} // namespace ns3::vacation

#endif // VACATION_WIDE_INTEGER_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SLEEP_WINDOWS_H
#define VACATION_SLEEP_WINDOWS_H

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace ns3::vacation
{

/**
 * The sleep windows of one idle period, for a power saving class of IEEE 802.16e.
 *
 * Lengths are in any one unit, such as seconds or frames. Each maker throws
 * std::invalid_argument, naming the setting, for a window that is not above zero.
 */
class SleepWindows
{
  public:
    static constexpr uint32_t MAX_STAGES = 1000; //!< Most windows of different lengths

    /// @return class I: each window is @p factor times the last, @p maxExponent times in all
    static SleepWindows ClassI(double initial, double factor, uint32_t maxExponent);

    /// @return class I with windows that grow up to @p final
    static SleepWindows ClassIUpTo(double initial, double factor, double final);

    /// @return class II: equal windows
    static SleepWindows ClassII(double window);

    /// @return class III: one window, after which the radio stays awake
    static SleepWindows ClassIII(double window);

    /// @return class 1, 2 or 3; the last two use @p initial alone
    static SleepWindows OfClass(uint32_t number,
                                double initial,
                                double factor,
                                uint32_t maxExponent);

    /// @return the given windows, of which the last repeats
    static SleepWindows Listed(std::vector<double> windows);

    /// @return the window that follows @p earlier others in its idle period
    double Get(uint64_t earlier) const;

    /// @return the windows up to the first that repeats
    const std::vector<double>& GetStages() const;

    /// @return whether a window that ends with nothing to deliver is followed by another
    bool Repeats() const;

  private:
    std::vector<double> m_stages{1}; //!< The windows
    bool m_repeats{true};            //!< Whether the last repeats
};

} // namespace ns3::vacation

#endif // VACATION_SLEEP_WINDOWS_H

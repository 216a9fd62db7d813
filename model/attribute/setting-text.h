/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_SETTING_TEXT_H
#define VACATION_SETTING_TEXT_H

#include "ns3/data-rate.h"
#include "ns3/nstime.h"

#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::vacation
{

/**
 * The text of a flag or a list attribute, with strict readers.
 *
 * ns-3's own readers abort on a bad unit and accept "nan". These throw std::invalid_argument
 * with a message that names the setting and what it allows.
 */
class SettingText
{
  public:
    /// Whether a quantity may be zero.
    enum Sign
    {
        POSITIVE,
        NON_NEGATIVE
    };

    /**
     * @param label the setting's name as the user types it
     * @param text its value
     * @param remarks if given, it gets a sentence for each reading that the user may not have meant
     */
    SettingText(std::string label,
                std::string text,
                std::shared_ptr<std::set<std::string>> remarks = nullptr);

    /// @return the value as it was typed
    const std::string& GetText() const;
    /// @return whether a value was given
    bool IsSet() const;

    /// @return a time of at most 10^6 s; a bare number is in seconds
    Time AsTime(Sign sign = POSITIVE) const;
    /// @return a rate from 1 bit/s to 1 Tbit/s
    DataRate AsRate() const;
    /// @return a finite number; here and below, "90%" is one
    double AsNumber(Sign sign = POSITIVE) const;
    /// @return a number from @p low to @p high, both included
    double AsNumberIn(double low, double high) const;
    /// @return a number strictly between 0 and 1
    double AsFraction() const;
    /// @return a whole number from @p low to @p high, such as "1e6", "100k" or ns-3's "3p"
    uint64_t AsCount(uint64_t low, uint64_t high) const;

    /// @return a number of packets from 1 to @p high, or nothing for "none" or "inf"
    std::optional<uint64_t> AsLimit(uint64_t high) const;

    /// @return the value's position in @p choices, whatever its case
    std::size_t AsChoice(const std::vector<std::string>& choices) const;

    /// @return the value of a switch: true, yes, on or 1, or their opposites
    bool AsSwitch() const;

    /// @return the items of a list; spaces part them as commas do
    std::vector<SettingText> Split(char separator = ',') const;
    /// @return exactly @p count items; a single one stands for all
    std::vector<SettingText> SplitInto(std::size_t count, char separator = ',') const;

    /// @return exactly @p count of @p items, which were read from this; a single one stands for all
    template <typename Item>
    std::vector<Item> Spread(const std::vector<Item>& items,
                             std::size_t count,
                             char separator = ',') const
    {
        CheckCount(items.size(), count, separator);
        return items.size() == count ? items : std::vector<Item>(count, items.front());
    }

    /// @return the limits of a comma-separated list, each as for AsLimit
    std::vector<std::optional<uint64_t>> AsLimits(uint64_t high) const;

    /// @return the times of a comma-separated list
    std::vector<Time> AsTimes(Sign sign = POSITIVE) const;

    /// @return the numbers of a comma-separated list, each from @p low to @p high
    std::vector<double> AsNumbersIn(double low, double high) const;

    /// @return a list of count:probability that sums to 1, with counts from @p low to @p high
    std::vector<std::pair<uint64_t, double>> AsCountLaw(uint64_t low, uint64_t high) const;

    /// @return what @p make returns; a std::invalid_argument from it gets this setting's name
    template <typename Make>
    auto Explain(const Make& make) const
    {
        try
        {
            return make();
        }
        catch (const std::invalid_argument& error)
        {
            throw std::invalid_argument(m_label + ": " + error.what());
        }
    }

    /// Tell the user of @p reading, if anything collects such remarks.
    void Remark(const std::string& reading) const;

    /// Throw the error that names this setting and says that it must be @p allowed.
    [[noreturn]] void Refuse(const std::string& allowed) const;

  private:
    /// Refuse a list of @p given items, unless that is one or @p count.
    void CheckCount(std::size_t given, std::size_t count, char separator) const;

    std::string m_label;                              //!< The setting's name
    std::string m_text;                               //!< Its value
    std::shared_ptr<std::set<std::string>> m_remarks; //!< Collects remarks, or null
};

/// @return @p time, exactly, as text that ns-3 and SettingText read back, such as "2.5ms"
std::string ToSettingText(Time time);
/// @return @p number with 15 digits
std::string ToSettingText(double number);

/// @return @p times as a comma-separated list
std::string ToSettingText(const std::vector<Time>& times);
/// @return @p numbers as a comma-separated list
std::string ToSettingText(const std::vector<double>& numbers);
/// @return @p lists, separated by slashes
std::string ToSettingText(const std::vector<std::vector<double>>& lists);
/// @return @p limits as the text that SettingText::AsLimits reads
std::string ToSettingText(const std::vector<std::optional<uint64_t>>& limits);
/// @return @p pairs as a comma-separated list of first:second
std::string ToSettingText(const std::vector<std::pair<uint64_t, double>>& pairs);

} // namespace ns3::vacation

#endif // VACATION_SETTING_TEXT_H

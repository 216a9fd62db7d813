/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "traffic-lists.h"

#include "model/policy/message-text.h"

#include <algorithm>
#include <cctype>
#include <map>

namespace ns3::vacation
{

namespace
{

/// In the order of ArrivalLaw::Shape
const std::vector<std::string>&
GetNames()
{
    static const std::vector<std::string> names{"poisson",
                                                "periodic",
                                                "erlang",
                                                "bursts",
                                                "on-off",
                                                "map"};
    return names;
}

} // namespace

ArrivalLaw
ReadArrivalLaw(const SettingText& text)
{
    const auto parts = text.Split(':');
    const auto shape = static_cast<ArrivalLaw::Shape>(parts[0].AsChoice(GetNames()));
    const bool switches = shape == ArrivalLaw::BURSTS || shape == ArrivalLaw::ON_OFF;
    const std::size_t wanted = shape <= ArrivalLaw::PERIODIC ? 1
                               : shape == ArrivalLaw::MARKOV ? 3
                                                             : 2;
    if (parts.size() != wanted || (switches && parts[1].Split().size() != 2))
    {
        text.Refuse("poisson, periodic, erlang:STAGES, bursts:ON,OFF, on-off:ON,OFF or map:D0:D1");
    }
    if (switches)
    {
        const auto times = parts[1].AsTimes();
        return (shape == ArrivalLaw::BURSTS
                    ? ArrivalLaw::Bursts
                    : ArrivalLaw::OnOff)(times[0].GetSeconds(), times[1].GetSeconds());
    }
    if (shape == ArrivalLaw::MARKOV)
    {
        const RowMajor hidden = parts[1].AsNumbersIn(-1e15, 1e15);
        const RowMajor arriving = parts[2].AsNumbersIn(0, 1e15);
        return text.Explain([&] { return ArrivalLaw::Markov(hidden, arriving); });
    }
    return shape == ArrivalLaw::ERLANG
               ? ArrivalLaw::Erlang(parts[1].AsCount(1, PhaseChain::MAX_PHASES))
           : shape == ArrivalLaw::PERIODIC ? ArrivalLaw::Periodic()
                                           : ArrivalLaw();
}

std::string
ToSettingText(const std::vector<ArrivalLaw>& laws)
{
    std::vector<std::string> texts;
    for (const auto& law : laws)
    {
        std::string& text = texts.emplace_back(GetNames()[law.GetShape()]);
        if (law.GetShape() == ArrivalLaw::ERLANG)
        {
            text += Say(":", law.GetNPhases());
        }
        else if (law.GetShape() == ArrivalLaw::MARKOV)
        {
            const auto rates = law.GetRates(1);
            text += Say(":", ToSettingText(rates.hidden), ":", ToSettingText(rates.arriving));
        }
        else if (law.GetOn() > 0)
        {
            text += Say(":",
                        ToSettingText(1e3 * law.GetOn()),
                        "ms,",
                        ToSettingText(1e3 * law.GetOff()),
                        "ms");
        }
    }
    return Join(texts, "/");
}

PairListValue::Items
ReadSizeMix(const SettingText& text, uint64_t low, uint64_t high)
{
    if (const std::string& word = text.GetText();
        !word.empty() && std::isalpha(static_cast<unsigned char>(word[0])))
    {
        text.AsChoice({"imix"});
        return ReadSizeMix({"imix", "64:7,594:4,1518:1"}, low, high);
    }
    std::map<uint64_t, double> weights;
    double sum = 0;
    for (const auto& item : text.Split())
    {
        const auto parts = item.Split(':');
        if (parts.size() > 2)
        {
            item.Refuse("imix, or a list of bytes:weight");
        }
        const uint64_t bytes = parts[0].AsCount(low, high);
        if (const double weight = parts.size() == 2 ? parts[1].AsNumberIn(0, 1e15) : 1; weight > 0)
        {
            weights[bytes] += weight;
            sum += weight;
        }
    }
    if (sum == 0)
    {
        text.Refuse("a list with a weight above 0");
    }
    PairListValue::Items sizes;
    for (const auto& [bytes, weight] : weights)
    {
        sizes.emplace_back(bytes, weight / sum);
    }
    return sizes;
}

} // namespace ns3::vacation

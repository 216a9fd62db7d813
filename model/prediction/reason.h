/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_REASON_H
#define VACATION_REASON_H

#include <algorithm>
#include <string>
#include <vector>

namespace ns3::vacation
{

/// Why a method does not apply. The choice of method goes by the cause alone.
struct Reason
{
    /// What is ruled out.
    enum Cause
    {
        CONTRADICTED,    //!< The declared law, as other traffic came or may come
        NOT_POISSON,     //!< A Poisson model, by the arrivals
        UNTESTED,        //!< The same, as nothing shows that they are Poisson
        OVERLOAD,        //!< Any steady state
        OUTSIDE_MODEL,   //!< The model, by an assumption that the settings break
        UNSTEADY_RUN,    //!< The model and a sample, by something that the run met
        UNKNOWN_SETTING, //!< The model, which has declined a setting
        TOO_LARGE,       //!< The model, by its size
        OUTSIDE_RULE     //!< Every method
    };

    Cause cause;        //!< Its kind
    std::string detail; //!< The facts, for a reader; empty if they need no word
};

/// A list of reasons.
struct Reasons : std::vector<Reason>
{
    /// Add a reason.
    void Add(Reason::Cause cause, std::string detail)
    {
        push_back({cause, std::move(detail)});
    }

    /// Add a reason for each of @p details.
    void AddEach(Reason::Cause cause, const std::vector<std::string>& details)
    {
        for (const auto& detail : details)
        {
            Add(cause, detail);
        }
    }

    /// Add those of @p others that have one of @p causes, in the order of the causes.
    void Take(const Reasons& others, std::initializer_list<Reason::Cause> causes)
    {
        for (const auto cause : causes)
        {
            std::copy_if(others.begin(),
                         others.end(),
                         std::back_inserter(*this),
                         [cause](const Reason& other) { return other.cause == cause; });
        }
    }

    /// @return whether one has any of @p causes
    bool Has(std::initializer_list<Reason::Cause> causes) const
    {
        return std::any_of(begin(), end(), [causes](const Reason& reason) {
            return std::find(causes.begin(), causes.end(), reason.cause) != causes.end();
        });
    }
};

} // namespace ns3::vacation

#endif // VACATION_REASON_H

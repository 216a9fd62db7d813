/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_MODEL_LIMIT_H
#define VACATION_MODEL_LIMIT_H

#include <stdexcept>

namespace ns3::vacation
{

/// Thrown before any long work when a model is too large to solve. The message states the limit.
class ModelTooLarge : public std::length_error
{
  public:
    using std::length_error::length_error;
};
} // namespace ns3::vacation

#endif // VACATION_MODEL_LIMIT_H

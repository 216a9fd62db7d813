/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_QUEUES_COMPAT_H
#define VACATION_QUEUES_COMPAT_H

// Everything that differs between ns-3 versions. Each difference is detected from ns-3's own
// headers, so that a user's script needs no version macro.

#include "ns3/enum.h"

// Application::AssignStreams became virtual together with ApplicationHelper.
#if __has_include("ns3/application-helper.h")
#define VACATION_APPLICATION_OVERRIDE override
#else
#define VACATION_APPLICATION_OVERRIDE
#endif

#endif // VACATION_QUEUES_COMPAT_H

/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

// Opens each unit of compilation. GCC takes a source that is included for a header, and would warn
// of each class in it that has a member of a file-local type.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wsubobject-linkage"
#endif

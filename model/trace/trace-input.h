/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_TRACE_INPUT_H
#define VACATION_TRACE_INPUT_H

#include "model/trace/open-file.h"

#include <string>

namespace ns3::vacation
{

/**
 * The raw bytes of a file or a pipe, which can be read any number of times.
 *
 * A pipe is copied to a temporary file as far as it is read, and the copy lasts as long as the
 * process. Devices count as pipes. Errors are std::runtime_error, without the name of the file.
 */
class TraceInput
{
  public:
    /// The most bytes that are taken from a pipe.
    static constexpr uint64_t MAX_PIPE_BYTES = uint64_t{64} << 30;

    /// @return the input at @p path, where "-" is standard input
    static std::shared_ptr<TraceInput> Open(const std::string& path);
    /// @return whether @p path is a pipe, or was one when it was opened
    static bool IsPipe(const std::string& path);

    /// Read from @p offset. @return the bytes read, none only at the end
    std::size_t ReadAt(uint64_t offset, char* to, std::size_t size);
    /// @return whether it is a pipe that may have more bytes than are copied
    bool IsFlowing() const;
    /// Take no more from a pipe, because of @p fault.
    void Abandon(const std::string& fault);
    /// @return why the pipe was abandoned, or nothing
    const std::string& GetFault() const;
    /// @return a text that changes when the file does
    const std::string& GetVersion() const;

  private:
    std::unique_ptr<OpenFile> m_file; //!< The file, or the copy of the pipe
    std::unique_ptr<OpenFile> m_pipe; //!< Stays open, so that no other pipe gets its inode
    uint64_t m_copied{0};             //!< Bytes taken from the pipe
    bool m_flowing{false};            //!< Whether the pipe may have more
    std::string m_fault;              //!< Why the pipe was abandoned
    std::string m_version;            //!< The inode, and a file's size and time of change
};

} // namespace ns3::vacation

#endif // VACATION_TRACE_INPUT_H

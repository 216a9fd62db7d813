/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef VACATION_OPEN_FILE_H
#define VACATION_OPEN_FILE_H

#include <cstddef>
#include <cstdint>
#include <memory>

namespace ns3::vacation
{

/// A file descriptor that is read by offset, so that forked processes can share it.
class OpenFile
{
  public:
    /// Own @p descriptor. @throws std::runtime_error with the text of errno if it is negative
    explicit OpenFile(int descriptor);
    ~OpenFile();
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;

    /// @return a new file without a name, in TMPDIR
    static std::unique_ptr<OpenFile> MakeTemporary();

    /// Read from @p offset. @return the bytes read, fewer than @p size only at the end
    std::size_t ReadAt(uint64_t offset, void* to, std::size_t size) const;
    /// Wait for the next bytes of a pipe. @return the bytes read, none only at the end
    std::size_t ReadNext(void* to, std::size_t size) const;
    /// Add to the end of a temporary file.
    void Append(const void* from, std::size_t size) const;

  private:
    int m_descriptor; //!< The file
};

} // namespace ns3::vacation

#endif // VACATION_OPEN_FILE_H

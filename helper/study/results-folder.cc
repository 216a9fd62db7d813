/*
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "results-folder.h"

#include "helper/study/atomic-file.h"
#include "helper/study/corrections.h"
#include "helper/study/digest.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace ns3::vacation
{

namespace
{

std::string
ReadText(const std::string& file)
{
    std::string text;
    std::ifstream stream(file, std::ios::binary);
    std::getline(stream, text, '\0');
    return text;
}

} // namespace

ResultsFolder::ResultsFolder(std::string path)
    : m_path(std::move(path))
{
    if (m_path.empty())
    {
        return;
    }
    std::error_code error;
    std::filesystem::create_directories(m_path, error);
    if (error)
    {
        throw std::runtime_error(Say("cannot make the folder '", m_path, "': ", error.message()));
    }
    CheckWritable(m_path + "/run");
}

std::string
ResultsFolder::Locate(const RunKey& key) const
{
    // The release is in the name, so that no run overwrites one that it corrects.
    return m_path + "/run-" + Digest().Add(key.ToText()).Add(VACATION_VERSION).GetText() + ".json";
}

std::vector<std::string>
ResultsFolder::ListFiles(const std::string& path)
{
    std::vector<std::string> files;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(path, error))
    {
        if (entry.path().filename().string().rfind("run-", 0) == 0 &&
            entry.path().extension() == ".json")
        {
            files.push_back(entry.path());
        }
    }
    if (error)
    {
        throw std::runtime_error(Say("cannot read the folder '", path, "': ", error.message()));
    }
    std::sort(files.begin(), files.end());
    return files;
}

std::optional<StoredRun>
ResultsFolder::Read(const std::string& file)
{
    try
    {
        return DecodeRun(ReadText(file));
    }
    catch (const std::runtime_error& error)
    {
        throw std::runtime_error(Say("cannot read '", file, "': ", error.what()));
    }
}

ResultsFolder::Found
ResultsFolder::Find(const RunKey& key)
{
    if (m_path.empty())
    {
        return {};
    }
    if (auto run = Read(Locate(key)); run && run->key == key.ToText())
    {
        return {run, ""};
    }
    if (!m_index)
    {
        m_index.emplace();
        for (const auto& file : ListFiles(m_path))
        {
            m_index->emplace(RunKey::Parse(DecodeKey(ReadText(file))).GetTypedPart(), file);
        }
    }
    std::string passedBy;
    for (auto [entry, end] = m_index->equal_range(key.GetTypedPart()); entry != end; ++entry)
    {
        if (const auto run = Read(entry->second))
        {
            std::string cause = key.FindChange(RunKey::Parse(run->key));
            cause = cause.empty() ? FindCorrection(*run) : cause;
            if (cause.empty())
            {
                return {run, ""};
            }
            passedBy = Say("a run that release ",
                           run->release,
                           " stored is run again, as ",
                           cause,
                           "; show-results still opens it");
        }
    }
    return {std::nullopt, passedBy};
}

void
ResultsFolder::Store(const RunKey& key, const Report::Point& point) const
{
    if (!m_path.empty())
    {
        WriteAtomically(Locate(key), EncodeRun({key.ToText(), point}) + "\n");
    }
}

} // namespace ns3::vacation

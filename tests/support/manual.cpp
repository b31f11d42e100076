#include "tests/support/manual.hpp"

#include <algorithm>
#include <sstream>

#include "tests/support/program.hpp"

namespace pbftsim::test {
namespace {

/// Those of a page's sh blocks that run pbftsim. A line that ends in \ goes on in the next.
std::vector<std::string> commands_in(const std::filesystem::path& page) {
  std::vector<std::string> commands;
  bool in_block = false;
  for (const std::string& line : lines_in(contents(page))) {
    if (line.starts_with("```")) in_block = line == "```sh";
    if (!commands.empty() && commands.back().ends_with('\\')) {
      commands.back().append("\n").append(line);
    } else if (in_block && (line.starts_with("pbftsim ") || line.starts_with("./run "))) {
      commands.push_back(line);
    }
  }
  return commands;
}

}  // namespace

std::vector<std::filesystem::path> files_in(std::string_view folder, std::string_view ending) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_file(folder))) {
    if (entry.path().extension() == ending) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

std::vector<std::string> lines_in(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::vector<std::filesystem::path> pages() {
  std::vector<std::filesystem::path> all = files_in("docs", ".md");
  all.emplace_back(source_file("README.md"));
  return all;
}

std::vector<std::string> pages_with_commands() {
  std::vector<std::string> names;
  for (const std::filesystem::path& page : pages()) {
    if (!commands_in(page).empty()) names.push_back(std::filesystem::relative(page, source_file("")));
  }
  return names;
}

std::vector<std::string> failures_on(const std::string& page, SlowCommands slow) {
  const Scratch folder;
  std::filesystem::create_directory_symlink(source_file("experiments"), folder.path("experiments"));
  for (const char* name : {"run", "pbftsim"}) std::filesystem::create_symlink(program_path(), folder.path(name));
  std::vector<std::string> failures;
  for (const std::string& command : commands_in(source_file(page))) {
    if (slow == SlowCommands::skipped && command.find("# takes ") != std::string::npos) continue;
    const std::size_t remark = command.find("# exits ");
    const Outcome outcome = Process({"bash", "-c", "cd \"$0\" && PATH=$PWD:$PATH && " + command, folder.path()}).wait();
    if (outcome.status != (remark == std::string::npos ? 0 : std::stoi(command.substr(remark + 8))))
      failures.push_back(command + "\n" + outcome.err);
  }
  return failures;
}

}  // namespace pbftsim::test

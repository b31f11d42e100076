// The docs, the schema and the man page, against the program.
#include <gmock/gmock.h>

#include <sstream>

#include "io/output/json.hpp"
#include "model/text.hpp"
#include "tests/support/program.hpp"

namespace pbftsim::test {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> files_in(std::string_view folder, std::string_view ending) {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(source_file(folder))) {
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

/// Those of a page's sh blocks that run pbftsim. A line that ends in \ goes on in the next.
std::vector<std::string> commands_in(const fs::path& page) {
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

std::vector<fs::path> pages() {
  std::vector<fs::path> all = files_in("docs", ".md");
  all.emplace_back(source_file("README.md"));
  return all;
}

std::vector<std::string> pages_with_commands() {
  std::vector<std::string> names;
  for (const fs::path& page : pages()) {
    if (!commands_in(page).empty()) names.push_back(fs::relative(page, source_file("")));
  }
  return names;
}

class Page : public testing::TestWithParam<std::string> {};

TEST_P(Page, RunsAsWritten) {
  const Scratch folder;
  fs::create_directory_symlink(source_file("experiments"), folder.path("experiments"));
  for (const char* name : {"run", "pbftsim"}) fs::create_symlink(program_path(), folder.path(name));
  for (const std::string& command : commands_in(source_file(GetParam()))) {
    const std::size_t remark = command.find("# exits ");
    const Outcome outcome = Process({"bash", "-c", "cd \"$0\" && PATH=$PWD:$PATH && " + command, folder.path()}).wait();
    EXPECT_EQ(outcome.status, remark == std::string::npos ? 0 : std::stoi(command.substr(remark + 8)))
        << command << "\n"
        << outcome.err;
  }
}

INSTANTIATE_TEST_SUITE_P(Manual, Page, testing::ValuesIn(pages_with_commands()));

TEST(Manual, EachLinkLeadsToAFile) {
  for (const fs::path& page : pages()) {
    const std::string text = contents(page);
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string target = text.substr(at + 2, text.find_first_of("#)", at) - at - 2);
      EXPECT_TRUE(fs::exists(page.parent_path() / target)) << page << ": " << target;
    }
  }
}

TEST(Manual, NamesEachMetricCommandAndOption) {
  std::string defined;  // The first cell of each row of the model's tables.
  for (const std::string& line : lines_in(contents(source_file("docs/model.md")))) {
    if (line.starts_with("| ")) defined += line.substr(0, line.find(" | "));
  }
  const std::string schema = contents(source_file("docs/experiment.schema.json"));
  for (const MetricInfo& metric : kMetrics) {
    EXPECT_NE(defined.find(text("`", metric.name, "`")), std::string::npos) << metric.name;
    EXPECT_NE(schema.find(text("\"", metric.name, "\"")), std::string::npos) << metric.name;
  }
  std::string man_page = contents(source_file("packaging/pbftsim.1"));
  std::erase(man_page, '\\');
  const std::string reference = contents(source_file("docs/commands.md"));
  for (const char* command : {"fit", "solve", "simulate", "validate", "sweep", "optimize", "calibrate", "export"}) {
    std::vector<std::string> words{command};
    for (const std::string& line : lines_in(run({command, "--help"}).out)) {
      if (line.starts_with("  --")) words.push_back(line.substr(2, line.find(' ', 2) - 2));
    }
    for (const std::string& word : words) {
      EXPECT_NE(man_page.find(word), std::string::npos) << word;
      EXPECT_NE(reference.find(word), std::string::npos) << word;
    }
  }
}

Outcome against_the_schema(std::vector<std::string> files) {
  files.insert(files.begin(), {"/usr/bin/python3", source_file("tests/support/schema_check.py"),
                               source_file("docs/experiment.schema.json")});
  return Process(files).wait();
}

TEST(Schema, FitsEachExperimentAsWrittenAndWithItsDefaultsFilledIn) {
  const Scratch folder;
  std::vector<std::string> files;
  for (const fs::path& file : files_in("experiments", ".yaml")) {
    files.push_back(file);
    files.push_back(folder.write(file.filename().string(), io::to_json(io::read_experiment(file))));
  }
  const Outcome outcome = against_the_schema(files);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GE(files.size(), 20);
}

TEST(Schema, CatchesMistakes) {
  const Scratch folder;
  for (const char* mistake : {"simulation: {sede: 1}", "costs: {hot: -1}", "analysis: {metrics: [uptime]}",
                              "rejuvenation: {after: 1, duration: {law: gamma, mean: 1}}"}) {
    const std::string sound =
        "cluster: {nodes: 1, byzantine: 0, queue_capacity: 1}\nrates: {arrival: 1, consensus: 1, failure: 1, repair: "
        "1, demotion: 1, promotion: 1}\n";
    EXPECT_THAT(against_the_schema({folder.write("a.yaml", sound + mistake)}).err, testing::HasSubstr("a.yaml: $."))
        << mistake;
  }
}

}  // namespace
}  // namespace pbftsim::test

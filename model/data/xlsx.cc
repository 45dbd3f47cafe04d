#include "model/data/xlsx.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <pugixml.hpp>
#include <set>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/byte_source.h"

namespace neuristor {
namespace {

using Element = pugi::xml_node;

// Writers differ in the prefixes that they give to names.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<Element> children_of(Element parent, std::string_view name) {
  std::vector<Element> found;
  for (const Element child : parent) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

Element child_of(Element parent, std::string_view name) {
  return parent.find_child([&](Element child) { return local_name(child.name()) == name; });
}

// Text is one piece, or runs in several fonts.
std::string text_in(Element item) {
  std::string text = child_of(item, "t").child_value();
  for (const Element run : children_of(item, "r")) text += child_of(run, "t").child_value();
  return text;
}

bool is_date_format(std::string_view code) {
  bool is_literal = false;  // In quotes or brackets, such as "Hz" or [Red].
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (letter == '\\' || letter == '_' || letter == '*') ++at;
    if (letter == '"' || letter == '[' || letter == ']') is_literal = !is_literal;
    if (!is_literal && std::string_view("dDyYhH").find(letter) != std::string::npos) return true;
  }
  return false;
}

// "AB7" is in column 27, from 0.
int column_of(std::string_view reference) {
  int column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = (26 * column) + letter - 'A' + 1;
  }
  return column - 1;
}

class Workbook {
 public:
  Workbook(std::string_view bytes, std::string name) : name_(std::move(name)) {
    std::size_t limit_bytes = std::size_t{1} << 29;
    for_each_zip_member(
        bytes, name_,
        [](const fs::path& path) {
          return *path.begin() == "xl" && is_one_of(path.extension().native(), {".xml", ".rels"});
        },
        [&](const fs::path& path, const ByteSource& source) {
          limit_bytes -= (parts_[path] = source.read_all(limit_bytes)).size();
        });
    if (!parts_.contains("xl/workbook.xml")) {
      throw Error("{}: is a zip archive, but no xlsx workbook; expected a table or one npy array",
                  name_);
    }
    for (const Element item : children_of(open("xl/sharedStrings.xml"), "si")) {
      shared_texts_.push_back(text_in(item));
    }
    find_date_styles();
  }

  [[nodiscard]] CellGrid read() {
    std::map<std::string, fs::path> targets;
    for (const Element link : open("xl/_rels/workbook.xml.rels")) {
      const fs::path target = fs::path("/xl") / link.attribute("Target").value();
      targets[link.attribute("Id").value()] = target.lexically_normal().relative_path();
    }
    const Element book = open("xl/workbook.xml");
    counts_from_1904_ = child_of(book, "workbookPr").attribute("date1904").as_bool();
    CellGrid first;
    std::vector<std::string> with_numbers;
    for (const Element sheet : children_of(child_of(book, "sheets"), "sheet")) {
      if (!is_one_of(sheet.attribute("state").value(), {"", "visible"})) continue;
      const auto id = sheet.find_attribute(
          [](pugi::xml_attribute attribute) { return local_name(attribute.name()) == "id"; });
      CellGrid grid = read_sheet(open(targets[id.value()]));
      if (!has_number(grid)) continue;
      if (with_numbers.empty()) first = std::move(grid);
      with_numbers.emplace_back(sheet.attribute("name").value());
    }
    if (with_numbers.size() > 1) {
      warn(
          "{}: the sheets {} have numbers, and only the first was read; to read another, move it "
          "to the front",
          name_, short_list(with_numbers));
    }
    return first;
  }

 private:
  // A part that is absent, or has been opened before, is empty.
  Element open(const fs::path& part) {
    const auto found = parts_.find(part);
    if (found == parts_.end() || documents_.contains(part)) return {};
    std::string& text = found->second;
    pugi::xml_document& document = documents_[part];
    if (const pugi::xml_parse_result result = document.load_buffer_inplace(
            text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
        !result) {
      throw Error("{}: is damaged: {}: byte {}: {}", name_, part.string(), result.offset,
                  result.description());
    }
    return document.document_element();
  }

  void find_date_styles() {
    const Element styles = open("xl/styles.xml");
    std::set<int> dates{14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47};  // Those built in.
    for (const Element format : child_of(styles, "numFmts")) {
      if (is_date_format(format.attribute("formatCode").value())) {
        dates.insert(format.attribute("numFmtId").as_int());
      }
    }
    for (const Element style : children_of(child_of(styles, "cellXfs"), "xf")) {
      is_date_style_.push_back(dates.contains(style.attribute("numFmtId").as_int()));
    }
  }

  [[nodiscard]] std::string date_text(double days) const {
    namespace time = std::chrono;
    constexpr double kLastDay = 3e6;
    const time::sys_days first =
        counts_from_1904_ ? time::year(1904) / 1 / 1 : time::year(1899) / 12 / 30;
    const auto seconds = std::llround(std::clamp(days, 0.0, kLastDay) * 86'400);
    const time::year_month_day date(first + time::days(seconds / 86'400));
    std::string day =
        fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                    static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    if (seconds % 86'400 == 0) return day;
    return fmt::format("{} {:02}:{:02}:{:02}", day, seconds / 3600 % 24, seconds / 60 % 60,
                       seconds % 60);
  }

  [[nodiscard]] std::string text_of(Element cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text value = child_of(cell, "v").text();
    if (type == "inlineStr") return text_in(child_of(cell, "is"));
    if (value.empty()) {  // A program that wrote a formula may not have worked it out.
      const Element formula = child_of(cell, "f");
      return formula.empty() || type == "str" ? "" : fmt::format("={}", formula.child_value());
    }
    if (type == "b") return value.as_bool() ? "TRUE" : "FALSE";
    if (type == "s") {
      if (value.as_ullong() < shared_texts_.size()) return shared_texts_[value.as_ullong()];
      throw Error("{}: is damaged: the text of cell {} is missing", name_,
                  cell.attribute("r").value());
    }
    const std::optional<double> number = type == "n" ? number_in_cell(value.get()) : std::nullopt;
    if (!number) return value.get();
    const std::size_t style = cell.attribute("s").as_uint();
    if (style < is_date_style_.size() && is_date_style_[style]) return date_text(*number);
    return fmt::to_string(*number);  // As it was typed, and not to 17 digits.
  }

  [[nodiscard]] CellGrid read_sheet(Element sheet) {
    constexpr std::size_t kMostColumns = 1 << 14;
    CellGrid grid;
    std::size_t line = 0;
    for (const Element row : children_of(child_of(sheet, "sheetData"), "row")) {
      line = row.attribute("r").as_ullong(line + 1);
      Cells cells;
      int column = -1;
      for (const Element cell : children_of(row, "c")) {
        column = std::max(column + 1, column_of(cell.attribute("r").value()));
        std::string text = text_of(cell);
        if (text.empty()) continue;
        if (std::cmp_greater_equal(column, kMostColumns)) {
          throw Error("{}:{}: is damaged: a cell is past the last column", name_, line);
        }
        count(column + 1 - cells.size(), text.size());
        cells.resize(column);
        cells.push_back(std::move(text));
      }
      grid.add_row(line, cells, CellGrid::kEndless);
    }
    return grid;
  }

  // Gaps and shared texts take little room in the file.
  void count(std::size_t cells, std::size_t letters) {
    constexpr std::size_t kMostCells = 1 << 25;
    constexpr std::size_t kMostLetters = 1 << 28;
    cells_ += cells;
    letters_ += letters;
    if (cells_ <= kMostCells && letters_ <= kMostLetters) return;
    throw Error("{}: is past the limit of {} cells or {} letters; save it as npz", name_,
                kMostCells, kMostLetters);
  }

  [[nodiscard]] static bool has_number(const CellGrid& grid) {
    for (int row = 0; row < grid.rows(); ++row) {
      for (int column = 0; column < grid.width(row); ++column) {
        if (number_in_cell(grid.cell(row, column))) return true;
      }
    }
    return false;
  }

  std::string name_;
  Files parts_;
  std::map<fs::path, pugi::xml_document> documents_;  // They point into the parts.
  std::vector<std::string> shared_texts_;
  std::vector<bool> is_date_style_;
  bool counts_from_1904_ = false;
  std::size_t cells_ = 0;
  std::size_t letters_ = 0;
};

}  // namespace

CellGrid parse_xlsx(std::string_view bytes, const std::string& name) {
  return Workbook(bytes, name).read();
}

}  // namespace neuristor

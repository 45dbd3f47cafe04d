#include "model/store/pulse_table.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/number_table.h"

namespace neuristor {
namespace {

enum class Quantity : std::uint8_t { kVolt, kSeconds, kAfter, kBefore };

struct Column {
  int index = 0;
  double scale = 1;  // To V, s or ohm.
};

// "Pulse_Width (µs)" gives pulse, width, us. Micro and omega come in several encodings.
std::vector<std::string> words_of(std::string heading) {
  for (const auto& [sign, name] : std::initializer_list<std::pair<std::string_view, const char*>>{
           {"\u00B5", "u"}, {"\u03BC", "u"}, {"\u03A9", "ohm"}, {"\u2126", "ohm"}}) {
    if (const std::size_t at = heading.find(sign); at != std::string::npos) {
      heading.replace(at, sign.size(), name);
    }
  }
  std::vector<std::string> words(1);
  for (const char letter : lower_case(heading)) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::optional<Quantity> quantity_of(const std::vector<std::string>& words) {
  const auto has = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find_first_of(words, names) != words.end();
  };
  if (has({"resistance", "r", "ohm", "ohms", "kohm", "mohm"})) {
    return has({"before", "initial", "start"}) ? Quantity::kBefore : Quantity::kAfter;
  }
  if (has({"read"})) return std::nullopt;
  if (has({"width", "pulsewidth", "duration"}) || (has({"seconds"}) && !has({"time"}))) {
    return Quantity::kSeconds;
  }
  if (has({"voltage", "volt", "volts", "amplitude", "v"})) return Quantity::kVolt;
  return std::nullopt;
}

// Only the last word can be a unit. One in brackets that is not known must not pass for SI.
double scale_of(const std::string& heading, Quantity quantity, const std::string& file) {
  using Units = std::map<std::string, double>;
  Units units{{"ohm", 1}, {"ohms", 1},   {"kohm", 1e3}, {"kohms", 1e3},
              {"k", 1e3}, {"mohm", 1e6}, {"mohms", 1e6}};
  if (quantity == Quantity::kVolt) units = Units{{"v", 1}, {"volt", 1}, {"volts", 1}, {"mv", 1e-3}};
  if (quantity == Quantity::kSeconds) {
    units = Units{{"s", 1},     {"sec", 1},   {"seconds", 1}, {"ms", 1e-3},
                  {"us", 1e-6}, {"ns", 1e-9}, {"ps", 1e-12}};
  }
  if (const auto unit = units.find(words_of(heading).back()); unit != units.end()) {
    return unit->second;
  }
  if (heading.ends_with(')') || heading.ends_with(']')) {
    throw Error("{}: the column \"{}\" has an unknown unit", file, heading);
  }
  return 1;
}

std::map<Quantity, Column> find_columns(const std::vector<std::string>& header,
                                        const std::string& file) {
  std::map<Quantity, Column> columns;
  for (int index = 0; index < std::ssize(header); ++index) {
    const std::optional<Quantity> quantity = quantity_of(words_of(header[index]));
    if (!quantity) continue;
    const auto [known, is_new] =
        columns.emplace(*quantity, Column{index, scale_of(header[index], *quantity, file)});
    if (is_new) continue;
    throw Error(R"({}: the columns "{}" and "{}" seem to hold the same; rename or remove one)",
                file, header[known->second.index], header[index]);
  }
  for (const auto& [quantity, name] :
       {std::pair(Quantity::kVolt, "voltage (V)"), std::pair(Quantity::kSeconds, "width (s)"),
        std::pair(Quantity::kAfter, "resistance (ohm)")}) {
    if (columns.contains(quantity)) continue;
    throw Error(R"({}: no column is headed like "{}"; {})", file, name,
                header.empty() ? "there is no header"
                               : fmt::format("the header is: {}", fmt::join(header, ", ")));
  }
  return columns;
}

}  // namespace

std::vector<PulseRecord> read_pulse_table(const std::filesystem::path& path) {
  constexpr int kMostRows = 1'000'000;
  const NumberTable table(path);
  if (table.rows() > kMostRows) {
    throw Error("{}: has {} rows; the limit is {}", path.string(), table.rows(), kMostRows);
  }
  const std::map<Quantity, Column> columns = find_columns(table.header(), path.string());
  const auto value = [&](int row, Quantity quantity) {
    const Column& column = columns.at(quantity);
    const double number = table.number(row, column.index) * column.scale;
    const auto refuse = [&](const char* expected) {
      return Error("{}: is {:g}, expected {}", table.place(row, column.index), number, expected);
    };
    if (quantity == Quantity::kVolt && std::abs(number) > 20) {
      throw refuse("a voltage within 20 V of 0; name any other unit in the header");
    }
    if (quantity == Quantity::kSeconds && (number < 0 || number > 10)) {
      throw refuse("a width from 0 to 10 s; name any other unit in the header");
    }
    if (quantity >= Quantity::kAfter && number < 1) throw refuse("a resistance of at least 1 ohm");
    return number;
  };
  const bool is_sequence = !columns.contains(Quantity::kBefore);
  std::vector<PulseRecord> records;
  for (int row = is_sequence ? 1 : 0; row < table.rows(); ++row) {
    records.push_back(
        {value(row, Quantity::kVolt), value(row, Quantity::kSeconds),
         is_sequence ? value(row - 1, Quantity::kAfter) : value(row, Quantity::kBefore),
         value(row, Quantity::kAfter)});
  }
  return records;
}

}  // namespace neuristor

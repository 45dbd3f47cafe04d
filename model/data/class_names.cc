#include "model/data/class_names.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/unicode.h"
#include "model/base/warning.h"
#include "model/data/cell_grid.h"

namespace neuristor {
namespace {

constexpr int kMostClasses = 256;
using LabelCounts = std::map<std::string, int>;

LabelCounts count_labels(const LabelledSamples& samples) {
  LabelCounts counts;
  for (const std::string& label : samples.labels) ++counts[label];
  return counts;
}

// "none" and "Inf" are more often classes than gaps.
bool marks_a_gap(const std::string& label) {
  return is_missing_value(label) && !is_one_of(lower_case(label), {"none", "inf", "-", "--"});
}

std::optional<int> own_class(const std::string& label) {
  const double number = number_in_cell(label).value_or(-1);
  if (number < 0 || number >= kMostClasses || number != std::floor(number)) return std::nullopt;
  return static_cast<int>(number);
}

std::string plain_form(const std::string& label) {
  return folded(label.substr(0, label.find_last_not_of('.') + 1));
}

// "Gear" beside "gear" is more often a slip than a class. A and a may be two letters, and 1.1 and
// 1.10 two versions.
void check_lookalikes(const LabelCounts& counts, const std::string& file) {
  std::map<std::string, std::string> by_form;
  for (const auto& [label, count] : counts) {
    const std::optional<double> number = number_in_cell(label);
    const bool is_number = number && std::isalpha(static_cast<unsigned char>(label[0])) == 0;
    const std::string form = is_number ? fmt::to_string(*number) : plain_form(label);
    const auto [other, is_new] = by_form.emplace(form, label);
    if (is_new) continue;
    if (!is_number && form.size() > 2) {
      throw Error(
          "{}: has the labels {} and {}; spell them alike or, if they are two classes, list all in "
          "data.classes",
          file, other->second, label);
    }
    warn(
        "{}: the labels {} and {} were taken as two classes; spell them alike, or list all in "
        "data.classes",
        file, other->second, label);
  }
}

bool is_fraction_label(const LabelCounts::value_type& entry) {
  const double number = number_in_cell(entry.first).value_or(0);
  return number != std::floor(number);
}

void warn_unless_classes(const LabelCounts& counts, const LabelledSamples& samples) {
  constexpr std::size_t kManyClasses = 10;
  std::vector<std::string> lone;
  for (const auto& [label, count] : counts) {
    if (count == 1) lone.push_back(label);
  }
  if (counts.size() == 1) {
    warn("{}: has only one class, {}, so there is nothing to learn; see data.label_column",
         samples.name, counts.begin()->first);
  } else if (counts.size() > kManyClasses && std::ranges::any_of(counts, is_fraction_label)) {
    warn(
        "{}: its {} different labels look like measurements, but each was taken as a class: "
        "Neuristor does no regression; group them into classes, or see data.label_column",
        samples.name, counts.size());
  } else if (!lone.empty()) {
    warn("{}: has only one sample of {} {}; check that it is a class, and no slip or note",
         samples.name, lone.size() == 1 ? "the class" : "each of the classes", short_list(lone));
  }
}

// Empty unless each label is a class's number, and no two are the same one.
std::vector<std::string> names_by_number(const LabelCounts& counts) {
  std::map<int, std::string> typed;
  for (const auto& [label, count] : counts) {
    const std::optional<int> number = own_class(label);
    if (!number || !typed.emplace(*number, label).second) return {};
  }
  std::vector<std::string> names = class_names({}, typed.rbegin()->first + 1);
  for (const auto& [number, label] : typed) names[number] = label;
  return names;
}

// A later file may write 1 for 1.0, or Cat for cat.
int class_of_label(const std::string& label, const std::vector<std::string>& names,
                   const std::string& file) {
  const auto only = [&](auto form) -> std::optional<int> {
    const auto& wanted = form(label);
    if (std::ranges::count(names, wanted, form) != 1) return std::nullopt;
    return std::ranges::find(names, wanted, form) - names.begin();
  };
  std::optional<int> index = only(std::identity());
  if (!index) index = only(composed);
  if (!index && number_in_cell(label)) index = only(number_in_cell);
  if (index) return *index;
  index = only(plain_form);
  if (index) warn("{}: the label {} was taken as {}", file, label, names[*index]);
  return index.value_or(kMostClasses);
}

}  // namespace

std::string join_names(const std::vector<std::string>& names) {
  std::vector<std::string> escaped = names;
  for (std::string& name : escaped) {
    replace_all(name, "\\", "\\\\");
    replace_all(name, "|", "\\|");
  }
  return fmt::to_string(fmt::join(escaped, "|"));
}

std::vector<std::string> split_names(const std::string& list) {
  std::vector<std::string> names(list.empty() ? 0 : 1);
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (list[at] == '|') {
      names.emplace_back();
    } else {
      const bool escapes = list[at] == '\\' && (list[at + 1] == '|' || list[at + 1] == '\\');
      names.back() += list[escapes ? ++at : at];
    }
  }
  return names;
}

std::vector<std::string> class_names(const DataSettings& settings, int outputs) {
  std::vector<std::string> names = split_names(settings.classes);
  while (std::ssize(names) < outputs) names.push_back(std::to_string(names.size()));
  return names;
}

void drop_unlabelled(LabelledSamples& samples, const DataSettings& settings) {
  const LabelCounts counts = count_labels(samples);
  const std::vector<std::string> listed = split_names(settings.classes);
  const bool classes_are_known = settings.record || !listed.empty();
  LabelCounts gaps;
  for (const auto& [label, count] : counts) {
    if (!label.empty() && (!marks_a_gap(label) || std::ranges::count(listed, label) > 0)) continue;
    // NA may be North America, if it is about as common as the other classes.
    if (!label.empty() && !classes_are_known && 2 * std::ssize(counts) * count >= samples.size()) {
      warn("{}: {} was taken as a class, and not as a missing label; data.classes settles it",
           samples.name, label);
      continue;
    }
    gaps.emplace(label, count);
    warn("{}: left out {} whose label is {}", samples.name, counted(count, "sample"),
         label.empty() ? "empty" : label + "; if that is a class, list all in data.classes");
  }
  if (gaps.empty()) return;
  std::vector<int> kept;
  for (int row = 0; row < samples.size(); ++row) {
    if (!gaps.contains(samples.labels[row])) kept.push_back(row);
  }
  if (kept.empty()) throw Error("{}: has no labels; for its classes, use --input", samples.name);
  samples = samples.select(kept);
  if (samples.first_test == samples.size()) samples.first_test.reset();
}

void name_classes(const LabelledSamples& samples, DataSettings& settings) {
  if (!samples.step_labels.empty()) return;  // They are the classes themselves.

  const LabelCounts counts = count_labels(samples);
  if (counts.size() > kMostClasses) {
    throw Error("{}: has {} different labels, and the limit is {}; {}see data.label_column",
                samples.name, counts.size(), kMostClasses,
                std::ranges::any_of(counts, is_fraction_label)
                    ? "Neuristor does no regression, so group them into classes, or "
                    : "");
  }
  warn_unless_classes(counts, samples);
  if (!settings.classes.empty()) return;
  check_lookalikes(counts, samples.name);
  std::vector<std::string> names = names_by_number(counts);
  if (names.empty()) {
    for (const auto& [label, count] : counts) names.push_back(label);
  }
  if (names != class_names({}, static_cast<int>(names.size())))
    settings.classes = join_names(names);
}

std::vector<std::uint8_t> classes_of(const LabelledSamples& samples, const DataSettings& settings) {
  const std::vector<std::string> names = settings.classes.empty() || !samples.step_labels.empty()
                                             ? class_names({}, kMostClasses)
                                             : class_names(settings, 0);
  std::map<std::string, int> known;
  std::vector<std::uint8_t> classes;
  for (const std::string& label : samples.labels) {
    const auto [entry, is_new] = known.emplace(label, 0);
    if (is_new) entry->second = class_of_label(label, names, samples.name);
    if (entry->second >= kMostClasses) {
      throw Error("{}: has the label {:.60}, expected {}", samples.name, label,
                  settings.classes.empty() ? fmt::format("a whole number below {}", kMostClasses)
                                           : fmt::format("one of: {}", fmt::join(names, ", ")));
    }
    classes.push_back(static_cast<std::uint8_t>(entry->second));
  }
  return classes;
}

}  // namespace neuristor

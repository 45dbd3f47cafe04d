#include "model/data/table_columns.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <set>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/base/unicode.h"
#include "model/base/warning.h"
#include "model/data/class_names.h"
#include "model/data/column_kinds.h"

namespace neuristor {
namespace {

using Names = std::vector<std::string>;
using Columns = std::vector<int>;

bool is_position(std::string_view name) {
  return name.size() > 1 && name[0] == '#' &&
         name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

// "Sepal_Length" is "sepal length".
std::string loose_form(std::string_view name) {
  std::string form = folded(name);
  std::erase_if(form, [](char letter) { return letter == ' ' || letter == '_' || letter == '\n'; });
  return form;
}

class ColumnFinder {
 public:
  // A user may type 3 for #3. What a run has stored is never taken so, since 3 may be a heading.
  ColumnFinder(const NumberTable& table, bool takes_bare_numbers)
      : table_(table), names_(column_names(table)) {
    for (int column = 0; column < table.columns(); ++column) {
      exact_[names_[column]] = column;
      const auto [entry, is_new] = loose_.emplace(loose_form(names_[column]), column);
      if (!is_new) entry->second.reset();
    }
    for (int column = 0; column < table.columns(); ++column) {
      exact_.emplace(fmt::format("#{}", column + 1), column);
      if (takes_bare_numbers) exact_.emplace(std::to_string(column + 1), column);
    }
  }

  [[nodiscard]] Columns all() const {
    Columns columns(names_.size());
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
  }

  [[nodiscard]] Names names_of(const Columns& columns) const {
    Names names;
    for (const int column : columns) names.push_back(names_[column]);
    return names;
  }

  [[nodiscard]] std::optional<int> find(const std::string& name) const {
    if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
    const auto found = loose_.find(loose_form(name));
    return found != loose_.end() ? found->second : std::nullopt;
  }

  // Those that are there.
  [[nodiscard]] Columns find_some(const Names& names) const {
    Columns columns;
    for (const std::string& name : names) {
      if (const std::optional<int> column = find(name)) columns.push_back(*column);
    }
    return columns;
  }

  [[nodiscard]] Columns find_all(const Names& names, std::string_view key) const {
    for (const std::string& name : names) {
      if (find(name)) continue;
      throw Error("{}: {} has {}, expected {}a number from 1 to {}", table_.name(), key, name,
                  table_.header().empty()
                      ? ""
                      : fmt::format("a name such as {}, or ", nearest(name, names_)),
                  table_.columns());
    }
    return find_some(names);
  }

  [[nodiscard]] Names label_names(const std::string& setting) const {
    return find(setting) ? Names{setting} : split_names(setting);
  }

 private:
  const NumberTable& table_;
  Names names_;
  std::map<std::string, int> exact_;
  std::map<std::string, std::optional<int>> loose_;
};

void remove(Columns& columns, const Columns& unwanted) {
  const std::set<int> lookup(unwanted.begin(), unwanted.end());
  std::erase_if(columns, [&](int column) { return lookup.contains(column); });
}

// Removes them from `columns`, and gives them.
Columns take_kind(const NumberTable& table, Columns& columns, ColumnKind kind) {
  Columns taken = columns;
  std::erase_if(taken, [&](int column) { return kind_of(table, column) != kind; });
  remove(columns, taken);
  return taken;
}

void leave_out_all_but_numbers(const NumberTable& table, const ColumnFinder& finder,
                               Columns& columns, bool labels_are_guessed) {
  take_kind(table, columns, ColumnKind::kIndex);
  const char* label_key = labels_are_guessed ? "; for labels, set data.label_column" : "";
  if (const Columns ids = take_kind(table, columns, ColumnKind::kLikeIndex); !ids.empty()) {
    warn(
        "{}: left out {}, which seems only to tell the rows apart; data.ignored_columns or "
        "data.input_columns settles it{}",
        table.name(), short_list(finder.names_of(ids)), label_key);
  }
  if (const Columns texts = take_kind(table, columns, ColumnKind::kText); !texts.empty()) {
    warn("{}: left out {}, where most cells are not numbers; data.ignored_columns settles it{}",
         table.name(), short_list(finder.names_of(texts)), label_key);
  }
}

class ColumnMatch {
 public:
  ColumnMatch(const NumberTable& table, const DataSettings& settings, bool needs_labels)
      : table_(table),
        finder_(table, false),
        wanted_(settings.input_columns),
        label_names_(finder_.label_names(settings.label_column)),
        ignored_(settings.ignored_columns),
        has_names_(!std::ranges::all_of(wanted_, is_position)),
        needs_labels_(needs_labels) {}

  ColumnRoles find() {
    // A position means the same only in a table of the same width.
    if (std::cmp_not_equal(table_.columns(),
                           wanted_.size() + label_names_.size() + ignored_.size())) {
      std::erase_if(label_names_, is_position);
      std::erase_if(ignored_, is_position);
      if (std::ranges::any_of(wanted_, is_position)) return by_order();
    }
    const Columns inputs = finder_.find_some(wanted_);
    return inputs.size() == wanted_.size() ? by_name(inputs) : by_order();
  }

 private:
  // Removes them from `rest`.
  Columns take_labels(Columns& rest, bool must_be_there) const {
    Columns labels = finder_.find_some(label_names_);
    if (labels.size() != label_names_.size()) labels.clear();
    if (labels.empty() && must_be_there) labels = guess_label_columns(table_, rest);
    remove(rest, labels);
    return labels;
  }

  [[noreturn]] void refuse_unlabelled() const {
    throw Error("{}: has the inputs, but no labels; for its classes, use --input", table_.name());
  }

  [[nodiscard]] ColumnRoles by_name(const Columns& inputs) const {
    Columns rest = finder_.all();
    remove(rest, inputs);
    remove(rest, finder_.find_some(ignored_));
    take_kind(table_, rest, ColumnKind::kIndex);
    if (needs_labels_ && rest.empty()) refuse_unlabelled();
    const Columns labels = take_labels(rest, needs_labels_);
    if (!rest.empty()) {
      warn("{}: left out {}, which the run was not trained with", table_.name(),
           short_list(finder_.names_of(rest)));
    }
    return {inputs, labels};
  }

  [[nodiscard]] ColumnRoles by_order() const {
    Columns rest = finder_.all();
    remove(rest, finder_.find_some(ignored_));
    if (rest.size() > wanted_.size()) take_kind(table_, rest, ColumnKind::kIndex);
    if (needs_labels_ && rest.size() == wanted_.size() && finder_.find_some(label_names_).empty()) {
      refuse_unlabelled();
    }
    Columns labels = take_labels(rest, needs_labels_);
    if (rest.size() > wanted_.size()) leave_out_all_but_numbers(table_, finder_, rest, false);
    if (labels.empty() && rest.size() == wanted_.size() + 1) labels = take_labels(rest, true);
    check_order(rest);
    if (has_names_) {
      warn("{}: {}, so its columns were taken in their order as {}", table_.name(),
           table_.header().empty() ? "has no header" : "has other names than the run's",
           short_list(wanted_));
    }
    return {rest, labels};
  }

  // A name that is there must be in its place.
  void check_order(const Columns& inputs) const {
    bool fits = inputs.size() == wanted_.size();
    Names absent;
    for (std::size_t at = 0; at < wanted_.size(); ++at) {
      if (is_position(wanted_[at])) continue;
      const std::optional<int> column = finder_.find(wanted_[at]);
      if (!column) absent.push_back(wanted_[at]);
      fits = fits && (!column || *column == inputs[at]);
    }
    if (fits) return;
    if (absent.empty() || table_.header().empty()) {
      throw Error("{}: has {}, but the run takes {}: {}", table_.name(),
                  counted(inputs.size(), "input column"), wanted_.size(), short_list(wanted_));
    }
    throw Error("{}: lacks the {} {}, which the run takes; it has {}", table_.name(),
                absent.size() == 1 ? "column" : "columns", short_list(absent),
                short_list(finder_.names_of(finder_.all())));
  }

  const NumberTable& table_;
  ColumnFinder finder_;
  const Names& wanted_;
  Names label_names_;
  Names ignored_;
  bool has_names_;
  bool needs_labels_;
};

}  // namespace

ColumnRoles choose_columns(const NumberTable& table, DataSettings& settings) {
  if (table.columns() < 2) {
    throw Error("{}: has one column, expected inputs and a label", table.name());
  }
  const ColumnFinder finder(table, true);
  ColumnRoles roles{
      finder.find_all(settings.input_columns, "data.input_columns"),
      finder.find_all(finder.label_names(settings.label_column), "data.label_column")};
  Columns rest = finder.all();
  remove(rest, roles.inputs);
  remove(rest, finder.find_all(settings.ignored_columns, "data.ignored_columns"));
  const bool labels_are_guessed = roles.labels.empty();
  if (labels_are_guessed) roles.labels = guess_label_columns(table, rest);
  remove(rest, roles.labels);
  if (roles.inputs.empty()) {
    leave_out_all_but_numbers(table, finder, rest, labels_are_guessed);
    roles.inputs = rest;
  }
  if (roles.inputs.empty()) throw Error("{}: has no column of numbers for inputs", table.name());
  if (const auto both = std::ranges::find_first_of(roles.inputs, roles.labels);
      both != roles.inputs.end()) {
    throw Error("{}: {} has the labels, so it cannot be in data.input_columns", table.name(),
                finder.names_of({*both})[0]);
  }

  rest = finder.all();
  remove(rest, roles.inputs);
  remove(rest, roles.labels);
  const Names label_names = finder.names_of(roles.labels);
  settings.label_column = label_names.size() == 1 ? label_names[0] : join_names(label_names);
  settings.input_columns = finder.names_of(roles.inputs);
  settings.ignored_columns = finder.names_of(rest);
  return roles;
}

ColumnRoles match_columns(const NumberTable& table, const DataSettings& settings,
                          bool needs_labels) {
  return ColumnMatch(table, settings, needs_labels).find();
}

std::vector<int> value_columns(const NumberTable& table) {
  const ColumnFinder finder(table, false);
  Columns columns = finder.all();
  // Numbers that only happen to count, such as a ramp of voltages, are values.
  const ColumnKind first = kind_of(table, 0);
  const bool has_row_names = first != ColumnKind::kNumbers && !table.has_number(0, 0) &&
                             !is_missing_value(table.text(0, 0));
  if (columns.size() > 1 && (first == ColumnKind::kIndex || has_row_names)) {
    warn("{}: left out the first column, which seems only to tell the rows apart", table.name());
    columns.erase(columns.begin());
  }
  return columns;
}

}  // namespace neuristor

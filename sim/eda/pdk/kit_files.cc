#include "sim/eda/pdk/kit_files.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/base/error.h"
#include "model/base/sorting.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "sim/eda/liberty/ram_reader.h"

namespace neuristor {
namespace {

enum class KitCorner : std::uint8_t { kTypical, kSlow, kFast };

KitCorner corner_of(const fs::path& file) {
  for (const std::string& word : words_in(file.filename().string())) {
    if (is_one_of(word, {"slow", "ss", "worst", "wc"})) return KitCorner::kSlow;
    if (is_one_of(word, {"fast", "ff", "best", "bc"})) return KitCorner::kFast;
  }
  return KitCorner::kTypical;
}

// Kits also keep SPICE models in .lib files.
bool is_liberty(std::string_view text) {
  return std::ranges::any_of(lines_of(text.substr(0, 1 << 16)), [](std::string_view line) {
    constexpr std::string_view kWord = "library";
    return trim(line).starts_with(kWord) && trim(trim(line).substr(kWord.size())).starts_with('(');
  });
}

std::ptrdiff_t count_cells(const LibertyFile& file, bool (*is_wanted)(const LibertyGroup&)) {
  return std::ranges::count_if(file.library.all("cell"), is_wanted);
}

bool is_flip_flop(const LibertyGroup& cell) {
  return is_for_synthesis(cell) && !cell.all("ff").empty();
}

double volts_of(const LibertyFile& file) { return file.library.number("nom_voltage", 0); }
double celsius_of(const LibertyFile& file) { return file.library.number("nom_temperature", 0); }

// Keeps the files of one supply and temperature: those of the flip-flops that come nearest.
void keep_nearest(std::vector<LibertyFile>& files, double wanted_V, double wanted_C) {
  const auto distance = [&](const LibertyFile& file) {
    return std::tuple(count_cells(file, is_flip_flop) == 0, std::abs(volts_of(file) - wanted_V),
                      std::abs(celsius_of(file) - wanted_C));
  };
  if (files.empty()) return;
  const LibertyFile& nearest = *std::ranges::min_element(files, {}, distance);
  std::erase_if(
      files, [kept = std::pair(volts_of(nearest), celsius_of(nearest))](const LibertyFile& file) {
        return std::pair(volts_of(file), celsius_of(file)) != kept;
      });
  sort_by(files, [](const LibertyFile& file) { return -count_cells(file, is_for_synthesis); });
}

void check_is_one_library(const std::vector<LibertyFile>& files, const fs::path& folder) {
  std::vector<std::string> names;
  for (const LibertyFile& file : files) {
    if (count_cells(file, is_flip_flop) > 0 && std::ranges::count(names, file.library.name()) == 0)
      names.push_back(file.library.name());
  }
  if (names.empty())
    throw Error(
        "{}: has no Liberty file (.lib or .lib.gz) of a typical corner with flip-flops; name a "
        "kit's folder, or one file with --liberty",
        folder.string());
  if (names.size() > 1)
    throw Error("{}: has several libraries of cells ({}); name the folder of one", folder.string(),
                short_list(names));
}

std::set<fs::path> files_under(const fs::path& folder) {
  constexpr int kDeepest = 8;
  constexpr std::size_t kMostEntries = 200'000;
  std::set<fs::path> files;
  std::size_t entries = 0;
  using enum fs::directory_options;
  for (fs::recursive_directory_iterator
           entry(folder, follow_directory_symlink | skip_permission_denied),
       end;
       entry != end; ++entry) {
    if (++entries > kMostEntries)
      throw Error("{}: has more than {} files; name the kit's own folder", folder.string(),
                  kMostEntries);
    if (entry.depth() == kDeepest || entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file()) {
      files.insert(entry->path());
    }
  }
  return files;
}

}  // namespace

KitFiles find_kit_files(const fs::path& folder) {
  KitFiles kit;
  std::vector<std::string> other_rams;
  bool has_rams = false;
  for (const fs::path& path : files_under(folder)) {
    fs::path name = lower_case(path.filename().string());
    if (name.extension() == ".gz") name = name.stem();
    if (name.extension() == ".lef") kit.lefs.push_back(path);
    if (name.extension() != ".lib" || corner_of(name) == KitCorner::kFast) continue;
    const std::string text = read_liberty_text(path);
    if (!is_liberty(text)) continue;
    LibertyFile file = parse_liberty(text, path);
    const bool is_ram = count_cells(file, is_two_port_ram) > 0;
    has_rams = has_rams || is_ram;
    if (is_ram || count_cells(file, is_for_synthesis) + count_cells(file, is_clock_gate) > 0) {
      (corner_of(name) == KitCorner::kSlow ? kit.slow : kit.typical).push_back(std::move(file));
    } else if (count_cells(file, [](const LibertyGroup& cell) {
                 return !cell.all("memory").empty();
               }) > 0) {
      other_rams.push_back(path.filename().string());
    }
  }
  if (!has_rams && !other_rams.empty())
    warn(
        "{}: the RAMs in {} are not used, since the core needs two ports, named as in IHP's macros",
        folder.string(), short_list(other_rams));
  keep_nearest(kit.typical, 0, 25);
  check_is_one_library(kit.typical, folder);
  keep_nearest(kit.slow, 0.9 * volts_of(kit.typical.front()), 125);
  return kit;
}

}  // namespace neuristor

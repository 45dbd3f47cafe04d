#include "sim/eda/pdk/lef.h"

#include <sstream>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/byte_source.h"

namespace neuristor {

// Tools write one statement to a line. A pin is at the middle of its first rectangle.
void read_lef(const fs::path& file, Outlines& outlines) {
  constexpr std::size_t kLimitBytes = std::size_t{512} << 20;
  constexpr double kLargest_um = 1e4;
  const std::string text = decode_text(read_unzipped(file, kLimitBytes), file.string());
  std::string macro;
  std::string pin;
  int number = 0;
  for (const std::string_view line : lines_of(text)) {
    ++number;
    std::istringstream words{std::string(line.substr(0, line.find('#')))};
    std::string word;
    words >> word;
    word = lower_case(word);
    if (word == "macro") words >> macro;
    if (macro.empty()) continue;
    if (word == "pin") words >> pin;
    if (word == "end" && words >> word && word == macro) macro.clear();
    if (word == "size") {
      Outline& outline = outlines[macro];
      words >> outline.width_um >> word >> outline.height_um;
      if (!words || std::min(outline.width_um, outline.height_um) <= 0 ||
          std::max(outline.width_um, outline.height_um) > kLargest_um)
        throw Error("{}:{}: expected SIZE width BY height, each above 0 and up to {} um",
                    file.string(), number, kLargest_um);
    }
    Point low;
    Point high;
    if (word == "rect" && !pin.empty() && outlines.contains(macro) &&
        words >> low.x_um >> low.y_um >> high.x_um >> high.y_um) {
      outlines[macro].pins[pin] = {(low.x_um + high.x_um) / 2, (low.y_um + high.y_um) / 2};
      pin.clear();
    }
  }
}

}  // namespace neuristor

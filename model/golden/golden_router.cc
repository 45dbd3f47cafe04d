#include "model/golden/golden_router.h"

namespace neuristor {

GoldenRouter::GoldenRouter(const CoreVariant& variant, const Registers& registers)
    : variant_(variant),
      registers_(registers),
      table_(power_of_2(variant.projection_bits)),
      sources_(registers.populations.size()) {}

void GoldenRouter::take_code(Word population, Word index, Word code) {
  std::vector<Word>& codes = sources_[population].codes;
  codes.resize(index);
  codes.push_back(code);
}

void GoldenRouter::end_map(Word population) {
  const PopulationRegisters& own = registers_.populations[population];
  Source& source = sources_[population];
  const UnpooledCodes codes{source.codes, own.last_x + 1, variant_.padded(own.last_column + 1),
                            variant_.grid_bits > 1 ? own.pool_side() : 1,
                            (own.pool >> spec::kGridPoolMaxBit) != 0};
  const Word width = codes.width / codes.pool;
  const Word height = (own.last_y + 1) / codes.pool;
  Map& map = source.maps.emplace_front((own.last_column * own.plane) + (width * height));
  for (Word column = 0; column <= own.last_column; ++column) {
    for (Word place = 0; place < width * height; ++place)
      map[(column * own.plane) + place] = codes.pooled(column, place / width, place % width);
  }
  if (std::ssize(source.maps) > Word{1} << own.depth_shift) source.maps.pop_back();
  if (population == registers_.last_layer + 1) ++steps_done_;
}

// Null where it gives zeros.
const GoldenRouter::Map* GoldenRouter::map_for(const ProjectionRegisters& projection,
                                               const SlotOrder& slot) const {
  if (projection.delay > steps_done_ || (projection.population == 0 && !slot.injects()))
    return nullptr;
  const bool has_this_step = projection.population <= slot.layer();
  return &sources_[projection.population].maps.at(projection.delay - (has_this_step ? 0 : 1));
}

// For the position (y, x). A run ends with a line of the kernel, or with a group.
void GoldenRouter::add_rows(const ProjectionRegisters& projection, const Map* map, Word y, Word x,
                            std::vector<RowGroup>& groups) const {
  const Word top = (y * projection.stride_y) - projection.padding_y;
  const Word left = (x * projection.stride_x) - projection.padding_x;
  for (Word channel = 0; channel <= projection.last_channel; ++channel) {
    for (Word line = top; line <= top + projection.kernel_last_y; ++line) {
      const bool has_codes = map != nullptr && line >= 0 && line <= projection.last_y;
      const Word first = (channel * projection.plane) + (line * (projection.last_x + 1));
      for (Word place = left; place <= left + projection.kernel_last_x; ++place) {
        if (const RowGroup& last = groups.back(); last.lanes == variant_.lanes()) {
          groups.push_back({last.layer, last.index + 1});
        } else if (place == left && last.lanes > 0) {
          ++groups.back().runs;
        }
        const bool is_inside = has_codes && place >= 0 && place <= projection.last_x;
        RowGroup& group = groups.back();
        group.codes[group.lanes++] = is_inside ? static_cast<int>(map->at(first + place)) : 0;
      }
    }
  }
}

std::vector<RowGroup> GoldenRouter::scan(const SlotOrder& slot) const {
  const PopulationRegisters& target = registers_.populations[slot.layer() + 1];
  std::vector<RowGroup> groups;
  for (Word y = 0; y <= target.last_y; ++y) {
    for (Word x = 0; x <= target.last_x; ++x) {
      groups.push_back({slot.layer()});
      for (Word index = target.first_projection;; ++index) {
        const ProjectionRegisters& projection = table_[low_bits(index, variant_.projection_bits)];
        add_rows(projection, map_for(projection, slot), y, x, groups);
        if (projection.ends_layer != 0) break;
      }
      groups.back().ends_position = true;
    }
  }
  return groups;
}

}  // namespace neuristor

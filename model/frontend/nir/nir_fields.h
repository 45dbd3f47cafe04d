// Reads one node's fields, and spells out what its writer left out or gave in short.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "model/base/error.h"
#include "model/hdf5/hdf5_tree.h"

namespace neuristor {

using Shape = std::vector<int>;

// Throws an Error past the limit of a node's size.
[[nodiscard]] int size_of(const Shape& shape, std::string_view place);

// Each reader throws an Error, which names the node, for a field that is missing or unfit.
class NirFields {
 public:
  // Borrows the node's datasets, and changes them to their full form.
  NirFields(Hdf5Datasets& fields, std::string place) : fields_(fields), place_(std::move(place)) {}

  [[nodiscard]] std::string type() const { return text("type"); }
  [[nodiscard]] const std::string& place() const { return place_; }
  [[nodiscard]] bool has(const std::string& name) const;
  // Empty unless the field is a text.
  [[nodiscard]] std::string text(const std::string& name) const;

  [[nodiscard]] const Hdf5Dataset& numbers(const std::string& name) const;
  [[nodiscard]] std::vector<int> integers(const std::string& name, int lowest) const;
  [[nodiscard]] int integer(const std::string& name, int lowest, int usual);
  // Down and across. One number serves both or, for a line, leaves `usual` to the first.
  [[nodiscard]] std::array<int, 2> pair(const std::string& name, int lowest, int usual,
                                        bool is_line);
  // From one value for all, one for each channel, or one each.
  [[nodiscard]] Eigen::ArrayXd each(const std::string& name, const Shape& shape,
                                    std::optional<double> usual = std::nullopt);
  // The same, where infinity has a meaning.
  [[nodiscard]] Eigen::ArrayXd each_unbounded(const std::string& name, const Shape& shape,
                                              std::optional<double> usual = std::nullopt);
  // The same again, above 0.
  [[nodiscard]] Eigen::ArrayXd each_time(const std::string& name, const Shape& shape);

  void set(const std::string& name, Hdf5Dataset value) { fields_[name] = std::move(value); }

 private:
  [[nodiscard]] const Hdf5Dataset& checked(const std::string& name, bool may_be_infinite) const;
  [[nodiscard]] Eigen::ArrayXd spread(const std::string& name, Hdf5Dataset field,
                                      const Shape& shape);

  Hdf5Datasets& fields_;
  std::string place_;
};

}  // namespace neuristor

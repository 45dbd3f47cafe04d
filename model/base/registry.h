// Models that an experiment chooses by name, and the settings that they declare.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {

// Registering it makes it a key of every experiment.
struct Parameter {
  const char* key;  // "section.name"
  union {
    double default_value;
    double usual;  // Its name in the first release.
  };
  double lowest;
  double highest;
};

class Parameters {
 public:
  [[nodiscard]] double operator[](const Parameter& parameter) const {
    const auto found = values_.find(parameter.key);
    return found == values_.end() ? parameter.default_value : found->second;
  }
  [[nodiscard]] float as_float(const Parameter& parameter) const {
    return static_cast<float>((*this)[parameter]);
  }
  // Stays valid for as long as this object does.
  [[nodiscard]] double& slot(const Parameter& parameter) {
    return values_.try_emplace(parameter.key, parameter.default_value).first->second;
  }

 private:
  std::map<std::string, double> values_;
};

// A model registers itself with a constant of this type. Each type of factory is one family.
template <typename Factory>
class Registration {
 public:
  Registration(const char* name, Factory factory,
               std::initializer_list<Parameter> parameters = {}) noexcept {
    models().emplace(name, Model{factory, parameters});
  }

  [[nodiscard]] static std::vector<std::string> names() {
    std::vector<std::string> all;
    for (const auto& [name, model] : models()) all.push_back(name);
    return all;
  }

  [[nodiscard]] static std::vector<Parameter> parameters() {
    std::vector<Parameter> all;
    for (const auto& [name, model] : models()) {
      all.insert(all.end(), model.parameters.begin(), model.parameters.end());
    }
    return all;
  }

  // The model that declares a key, which is in lower case.
  [[nodiscard]] static std::optional<std::string> owner_of(const std::string& key) {
    for (const auto& [name, model] : models()) {
      for (const Parameter& parameter : model.parameters) {
        if (lower_case(parameter.key) == key) return name;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] static bool contains(const std::string& name) { return models().contains(name); }

  // Throws an Error for an unknown name.
  [[nodiscard]] static Factory find(const std::string& name) {
    const auto found = models().find(name);
    if (found == models().end()) {
      throw Error("unknown model {}; did you mean {}?", name, nearest(name, names()));
    }
    return found->second.factory;
  }

 private:
  struct Model {
    Factory factory;
    std::vector<Parameter> parameters;
  };

  static std::map<std::string, Model>& models() {
    static std::map<std::string, Model> by_name;
    return by_name;
  }
};

}  // namespace neuristor

// What each type of NIR node does, and the shape that it gives.
#pragma once

#include <optional>

#include "model/backend/nodes/node_graph.h"
#include "model/frontend/nir/nir_fields.h"
#include "model/ir/weights.h"

namespace neuristor {

struct BuiltNode {
  NodeFunction function;
  Shape shape;
};

// `input` is the shape that reaches the node. A node with weights adds its matrix to `weights`.
// Throws an Error for an unknown type, or fields that do not fit the input.
[[nodiscard]] BuiltNode build_node(NirFields& fields, const Shape& input, Weights& weights);

// The shape of the input that a node's own fields call for, if they say.
[[nodiscard]] std::optional<Shape> stated_input(NirFields& fields);

}  // namespace neuristor

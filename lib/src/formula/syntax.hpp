// A formula as typed: a tree that is the same in every precision.
#pragma once

#include <string_view>
#include <vector>

#include "formula/operation.hpp"
#include "formula/scanner.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb::formula {

inline constexpr std::size_t max_length = 1 << 20;
inline constexpr int max_depth = 200;
/// Of numbers, variables and operations, once every sum and prod is written out.
inline constexpr double max_unrolled_size = 1e7;

/// A run such as a + b − c is one node, so the tree is no deeper than the formula's nesting.
struct Syntax {
  enum class Kind {
    literal,   ///< The token's text.
    pi,        ///<
    e,         ///<
    integer,   ///< `number`.
    counter,   ///< The counter of the enclosing loop `number`; the outermost is 0.
    named,     ///< The scope's constant `number`.
    variable,  ///< The coordinate on axis `number`.
    element,   ///< x[operand].
    call,      ///< `operation` of the one operand.
    chain,     ///< The operands from left to right, each attached by its `link`.
    loop,      ///< `operation` over operand 2, as a counter runs from operand 0 to operand 1.
  };

  Kind kind = Kind::literal;
  Token token;
  int number = 0;
  Operation operation = Operation::constant;
  Operation link = Operation::constant;
  std::vector<Syntax> operands;
};

/// The tree refers to `formula`, which must outlive it. With dim = 0 there are no variables.
Syntax parse(std::string_view formula, int dim, const FormulaScope& scope = {});

}  // namespace hypercheb::formula

// A formula as typed: a tree that is the same in every precision.
#pragma once

#include <string_view>
#include <vector>

#include "formula/builtins.hpp"
#include "formula/scanner.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb::formula {

inline constexpr std::size_t max_length = 1 << 20;
inline constexpr int max_depth = 200;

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
    power,     ///< Operand 0 to the power of operand 1.
    bessel,    ///< `operation`, of the order in operand 0, at operand 1.
    defined,   ///< `definition`, with the operands for a, b and c.
    choice,    ///< Operand 1 where operand 0 is not zero, and elsewhere operand 2.
    chain,     ///< The operands from left to right, each attached by its `link`.
    loop,      ///< `operation` over operand 2, as a counter runs from operand 0 to operand 1.
  };

  Kind kind = Kind::literal;
  Token token;
  int number = 0;
  Operation operation = Operation::constant;
  Operation link = Operation::constant;
  bool is_bracketed = false;
  std::string_view definition;
  std::vector<Syntax> operands;
};

/// With dim = 0 there are no variables.
Syntax parse(std::string_view formula, int dim, const FormulaScope& scope);

}  // namespace hypercheb::formula

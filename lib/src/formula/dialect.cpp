#include "formula/dialect.hpp"

#include <fmt/format.h>

#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

using Kind = Syntax::Kind;

struct Marks {
  bool of_python = false;  ///< A module, as in np.sin.
  bool of_matlab = false;  ///< One of .* ./ .^
  bool of_either = false;  ///< Such as 2.*x, where the number has taken the point.
};

Marks marks_of(std::string_view formula) {
  Marks marks;
  if (formula.find('.') == std::string_view::npos) return marks;
  for (Token t = scan(formula, 0); t.kind != Token::Kind::end; t = scan(formula, t.end)) {
    if (t.text.find('.') == std::string::npos) continue;
    marks.of_python = marks.of_python || t.kind == Token::Kind::name;
    marks.of_matlab = marks.of_matlab || t.kind == Token::Kind::symbol;
    marks.of_either =
        marks.of_either || (t.text.ends_with('.') && formula.find_first_of("*/^", t.end) == t.end);
  }
  return marks;
}

/// The first node that `holds` of, or null.
template <class Predicate>
const Syntax* find(const Syntax& tree, const Predicate& holds) {
  if (holds(tree)) return &tree;
  for (const Syntax& operand : tree.operands) {
    if (const Syntax* found = find(operand, holds)) return found;
  }
  return nullptr;
}

bool is_plain_sinc(const Syntax& tree) {
  return tree.kind == Kind::call && tree.operation == Operation::sinc;
}

/// a^b^c or a^-b^c, without brackets.
bool is_tower(const Syntax& tree) {
  const auto is_power = [](const Syntax& node) { return node.kind == Kind::power; };
  if (!is_power(tree)) return false;
  const Syntax* exponent = &tree.operands[1];
  while (exponent->operation == Operation::negate && !exponent->is_bracketed) {
    exponent = exponent->operands.data();
  }
  return is_power(*exponent) && !exponent->is_bracketed;
}

/// The k of x[k], if it is a plain number.
std::optional<double> literal_subscript(const Syntax& tree) {
  if (tree.kind != Kind::element || tree.operands[0].kind != Kind::literal) return {};
  return parse_real<double>(tree.operands[0].token.text);
}

/// An x[k] that could be counted from 0 or from 1. An x[0] or an x[Q] would tell which.
const Syntax* doubtful_element(const Syntax& tree, int dim) {
  const auto tells = [&](const Syntax& node) {
    return literal_subscript(node) == 0 || literal_subscript(node) >= dim;
  };
  return find(tree, tells) != nullptr
             ? nullptr
             : find(tree, [](const Syntax& node) { return literal_subscript(node).has_value(); });
}

}  // namespace

void refuse_foreign_meanings(const Syntax& tree, std::string_view formula, int dim) {
  const auto refuse = [&](const Syntax* place, std::string_view cause) {
    if (place != nullptr) throw InputError(marked(cause, formula, place->token.place));
  };
  const Marks marks = marks_of(formula);
  if (marks.of_python || marks.of_matlab || marks.of_either) {
    refuse(find(tree, is_plain_sinc),
           "sinc(a) is sin(a)/a here, but sin(pi*a)/(pi*a) in NumPy and MATLAB; write np.sinc(a) "
           "for theirs, or np.sinc(a/pi) for sin(a)/a");
  }
  if (marks.of_matlab) {
    refuse(find(tree, is_tower),
           "a^b^c is a^(b^c) here, but (a^b)^c in MATLAB; write the brackets");
  }
  if (marks.of_python) {
    refuse(doubtful_element(tree, dim),
           "x[1] is the first variable here, but the second in Python; write x1 for the first, x2 "
           "for the second, and so on");
  }
}

}  // namespace hypercheb::formula

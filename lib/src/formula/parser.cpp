// Recursive descent on the grammar
//
//   comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
//   sum        = product {("+" | "-") product}
//   product    = factor {("*" | "/") factor}
//   factor     = ("+" | "-") factor | primary [("^" | "**") factor]
//   primary    = number | name | "x" "[" comparison "]" | name "(" arguments ")"
//              | "(" comparison ")"
//
// Every cycle of it passes through `factor`, which counts the depth.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

#include "formula/advice.hpp"
#include "formula/names.hpp"
#include "formula/syntax.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

using Kind = Syntax::Kind;
using Op = Operation;
using Spelling = std::pair<std::string_view, Operation>;

// clang-format off
constexpr auto comparisons = std::to_array<Spelling>({
    {"<", Op::less}, {"<=", Op::less_equal}, {">", Op::greater}, {">=", Op::greater_equal},
    {"==", Op::equal}, {"!=", Op::not_equal}});
constexpr auto additions = std::to_array<Spelling>({{"+", Op::add}, {"-", Op::subtract}});
constexpr auto multiplications = std::to_array<Spelling>({{"*", Op::multiply}, {"/", Op::divide}});
constexpr auto loops = std::to_array<Spelling>({{"sum", Op::add}, {"prod", Op::multiply}});
constexpr auto functions = std::to_array<Spelling>({
    {"sin", Op::sin}, {"cos", Op::cos}, {"tan", Op::tan}, {"exp", Op::exp}, {"log", Op::log},
    {"sqrt", Op::sqrt}, {"abs", Op::abs}, {"min", Op::min}, {"max", Op::max},
    {"asin", Op::asin}, {"acos", Op::acos}, {"atan", Op::atan}, {"atan2", Op::atan2},
    {"sinh", Op::sinh}, {"cosh", Op::cosh}, {"tanh", Op::tanh},
    {"asinh", Op::asinh}, {"acosh", Op::acosh}, {"atanh", Op::atanh},
    {"erf", Op::erf}, {"erfc", Op::erfc}, {"floor", Op::floor}, {"ceil", Op::ceil},
    {"round", Op::round}, {"sign", Op::sign}, {"cbrt", Op::cbrt}, {"pow", Op::power},
    {"expm1", Op::expm1}, {"log1p", Op::log1p}, {"log2", Op::log2}, {"log10", Op::log10},
    {"ln", Op::log}, {"arcsin", Op::asin}, {"arccos", Op::acos}, {"arctan", Op::atan}});
// clang-format on
constexpr std::array<std::string_view, 3> constants{"pi", "e", "Q"};

std::optional<Operation> find(std::span<const Spelling> spellings, std::string_view word) {
  const auto found = std::ranges::find(spellings, word, &Spelling::first);
  return found == spellings.end() ? std::nullopt : std::optional(found->second);
}

/// 1, 2, 3 for x, y, z, and k for xk; −1 if k is too large to hold.
std::optional<int> variable_number(std::string_view word) {
  if (word == "x" || word == "y" || word == "z") return word[0] - 'x' + 1;
  return subscript_of(word);
}

std::string quoted(const Token& token) {
  return token.kind == Token::Kind::end ? "the end" : fmt::format("'{}'", token.text.substr(0, 40));
}

class Parser {
 public:
  Parser(std::string_view formula, int dim, const FormulaScope& scope)
      : formula_(formula), dim_(dim), scope_(scope), next_(scan(formula, 0)) {}

  Syntax whole() {
    if (next_.kind == Token::Kind::end) fail(next_, "the formula is empty");
    Syntax tree = comparison();
    if (next_.text == ")" || next_.text == "]") {
      fail(next_, fmt::format("unbalanced bracket: this {} closes nothing", quoted(next_)));
    }
    if (next_.kind != Token::Kind::end) fail_for_operator("the end");
    return tree;
  }

 private:
  [[noreturn]] void fail(const Token& token, std::string_view cause) const {
    throw InputError(marked(cause, formula_, token.place));
  }

  [[noreturn]] void fail_for_operator(std::string_view alternative) const {
    const bool is_operand = next_.kind != Token::Kind::symbol || next_.text == "(";
    fail(next_, fmt::format("expected an operator or {}, but found {}{}", alternative,
                            quoted(next_), is_operand ? "; a product needs its *" : ""));
  }

  Token take() { return std::exchange(next_, scan(formula_, next_.place + next_.text.size())); }

  bool accept(std::string_view symbol) {
    if (next_.text != symbol) return false;
    take();
    return true;
  }

  void close(const Token& opening, std::string_view closing) {
    if (accept(closing)) return;
    if (next_.kind != Token::Kind::end) fail_for_operator(fmt::format("'{}'", closing));
    fail(opening, fmt::format("unbalanced bracket: this {} is never closed", quoted(opening)));
  }

  static void append(Syntax& parent, Syntax operand, Operation link = Op::constant) {
    operand.link = link;
    parent.operands.push_back(std::move(operand));
  }

  static Syntax start_chain(Syntax first) {
    Syntax chain{.kind = Kind::chain, .token = first.token};
    append(chain, std::move(first));
    return chain;
  }

  Syntax chain(std::span<const Spelling> links, Syntax (Parser::*operand)()) {
    Syntax result = (this->*operand)();
    if (find(links, next_.text)) result = start_chain(std::move(result));
    while (const auto link = find(links, next_.text)) {
      if (*link >= Op::less && result.operands.size() > 1) {
        fail(next_, "comparisons do not chain; write (a < b)*(b < c)");
      }
      take();
      append(result, (this->*operand)(), *link);
    }
    return result;
  }

  Syntax comparison() { return chain(comparisons, &Parser::sum); }
  Syntax sum() { return chain(additions, &Parser::product); }
  Syntax product() { return chain(multiplications, &Parser::factor); }

  Syntax factor() {
    if (depth_++ > max_depth) {
      throw LimitError(marked(fmt::format("nested more than {} levels deep; flatten it", max_depth),
                              formula_, next_.place));
    }
    Syntax result;
    if (next_.text == "-") {
      result = {.kind = Kind::call, .token = take(), .operation = Op::negate};
      append(result, factor());
    } else if (accept("+")) {
      result = factor();
    } else {
      result = primary();
      if (accept("^") || accept("**")) {
        result = start_chain(std::move(result));
        append(result, factor(), Op::power);
      }
    }
    --depth_;
    return result;
  }

  Syntax primary() {
    if (next_.kind == Token::Kind::number) return {.kind = Kind::literal, .token = take()};
    if (next_.kind == Token::Kind::name) return named(take());
    if (next_.text != "(") {
      fail(next_, fmt::format("expected a number, a name or '(', but found {}", quoted(next_)));
    }
    const Token opening = take();
    Syntax inside = comparison();
    close(opening, ")");
    return inside;
  }

  std::optional<Syntax> users_name(const Token& name) const {
    if (name.text == "x" && next_.text == "[") return {};
    const auto among = [&](const auto& names, Kind kind, auto... key) -> std::optional<Syntax> {
      const auto found = std::ranges::find(names, name.text, key...);
      if (found == names.end()) return {};
      return Syntax{kind, name, static_cast<int>(found - names.begin())};
    };
    if (auto counter = among(counters_, Kind::counter)) return counter;
    if (auto variable = among(scope_.variables, Kind::variable)) return variable;
    return among(scope_.constants, Kind::named, &NamedConstants::value_type::first);
  }

  Syntax named(const Token& name) {
    if (const auto own = users_name(name)) return *own;
    if (name.text == "pi") return {.kind = Kind::pi, .token = name};
    if (name.text == "e") return {.kind = Kind::e, .token = name};
    if (const auto operation = find(functions, name.text)) return call(name, *operation);
    if (name.text == "i" && scope_.axis) return {Kind::integer, name, *scope_.axis + 1};
    if (name.text == "t" && scope_.has_time) return {Kind::variable, name, dim_};
    if (!is_reserved(name.text)) fail(name, unknown_name(name));
    if (dim_ == 0) {
      fail(name, fmt::format("a constant is needed, so {} has no value", quoted(name)));
    }
    if (const auto operation = find(loops, name.text)) return loop(name, *operation);
    if (const auto number = variable_number(name.text)) return variable(name, *number);
    return {Kind::integer, name, dim_};
  }

  Syntax variable(const Token& name, int number) {
    if (name.text == "x" && next_.text == "[") {
      const Token opening = take();
      Syntax element{.kind = Kind::element, .token = name};
      append(element, comparison());
      close(opening, "]");
      return element;
    }
    if (number < 1 || number > dim_) {
      fail(name, fmt::format("there is no variable {} in dimension {}; {}", quoted(name), dim_,
                             variables()));
    }
    return {Kind::variable, name, number - 1};
  }

  Token open_arguments(const Token& name) {
    if (next_.text != "(") fail(next_, fmt::format("expected '(' after {}", quoted(name)));
    return take();
  }

  Syntax call(const Token& name, Operation operation) {
    const Token opening = open_arguments(name);
    const int needed = operand_count(operation);
    Syntax result{needed == 1 ? Kind::call : Kind::chain, name, 0, operation};
    do {
      append(result, comparison(), operation);
    } while (accept(","));
    close(opening, ")");
    const bool takes_more = operation == Op::min || operation == Op::max;
    const auto given = std::ssize(result.operands);
    if (given < needed || (given > needed && !takes_more)) {
      fail(name, fmt::format("{} takes {}{}, not {}", quoted(name), takes_more ? "at least " : "",
                             needed == 1 ? "1 argument" : "2 arguments", given));
    }
    return result;
  }

  /// sum(i, term) or sum(i, first, last, term).
  Syntax loop(const Token& name, Operation operation) {
    const Token opening = open_arguments(name);
    const std::string usage =
        fmt::format("write {0}(i, x[i]) or {0}(i, first, last, x[i])", name.text);
    if (next_.kind != Token::Kind::name || is_reserved(next_.text)) {
      fail(next_, fmt::format("expected an unused name for the counter, but found {}; {}",
                              quoted(next_), usage));
    }
    counters_.push_back(take().text);
    Syntax result{Kind::loop, name, 0, operation};
    while (accept(",")) append(result, comparison());
    counters_.pop_back();
    close(opening, ")");
    if (result.operands.size() == 1) {
      result.operands.insert(result.operands.begin(),
                             {{Kind::integer, name, 1}, {Kind::integer, name, dim_}});
    }
    if (result.operands.size() != 3) fail(name, "wrong number of arguments; " + usage);
    return result;
  }

  bool is_reserved(std::string_view word) const {
    return find(functions, word) || find(loops, word) || variable_number(word) ||
           std::ranges::count(constants, word) > 0 || std::ranges::count(counters_, word) > 0;
  }

  std::string variables() const {
    if (!scope_.variables.empty()) {
      return fmt::format("the variables are {}", fmt::join(scope_.variables, ", "));
    }
    return dim_ == 1 ? "the only variable is x1, or x"
                     : fmt::format("the variables are x1 to x{}", dim_);
  }

  Vocabulary vocabulary() const {
    Vocabulary known{.values = {"pi"}, .counters = counters_};
    for (int axis = 0; axis < std::min(dim_, 3); ++axis) known.values.emplace_back(1, 'x' + axis);
    for (int axis = 0; axis < dim_; ++axis) known.values.push_back(fmt::format("x{}", axis + 1));
    known.values.insert(known.values.end(), counters_.begin(), counters_.end());
    for (const Spelling& spelling : functions) known.functions.push_back(spelling.first);
    for (const Spelling& spelling : loops) known.functions.push_back(spelling.first);
    return known;
  }

  std::string unknown_name(const Token& name) const {
    const bool is_called = next_.text == "(";
    const Vocabulary known = vocabulary();
    std::string advice = advice_for(name.text, is_called, known);
    if (advice.empty()) {
      advice = is_called   ? fmt::format("the functions are {}", fmt::join(known.functions, ", "))
               : dim_ == 0 ? "the constants are pi and e"
                           : variables() + ", and a counter exists only inside its sum or prod";
    }
    return fmt::format("unknown name {}; {}", quoted(name), advice);
  }

  std::string_view formula_;
  int dim_;
  const FormulaScope& scope_;
  Token next_;
  int depth_ = 0;
  std::vector<std::string_view> counters_;
};

/// An upper bound, since no loop has more than dim turns.
double unrolled_size(const Syntax& tree, std::string_view formula, int dim) {
  double size = tree.kind == Kind::chain ? static_cast<double>(tree.operands.size() - 1) : 1;
  for (const Syntax& operand : tree.operands) {
    const double once = unrolled_size(operand, formula, dim);
    size += tree.kind == Kind::loop && &operand == &tree.operands.back() ? dim * (once + 1) : once;
  }
  if (size <= max_unrolled_size) return size;
  throw LimitError(
      marked(fmt::format("written out in dimension {}, this has over {:.0f} terms and operations; "
                         "nest fewer sums and products",
                         dim, max_unrolled_size),
             formula, tree.token.place));
}

}  // namespace

Syntax parse(std::string_view formula, int dim, const FormulaScope& scope) {
  if (formula.size() > max_length) {
    throw LimitError(fmt::format(
        "the formula has {} characters, and the limit is {} (1 MB); shorten it with sum or prod",
        formula.size(), max_length));
  }
  Syntax tree = Parser(formula, dim, scope).whole();
  unrolled_size(tree, formula, dim);
  return tree;
}

}  // namespace hypercheb::formula

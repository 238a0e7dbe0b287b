// Recursive descent on the grammar
//
//   comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
//   sum        = product {("+" | "-") product}
//   product    = factor {("*" | "/") factor}
//   factor     = ("+" | "-") factor | "√" primary | primary [("^" | "**") factor | superscript]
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

#include "base/text.hpp"
#include "formula/advice.hpp"
#include "formula/dialect.hpp"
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
constexpr auto multiplications = std::to_array<Spelling>({
    {"*", Op::multiply}, {".*", Op::multiply}, {"/", Op::divide}, {"./", Op::divide}});
constexpr auto powers = std::to_array<Spelling>({
    {"^", Op::power}, {"**", Op::power}, {".^", Op::power}});
constexpr auto loops = std::to_array<Spelling>({{"sum", Op::add}, {"prod", Op::multiply}});
// clang-format on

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
  if (token.kind == Token::Kind::superscript) return "a raised number";
  return token.kind == Token::Kind::end ? "the end"
                                        : fmt::format("'{}'", printable(token.text, 40));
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
    const std::string advice = advice_for_operator(before_last_, last_, next_);
    fail(next_, fmt::format("expected an operator or {}, but found {}{}{}", alternative,
                            quoted(next_), advice.empty() ? "" : "; ", advice));
  }

  Token take() {
    before_last_ = std::exchange(last_, std::exchange(next_, scan(formula_, next_.end)));
    return last_;
  }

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
      if (is_comparison(*link) && result.operands.size() > 1) {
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
      result = next_.text == "√" ? root() : power();
    }
    --depth_;
    return result;
  }

  Syntax root() {
    Syntax result{.kind = Kind::call, .token = take(), .operation = Op::sqrt};
    append(result, primary());
    if (find(powers, next_.text) || next_.kind == Token::Kind::superscript) {
      fail(next_, "this power could be inside the root or outside; write sqrt(a^2) or sqrt(a)^2");
    }
    return result;
  }

  Syntax power() {
    Syntax base = primary();
    const bool is_raised = next_.kind == Token::Kind::superscript;
    if (!is_raised && !find(powers, next_.text)) return base;
    Syntax result{.kind = Kind::power, .token = base.token};
    append(result, std::move(base));
    const Token sign = take();
    append(result, is_raised ? Syntax{.kind = Kind::literal, .token = sign} : factor());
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
    inside.is_bracketed = true;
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
    if (const auto own = users_name(name)) {
      if (next_.text == "(" && find_builtin(QualifiedName(name.text)) != nullptr) {
        fail(name, fmt::format("your name {0} hides that function; write {1}*(...) for a product, "
                               "or math.{1}(...) for the function",
                               quoted(name), name.text));
      }
      return *own;
    }
    const QualifiedName qualified(name.text);
    if (!qualified.module.empty()) check_module(name, qualified);
    if (qualified.word == "pi" || name.text == "π") return {.kind = Kind::pi, .token = name};
    if (qualified.word == "e") return {.kind = Kind::e, .token = name};
    if (name.text == "i" && scope_.axis) return {Kind::integer, name, *scope_.axis + 1};
    if (name.text == "t" && scope_.has_time) return {Kind::variable, name, dim_};
    if (name.text == "if" || qualified.word == "where") return choice(name);
    if (const Builtin* function = find_builtin(qualified)) return call(name, *function);
    if (const auto operation = find(loops, name.text)) return loop(name, *operation);
    const std::optional<int> number = variable_number(name.text);
    if (!number && name.text != "Q") fail(name, unknown_name(name));
    // Beside named variables, a stray x, y or z is one that was not declared.
    if (number && name.text.size() == 1 && !scope_.variables.empty() && next_.text != "[") {
      fail(name, fmt::format("unknown name {}; {}", quoted(name), variables()));
    }
    if (dim_ == 0) {
      fail(name, fmt::format("a constant is needed, so {} has no value", quoted(name)));
    }
    return number ? variable(name, *number) : Syntax{Kind::integer, name, dim_};
  }

  void check_module(const Token& name, const QualifiedName& qualified) const {
    if (!qualified.has_known_module()) {
      fail(name, fmt::format("unknown module in {}; the modules are np, numpy, math, special and "
                             "scipy.special",
                             quoted(name)));
    }
    if (const std::string_view advice = reworded(reductions, qualified.word); !advice.empty()) {
      fail(name, fmt::format("{} works on an array; write {}", quoted(name), advice));
    }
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
    if (next_.text == "(") return take();
    const bool has_power = next_.kind == Token::Kind::superscript || find(powers, next_.text);
    fail(next_, fmt::format("expected '(' after the function {}; {}", quoted(name),
                            has_power ? fmt::format("write a power as {}(a)^2", name.text)
                                      : "if it is a parameter, give its value with `let`"));
  }

  /// Each is attached by the node's operation.
  Syntax with_arguments(Syntax node, int needed, bool takes_more = false) {
    const Token opening = open_arguments(node.token);
    do {
      append(node, comparison(), node.operation);
    } while (accept(","));
    close(opening, ")");
    const auto given = std::ssize(node.operands);
    if (given < needed || (given > needed && !takes_more)) {
      fail(node.token,
           fmt::format("{} takes {}{} argument{}, not {}", quoted(node.token),
                       takes_more ? "at least " : "", needed, needed == 1 ? "" : "s", given));
    }
    return node;
  }

  Syntax choice(const Token& name) { return with_arguments({Kind::choice, name}, 3); }

  Syntax call(const Token& name, const Builtin& function) {
    const Kind kind = !function.definition.empty()    ? Kind::defined
                      : is_bessel(function.operation) ? Kind::bessel
                      : function.arity == 1           ? Kind::call
                                                      : Kind::chain;
    // NumPy's third argument is where the result goes.
    const bool takes_more = name.text == "min" || name.text == "max";
    return with_arguments({.kind = kind,
                           .token = name,
                           .operation = function.operation,
                           .definition = function.definition},
                          function.arity, takes_more);
  }

  /// sum(i, term) or sum(i, first, last, term).
  Syntax loop(const Token& name, Operation operation) {
    const Token opening = open_arguments(name);
    const std::string usage =
        fmt::format("write {0}(i, x[i]) or {0}(i, first, last, x[i])", name.text);
    const Token counter = take();
    if (!may_count(counter) || next_.text != ",") {
      fail(counter, fmt::format("expected an unused name for the counter, but found {}; {}",
                                quoted(counter), usage));
    }
    counters_.push_back(counter.text);
    Syntax result{Kind::loop, name, 0, operation};
    while (accept(",")) append(result, comparison());
    counters_.pop_back();
    close(opening, ")");
    if (result.operands.size() == 1) {
      if (dim_ == 0)
        fail(name, "a constant is needed, so this has no axes to run over; give limits");
      result.operands.insert(result.operands.begin(),
                             {{Kind::integer, name, 1}, {Kind::integer, name, dim_}});
    }
    if (result.operands.size() != 3) fail(name, "wrong number of arguments; " + usage);
    return result;
  }

  /// A variable may not, since sum(x, x^2) would seem to run over its entries.
  bool may_count(const Token& name) const {
    const bool is_variable = std::ranges::count(scope_.variables, name.text) > 0 ||
                             (variable_number(name.text) && !name.text.starts_with("x_"));
    return name.kind == Token::Kind::name && is_name(name.text) && !is_variable &&
           name.text != "Q" && std::ranges::count(counters_, name.text) == 0;
  }

  std::string variables() const {
    if (!scope_.variables.empty()) {
      return fmt::format("the variables are {}", fmt::join(scope_.variables, ", "));
    }
    return dim_ == 1 ? "the only variable is x1, or x"
                     : fmt::format("the variables are x1 to x{}", dim_);
  }

  Vocabulary vocabulary() const {
    Vocabulary known{.values = {"pi", "π"}, .counters = counters_, .functions = builtin_names()};
    const int letters = scope_.variables.empty() ? std::min(dim_, 3) : 0;
    for (int axis = 0; axis < letters; ++axis) known.values.emplace_back(1, 'x' + axis);
    for (int axis = 0; axis < dim_; ++axis) known.values.push_back(fmt::format("x{}", axis + 1));
    known.values.insert(known.values.end(), counters_.begin(), counters_.end());
    known.values.insert(known.values.end(), scope_.variables.begin(), scope_.variables.end());
    for (const auto& [name, value] : scope_.constants) known.values.push_back(name);
    known.functions.insert(known.functions.end(), {"if", "sum", "prod"});
    return known;
  }

  /// `name` is the last token taken.
  std::string unknown_name(const Token& name) const {
    const bool is_called = next_.text == "(";
    const Vocabulary known = vocabulary();
    std::string advice = advice_for(QualifiedName(name.text).word, before_last_, is_called, known);
    if (advice.empty() && is_called) {
      advice = fmt::format("the functions are {}", fmt::join(known.functions, ", "));
    } else if (advice.empty()) {
      advice = dim_ == 0 ? "the constants are pi and e"
                         : variables() + ", a counter exists only inside its sum or prod";
      advice += ", and `let` names a constant";
    }
    return fmt::format("unknown name {}; {}", quoted(name), advice);
  }

  std::string_view formula_;
  int dim_;
  const FormulaScope& scope_;
  Token next_, last_, before_last_;
  int depth_ = 0;
  std::vector<std::string> counters_;
};

}  // namespace

Syntax parse(std::string_view formula, int dim, const FormulaScope& scope) {
  if (formula.size() > max_length) {
    throw LimitError(fmt::format(
        "the formula has {} characters, and the limit is {} (1 MB); shorten it with sum or prod",
        formula.size(), max_length));
  }
  Syntax tree = Parser(formula, dim, scope).whole();
  refuse_foreign_meanings(tree, formula, dim);
  return tree;
}

}  // namespace hypercheb::formula

#include "targets.hpp"

#include <array>
#include <stdexcept>

#include "../unit/scratch_file.hpp"
#include "approximation/model/reply.hpp"
#include "files/delimited.hpp"
#include "files/input_bytes.hpp"
#include "files/text_file.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "hypercheb/formula/formula.hpp"
#include "hypercheb/io/problem_file.hpp"
#include "io/tables/named_columns.hpp"
#include "papers/named_problems.hpp"
#include "study/plan.hpp"

namespace hypercheb::fuzz {
namespace {

void read_formula(const std::string& text) {
  Formula(text, 3).function<double>().values(Matrix<double>::Constant(2, 3, 0.5));
}

/// Text, gzip or a NumPy array, read as samples and then as points of their fit.
void read_table(std::string_view bytes) {
  const PointTable<double> table = parse_point_table<double>(
      unpacked(std::string(bytes), "input"), "input", static_cast<int>(bytes.size() % 3));
  const ColumnChoice samples = choose_sample_columns(table, {});
  for (const std::vector<Index>& columns : {samples.inputs, samples.outputs}) {
    const Matrix<double> numbers = table.numbers(columns);
    if (numbers.size() == 0 || !numbers.allFinite()) {
      throw std::logic_error("a bad table was accepted");
    }
  }
  const VariableNames names = names_of_columns(table, samples);
  if (!names.inputs.empty()) choose_point_columns(table, {.dim = names.inputs.size()}, names);
}

void read_study(const std::string& text) {
  const pipeline::Study study = pipeline::parse_study(text, "input.toml", {});
  pipeline::Plan plan;
  for (const pipeline::Table& table : study.tables) {
    // A case that names problem files would have the fuzzer open whatever path it makes up.
    const pipeline::Case& first = table.cases.front();
    if (!pipeline::is_problem_file(first.settings.text("problems", ""))) {
      plan.add_case(table, first);
    }
  }
}

void read_problem_of_any_kind(const std::string& text) {
  const bool has_time = text.find("time") != std::string::npos;
  validate(has_time ? parse_heat_problem(text).problem : parse_problem(text).problem);
}

void read_law(const std::string& text) {
  const RandomInput<double> input = parse_input<double>(text);
  if (InputLaw<double>(input.law.text()) != input.law)
    throw std::logic_error("a law changed in its text");
  box_of<double>({input});
}

std::optional<std::string> spelling(std::string_view number) {
  const std::optional<double> x = parse_field<double>(number);
  return x && std::isfinite(*x) ? std::optional(to_text(*x)) : std::nullopt;
}

/// What a model prints for two points, which comes in two pieces.
void read_reply(std::string_view bytes) {
  model::Runs runs({{"x1"}}, {}, spelling);
  const std::array<std::string, 2> points{"0", "1"};
  model::Reply reply(points, runs);
  if (reply.read(bytes.substr(0, bytes.size() / 2))) reply.read(bytes.substr(bytes.size() / 2));
  reply.end(0);
  if (!reply.fault().empty()) throw InputError(reply.fault());
  if (runs.size() != 2) throw std::logic_error("a reply lost a run without a fault");
}

/// The journal of a model of two inputs.
void read_runs(std::string_view bytes) {
  const test::ScratchFile file{std::string(bytes)};
  const model::Runs runs({{"x1", "x2"}}, file.path, spelling);
}

}  // namespace

bool feed(std::string_view target, std::string_view bytes) {
  set_memory_budget(5e8);
  try {
    if (target == "formula") {
      read_formula(std::string(bytes));
    } else if (target == "law") {
      read_law(std::string(bytes));
    } else if (target == "point_table") {
      read_table(bytes);
    } else if (target == "problem") {
      read_problem_of_any_kind(decode_text(std::string(bytes)));
    } else if (target == "random_problem") {
      parse_random_problem(decode_text(std::string(bytes)));
    } else if (target == "reply") {
      read_reply(bytes);
    } else if (target == "runs") {
      read_runs(bytes);
    } else if (target == "study") {
      read_study(decode_text(std::string(bytes)));
    } else {
      throw std::logic_error("there is no such target");
    }
  } catch (const Error&) {
    return false;
  }
  return true;
}

}  // namespace hypercheb::fuzz

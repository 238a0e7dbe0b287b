#include "targets.hpp"

#include <stdexcept>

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

}  // namespace

bool feed(std::string_view target, std::string_view bytes) {
  set_memory_budget(5e8);
  try {
    if (target == "formula") {
      read_formula(std::string(bytes));
    } else if (target == "point_table") {
      read_table(bytes);
    } else if (target == "problem") {
      validate(parse_problem(decode_text(std::string(bytes))).problem);
    } else if (target == "random_problem") {
      parse_random_problem(decode_text(std::string(bytes)));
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

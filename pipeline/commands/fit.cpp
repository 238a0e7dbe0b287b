#include "requests/fit.hpp"

#include "base/precision.hpp"
#include "cli/options.hpp"
#include "cli/questions.hpp"
#include "commands/commands.hpp"
#include "output/describe.hpp"
#include "requests/fit_table.hpp"

namespace hypercheb::pipeline {
namespace {

std::vector<Option> model_options() {
  return {{"model", "COMMAND",
           "Instead, a program: it reads a CSV table of points, and prints a row for each"},
          {"runs", "FILE", "A CSV file that keeps each run of the model, so that none is repeated"},
          {"jobs", "N", "Batches of the model to run at once (default 1)", Option::value, 'j'},
          {"launcher", "PREFIX", "Shell words to put before each batch, such as 'srun -N1 -n1'"},
          {"batch_size", "N", "The most points in a batch (default 256)"}};
}

std::vector<Option> table_options() {
  return {{"data", "FILE", "Instead, a table: a point and then its value in each row"},
          {"x_columns", "A,B", "Its columns that hold the coordinates, by name or number"},
          {"y_columns", "U,V", "Its columns that hold the outputs (default: the last)"}};
}

template <Real T>
Field<T> fit_given(const Settings& settings, Results& results) {
  if (!settings.has("data")) return fit_function<T>(settings);
  const TableJob<T> job = read_table_job<T>(settings, settings.text("data"));
  describe_reading(job.table.reading, true, results);
  return job.fit();
}

Exit run_fit(const Settings& settings) {
  if (settings.has("data") + settings.has("function") + settings.has("model") != 1) {
    throw InputError("give either --function or --data, or else --model; --help has an example");
  }
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const Questions<T> questions(settings);
    Results results;
    const Field<T> f = fit_given<T>(settings, results);
    if (settings.has("output")) save(settings.text("output"), f);
    const Matrix<T> points = read_at(settings, f.box());
    describe_outputs(f, results, [&](const Field<T>& output, Results& own) {
      describe_values(settings, output, points, own);
      describe_fit(output, own);
      questions.answer(output, own);
    });
    results.print(settings);
    return worst_accuracy(f).missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command fit_command() {
  return {"fit", "Approximate and integrate a formula, a table of samples or a program",
          "hypercheb fit --dim 5 --box 0:1 --function 'exp(-sum(i, x[i]^2))' --at 0.5 -o f.h5",
          concatenated(
              {{{"function", "FORMULA",
                 "The function, in x1..xQ; or NAME=FORMULA for each of several outputs",
                 Option::repeated}},
               table_options(),
               model_options(),
               {option::dim,
                option::box,
                option::variable,
                option::let,
                option::tolerance,
                option::max_samples,
                {"method", "NAME", "The form: auto (default), sparse or train"},
                {"cover", "WHERE",
                 "Where the tolerance must hold: box (default), or bulk for typical points"},
                option::breakpoint},
               set_options(),
               rule_options(),
               question_options(),
               {{"basis", "NAME", "Of the saved coefficients: chebyshev (default) or legendre"},
                option::precision,
                option::check_rounding,
                option::at,
                option::gradient,
                option::output,
                option::json}}),
          run_fit};
}

}  // namespace hypercheb::pipeline

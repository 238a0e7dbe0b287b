#include "cli/options.hpp"
#include "output/results.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

Exit generate_indices(const Settings& settings) {
  const std::string& output = settings.text("output");
  const SetDefinition definition = read_set_definition(settings);
  const Precision precision = read_precision(settings);
  const IndexSet indices(definition);
  save(output, indices, precision, {parameters_of(definition)});

  Results results;
  results.add_count("size", indices.size());
  results.print(settings);
  return Exit::done;
}

}  // namespace

Command generate_indices_stage() {
  return {"generate-indices", "Stage 1: choose the basis, a set of multi-indices",
          "hypercheb generate-indices --dim 3 --level 15 -o indices.h5",
          concatenated({{option::dim},
                        set_options(),
                        {{"precision", "P",
                          "The default of the next stage: single, double (default) or quad"},
                         option::output,
                         option::json}}),
          generate_indices};
}

}  // namespace hypercheb::pipeline

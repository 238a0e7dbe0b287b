#include "base/names.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {
namespace {

Exit measure(const Settings& flags) {
  const std::string& output = flags.text("output");
  const Experiment& experiment = find_experiment(flags.text("kind"));
  Settings settings("a case of kind " + flags.text("kind"), "");
  Provenance provenance{{{"experiment", flags.text("kind")}}};
  for (const std::string& assignment : flags.all("set")) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) flags.refuse("set", "needs KEY=VALUE");
    const std::string key = assignment.substr(0, equals), value = assignment.substr(equals + 1);
    find_name("key", key, experiment.keys);
    settings.add(key, value);
    if (key != "problems") provenance.parameters[key] = value;  // That one may hold paths.
  }

  Inputs inputs;
  for (const std::string& path : flags.all("inputs")) {
    provenance = inputs.emplace_back(path).inherited_by(provenance);
  }
  Artifact artifact("measurements", read_precision(settings), provenance);
  put_measurements(artifact, experiment.measure(settings, inputs));
  artifact.write(output);
  return Exit::done;
}

}  // namespace

Command measure_command() {
  return {"measure",
          "Compute the cells of one case of a study, as reproduce does",
          "hypercheb measure approximation quadrature.h5 --set functions=f1,f2 -o cells.h5",
          {{"kind", "KIND", "The kind of table", Option::positional},
           {"inputs", "ARTIFACT", "The artifacts of the case", Option::positionals},
           {"set", "KEY=VALUE", "A setting of the case; repeatable", Option::repeated},
           option::output},
          measure};
}

}  // namespace hypercheb::pipeline

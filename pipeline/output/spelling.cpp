#include "output/spelling.hpp"

#include <vector>

#include "base/text.hpp"

namespace hypercheb::pipeline {
namespace {

/// The options that messages name. Other words in backquotes are a user's, and stay as they are.
constexpr std::string_view known_options =
    " axes basis batch_size box breakpoint cells check_points check_rounding combine "
    "correlation_length count covariance cover data diffusion dim dirichlet distribution drift "
    "exact "
    "exceeds flux growth initial jobs launcher let level max_iterations max_samples mean median "
    "memory_budget method model modes neumann order periodic points precision preconditioner "
    "quantile reaction robin runs samples seed shells source time tolerance variable variance "
    "x_columns y_columns ";

/// For "name" or "name=value"; empty if that is no option.
std::string spelt(std::string_view words) {
  const std::string name(words.substr(0, words.find('=')));
  if (name.find(' ') != name.npos || known_options.find(' ' + name + ' ') == name.npos) return "";
  const std::string value = replace_all(std::string(words.substr(name.size())), "=", " ");
  if (name == "check_points") return "--at" + value;
  return flag_of(name == "memory_budget" ? "max_memory" : name) + value;
}

}  // namespace

std::string flag_of(std::string_view name) {
  return "--" + replace_all(std::string(name), "_", "-");
}

std::string with_flags(std::string_view message) {
  const std::vector<std::string_view> pieces = split(message, '`');
  std::string text(pieces[0]);
  for (std::size_t k = 1; k < pieces.size(); ++k) {
    const std::string flag = k + 1 < pieces.size() ? spelt(pieces[k]) : "";
    text.append(flag.empty() ? "`" : flag).append(pieces[flag.empty() ? k : ++k]);
  }
  return text;
}

}  // namespace hypercheb::pipeline

#include "cli/words.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "files/text_file.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::pipeline {
namespace {

using Words = std::vector<std::string>;

bool takes_value(const std::string& flag, const std::vector<Option>& options) {
  return std::ranges::any_of(options, [&](const Option& option) {
    return (option.form == Option::value || option.form == Option::repeated) &&
           (flag == flag_of(option.name) || (!flag.empty() && flag == option.alias) ||
            flag == std::string{'-', option.letter});
  });
}

Words lines_of(const std::string& path) {
  const std::string text = read_text(path);
  Words lines;
  for (const std::string_view line : split(text, '\n')) {
    if (!line.empty()) lines.emplace_back(line);
  }
  return lines;
}

/// A flag's value is never taken for a flag, whatever it looks like.
void append(const Words& words, const std::vector<Option>& options, bool from_file, Words& ready) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--") {
      ready.insert(ready.end(), word, words.end());
      return;
    }
    const std::size_t equals = word->starts_with("--") ? word->find('=') : std::string::npos;
    const std::string flag = word->substr(0, equals);
    const bool joined = equals != std::string::npos;
    if (!takes_value(flag, options) || (!joined && word + 1 == words.end())) {
      ready.push_back(*word);
      continue;
    }
    const std::string value = joined ? word->substr(equals + 1) : *++word;
    if (flag != flag_of(arguments_file.name) && joined && !value.empty()) {
      ready.push_back(*word);
    } else if (flag != flag_of(arguments_file.name)) {
      ready.insert(ready.end(), {flag, value});
    } else if (from_file) {
      throw InputError("a file of --arguments cannot name another; put all in one");
    } else {
      ready.insert(ready.end(), {flag, value});
      append(lines_of(value), options, true, ready);
    }
  }
}

}  // namespace

Words prepare_words(std::span<char*> words, const std::vector<Option>& options) {
  Words ready;
  append({words.begin(), words.end()}, options, false, ready);
  return ready;
}

}  // namespace hypercheb::pipeline

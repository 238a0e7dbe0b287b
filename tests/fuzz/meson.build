fuzz_targets = static_library('fuzz_targets', 'targets.cpp', include_directories: private_headers, dependencies: pipeline_dep, override_options: light, build_by_default: false)
replay = executable('replay', 'replay.cpp', link_with: fuzz_targets, dependencies: [pipeline_dep, hypercheb_dep], override_options: light, build_by_default: false)
test('fuzz-inputs', replay, args: meson.current_source_dir() / 'inputs', suite: 'unit')

# scripts/sanitize configures the build that this needs.
if '-fsanitize=fuzzer-no-link' in get_option('cpp_args')
  executable('fuzzer', 'fuzzer.cpp', link_with: fuzz_targets, dependencies: [pipeline_dep, hypercheb_dep], link_args: '-fsanitize=fuzzer')
endif

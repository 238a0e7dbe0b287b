# Programs written against a release, which are never edited. A new warning must not fail them.
pinned_client = executable(
  'client-1.0',
  '1.0/approximation.cpp',
  '1.0/foundations.cpp',
  '1.0/graded.cpp',
  '1.0/main.cpp',
  '1.0/poisson.cpp',
  '1.0/stochastic.cpp',
  dependencies: hypercheb_dep,
  override_options: ['optimization=0', 'werror=false'],
  build_by_default: false,
)
test('client-1.0', pinned_client, suite: 'pinned', timeout: 600, env: ['OMP_WAIT_POLICY=passive'])

if pytest.found()
  test(
    'commands',
    pytest,
    args: pytest_arguments + meson.current_source_dir(),
    env: pytest_environment,
    depends: programs,
    suite: 'pinned',
    is_parallel: false,
    timeout: 900,
  )
endif

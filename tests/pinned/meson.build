# Programs written against a release, which are never edited. A new warning must not fail them.
clients = {
  '1.0': ['approximation', 'foundations', 'graded', 'main', 'poisson', 'stochastic'],
  '1.1': ['equations', 'files', 'fits', 'main'],
}
foreach release, names : clients
  sources = []
  foreach name : names
    sources += release / name + '.cpp'
  endforeach
  client = executable(
    'client-' + release,
    sources,
    dependencies: hypercheb_dep,
    override_options: ['optimization=0', 'werror=false'],
    build_by_default: false,
  )
  test('client-' + release, client, suite: 'pinned', timeout: 600, env: ['OMP_WAIT_POLICY=passive'])
endforeach

if pytest.found()
  test(
    'commands',
    pytest,
    args: pytest_arguments + meson.current_source_dir(),
    env: pytest_environment,
    depends: [programs, python_package],
    suite: 'pinned',
    timeout: 900,
  )
endif

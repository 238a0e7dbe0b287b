# A program that uses the library beside its own HDF5, FFTW and OpenMP, and libraries to preload.
host = executable(
  'host',
  'host.cpp',
  dependencies: [hypercheb_dep, hdf5, fftw, openmp, openblas, dependency('threads')],
  override_options: ['optimization=0'],
  build_by_default: false,
)
mocks = []
foreach name : ['pthread_openblas', 'same_process_id', 'sync_log'] + (mpi.found() ? ['mpi_without_threads'] : [])
  mocks += shared_module(name, 'mocks' / name + '.cpp', name_prefix: '', build_by_default: false)
endforeach

if pytest.found()
  test(
    'guest',
    pytest,
    args: pytest_arguments + [meson.current_source_dir()],
    env: pytest_environment + {'PYTHONPATH': meson.project_source_root() / 'tests/pipeline'},
    depends: [programs, host, mocks],
    timeout: 1800,
  )
endif

# A study starts hundreds of programs, and the shared HDF5 brings curl and thirty more libraries into
# each. So where there are archives of HDF5 and LAPACKE, the programs hold their own copies of both,
# and of our library. The shared libhypercheb keeps the shared HDF5, which is its host's too.
program_library = hypercheb_dep
wanted = get_option('static_programs')
if wanted.disabled()
  subdir_done()
endif

static_hdf5 = compiler.find_library('hdf5_serial', static: true, required: false)
if not static_hdf5.found()
  static_hdf5 = compiler.find_library('hdf5', static: true, required: false)
endif
own_hdf5 = [
  hdf5.partial_dependency(compile_args: true, includes: true),
  static_hdf5,
  zlib,
  compiler.find_library('sz', required: false),
  dependency('dl'),
  dependency('threads'),
]

# The archive must be the HDF5 of our headers, and need nothing else.
probe = '''
#include <hdf5.h>
int main() {
  unsigned major = 0, minor = 0, release = 0;
  H5get_libversion(&major, &minor, &release);
  const bool is_same = major == H5_VERS_MAJOR && minor == H5_VERS_MINOR && release == H5_VERS_RELEASE;
  return is_same && H5Pclose(H5Pcreate(H5P_FILE_ACCESS)) >= 0 ? 0 : 1;
}'''
works = false
if static_hdf5.found() and meson.can_run_host_binaries()
  outcome = compiler.run(probe, dependencies: own_hdf5, name: 'static HDF5')
  works = outcome.compiled() and outcome.returncode() == 0
endif
if not works
  assert(wanted.auto(), 'static_programs needs a libhdf5.a that links without curl; install one, or disable it')
  subdir_done()
endif

static_lapacke = compiler.find_library('lapacke', static: true, required: false)
program_library = declare_dependency(
  link_with: static_library(
    'hypercheb-objects',
    objects: [libhypercheb.extract_all_objects(recursive: false), kernels.extract_all_objects(recursive: false)],
    build_by_default: ships_programs,
  ),
  dependencies: [static_lapacke.found() ? static_lapacke : lapacke] + own_hdf5 + public_dependencies + common_dependencies,
)

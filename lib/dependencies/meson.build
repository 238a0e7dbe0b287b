eigen = dependency('eigen3', version: '>=3.4', include_type: 'system')
boost = dependency('boost', version: '>=1.74', include_type: 'system')
fmt = dependency('fmt', version: '>=9')
openmp = dependency('openmp')
compiler.has_header('Spectra/SymEigsSolver.h', dependencies: eigen, required: true)
xxhash = dependency('libxxhash', version: '>=0.8')  # Before that, XXH3 gave other hashes.
json = dependency('nlohmann_json', include_type: 'system')
tomlplusplus = dependency('tomlplusplus', version: '>=3.1', include_type: 'system')
nlopt = dependency('nlopt', version: '>=2.6')
zlib = dependency('zlib')
fftw = dependency('fftw3', version: '>=3.3.5', required: get_option('fftw'))

openblas = dependency('openblas', required: false, include_type: 'system')
if not openblas.found()
  # Fedora has no openblas.pc, names the OpenMP build openblaso, and gives the headers a folder.
  openblas = compiler.find_library('openblaso', required: false)
  if not openblas.found()
    openblas = compiler.find_library('openblas')
  endif
  if import('fs').is_dir('/usr/include/openblas')
    openblas = declare_dependency(dependencies: openblas, compile_args: '-isystem/usr/include/openblas')
  endif
endif
lapacke = dependency('lapacke', required: false)
if not lapacke.found() and not compiler.has_function('LAPACKE_dgesdd', dependencies: openblas)
  lapacke = compiler.find_library('lapacke')
endif

# Debian keeps each build of OpenBLAS in a folder of its own, and by default loads the pthread one.
openblas_folder = openblas.type_name() == 'pkgconfig' ? openblas.get_variable('libdir', default_value: '') : ''
openblas_rpath = openblas_folder.contains('/openblas-') ? openblas_folder : ''

hdf5 = dependency('hdf5', method: 'pkg-config', required: false, include_type: 'system')
if not hdf5.found()
  hdf5 = compiler.find_library('hdf5', has_headers: 'hdf5.h')  # conda-forge has no hdf5.pc.
endif
hdf5_version = []
foreach part : ['MAJOR', 'MINOR', 'RELEASE']
  hdf5_version += compiler.get_define('H5_VERS_' + part, prefix: '#include <H5public.h>', dependencies: hdf5)
endforeach
hdf5_version = '.'.join(hdf5_version)
if hdf5_version.version_compare('<1.10.7') or hdf5_version == '1.12.0'
  error('HDF5', hdf5_version, 'is too old; use 1.10.7 or later, but not 1.12.0, which came before it')
endif

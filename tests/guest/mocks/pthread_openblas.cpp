// Makes OpenBLAS pass for its pthread build, with a pool of four.
namespace {

int pool = 4;

}  // namespace

extern "C" {
int openblas_get_parallel() { return 1; }
int openblas_get_num_threads() { return pool; }
void openblas_set_num_threads(int threads) { pool = threads; }
}

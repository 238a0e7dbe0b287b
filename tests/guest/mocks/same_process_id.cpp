// As in containers, where each program may be process 1.
extern "C" int getpid() { return 1; }

/* libgeomfpop itself. It loads the engine that suits the processor from its own folder, and passes each call on to that.

   The engine holds a .NET runtime, which aborts its host if it cannot start. So all that it needs is settled here first. */
#define _GNU_SOURCE
#include "geomfpop.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifndef SIGRTMIN
/* The runtime pauses its threads with SIGRTMIN, and with this signal where there is none. */
#define SIGRTMIN SIGUSR1
#endif

static struct {
  geomfpop_call *(*start)(const geomfpop_request *);
  const geomfpop_answer *(*wait)(geomfpop_call *, int32_t);
  int32_t (*end)(geomfpop_call *);
} engine;

/* It guards the loading, and the three variables below. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_loaded;

/* How many engines this process has, counting those that it inherited through a fork. */
static int engines;
static struct sigaction hosts_pause_action;

/* Why the calling thread's last call could not start. Such a call is NULL. */
static _Thread_local char reason[PATH_MAX + 512];
static _Thread_local geomfpop_answer refusal;

static bool refuse(enum geomfpop_status status, const char *problem, const char *detail) {
  snprintf(reason, sizeof reason, "%s%s", problem, detail);
  refusal = (geomfpop_answer){.status = status, .messages = reason};
  return false;
}

/* A build for a newer processor would abort. GEOMFPOP_LEVEL asks for an older one, and every level gives the same bits. */
static const char *level(void) {
#ifdef __x86_64__
  const char *asked = getenv("GEOMFPOP_LEVEL");
  bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
              __builtin_cpu_supports("bmi2") && !(asked && strcmp(asked, "base") == 0);
  bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd") &&
                __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
                !(asked && strcmp(asked, "x86-64-v3") == 0);
  if (avx2)
    return avx512 ? "x86-64-v4" : "x86-64-v3";
#endif
  return "base";
}

/* Makes an empty file that can be loaded as a library, and writes its path. On Linux, /tmp may forbid that. */
static int create_unnamed_file(char *path) {
#ifdef __linux__
  const unsigned close_on_exec = 1;
  int file = (int)syscall(SYS_memfd_create, "geomfpop", close_on_exec);
  /* dlopen knows libraries by their paths, so each copy gets one more slash. */
  snprintf(path, PATH_MAX, "/proc/self/fd%.*s%d", engines, "////////////////////////////////", file);
  return file;
#else
  snprintf(path, PATH_MAX, "/tmp/geomfpop-XXXXXX");
  return mkstemp(path);
#endif
}

/* A fork leaves a runtime without its threads, and perhaps with their locks held. A copy of the file is a new runtime. */
static void *open_copy(const char *path) {
  char copy_path[PATH_MAX];
  char buffer[1 << 14];
  int source = open(path, O_RDONLY | O_CLOEXEC);
  int copy = create_unnamed_file(copy_path);
  ssize_t bytes;
  do
    bytes = read(source, buffer, sizeof buffer);
  while (bytes > 0 && write(copy, buffer, (size_t)bytes) == bytes);
  void *library = bytes == 0 ? dlopen(copy_path, RTLD_NOW | RTLD_LOCAL) : NULL;
  unlink(copy_path);
  close(copy);
  close(source);
  return library;
}

/* The runtime reserves its whole heap when it starts. Under "ulimit -v", it is told to take half of what is left. */
static bool fit_address_space(void) {
  const size_t least = (size_t)512 << 20;
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return true;
  for (size_t bytes = limit.rlim_cur; bytes >= least; bytes -= bytes / 8) {
    void *space = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (space == MAP_FAILED)
      continue;
    munmap(space, bytes);
    char hexadecimal[32];
    snprintf(hexadecimal, sizeof hexadecimal, "%zx", (bytes / 2) & ~(((size_t)32 << 20) - 1));
    return setenv("DOTNET_GCHeapHardLimit", hexadecimal, 1) == 0;
  }
  return refuse(GEOMFPOP_OUT_OF_MEMORY, "the engine needs 512 MiB of address space. Raise the limit of 'ulimit -v'.", "");
}

static void *do_nothing(void *argument) { return argument; }

/* The runtime starts one thread of its own. */
static bool can_start_thread(void) {
  pthread_t thread;
  return (pthread_create(&thread, NULL, do_nothing, NULL) == 0 && pthread_join(thread, NULL) == 0) ||
         refuse(GEOMFPOP_FAULT, "the engine cannot start a thread. Raise the limit of 'ulimit -u'.", "");
}

/* The runtime starts at the first call into it. It would make the host ignore SIGPIPE, and its thread must not be given the
   signals that the host handles. */
static void start_runtime(void) {
  sigset_t blocked, hosts_mask;
  sigfillset(&blocked);
  sigdelset(&blocked, SIGRTMIN);
  sigdelset(&blocked, SIGSEGV);
  struct sigaction hosts_pipe_action;
  sigaction(SIGPIPE, NULL, &hosts_pipe_action);
  if (engines++ == 0)
    sigaction(SIGRTMIN, NULL, &hosts_pause_action);
  else
    sigaction(SIGRTMIN, &hosts_pause_action, NULL);
  pthread_sigmask(SIG_BLOCK, &blocked, &hosts_mask);
  engine.end(NULL);
  pthread_sigmask(SIG_SETMASK, &hosts_mask, NULL);
  sigaction(SIGPIPE, &hosts_pipe_action, NULL);
}

static bool load(void) {
  Dl_info self;
  char path[PATH_MAX];
  dladdr(&engine, &self);
  const char *slash = strrchr(self.dli_fname, '/');
  snprintf(path, sizeof path, "%.*sengine-%s.so", slash ? (int)(slash - self.dli_fname) + 1 : 0, self.dli_fname, level());
  dlerror();
  void *library = engines == 0 ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : open_copy(path);
  if (!library) {
    const char *error = dlerror();
    return refuse(GEOMFPOP_FAULT, "the engine cannot be loaded, so install the package again: ", error ? error : strerror(errno));
  }

  *(void **)&engine.start = dlsym(library, "geomfpop_engine_start");
  *(void **)&engine.wait = dlsym(library, "geomfpop_engine_wait");
  *(void **)&engine.end = dlsym(library, "geomfpop_engine_end");
  bool had_heap_limit = getenv("DOTNET_GCHeapHardLimit") != NULL;
  if (!can_start_thread() || (!had_heap_limit && !fit_address_space()))
    return false;
  start_runtime();
  if (!had_heap_limit)
    unsetenv("DOTNET_GCHeapHardLimit");
  return true;
}

static void before_fork(void) { pthread_mutex_lock(&lock); }

static void after_fork_in_parent(void) { pthread_mutex_unlock(&lock); }

static void after_fork_in_child(void) {
  is_loaded = false;
  pthread_mutex_unlock(&lock);
}

__attribute__((constructor)) static void watch_forks(void) {
  pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

void geomfpop_start(const geomfpop_request *request, geomfpop_call **call) {
  pthread_mutex_lock(&lock);
  bool can_call = is_loaded = is_loaded || load();
  pthread_mutex_unlock(&lock);
  *call = can_call ? engine.start(request) : NULL;
  if (can_call && !*call)
    refuse(GEOMFPOP_OUT_OF_MEMORY, "there is no memory left to start a call.", "");
}

const geomfpop_answer *geomfpop_wait(geomfpop_call *call, int32_t milliseconds) {
  return call ? engine.wait(call, milliseconds) : &refusal;
}

/* Without a call there may be no engine to ask, so the host is told to keep what it has. */
int32_t geomfpop_end(geomfpop_call *call) { return call ? engine.end(call) : 1; }
